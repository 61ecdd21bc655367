import { thinned } from "../../fair-share.ts";

const HOUR_MS = 3_600_000;
/** Time that runs back by less is disorder, as in a capture. By more, the clock has been set. */
const MAX_DISORDER_MS = 60_000;

const BUCKET_BITS = 16;
const WAYS = 4;
const [KEY, HERE, ELSEWHERE, FIELDS] = [0, 1, 2, 3];
/** In each of the table's two halves. */
export const MAX_COUNTS = WAYS << BUCKET_BITS;
const SECOND_HALF = MAX_COUNTS * FIELDS;
/** Of one partner's in an hour, in the first half. Any more go to the second. */
const MAX_NEW_KEYS = MAX_COUNTS / 8;

/** Other engines hear of the highest counts only, and of each partner's in fair shares. */
export const MAX_REPORTED_COUNTS = 1024;
const LEAST_REPORTED = 3;
const ABSENT = -1;

/** What one partner takes up. */
class Usage {
  /** The hour at which the count of its new keys will have faded to 1. */
  newKeys = -Infinity;
  /** The keys that may be worth reporting. */
  readonly high = new Set<number>();
}

export type Reported = readonly (readonly [key: number, count: number])[];

/**
 * Counts that fade by a factor of e each hour, so that a steady rate comes to its number for an hour. The table never
 * grows: a new key takes the place of the lowest of four counts, so a scan's ones push out only each other. A count can
 * thus be lost, but is never too high. A partner that brings new keys by the ten thousand has them put in a second half,
 * where they push out nothing of the others'.
 *
 * A count is stored as the hour at which it will have faded to 1, which needs no upkeep and compares as it is.
 */
export class HourlyCounts {
  readonly #table = new Float64Array(2 * SECOND_HALF);
  /** So that nobody can choose keys that share a bucket. */
  readonly #salt = (Math.random() * 2 ** 32) | 1;
  /** By the partner's name, which comes from a policy. */
  readonly #usages = new Map<string | undefined, Usage>();
  /** Reports do not say whose their keys are. */
  readonly #heard = new Usage();
  #usesSecondHalf = false;
  /** It starts so late that the zeros of an empty table are counts that have faded to nothing. */
  #hour = 1000;
  #time: number | undefined;

  /** Moves the clock to `time`, in epoch milliseconds. */
  advance(time: number): void {
    const passed = time - (this.#time ?? time);
    if (passed > 0) this.#hour += passed / HOUR_MS;
    if (passed >= 0 || passed < -MAX_DISORDER_MS) this.#time = time;
  }

  /** Over all engines. */
  get(key: number): number {
    const at = this.#find(key);
    return at === ABSENT ? 0 : this.#read(at + HERE) + this.#read(at + ELSEWHERE);
  }

  /** A count stops at 0. */
  add(key: number, amount: number, partner?: string): void {
    const usage = this.#usageOf(partner);
    const at = amount > 0 ? this.#place(key, usage) : this.#find(key);
    if (at === ABSENT) return;
    const count = Math.max(0, this.#read(at + HERE) + amount);
    this.#write(at + HERE, count);
    if (count > LEAST_REPORTED && usage.high.size < 4 * MAX_REPORTED_COUNTS) usage.high.add(key);
  }

  /** This engine's highest counts. */
  report(): Reported {
    const usages = [...this.#usages.values()];
    const rising = usages
      .flatMap((usage) => Array.from(usage.high, (key) => ({ usage, key, count: this.#countHere(key) })))
      .filter(({ count }) => count > LEAST_REPORTED)
      .sort((a, b) => a.count - b.count);
    const highest = thinned(rising, MAX_REPORTED_COUNTS, ({ usage }) => usage).reverse();
    for (const { high } of usages) high.clear();
    for (const { usage, key } of highest) usage.high.add(key);
    return highest.map(({ key, count }) => [key, Math.floor(count)]);
  }

  /** Takes in the other engines' reports. What one said before it stopped stays, and fades like the rest. */
  hear(reports: readonly Reported[]): void {
    const sums = new Map<number, number>();
    for (const [key, count] of reports.flat()) sums.set(key, (sums.get(key) ?? 0) + count);
    for (const [key, sum] of sums) {
      const at = this.#place(key, this.#heard) + ELSEWHERE;
      this.#write(at, Math.max(sum, this.#read(at)));
    }
  }

  #usageOf(partner: string | undefined): Usage {
    let usage = this.#usages.get(partner);
    if (usage === undefined) this.#usages.set(partner, (usage = new Usage()));
    return usage;
  }

  #countHere(key: number): number {
    const at = this.#find(key);
    return at === ABSENT ? 0 : this.#read(at + HERE);
  }

  #read(at: number): number {
    return Math.exp((this.#table[at] ?? 0) - this.#hour);
  }

  #write(at: number, count: number): void {
    this.#table[at] = this.#hour + Math.log(count);
  }

  #bucketOf(key: number): number {
    return (Math.imul(key ^ (key / 2 ** 32), this.#salt) >>> (32 - BUCKET_BITS)) * WAYS * FIELDS;
  }

  #find(key: number): number {
    const first = this.#bucketOf(key);
    const at = this.#findIn(first, key);
    return at === ABSENT && this.#usesSecondHalf ? this.#findIn(first + SECOND_HALF, key) : at;
  }

  #findIn(first: number, key: number): number {
    for (let at = first; at < first + WAYS * FIELDS; at += FIELDS) if (this.#table[at + KEY] === key) return at;
    return ABSENT;
  }

  #place(key: number, usage: Usage): number {
    const found = this.#find(key);
    if (found !== ABSENT) return found;
    const newKeys = Math.exp(usage.newKeys - this.#hour) + 1;
    if (newKeys <= MAX_NEW_KEYS) {
      usage.newKeys = this.#hour + Math.log(newKeys);
      return this.#replaceLowest(this.#bucketOf(key), key);
    }
    this.#usesSecondHalf = true;
    return this.#replaceLowest(this.#bucketOf(key) + SECOND_HALF, key);
  }

  #replaceLowest(first: number, key: number): number {
    const table = this.#table;
    let [lowest, least] = [first, Infinity];
    for (let at = first; at < first + WAYS * FIELDS; at += FIELDS) {
      const height = Math.max(table[at + HERE] ?? 0, table[at + ELSEWHERE] ?? 0);
      if (height < least) [lowest, least] = [at, height];
    }
    table[lowest + KEY] = key;
    table[lowest + HERE] = table[lowest + ELSEWHERE] = -Infinity;
    return lowest;
  }
}
