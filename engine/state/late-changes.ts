import { Imsi } from "../wire/imsi.ts";
import type { Lesson } from "./access.ts";
import type { Enrolment } from "./store.ts";
import type { StateTally } from "./tally.ts";

export const MAX_LATE_CHANGES = 32_768;
export const MAX_LATE_CHANGES_FOR_SUBSCRIBER = 16;

/** A partner's changes, or all those that are not vital. */
type Payer = string | undefined;

interface Account {
  count: number;
  /** Those who may have such a change, by key, the longest waiting first. */
  readonly subscribers: Set<number>;
}

const payerOf = ({ partner, isVital }: Lesson): Payer => (isVital ? partner : undefined);

/** Room is made at the cost of the changes that are not vital, and then of the partner that has the most. */
function whoPays(payers: Iterable<Payer>, countOf: (payer: Payer) => number): Payer {
  let [largest, most]: [Payer, number] = [undefined, 0];
  for (const payer of payers) {
    if (payer === undefined) return undefined;
    if (countOf(payer) > most) [largest, most] = [payer, countOf(payer)];
  }
  return largest;
}

/**
 * What could not be stored, kept until the store is back. Without this, everyone who attached during an outage would
 * look like an impostor after it.
 */
export class LateChanges {
  readonly #bySubscriber = new Map<number, readonly Lesson[]>();
  readonly #accounts = new Map<Payer, Account>();
  /** The subscribers whose changes the store has been told of as a debt. They may be on their way to it. */
  readonly #owed = new Set<number>();
  readonly #tally: StateTally;
  readonly #enrolment: Enrolment | undefined;

  constructor(tally: StateTally, enrolment: Enrolment | undefined) {
    this.#tally = tally;
    this.#enrolment = enrolment;
  }

  owe(imsi: Imsi): void {
    if (this.#owed.has(imsi.key)) return;
    this.#owed.add(imsi.key);
    this.#enrolment?.owe(imsi);
  }

  repay(imsi: Imsi): void {
    if (this.#owed.size > 0 && this.#owed.delete(imsi.key)) this.#enrolment?.repay(imsi);
  }

  keep(imsi: Imsi, lessons: readonly Lesson[]): void {
    const all = [...(this.take(imsi) ?? []), ...lessons];
    const kept = all.length > MAX_LATE_CHANGES_FOR_SUBSCRIBER ? fewer(all) : all;
    this.#tally.lostChanges += all.length - kept.length;
    this.#put(imsi.key, kept);
    while (this.#tally.lateChanges > MAX_LATE_CHANGES) this.#giveUpOne();
  }

  /** Oldest first. */
  take(imsi: Imsi): readonly Lesson[] | undefined {
    return this.#bySubscriber.size === 0 ? undefined : this.#take(imsi.key);
  }

  get subscribers(): Imsi[] {
    return Array.from(this.#bySubscriber.keys(), (key) => Imsi.ofKey(key));
  }

  #put(key: number, lessons: readonly Lesson[]): void {
    if (lessons.length > 0) this.#bySubscriber.set(key, lessons);
    this.#tally.lateChanges += lessons.length;
    for (const payer of lessons.map(payerOf)) {
      const account = this.#accounts.get(payer) ?? { count: 0, subscribers: new Set() };
      this.#accounts.set(payer, account);
      account.count++;
      account.subscribers.add(key);
    }
  }

  #take(key: number): readonly Lesson[] | undefined {
    const lessons = this.#bySubscriber.get(key);
    if (lessons === undefined) return undefined;
    this.#bySubscriber.delete(key);
    this.#tally.lateChanges -= lessons.length;
    for (const payer of lessons.map(payerOf)) {
      const account = this.#accounts.get(payer) as Account;
      account.subscribers.delete(key);
      if (--account.count === 0) this.#accounts.delete(payer);
    }
    return lessons;
  }

  #giveUpOne(): void {
    const payer = whoPays(this.#accounts.keys(), (each) => this.#accounts.get(each)?.count ?? 0);
    const { subscribers } = this.#accounts.get(payer) as Account;
    const [key = 0] = subscribers;
    const lessons = this.#take(key) ?? [];
    const oldest = lessons.findIndex((each) => payerOf(each) === payer);
    this.#put(key, lessons.toSpliced(oldest, 1));
    this.#tally.lostChanges++;
    const imsi = Imsi.ofKey(key);
    if (payer !== undefined) this.#enrolment?.missed(imsi, payer);
    if (lessons.length === 1) this.repay(imsi);
  }
}

/** Within the bound for one subscriber. Each payer keeps its newest. */
function fewer(lessons: readonly Lesson[]): Lesson[] {
  const kept: Lesson[] = [];
  for (const lesson of lessons) {
    if (kept.push(lesson) <= MAX_LATE_CHANGES_FOR_SUBSCRIBER) continue;
    const payers = kept.map(payerOf);
    const payer = whoPays(payers, (one) => payers.filter((each) => each === one).length);
    kept.splice(payers.indexOf(payer), 1);
  }
  return kept;
}
