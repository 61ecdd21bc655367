import type { Command } from "commander";
import { addStoreCommand } from "../flags/store-command.ts";
import type { RetireOptions } from "../state/roll.ts";
import type { SubscriberOptions } from "../subscriber/store.ts";

export function register(program: Command): void {
  const state = program.command("state").description("list or retire the engines that share a Redis");
  addStoreCommand(state, "engines", "list the engines, and whether each is storing what it learns").action(
    async (options: SubscriberOptions) => {
      const { listEngines } = await import("../state/roll.ts");
      console.log(await listEngines(options));
    },
  );
  addStoreCommand(state, "retire", "stop waiting for engines that are gone, so that screening is whole again")
    .argument("<engine...>", "as `state engines` names them. A * stands for any text, as in '*.paris.example.org'")
    .option("--lost", "they carried traffic while cut off from Redis, so start a recovery from that loss")
    .action(async (patterns: string[], options: RetireOptions) => {
      const { retire } = await import("../state/roll.ts");
      console.log(await retire(patterns, options));
    });
}
