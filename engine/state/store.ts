import type { Site } from "../snapshot/schema.ts";
import type { Witness } from "../snapshot/witness.ts";
import type { Imsi } from "../wire/imsi.ts";
import type { RecordBytes } from "./record-bytes.ts";
import type { Roamer, Version } from "./record.ts";
import type { Reset, Resets } from "./resets.ts";
import type { StoreHealth } from "./tally.ts";

export type StoreSettings = Pick<Site, "statePrefix" | "stateTtlSeconds" | "registrationTtlSeconds"> &
  Partial<Pick<Site, "screening">>;

/** What has happened to many records at once. It is at least as new as the bytes that it comes with. */
export interface History {
  readonly resets: Resets;
  /** When the store last lost its data, in epoch milliseconds, or 0. */
  readonly lostAt: number;
  /** A loss left old records behind, so what they say of earlier times may have been overtaken. Absent or 0: none did. */
  readonly staleBefore?: number;
  /** When changes in a partner's name were last given up, by the name of its RealmList. */
  readonly partnerLosses?: ReadonlyMap<string, number>;
  /** Some engine may have relayed a message whose change these bytes lack. */
  readonly isIncomplete?: boolean;
}

/** Exactly one method is called, once, and perhaps before `read` returns. */
export interface Reader {
  /** There are no `bytes` when there is no record. */
  loaded(bytes: RecordBytes, version: Version, history: History): void;
  readFailed(reason: string): void;
}

/** Exactly one method is called, once, and perhaps before `write` returns. */
export interface Writer {
  written(version: Version): void;
  /** Nothing was written, since the record is now `bytes`. */
  conflicted(bytes: RecordBytes, version: Version, history: History): void;
  writeFailed(): void;
}

/** An engine's standing among those that share a store. Each subscriber stands for their part of the store. */
export interface Enrolment {
  /** What the others call this engine. */
  name(engine: string): void;
  /** Resolves when the others know of this engine, or for now cannot be told. */
  join(): Promise<void>;
  /** A change could not be stored. Until each `owe` has had its `repay`, the engine's lease is left to lapse. */
  owe(imsi: Imsi): void;
  repay(imsi: Imsi): void;
  /** For how long the others may still trust the lease. With 0, the caller lets a message go whose change it owes. */
  holdMs(imsi: Imsi): number;
  /** A change has been given up, which is a loss only to what is said in that partner's name. */
  missed(imsi: Imsi, partner: string): void;
  isReachable(imsi: Imsi): boolean;
  /** The engine carries no more traffic. Unless it owes changes, the others no longer wait for it. */
  leave(): Promise<void>;
}

/**
 * Keeps each subscriber's record as opaque bytes, which either side lends to the other for one call. `now` is in epoch
 * milliseconds, for a store with no clock.
 */
export interface StateStore {
  /** Resolves when the first attempt to reach the store has ended either way, or has taken some seconds. */
  readonly ready: Promise<void>;
  readonly health: StoreHealth;
  /** The site's `stateTtlSeconds`. */
  readonly ttlSeconds: number;
  /** Only a store that engines share has this. */
  readonly enrolment?: Enrolment;
  /** Called now and then while the store answers, and as soon as it is back. */
  onAnswering: () => void;

  /** Unless `keepsState`, the store leaves no marker. */
  configure(settings: StoreSettings, keepsState: boolean): void;
  /** The record is about to be read or written. Only a store in this process has this. */
  prefetch?(imsi: Imsi): void;
  read(imsi: Imsi, now: number, reader: Reader): void;
  /** Compare and set. The record then expires in `lifetimeSeconds`, a whole number. */
  write(imsi: Imsi, expected: Version, bytes: RecordBytes, now: number, lifetimeSeconds: number, writer: Writer): void;
  /** Makes what is left of the record's lifetime at least `ttlSeconds`, if it can. */
  touch(imsi: Imsi, now: number): void;
  /** Those of one RSR. Earlier reads do not see them. Later ones do, though in its partner's flood only after `done`. */
  addResets(roamer: Roamer, resets: readonly Reset[], done: (stored: boolean) => void): void;

  secondsLeft(imsi: Imsi, now: number): Promise<number | undefined>;
  /** The IMSIs of all records, in no order. One may come twice. It throws if a part of the store is away. */
  subscribers(): AsyncIterable<string>;
  /** Whether there was a record. */
  remove(imsi: Imsi): Promise<boolean>;
  /**
   * Only a store that engines share has this. It rejects at once while the store is away. Arguments have a character
   * for each byte, and strings in the reply are Buffers.
   */
  runScript?(lua: string, key: string, args: readonly string[]): Promise<unknown>;
  /** Only a store that outlives the engine has these two. Undefined until it keeps state and has answered. */
  witness?(): Witness | undefined;
  /** To be called before `configure`, with the name of this engine. */
  recall?(witness: Witness, engine: string): void;
  close(): void;
}
