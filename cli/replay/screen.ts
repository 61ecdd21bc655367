import { Capture } from "../capture/capture.ts";
import { UsageError, UserError, requireOneStandardInput, warn } from "../errors.ts";
import { type HidingFlags, hidingKeysOf } from "../flags/hiding.ts";
import { findInputs } from "../input.ts";
import { loadSnapshot } from "../manifests/load.ts";
import { Progress } from "../progress.ts";
import { HtmlReport } from "../report/html/page.ts";
import { JsonReport } from "../report/json.ts";
import { MarkdownReport } from "../report/markdown.ts";
import type { Report, Run } from "../report/report.ts";
import { TextReport } from "../report/text.ts";
import { counted } from "../words.ts";
import { CONDITIONS, type ConditionName } from "./fail-on.ts";
import { Output } from "../output.ts";
import { Replay, isLinkMessage } from "./replay.ts";

const REPORTS = { text: TextReport, json: JsonReport, markdown: MarkdownReport, html: HtmlReport };

export interface ScreenOptions extends HidingFlags {
  readonly filename: readonly string[];
  readonly against?: readonly string[];
  readonly output: keyof typeof REPORTS;
  readonly failOn?: readonly ConditionName[];
  readonly showImsis?: true;
  readonly trial?: true;
}

export async function screen(paths: readonly string[], options: ScreenOptions): Promise<void> {
  checkCall(paths, options);
  const { filename, against, trial, failOn = [], showImsis = false } = options;
  const replay = new Replay(await loadSnapshot(filename, { trial }));
  const former = against && new Replay(await loadSnapshot(against, {}, "the site of --against"));
  const capture = new Capture(await findInputs(paths), hidingKeysOf(options));
  const run: Run = { capture, replay, former, showImsis };
  const report: Report = new REPORTS[options.output](run);
  const conditions = failOn.map((name) => ({ name, ...CONDITIONS[name], count: 0 }));
  const output = new Output();
  const progress = new Progress(capture);
  let hasScreened = false;

  try {
    for await (const batch of capture.batches()) {
      const before = former?.screen(batch);
      let text = "";
      replay.screen(batch).forEach((screened, index) => {
        const was = before?.[index];
        hasScreened ||= !isLinkMessage(screened.inspection.message);
        text += report.add(screened, was);
        for (const each of conditions) if (each.isMet(was?.action ?? "pass", screened.action)) each.count++;
      });
      if (text !== "" && process.stdout.isTTY) progress.clear();
      await output.write(text);
      if (output.isClosed && conditions.length === 0) return;
      progress.draw();
    }
  } finally {
    progress.clear();
  }

  await output.write(report.finish());
  capture.warnings.forEach(warn);
  if (capture.damage !== undefined) throw capture.damage;
  if (conditions.length > 0 && !hasScreened) {
    throw new UserError("--fail-on: no message was screened, so the capture says nothing about the policy");
  }
  const met = conditions.filter(({ count }) => count > 0);
  const lines = met.map(({ name, count, outcome }) => `--fail-on ${name}: ${counted(count, "message")} ${outcome}`);
  if (met.length > 0) throw new UserError(lines.join("\n"));
}

function checkCall(captures: readonly string[], { filename, against, failOn = [] }: ScreenOptions): void {
  requireOneStandardInput({ "the capture": captures, "-f": filename, "--against": against });
  const comparison = failOn.find((name) => CONDITIONS[name].needsAgainst);
  if (comparison !== undefined && against === undefined)
    throw new UsageError(`--fail-on ${comparison} needs --against`);
}
