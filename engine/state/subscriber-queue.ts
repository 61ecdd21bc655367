import type { Imsi } from "../wire/imsi.ts";
import { WHY_UNREADABLE, decodeRecord, encodeRecord } from "./codec.ts";
import type { LateChanges } from "./late-changes.ts";
import type { RecordBytes } from "./record-bytes.ts";
import {
  type Change,
  NONE,
  NO_RECORD,
  type Roamer,
  type Stored,
  type SubscriberRecord,
  type Version,
  isStillThere,
} from "./record.ts";
import type { ResetClock } from "./resets.ts";
import type { History, Reader, StateStore, Writer } from "./store.ts";
import type { StateTally } from "./tally.ts";
import type { ProbeOutcome, SubscriberState, Access, Lesson } from "./access.ts";

/** After so many conflicts in a row a write counts as failed, and is tried again later. */
const MAX_WRITE_ATTEMPTS = 64;

interface Taught {
  readonly change: Change;
  readonly by: Access;
}

export interface QueueContext {
  readonly store: StateStore;
  readonly tally: StateTally;
  readonly clock: ResetClock;
  readonly late: LateChanges;
  readonly registrationTtlSeconds: number;
  /** The queue waits for `writeAgain`. */
  stalled(queue: SubscriberQueue): void;
  /** The queue has nothing left, and is not used again. */
  drained(queue: SubscriberQueue): void;
}

/**
 * One subscriber's messages, in order of arrival. It works in rounds of one read and at most one write, each for all
 * the messages that were waiting, so a flood about one subscriber costs no more round trips than a trickle.
 */
export class SubscriberQueue implements SubscriberState, Reader, Writer {
  readonly imsi: Imsi;
  record = NO_RECORD;
  stored: Stored | undefined = undefined;
  failure: string | undefined = undefined;
  history: History | undefined = undefined;
  /** The accesses of the next round. */
  waiting: Access[] | undefined;
  /** Whether `Records` has it among the busy ones. */
  isListed = false;
  nextBusy: SubscriberQueue | undefined = undefined;
  isDrained = false;
  readonly #roamer: Roamer;
  readonly #context: QueueContext;
  #round: Access[] | undefined = undefined;
  #performed = 0;
  #now = 0;
  #isHeld = false;
  /** What the write must find. Undefined when there is to be none: the read failed, or the record is not ours. */
  #basis: Stored | undefined = undefined;
  #isNewer = false;
  #lateChanges: readonly Lesson[] = NONE;
  #changes: Taught[] | undefined = undefined;
  #attempts = 0;

  constructor(imsi: Imsi, roamer: Roamer, first: Access, context: QueueContext) {
    this.imsi = imsi;
    this.#roamer = roamer;
    this.#context = context;
    this.waiting = [first];
  }

