import { emptyList } from "../../lists.ts";
import { RecordBytes } from "../record-bytes.ts";
import type { Reader, Writer } from "../store.ts";
import { NO_BYTES, type Value, type Write, WriteBatch, readOf, textOf } from "./batches.ts";
import type { Breaker } from "./breaker.ts";
import type { Connection } from "./connection.ts";
import type { HealthLog } from "./health-log.ts";
import type { Key } from "./keys.ts";
import type { Member } from "./member.ts";
import type { Question } from "./request.ts";
import { Roll } from "./roll.ts";
import type { SharedHistory } from "./shared-history.ts";

/** Records in one command. Lua can pass on no more than 8000, and other engines wait while a script runs. */
const MAX_BATCH = 1000;
/** While a loss goes on, its time moves no more often, since each move makes every engine synchronise. */
const MARK_AGAIN_MS = 1000;

export interface PartitionContext {
  readonly connection: Connection;
  readonly log: HealthLog;
  readonly ttlSeconds: number;
  /** Of any record. A reset must last as long as a registration that it has ended. */
  readonly longestTtlSeconds: number;
  readonly keepsState: boolean;
  /** The engine relays and learns nothing, whatever the policy's countermeasures are. */
  readonly isDisabled: boolean;
  readonly member: Member;
  readonly hasLeft: boolean;
  /** Has `flush` called when the input in hand has been dealt with. */
  schedule(): void;
}

type Failed = (reason: string) => void;

const found = new RecordBytes();
const ignore = (): void => {};

export const away = (reason: string): string => `Redis is not available: ${reason}`;

/**
 * Keys that one command can reach, and that are lost together: all of a server's, or one group of a Cluster's. At each
 * flush the reads go in one command, and the writes in one script.
 */
export class Partition {
  readonly breaker: Breaker;
  readonly history: SharedHistory;
  readonly roll: Roll;
  isChecking = false;
  /** Why Redis last failed to store something. It stands until all that was owed is stored, so a full Redis does not flap. */
  #refusal: string | undefined;
  readonly #context: PartitionContext;
  #keys: Key[] = emptyList();
  #readers: Reader[] = emptyList();
  #batch = new WriteBatch();
  #writers: Writer[] = emptyList();
  #resets: string[] = [];
  #resetters: ((stored: boolean) => void)[] = [];
  /** When traffic first came, if that was before Redis had ever answered. On the monotonic clock. */
  #firstMissedAt: number | undefined;

  constructor(breaker: Breaker, history: SharedHistory, context: PartitionContext, replaced?: Partition) {
    this.breaker = breaker;
    this.history = history;
    this.roll = new Roll(history, context.member, (time) => history.lacksWritesUpTo(time), replaced?.roll);
    this.#context = context;
  }

  /** Why it is down, or undefined. */
  get outage(): string | undefined {
    return this.breaker.outage ?? this.#refusal;
  }

  read(key: Key, reader: Reader): void {
    if (this.breaker.outage !== undefined) {
      if (this.history.id === "") this.#firstMissedAt ??= performance.now();
      return reader.readFailed(away(this.breaker.outage));
    }
    this.#keys.push(key);
    this.#added(this.#readers.push(reader));
  }

  write(key: Key, write: Write, writer: Writer): void {
    if (this.breaker.outage !== undefined) return writer.writeFailed();
    this.#batch.add(key, write);
    this.#added(this.#writers.push(writer));
  }

  renew(key: Key): void {
    if (this.breaker.outage === undefined) this.#added(this.#batch.renewals.push(key));
  }

  addResets(entries: readonly string[], done: (stored: boolean) => void): void {
    if (this.breaker.outage !== undefined) return done(false);
    // What was asked for before the reset must reach Redis before it.
    if (this.#resetters.length === 0) this.flush();
    this.#resetters.push(done);
    this.#added(this.#resets.push(...entries));
  }

  flush(): void {
    const hasWrites = this.#writers.length > 0 || this.#batch.renewals.length > 0;
    const hasReads = this.#readers.length > 0;
    const { client } = this.#context.connection;
    if (this.#resetters.length > 0) this.#sendResets();
    if (hasWrites && hasReads && client !== undefined) return client.together(this.#sendBoth);
    if (hasWrites) this.#sendWrites();
    if (hasReads) this.#sendReads();
  }

  /** Finds out whether Redis answers and can be written, and looks after the marker and the lease. */
  async check(): Promise<void> {
    this.isChecking = true;
    await new Promise<void>((done) => {
      const failed = (reason: string): void => {
        this.breaker.open(reason);
        done();
      };
      const passed = (): void => {
        if (!this.roll.owes) this.#refusal = undefined;
        this.breaker.close();
        done();
      };
      this.#lookIfDue(performance.now());
      // The marker comes first: a lease must not be seen before a loss that its engine knows of.
      this.#fetch("try", [this.history.keys.probe], () => this.#renewLease(passed, failed), failed);
    });
    this.isChecking = false;
  }

  /** Takes this engine off the roll, unless it owes something. */
  leave(): Promise<"left" | "owes" | "failed"> {
    const { roll, history } = this;
    if (!roll.isCalled) return Promise.resolve("left");
    if (roll.owes || history.progress.isBehind) return Promise.resolve("owes");
    return new Promise((done) =>
      this.breaker.try(
        roll.leaving(),
        () => done("left"),
        () => done("failed"),
      ),
    );
  }

  sawEvictions(): void {
    this.history.hasEvicted ||= !this.#isJustMarked();
  }

  /** With a `partner`, only those made in its name. */
  missedWrites(partner?: string): void {
    if (partner === undefined) this.history.progress.isBehind ||= !this.#isJustMarked();
    else this.history.partnerLosses.set(partner, Date.now());
  }

  /**
   * An engine that started while Redis was down, and was given traffic, has most likely replaced one that was keeping
   * changes for Redis. One that merely could not reach a running Redis has not.
   */
  sawUptime(seconds: number): void {
    if (seconds * 1000 < performance.now() - (this.#firstMissedAt ?? Infinity)) this.missedWrites();
    this.#firstMissedAt = undefined;
  }

  #renewLease(renewed: () => void, failed: Failed): void {
    const { keepsState, isDisabled, hasLeft } = this.#context;
    if (isDisabled && !hasLeft && !this.roll.isEnrolled) return this.#enrolUnleased(renewed);
    if (!keepsState || hasLeft) return renewed();
    this.#callRoll(this.roll.renewal(this.history.progress.isBehind), renewed, failed);
  }

  /** Those who keep state must know of an engine that learns nothing. Where nobody keeps any, nothing is written. */
  #enrolUnleased(done: () => void): void {
    const { roll } = this;
    const enrol = () =>
      roll.isInUse && !this.#context.hasLeft ? this.#callRoll(roll.renewal(true), done, done) : done();
    this.#callRoll(roll.look(), enrol, done);
  }

  /** Its answer comes before that of whatever is sent next. */
  #lookIfDue(now: number): void {
    if (this.#context.keepsState && this.roll.isDue(now)) this.#callRoll(this.roll.look(), ignore, ignore);
  }

  #callRoll(question: Question<() => void>, answered: () => void, failed: Failed): void {
    const take = (update: () => void): void => {
      update();
      this.#context.log.gaveUp(this.history);
      answered();
    };
    this.breaker.try(question, take, failed);
  }

  #isJustMarked(): boolean {
    return Math.abs(Date.now() - this.history.lostAt) < MARK_AGAIN_MS;
  }

  #added(count: number): void {
    if (count >= MAX_BATCH) this.flush();
    else this.#context.schedule();
  }

