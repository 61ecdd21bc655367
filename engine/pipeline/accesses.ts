import type { Snapshot } from "../snapshot/schema.ts";
import { type Learner, mayTeach } from "../learning/learner.ts";
import { seenAtHome } from "../learning/positions.ts";
import type { Rule } from "../learning/rules.ts";
import { type Change, NO_RECORD, type Stored, type SubscriberRecord } from "../state/record.ts";
import type { ProbeOutcome, SubscriberState, Access, Lesson } from "../state/access.ts";
import { Command } from "../wire/protocol.ts";
import type { Check } from "../inspection/check.ts";
import type { Inspection } from "../inspection/inspection.ts";
import type { Networks } from "../inspection/networks.ts";
import { type Done, finishing } from "./finishing.ts";
import type { Turn } from "./plans.ts";
import type { Step } from "./step.ts";

/** TimeDistance's way of asking the home network where a subscriber is. */
export interface Probing {
  apply(snapshot: Snapshot, networks: Networks): void;
  /** Asked of a request that says where our subscriber is. */
  isNeeded(inspection: Inspection, record: SubscriberRecord): boolean;
  /** A failure, if this request may have no probe. That is its own, and not that of those who wait behind it. */
  refusal?(inspection: Inspection): ProbeOutcome | undefined;
  locate(inspection: Inspection, done: (outcome: ProbeOutcome) => void): void;
}

export interface AccessContext {
  readonly learner: Learner;
  readonly prober: Probing | undefined;
  /** Starts the lifetime of the subscriber's record again, if the message was accepted. */
  keepAlive(inspection: Inspection): void;
}

/** A request is judged by the record, and may then change it. */
export class RequestAccess implements Access {
  readonly time: number;
  readonly reads: boolean;
  readonly known = undefined;
  probed: ProbeOutcome | undefined = undefined;
  readonly #inspection: Inspection;
  readonly #turns: readonly Turn[];
  readonly #needed: number;
  readonly #rule: Rule | undefined;
  readonly #context: AccessContext;
  readonly #done: Done;
  /** The turn that admitted the request and then held it. */
  #heldAt = -1;

  /** `needed` has a bit for each of the `turns` that needs the record. */
  constructor(
    inspection: Inspection,
    turns: readonly Turn[],
    needed: number,
    rule: Rule | undefined,
    context: AccessContext,
    done: Done,
  ) {
    this.time = inspection.time;
    this.reads = needed !== 0 || rule !== undefined;
    this.#inspection = inspection;
    this.#turns = turns;
    this.#needed = needed;
    this.#rule = rule;
    this.#context = context;
    this.#done = done;
  }

  perform(state: SubscriberState): void {
    const inspection = this.#inspection;
    const turns = this.#turns;
    for (let index = Math.max(0, this.#heldAt); index < turns.length && !inspection.ended; index++) {
      const { step, check } = turns[index] as Turn;
      if ((index !== this.#heldAt && !step.admits(inspection)) || check === undefined) continue;
      if ((this.#needed & (1 << index)) === 0) step.judge(check, inspection, NO_RECORD);
      else if (state.failure !== undefined) this.#failForState(step, check, state.failure);
      else if (!this.#judge(step, check, state)) return void (this.#heldAt = index);
    }

    if (state.failure === undefined) inspection.record = state.record;
    const change = mayTeach(inspection) ? this.#rule?.asked?.(inspection, this.#context.learner) : undefined;
    if (change !== undefined) state.learn(change);
    else if (this.#rule?.accepted === undefined) this.#context.keepAlive(inspection);
  }

  /** What a partner's request alone teaches lasts a minute, or only dates what is known. */
  lessonOf(change: Change): Lesson {
    const { partner, direction, roamer } = this.#inspection;
    return { change, partner: partner?.name ?? "", isVital: direction === "egress" && roamer === "outbound" };
  }

  finish(stored: Stored | undefined): void {
    this.#inspection.stored = stored;
    finishing.take(this.#inspection, this.#done);
  }

  /** False when the request is held for a probe. */
  #judge(step: Step, check: Check, state: SubscriberState): boolean {
    const inspection = this.#inspection;
    const { prober, learner } = this.#context;
    const isJourney = step.type === "TimeDistance";
    if (isJourney && prober?.isNeeded(inspection, state.record)) {
      this.probed ??= prober.refusal?.(inspection);
      if (this.probed === undefined) {
        prober.locate(inspection, state.hold());
        return false;
      }
      const { position, failure } = this.probed;
      if (position !== undefined) state.learn((record) => seenAtHome(record, position, learner.places));
      if (failure !== undefined) step.fail(inspection, "probe", failure);
    }
    if (isJourney) inspection.isJourneyJudged = this.probed?.failure === undefined;
    if (!inspection.ended) step.judge(check, inspection, state.record, state.history);
    return true;
  }

  /** A doubled AVP is a finding whatever the record says, so it needs none. */
  #failForState(step: Step, check: Check, reason: string): void {
    const inspection = this.#inspection;
    inspection.read = 0;
    if (inspection.untrusted !== 0) check(inspection, NO_RECORD);
    if (inspection.read & inspection.untrusted) step.judge(check, inspection, NO_RECORD);
    else step.fail(inspection, "state", reason);
  }
}

/** An answer changes the record that its request read. */
export class AnswerAccess implements Access {
  readonly time: number;
  readonly reads: boolean;
  readonly known: Stored | undefined;
  probed: ProbeOutcome | undefined = undefined;
  readonly #inspection: Inspection;
  readonly #change: Change;
  readonly #done: Done;

  constructor(inspection: Inspection, change: Change, done: Done) {
    this.time = inspection.time;
    this.known = inspection.request?.stored;
    this.reads = this.known === undefined;
    this.#inspection = inspection;
    this.#change = change;
    this.#done = done;
  }

  perform(state: SubscriberState): void {
    state.learn(this.#change);
  }

  /** Only an HSS's consent to an AIR or a ULR gives anyone a right. */
  lessonOf(change: Change): Lesson {
    const { partner, message, s6aCommand } = this.#inspection;
    const grants = s6aCommand === Command.AuthenticationInformation || s6aCommand === Command.UpdateLocation;
    return { change, partner: partner?.name ?? "", isVital: grants && message.isSuccess };
  }

  finish(): void {
    finishing.take(this.#inspection, this.#done);
  }
}
