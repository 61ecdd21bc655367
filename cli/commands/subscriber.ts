import type { Command } from "commander";
import { imsiOf, matching } from "../flags/common.ts";
import { addStoreCommand } from "../flags/store-command.ts";
import type { ForgetOptions } from "../subscriber/forget.ts";
import type { ShowOptions } from "../subscriber/show.ts";

export function register(program: Command): void {
  const subscriber = program.command("subscriber").description("show or forget what is known of subscribers");
  addStoreCommand(subscriber, "show", "print the record that the stateful countermeasures judge by")
    .argument("<imsi>", "the subscriber", imsiOf)
    .option(
      "--visited-plmn <plmn>",
      "also say from when TimeDistance lets the subscriber into this network",
      matching(/^\d{5,6}$/, "A PLMN is an MCC and an MNC: 5 or 6 digits."),
    )
    .action(async (imsi: string, options: ShowOptions) => {
      const { show } = await import("../subscriber/show.ts");
      console.log(await show(imsi, options));
    });
  addStoreCommand(subscriber, "forget", "delete records, as if the subscribers had never been seen")
    .argument("[imsi...]", "IMSIs, ranges such as 262010000000000-262010000000099, or - for a list on standard input")
    .option(
      "--partner <name>",
      "drop only the positions in this RealmList's networks, from everyone if no IMSI is named",
    )
    .option("--dry-run", "count the subscribers, and change nothing")
    .action(async (words: string[], options: ForgetOptions) => {
      const { forget } = await import("../subscriber/forget.ts");
      console.log(await forget(words, options));
    });
}
