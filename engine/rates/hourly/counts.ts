import { thinned } from "../../fair-share.ts";

export const HOUR_MS = 3_600_000;
/** Time that runs back by less is disorder, as in a capture. By more, the clock has been set. */
const MAX_DISORDER_MS = 60_000;

const BUCKET_BITS = 16;
const WAYS = 4;
const [KEY, HERE, ELSEWHERE, FIELDS] = [0, 1, 2, 3];
/** In each of the hourly table's two halves. */
export const MAX_COUNTS = WAYS << BUCKET_BITS;
/** Of the first half, what one partner's new keys may take in a period. Any more go to the second. */
const PARTNERS_SHARE = 1 / 8;

/** Other engines hear of the highest counts only, and of each partner's in fair shares. */
export const MAX_REPORTED_COUNTS = 1024;
const LEAST_REPORTED = 3;
const ABSENT = -1;

/** What one partner takes up. */
class Usage {
  /** The period in which the count of its new keys will have faded to 1. */
  newKeys = -Infinity;
  /** The keys that may be worth reporting. */
  readonly high = new Set<number>();
}

export type Reported = readonly (readonly [key: number, count: number])[];

/**
 * Counts that fade by a factor of e each period, so that a steady rate comes to its number for a period. The table never
 * grows: a new key takes the place of the lowest of four counts, so a scan's ones push out only each other. A count can
 * thus be lost, but is never too high. A partner that brings new keys by the ten thousand has them put in a second half,
 * where they push out nothing of the others'.
 *
 * A count is stored as the time at which it will have faded to 1, which needs no upkeep and compares as it is.
 */
export class FadingCounts {
  readonly #periodMs: number;
  readonly #bucketBits: number;
  readonly #secondHalf: number;
  readonly #table: Float64Array;
  /** So that nobody can choose keys that share a bucket. */
  readonly #salt = (Math.random() * 2 ** 32) | 1;
  /** By the partner's name, which comes from a policy. */
  readonly #usages = new Map<string | undefined, Usage>();
  /** Reports do not say whose their keys are. */
  readonly #heard = new Usage();
  #usesSecondHalf = false;
  /** In periods. It starts so late that the zeros of an empty table are counts that have faded to nothing. */
  #clock = 1000;
  #time: number | undefined;

  constructor(periodMs = HOUR_MS, bucketBits = BUCKET_BITS) {
    this.#periodMs = periodMs;
    this.#bucketBits = bucketBits;
    this.#secondHalf = (WAYS << bucketBits) * FIELDS;
    this.#table = new Float64Array(2 * this.#secondHalf);
  }

  /** It never runs back. */
  get clockMs(): number {
    return this.#clock * this.#periodMs;
  }

  /** Moves the clock to `time`, in epoch milliseconds. */
  advance(time: number): void {
    const passed = time - (this.#time ?? time);
    if (passed > 0) this.#clock += passed / this.#periodMs;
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

  /** Counts one more, unless that is too many: the excess must not put off the time when the limit lifts. */
  spend(key: number, limit: number, partner?: string): boolean {
    if (this.get(key) > limit - 0.5) return false;
    this.add(key, 1, partner);
    return true;
  }

  /** A mark is a count of 1, which tells its age as it fades. Gives false, and leaves it, when it is younger than `ms`. */
  markOnce(key: number, ms: number, partner?: string): boolean {
    const at = this.#place(key, this.#usageOf(partner)) + HERE;
    if (this.#ageAt(at) < ms) return false;
    this.#table[at] = this.#clock;
    return true;
  }

  /** Of a mark, in milliseconds. Infinity when there is none. */
  ageOf(key: number): number {
    const at = this.#find(key);
    return at === ABSENT ? Infinity : this.#ageAt(at + HERE);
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
    return Math.exp((this.#table[at] ?? 0) - this.#clock);
  }

  #ageAt(at: number): number {
    return (this.#clock - (this.#table[at] ?? 0)) * this.#periodMs;
  }

  #write(at: number, count: number): void {
    this.#table[at] = this.#clock + Math.log(count);
  }

  #bucketOf(key: number): number {
    return (Math.imul(key ^ (key / 2 ** 32), this.#salt) >>> (32 - this.#bucketBits)) * WAYS * FIELDS;
  }

  #find(key: number): number {
    const first = this.#bucketOf(key);
    const at = this.#findIn(first, key);
    return at === ABSENT && this.#usesSecondHalf ? this.#findIn(first + this.#secondHalf, key) : at;
  }

  #findIn(first: number, key: number): number {
    for (let at = first; at < first + WAYS * FIELDS; at += FIELDS) if (this.#table[at + KEY] === key) return at;
    return ABSENT;
  }

  #place(key: number, usage: Usage): number {
    const found = this.#find(key);
    if (found !== ABSENT) return found;
    const newKeys = Math.exp(usage.newKeys - this.#clock) + 1;
    if (newKeys <= (WAYS << this.#bucketBits) * PARTNERS_SHARE) {
      usage.newKeys = this.#clock + Math.log(newKeys);
      return this.#replaceLowest(this.#bucketOf(key), key);
    }
    this.#usesSecondHalf = true;
    return this.#replaceLowest(this.#bucketOf(key) + this.#secondHalf, key);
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
