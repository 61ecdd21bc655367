import type { Command } from "commander";
import { type EngineFlags, addEngineFlags } from "../engine/flags.ts";
import { addRedisFlags } from "../flags/redis.ts";

export function register(program: Command): void {
  addRedisFlags(addEngineFlags(program.command("engine")))
    .description("screen and relay traffic, under a policy from files or from the operator")
    .action(async (flags: EngineFlags) => {
      const { policySourceOf } = await import("../engine/policy-source.ts");
      const follow = policySourceOf(flags);
      const { runEngine } = await import("../engine/run.ts");
      // Open input, blocked output or a peer that never closes would keep the process. An error is printed first.
      await runEngine(flags, follow).finally(() => setImmediate(() => process.exit()));
    });
}
