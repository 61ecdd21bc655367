import type { Command } from "commander";
import { outputOption } from "../flags/common.ts";
import { filenameOption, trialOption } from "../flags/site.ts";

interface Options {
  readonly filename: string[];
  readonly output: "text" | "json";
  readonly trial?: true;
}

export function register(program: Command): void {
  program
    .command("check")
    .description("validate a site's resources, and report every problem")
    .addOption(filenameOption().makeOptionMandatory())
    .addOption(outputOption())
    .addOption(trialOption())
    .action(async ({ filename, output, trial }: Options) => {
      const { loadSite } = await import("../manifests/load.ts");
      const { jsonReport, textReport } = await import("../manifests/report.ts");
      const site = await loadSite(filename, { trial });
      console.log(output === "json" ? jsonReport(site) : textReport(site));
      if (site.snapshot === undefined) process.exitCode = 1;
    });
}