  advance(): void {
    if (this.#round !== undefined || this.#isHeld) return;
    const round = this.waiting;
    if (round === undefined) {
      this.isDrained = true;
      return this.#context.drained(this);
    }
    this.#round = round;
    this.waiting = this.failure = undefined;
    this.#isNewer = false;
    let reads = false;
    let known;
    for (const access of round) {
      reads ||= access.reads;
      known = access.known ?? known;
      this.#now = access.time;
    }
    if (reads) return this.#context.store.read(this.imsi, this.#now, this);
    this.stored = this.#basis = known;
    this.#perform();
  }

  learn(change: Change): void {
    const taught = { change, by: this.#round?.[this.#performed] as Access };
    if (this.#changes === undefined) this.#changes = [taught];
    else this.#changes.push(taught);
    this.record = change(this.record, false);
  }

  hold(): (outcome: ProbeOutcome) => void {
    this.#isHeld = true;
    const round = this.#round ?? [];
    this.waiting = round.splice(this.#performed).concat(this.waiting ?? NONE);
    return (outcome) => {
      for (const access of this.waiting ?? NONE) access.probed = outcome;
      this.#isHeld = false;
      this.advance();
    };
  }

  loaded(bytes: RecordBytes, version: Version, history: History): void {
    this.#context.tally.reads[this.#take(bytes, version, history) ? "ok" : "failed"]++;
    this.#perform();
  }

  readFailed(reason: string): void {
    this.#context.tally.reads.failed++;
    this.failure = reason;
    this.stored = this.#basis = undefined;
    this.#perform();
  }

  written(version: Version): void {
    this.#context.tally.writes.ok++;
    this.stored = { version, record: this.record };
    this.#settle();
  }

  conflicted(bytes: RecordBytes, version: Version, history: History): void {
    this.#context.tally.conflicts++;
    if (++this.#attempts < MAX_WRITE_ATTEMPTS) return this.#rebase(bytes, version, history);
    // A partner can cause conflicts, so they are no debt: that would weaken the screening of everyone else.
    this.#context.late.repay(this.imsi);
    this.#postpone();
  }

  /** While other engines trust this one to have stored all that it has relayed, the messages wait. */
  writeFailed(): void {
    const { store, late } = this.#context;
    late.owe(this.imsi);
    if (this.#changes !== undefined && store.enrolment?.holdMs(this.imsi)) this.#context.stalled(this);
    else this.#postpone();
  }

  writeAgain(): void {
    this.#context.store.read(this.imsi, this.#now, {
      loaded: (...found) => this.#rebase(...found),
      readFailed: () => this.writeFailed(),
    });
  }

  #rebase(bytes: RecordBytes, version: Version, history: History): void {
    this.#take(bytes, version, history);
    this.record = this.#withLateChanges();
    for (const { change } of this.#changes ?? NONE) this.record = change(this.record, false);
    this.#write();
  }

  #postpone(): void {
    const { tally, late } = this.#context;
    const lessons = this.#lateChanges.concat(this.#changes?.map(({ change, by }) => by.lessonOf(change)) ?? NONE);
    tally.writes.failed++;
    if (this.#isNewer) tally.lostChanges += lessons.length;
    else late.keep(this.imsi, lessons);
    this.#finish();
  }

  /** A corrupt record is replaced by the next write. One of a newer format never is. */
  #take(bytes: RecordBytes, version: Version, history: History): boolean {
    const decoded = decodeRecord(bytes);
    const { resets } = (this.history = history);
    this.#context.clock.saw(resets);
    if (typeof decoded !== "string") {
      this.stored = this.#basis = { version, record: resets.applyTo(decoded, this.imsi, this.#roamer) };
      return true;
    }
    this.#context.tally.unreadable[decoded]++;
    this.failure = WHY_UNREADABLE[decoded];
    this.stored = undefined;
    this.#isNewer = decoded === "newer";
    this.#basis = this.#isNewer ? undefined : { version, record: NO_RECORD };
    return false;
  }

  #withLateChanges(): SubscriberRecord {
    const late = this.#basis !== undefined || this.#isNewer ? this.#context.late.take(this.imsi) : undefined;
    if (late !== undefined) this.#lateChanges = this.#lateChanges.concat(late);
    let record = this.#basis?.record ?? NO_RECORD;
    for (const { change } of this.#lateChanges) record = change(record, true);
    return record;
  }

  #perform(): void {
    const round = this.#round ?? NONE;
    this.record = this.#withLateChanges();
    for (this.#performed = 0; this.#performed < round.length; this.#performed++) round[this.#performed]?.perform(this);
    this.#attempts = 0;
    if (this.#changes === undefined && this.#lateChanges === NONE) this.#finish();
    else this.#write();
  }

  #write(): void {
    const { store, late, registrationTtlSeconds } = this.#context;
    const basis = this.#basis;
    if (this.#isNewer) {
      late.repay(this.imsi);
      return this.#postpone();
    }
    if (basis === undefined) return this.writeFailed();
    if (this.record !== basis.record) {
      const lifetime = Math.max(store.ttlSeconds, isStillThere(this.record) ? registrationTtlSeconds : 0);
      return store.write(this.imsi, basis.version, encodeRecord(this.record), this.#now, lifetime, this);
    }
    store.touch(this.imsi, this.#now);
    this.#settle();
  }

  /** The store lacks nothing that this engine knows of the subscriber. */
  #settle(): void {
    this.#context.late.repay(this.imsi);
    this.#finish();
  }

  #finish(): void {
    this.#changes = undefined;
    this.#lateChanges = NONE;
    for (const access of this.#round ?? NONE) access.finish(this.stored);
    this.#round = undefined;
    this.advance();
  }
}
