import type { Snapshot } from "../snapshot/schema.ts";
import { Learner, mayTeach } from "../learning/learner.ts";
import type { Places } from "../learning/places.ts";
import { ruleFor } from "../learning/rules.ts";
import type { Records } from "../state/records.ts";
import { Identity } from "../wire/message.ts";
import { Command } from "../wire/protocol.ts";
import type { Inspection } from "../inspection/inspection.ts";
import { type AccessContext, AnswerAccess, type Probing, RequestAccess } from "./accesses.ts";
import { type Done, finishing } from "./finishing.ts";
import { type Plans, type Turn, judgeAlone } from "./plans.ts";

/** The end of the pipeline under one policy: the checks that read a record, and then learning. */
export class RecordScreening implements AccessContext {
  readonly learner: Learner;
  readonly prober: Probing | undefined;
  readonly recoveryMs: number;
  readonly #plans: Plans;
  readonly #records: Records;

  constructor(snapshot: Snapshot, places: Places, plans: Plans, records: Records, prober: Probing | undefined) {
    this.#plans = plans;
    this.learner = new Learner(snapshot, places, records.clock);
    this.prober = prober;
    this.recoveryMs = snapshot.site.stateRecoverySeconds * 1000;
    this.#records = records;
  }

  /** `inspection` is still to be relayed. */
  screen(inspection: Inspection, done: Done): void {
    const { subscriber: imsi, roamer, request } = inspection;
    if (imsi === undefined || roamer === undefined || inspection.untrusted & Identity.UserName) {
      judgeAlone(this.#plans.of(inspection), inspection);
      return inspection.s6aCommand === Command.Reset
        ? this.#learnReset(inspection, done)
        : finishing.take(inspection, done);
    }
    const rule = mayTeach(inspection) ? ruleFor(request ?? inspection) : undefined;

    if (request !== undefined) {
      const change =
        rule && (inspection.message.isSuccess ? rule.accepted : rule.refused)?.(request, inspection, this.learner);
      if (change) return this.#records.enter(imsi, roamer, new AnswerAccess(inspection, change, done));
      if (rule?.accepted !== undefined) this.keepAlive(inspection);
      return finishing.take(inspection, done);
    }

    // A request that has a rule is read for even when nothing checks it: its answer is then stored in one round trip.
    const turns = this.#plans.of(inspection);
    const needed = inspection.ended ? 0 : turnsInNeed(turns, inspection);
    if (needed !== 0 || rule !== undefined || this.#records.isBusy(imsi))
      return this.#records.enter(imsi, roamer, new RequestAccess(inspection, turns, needed, rule, this, done));
    judgeAlone(turns, inspection);
    this.keepAlive(inspection);
    finishing.take(inspection, done);
  }

  keepAlive(inspection: Inspection): void {
    const { subscriber: imsi, s6aCommand, direction, time } = inspection;
    if (imsi !== undefined && s6aCommand !== undefined && direction !== "internal" && mayTeach(inspection))
      this.#records.store.touch(imsi, time);
  }

  #learnReset(inspection: Inspection, done: Done): void {
    const taught = inspection.message.isRequest && mayTeach(inspection) && this.learner.resetsOf(inspection);
    if (taught) this.#records.addResets(taught.roamer, taught.resets, () => finishing.take(inspection, done));
    else finishing.take(inspection, done);
  }
}

/** Those that need the record, as a bit for each. */
function turnsInNeed(turns: readonly Turn[], inspection: Inspection): number {
  let needed = 0;
  let bit = 1;
  for (const { needsRecord } of turns) {
    if (needsRecord?.(inspection)) needed |= bit;
    bit <<= 1;
  }
  return needed;
}
