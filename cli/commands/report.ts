import { type Command, InvalidArgumentError } from "commander";
import { kubeconfigOption, namespaceOption, outputOption } from "../flags/common.ts";
import { imsiKeyOption, partnerOption, subscriberOption } from "../flags/on-call.ts";
import { filenameOption } from "../flags/site.ts";
import type { ReportOptions } from "../incidents/run.ts";
import { DAY_MS, HOUR_MS, dateOf, parseTime } from "../time.ts";

const UNIT_MS: Readonly<Record<string, number>> = { s: 1e3, m: 60e3, h: HOUR_MS, d: DAY_MS, w: 7 * DAY_MS };

function timeOf(text: string): number {
  const [, count, unit = ""] = /^(\d{1,6})([smhdw])$/.exec(text) ?? [];
  if (count !== undefined) return Date.now() - Number(count) * (UNIT_MS[unit] ?? 0);
  const [time, date] = [parseTime(text), text.slice(0, 10)];
  // Date takes 30 February for a day in March.
  if (!Number.isNaN(time) && dateOf(parseTime(date)) === date) return time;
  throw new InvalidArgumentError(
    "Write a time such as 2026-01-05 or 2026-01-05T10:00:00Z, or an age such as 30m, 12h or 7d.",
  );
}

export function register(program: Command): void {
  program
    .command("report")
    .description("turn the engines' logs into incidents: who did what, and whether it looks like an attack")
    .argument("[log...]", "JSON logs or CSV files, gzipped or not, folders of them, or - for standard input")
    .addOption(filenameOption())
    .addOption(namespaceOption("(its logs, resources and IMSI key serve where none are given)"))
    .addOption(kubeconfigOption())
    .option("--since <time>", "from this time, or this long ago, such as 7d", timeOf)
    .option("--until <time>", "up to this time, or this long ago", timeOf)
    .addOption(partnerOption())
    .addOption(subscriberOption())
    .addOption(imsiKeyOption("the engines' key, by which --subscriber is found in a masked log"))
    .addOption(outputOption(["text", "json", "markdown", "html"]))
    .option("--show-imsis", "do not mask IMSIs that a log has in full")
    .action(async (logs: string[], options: ReportOptions) => {
      const { report } = await import("../incidents/run.ts");
      await report(logs, options);
    });
}
