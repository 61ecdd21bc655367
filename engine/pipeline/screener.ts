import { COUNTERMEASURE_TYPES, STATE_READERS } from "../../crds/countermeasure-types.ts";
import { Places } from "../learning/places.ts";
import { type Pausable, atOnce } from "../pausable.ts";
import { MessageRates } from "../rates/message-rates.ts";
import type { Snapshot } from "../snapshot/schema.ts";
import { Stage } from "../stages.ts";
import { Records } from "../state/records.ts";
import { MemoryStore } from "../state/memory/memory-store.ts";
import type { StateStore } from "../state/store.ts";
import type { StateTally } from "../state/tally.ts";
import type { Message } from "../wire/message.ts";
import { checksOf } from "./checks.ts";
import { Exceptions } from "./exceptions.ts";
import { Inspection, type Hop } from "../inspection/inspection.ts";
import { Networks } from "../inspection/networks.ts";
import { Plans, type Screening, judgeAlone } from "./plans.ts";
import { RecordScreening } from "./record-screening.ts";
import { Step } from "./step.ts";
import { type ScreeningObserver, ScreeningTally } from "./tally.ts";
import type { Probing } from "./accesses.ts";
import { isRecovering } from "./recovery.ts";
import { type Done, finishing } from "./finishing.ts";

const UNOBSERVED: ScreeningObserver = { found() {}, failed() {} };

export interface ScreenerOptions {
  readonly observer?: ScreeningObserver | undefined;
  /** Absent: in memory. Whoever opened it closes it. */
  readonly store?: StateStore | undefined;
  /** Absent: nobody is probed. */
  readonly prober?: Probing | undefined;
  /** Absent: this screener counts by itself. */
  readonly rates?: MessageRates | undefined;
}

/** Screens messages under the current policy. With no options it calls back at once, as capture replay needs. */
export class Screener {
  readonly tally = new ScreeningTally();
  readonly store: StateStore;
  readonly #observer: ScreeningObserver;
  readonly #prober: Probing | undefined;
  readonly #rates: MessageRates;
  readonly #records: Records;
  #networks = new Networks({ peerSets: [], realmLists: [], countermeasures: [] });
  /** The checks that need no record. They all come first, so that a flood is stopped before it reaches the store. */
  #plans = new Plans([]);
  /** Undefined while the site keeps no state. */
  #recordScreening: RecordScreening | undefined;

  constructor({ observer, store, prober, rates }: ScreenerOptions = {}) {
    this.store = store ?? new MemoryStore();
    this.#observer = observer ?? UNOBSERVED;
    this.#prober = prober;
    this.#rates = rates ?? new MessageRates();
    this.#records = new Records(this.store, (imsi) => this.#networks.roamerOf(imsi));
  }

  get networks(): Networks {
    return this.#networks;
  }

  get stateTally(): StateTally {
    return this.#records.tally;
  }

  /** Whether findings that rest on a missing record are only detected, since the store has lost its data. */
  isRecovering(now: number): boolean {
    return isRecovering(this.store.health.lostAt, this.#recordScreening?.recoveryMs ?? 0, now);
  }

  apply(snapshot: Snapshot): void {
    atOnce(this.prepare(snapshot))();
  }

  /** Gives the function that puts the policy in force. A message that waits for its record keeps the one it came under. */
  *prepare(snapshot: Snapshot): Pausable<() => void> {
    const { site, countermeasures } = snapshot;
    const networks = new Networks(snapshot);
    yield;
    const places = new Places(snapshot, networks);
    yield;
    const exceptions = new Exceptions(snapshot.exceptions, networks, this.tally.exceptions);
    const context = { site, networks, exceptions, tally: this.tally, observer: this.#observer };
    const ofMessages: Screening[] = [];
    const ofRecords: Screening[] = [];
    let keepsState = false;

    for (const type of site.screening === "Disabled" ? [] : COUNTERMEASURE_TYPES) {
      const each = countermeasures.find((countermeasure) => countermeasure.type === type);
      if (each === undefined) continue;
      yield;
      // A disabled one is enough, so that enforcement can start warm.
      keepsState ||= STATE_READERS.includes(type);
      if (!each.enabled) continue;
      const { alone, byRecord } = checksOf(each, networks, places, this.#rates);
      if (alone) ofMessages.push({ ...alone, step: new Step(each, context) });
      if (byRecord) ofRecords.push({ ...byRecord, step: new Step(each, context, alone && byRecord.needsRecord) });
    }

    return () => {
      this.tally.exceptions = exceptions.tallies;
      this.#networks = networks;
      this.#plans = new Plans(ofMessages);
      this.#recordScreening = keepsState
        ? new RecordScreening(snapshot, places, new Plans(ofRecords), this.#records, this.#prober)
        : undefined;
      this.#records.registrationTtlSeconds = site.registrationTtlSeconds ?? 0;
      this.#rates.apply(snapshot);
      this.#prober?.apply(snapshot, networks);
      this.store.configure(site, keepsState);
    };
  }

  inspect(message: Message, hop: Hop): Inspection {
    return new Inspection(message, hop, this.#networks);
  }

  /** Calls `done` exactly once, when the inspection holds the verdict and what the message taught is stored. */
  screen(inspection: Inspection, done: Done): void {
    this.#alone.take(inspection, done);
  }

  readonly #alone = new Stage((inspection: Inspection, done: Done) => {
    judgeAlone(this.#plans.of(inspection), inspection);
    const { subscriber } = inspection;
    if (subscriber !== undefined) this.store.prefetch?.(subscriber);
    this.#byRecord.take(inspection, done);
  });

  readonly #byRecord = new Stage((inspection: Inspection, done: Done) => {
    if (this.#recordScreening !== undefined && inspection.isRelayed) this.#recordScreening.screen(inspection, done);
    else finishing.take(inspection, done);
  });
}
