import type { Command } from "commander";
import { captureArgument, listOf, outputOption } from "../flags/common.ts";
import { hidingKeyOption } from "../flags/hiding.ts";
import { PathsOption } from "../flags/paths.ts";
import { filenameOption, trialOption } from "../flags/site.ts";
import { CONDITIONS } from "../replay/fail-on.ts";
import type { ScreenOptions } from "../replay/screen.ts";

const CONDITION_NAMES = Object.keys(CONDITIONS);
const addConditions = listOf(
  (text) => CONDITION_NAMES.find((name) => name === text),
  `Allowed choices are ${CONDITION_NAMES.join(", ")}.`,
);

export function register(program: Command): void {
  program
    .command("screen")
    .description("show what a policy would do to a capture, on the capture's own clock")
    .addArgument(captureArgument())
    .addOption(filenameOption().makeOptionMandatory())
    .addOption(outputOption(["text", "json", "markdown", "html"]))
    .addOption(
      new PathsOption("--against <path>", "the policy in force: report the messages whose fate -f would change"),
    )
    .option(
      "--fail-on <conditions>",
      `exit with status 1 when any message is: ${CONDITION_NAMES.join(", ")}`,
      addConditions,
    )
    .option("--show-imsis", "do not mask IMSIs (JSON never does)")
    .addOption(trialOption())
    .addOption(hidingKeyOption())
    .action(async (captures: string[], options: ScreenOptions) => {
      const { screen } = await import("../replay/screen.ts");
      await screen(captures, options);
    });
}