  readonly #sendBoth = (): void => {
    this.#sendWrites();
    this.#sendReads();
  };

  #sendReads(): void {
    const [keys, readers] = [this.#keys, this.#readers];
    this.#keys = emptyList();
    this.#readers = emptyList();
    const { roll, history } = this;
    const { keepsState } = this.#context;
    const sentAt = performance.now();
    this.#lookIfDue(sentAt);
    const deliver = (values: Value[]): void => {
      history.isIncomplete = keepsState && !roll.wasWholeAt(sentAt);
      readers.forEach((reader, index) => {
        const value = values[index];
        if (value instanceof Error) reader.readFailed(away(value.message));
        else reader.loaded(found.copyFrom(value ?? NO_BYTES), value?.length ? value : undefined, history);
      });
    };
    this.#fetch("call", keys, deliver, (reason) => readers.forEach((reader) => reader.readFailed(away(reason))));
  }

  /** Gives the values of `keys` once the history is at least as new as they are. */
  #fetch(how: "call" | "try", keys: Key[], ready: (values: Value[]) => void, failed: Failed): void {
    const { history } = this;
    const { progress } = history;
    const { seen } = progress;
    keys.push(history.keys.marker, history.keys.progress);
    const answered = (values: Value[]): void => {
      const [counts = null, marker] = [values.pop(), values.pop()];
      if (!(counts instanceof Error)) progress.take(counts, seen);
      // A marker that has moved out of reach is no reason to stop screening those whose records have not.
      const isCurrent =
        marker instanceof Error ? history.id !== "" : history.isCurrent(textOf(marker), this.#context.keepsState);
      if (isCurrent) ready(values);
      else this.#synchronise([], () => ready(values), failed);
    };
    this.breaker[how](readOf(keys), answered, failed);
  }

  #sendWrites(): void {
    const { history } = this;
    const { progress } = history;
    const { seen } = progress;
    const { lane } = this.roll;
    const writers = this.#writers;
    const { writes } = this.#batch;
    const request = this.#batch.request(this.#context.ttlSeconds, history.keys.progress, lane);
    this.#batch = new WriteBatch();
    this.#writers = emptyList();
    const answered = (values: Value[]): void => {
      const [counts] = values;
      if (counts instanceof Buffer) progress.take(counts, seen, lane);
      if (writers.length > 0) this.roll.wrote();
      const { unsettledMs } = this.roll;
      if (unsettledMs > 0) setTimeout(tell, unsettledMs, values);
      else tell(values);
    };
    const tell = (values: Value[]): void => {
      writers.forEach((writer, index) => {
        const value = values[index + 1] ?? null;
        if (value === null) writer.written(writes[index]?.bytes);
        else if (value instanceof Error) writer.writeFailed();
        else writer.conflicted(found.copyFrom(value), value.length > 0 ? value : undefined, history);
      });
    };
    this.breaker.call(request, answered, (reason) => {
      if (this.breaker.outage === undefined) this.#refusal = reason;
      for (const writer of writers) writer.writeFailed();
    });
  }

  #sendResets(): void {
    const [entries, resetters] = [this.#resets, this.#resetters];
    this.#resets = [];
    this.#resetters = [];
    const tell = (stored: boolean) => () => resetters.forEach((done) => done(stored));
    this.#synchronise(entries, tell(true), tell(false));
  }

  #synchronise(entries: string[], ready: () => void, failed: Failed): void {
    const { history } = this;
    const { keepsState, longestTtlSeconds } = this.#context;
    const answered = (take: () => void): void => {
      const earlierId = history.id;
      take();
      this.#context.log.marked(history, earlierId);
      ready();
    };
    this.breaker.try(
      history.synchronisation(keepsState || entries.length > 0, longestTtlSeconds, entries),
      answered,
      failed,
    );
  }
}
