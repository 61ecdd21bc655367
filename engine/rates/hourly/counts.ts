const HOUR_MS = 3_600_000;
/** Time that runs back by less is disorder, as in a capture. By more, the clock has been set. */
const MAX_DISORDER_MS = 60_000;

const BUCKET_BITS = 16;
const WAYS = 4;
const [KEY, HERE, ELSEWHERE, FIELDS] = [0, 1, 2, 3];
export const MAX_COUNTS = WAYS << BUCKET_BITS;

/** Other engines hear of the highest counts only. */
export const MAX_REPORTED_COUNTS = 1024;
const LEAST_REPORTED = 3;
const ABSENT = -1;

export type Reported = readonly (readonly [key: number, count: number])[];

/**
 * Counts that fade by a factor of e each hour, so that a steady rate comes to its number for an hour. The table never
 * grows: a new key takes the place of the lowest of four counts, so a scan's ones push out only each other. A count can
 * thus be lost, but is never too high.
 *
 * A count is stored as the hour at which it will have faded to 1, which needs no upkeep and compares as it is.
 */
export class HourlyCounts {
  readonly #table = new Float64Array(MAX_COUNTS * FIELDS);
  /** So that nobody can choose keys that share a bucket. */
  readonly #salt = (Math.random() * 2 ** 32) | 1;
  #high = new Set<number>();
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
  add(key: number, amount: number): void {
    const at = amount > 0 ? this.#place(key) : this.#find(key);
    if (at === ABSENT) return;
    const count = Math.max(0, this.#read(at + HERE) + amount);
    this.#write(at + HERE, count);
    if (count > LEAST_REPORTED && this.#high.size < 4 * MAX_REPORTED_COUNTS) this.#high.add(at);
  }

  /** This engine's highest counts. */
  report(): Reported {
    const highest = [...this.#high]
      .map((at) => ({ at, count: this.#read(at + HERE) }))
      .filter(({ count }) => count > LEAST_REPORTED)
      .sort((a, b) => b.count - a.count)
      .slice(0, MAX_REPORTED_COUNTS);
    this.#high = new Set(highest.map(({ at }) => at));
    return highest.map(({ at, count }) => [this.#table[at + KEY] ?? 0, Math.floor(count)]);
  }

  /** Takes in the other engines' reports. What one said before it stopped stays, and fades like the rest. */
  hear(reports: readonly Reported[]): void {
    const sums = new Map<number, number>();
    for (const [key, count] of reports.flat()) sums.set(key, (sums.get(key) ?? 0) + count);
    for (const [key, sum] of sums) {
      const at = this.#place(key) + ELSEWHERE;
      this.#write(at, Math.max(sum, this.#read(at)));
    }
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
    for (let at = first; at < first + WAYS * FIELDS; at += FIELDS) if (this.#table[at + KEY] === key) return at;
    return ABSENT;
  }

  #place(key: number): number {
    const table = this.#table;
    const first = this.#bucketOf(key);
    let [lowest, least] = [first, Infinity];
    for (let at = first; at < first + WAYS * FIELDS; at += FIELDS) {
      if (table[at + KEY] === key) return at;
      const height = Math.max(table[at + HERE] ?? 0, table[at + ELSEWHERE] ?? 0);
      if (height < least) [lowest, least] = [at, height];
    }
    table[lowest + KEY] = key;
    table[lowest + HERE] = table[lowest + ELSEWHERE] = -Infinity;
    return lowest;
  }
}
