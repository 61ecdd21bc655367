import type { CountermeasureType } from "../../crds/countermeasure-types.ts";
import type { Alarms, Severity } from "./alarms.ts";

/** In percent of the ceiling, the gravest first. The chart's alert rules have the same figures. */
const THRESHOLDS: readonly { severity: Severity; raise: number; clear: number }[] = [
  { severity: "critical", raise: 80, clear: 70 },
  { severity: "major", raise: 60, clear: 50 },
  { severity: "minor", raise: 40, clear: 30 },
];

const FAILURE_REPEAT_MS = 60_000;
const FAILURE_QUIET_MS = 180_000;

function severityAt(percent: number, standing: Severity | undefined): Severity | undefined {
  let reached = false;
  for (const { severity, raise, clear } of THRESHOLDS) {
    reached ||= severity === standing;
    if (percent >= raise || (reached && percent > clear)) return severity;
  }
  return undefined;
}

/** One countermeasure's two alarms. The relay path only adds to the fields, and `review` does the rest. */
export class CountermeasureWatch {
  /** Since the last review. */
  findings = 0;
  /** Says why a check last failed, if one has since the last review. */
  describeFailure: (() => string) | undefined;
  readonly #countermeasure: CountermeasureType;
  readonly #alarms: Alarms;
  #failedAt = -Infinity;
  #announcedAt = -Infinity;

  constructor(countermeasure: CountermeasureType, alarms: Alarms) {
    this.#countermeasure = countermeasure;
    this.#alarms = alarms;
  }

  review(now: number, elapsedMs: number, ceiling: number): void {
    this.#reviewRate((this.findings * 1000) / elapsedMs, ceiling);
    this.#reviewFailures(now, this.describeFailure?.());
    this.findings = 0;
    this.describeFailure = undefined;
  }

  #reviewRate(perSecond: number, ceiling: number): void {
    const id = { alarm: "FindingRate", countermeasure: this.#countermeasure } as const;
    const severity = severityAt((100 * perSecond) / ceiling, this.#alarms.severityOf(id));
    if (severity === undefined) return this.#alarms.clear(id);
    const detail = `${Math.round(perSecond)} findings a second, against a ceiling of ${ceiling}`;
    this.#alarms.raise({ ...id, severity, detail });
  }

  #reviewFailures(now: number, detail: string | undefined): void {
    const id = { alarm: "CheckFailed", countermeasure: this.#countermeasure } as const;
    if (detail === undefined) {
      if (now - this.#failedAt >= FAILURE_QUIET_MS) this.#alarms.clear(id);
      return;
    }
    const repeat = now - this.#announcedAt >= FAILURE_REPEAT_MS;
    this.#failedAt = now;
    if (repeat) this.#announcedAt = now;
    this.#alarms.raise({ ...id, severity: "major", detail }, repeat);
  }
}
