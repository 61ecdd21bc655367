import type { Command } from "commander";
import { outputOption } from "../flags/common.ts";
import { filenameOption, trialOption } from "../flags/site.ts";

interface Options {
  readonly filename: string[];
  readonly output: "text" | "json";
  readonly trial?: true;
  readonly strict?: true;
}

export function register(program: Command): void {
  program
    .command("selftest")
    .description("play named attacks and honest journeys against a site's policy, without sending anything")
    .addOption(filenameOption().makeOptionMandatory())
    .addOption(outputOption())
    .addOption(trialOption())
    .option("--strict", "exit with status 1 when an attack is not stopped, or an honest journey has a finding")
    .action(async ({ filename, output, trial, strict }: Options) => {
      const { loadSnapshot } = await import("../manifests/load.ts");
      const { isGap } = await import("../simulation/selftest/report.ts");
      const { selftest } = await import("../simulation/selftest/selftest.ts");
      const { textReport } = await import("../simulation/selftest/text.ts");
      const report = await selftest(await loadSnapshot(filename, { trial }), Date.now());
      console.log(output === "json" ? JSON.stringify(report, null, 2) : textReport(report));
      if (strict && [...report.attacks, ...report.journeys].some(isGap)) process.exitCode = 1;
    });
}
