import { UNKNOWN } from "../rates/limits.ts";
import { Meter } from "../rates/meter.ts";
import type { Inspection } from "../inspection/inspection.ts";
import type { Networks } from "../inspection/networks.ts";
import type { Snapshot } from "../snapshot/schema.ts";
import type { SubscriberRecord } from "../state/record.ts";
import { mccOf } from "../wire/plmn.ts";
import { type Originate, type Outcome, type ProbeContext, probe } from "./probe.ts";

/** On each engine, divided among the partners. A sender chooses the IMSIs, and must not turn the probe on the HSS. */
export const MAX_PROBES_PER_SECOND = 200;

/** A probe that is sent ends as answered or failed. One that the rate bound stops is only skipped. */
export class ProbeTally {
  sent = 0;
  answered = 0;
  failed = 0;
  skipped = 0;
}

interface Policy extends ProbeContext {
  readonly homeMccs: ReadonlySet<string>;
}

/** Finds out when a subscriber was last at home, which no message through the edge tells. */
export class Prober {
  readonly tally = new ProbeTally();
  readonly #originate: Originate;
  readonly #meter = new Meter({ isExact: true });
  #policy: Policy | undefined;

  constructor(originate: Originate) {
    this.#originate = originate;
  }

  apply({ countermeasures }: Pick<Snapshot, "countermeasures">, networks: Networks): void {
    const settings = countermeasures.find((each) => each.type === "TimeDistance")?.settings.probe;
    const homeMccs = new Set(networks.plmns.Home.map(mccOf));
    this.#policy = settings && {
      settings,
      networks,
      originate: this.#originate,
      homeMccs,
    };
  }

  /** Whether a subscriber turns up abroad who may have been at home since the record last had them. */
  isNeeded(inspection: Inspection, { registrations, positions, leftAt }: SubscriberRecord): boolean {
    const policy = this.#policy;
    if (policy === undefined || inspection.untrusted !== 0) return false;
    const isAbroad = (plmn: string | undefined) => plmn !== undefined && !policy.homeMccs.has(mccOf(plmn));
    if (!isAbroad(inspection.visitedPlmn)) return false;
    if (leftAt > 0) return true;
    const recent = inspection.time - policy.settings.maxAgeSeconds * 1000;
    return (
      !registrations.some(({ plmn }) => isAbroad(plmn)) &&
      positions.every(({ time, doubted }) => doubted || time <= recent)
    );
  }

  refusal({ partner, time }: Inspection): Outcome | undefined {
    if (this.#meter.offer(partner?.name ?? UNKNOWN, time, MAX_PROBES_PER_SECOND)) return undefined;
    this.tally.skipped++;
    return { failure: `the location probe is at its bound of ${MAX_PROBES_PER_SECOND} a second` };
  }

  /** The screener holds the subscriber's later messages until `done`, so each has one probe at a time. */
  locate({ imsi, partner, time }: Inspection, done: (outcome: Outcome) => void): void {
    if (this.#policy === undefined || imsi === undefined) return done({});
    this.#meter.pass(partner?.name ?? UNKNOWN, time);
    this.tally.sent++;
    probe(this.#policy, imsi, time, (outcome) => {
      if (outcome.failure === undefined) this.tally.answered++;
      else this.tally.failed++;
      done(outcome);
    });
  }
}
