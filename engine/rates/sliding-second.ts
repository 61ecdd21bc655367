export const SECOND_MS = 1000;

/** Time that runs back by less is disorder, as in a capture. By more, the clock has been set. */
const MAX_DISORDER_MS = 100;

/** Counts what happened in the last second, in a ring of slots. It never counts anything older. */
export class SlidingSecond {
  readonly #slotMs: number;
  readonly #counts: Uint32Array;
  /** The number, since the epoch, of the newest slot, and its index in the ring. */
  #slot = 0;
  #head = 0;
  #total = 0;
  #time = NaN;

  constructor(slotMs: number) {
    this.#slotMs = slotMs;
    this.#counts = new Uint32Array(SECOND_MS / slotMs);
  }

  totalAt(time: number): number {
    // The messages of a read have one time.
    if (time !== this.#time) this.#advance(Math.floor((this.#time = time) / this.#slotMs) - this.#slot);
    return this.#total;
  }

  add(time: number): void {
    this.totalAt(time);
    this.#counts[this.#head] = (this.#counts[this.#head] ?? 0) + 1;
    this.#total++;
  }

  /** Counts some that happened `then`, unless that is outside the second up to `time`. */
  addPast(time: number, then: number, count: number): void {
    this.totalAt(time);
    const age = this.#slot - Math.floor(then / this.#slotMs);
    if (age < 0 || age >= this.#counts.length) return;
    const index = this.#indexOf(age);
    this.#counts[index] = (this.#counts[index] ?? 0) + count;
    this.#total += count;
  }

  /** The count in the newest `slots`. */
  latestAt(time: number, slots: number): number {
    this.totalAt(time);
    let count = 0;
    for (let age = 0; age < slots; age++) count += this.#counts[this.#indexOf(age)] ?? 0;
    return count;
  }

  /** The count in each slot of the second up to `time`, newest first. */
  slotsAt(time: number): number[] {
    this.totalAt(time);
    const slots = [];
    for (let age = 0; age < this.#counts.length; age++) slots.push(this.#counts[this.#indexOf(age)] ?? 0);
    return slots;
  }

  clear(): void {
    if (this.#total > 0) this.#counts.fill(0);
    this.#total = 0;
  }

  #indexOf(age: number): number {
    return (this.#head - age + this.#counts.length) % this.#counts.length;
  }

  #advance(slots: number): void {
    if (slots <= 0 && -slots * this.#slotMs <= MAX_DISORDER_MS) return;
    this.#slot += slots;
    if (slots < 0 || slots >= this.#counts.length) return this.clear();
    for (let left = slots; left > 0 && this.#total > 0; left--) {
      if (++this.#head === this.#counts.length) this.#head = 0;
      this.#total -= this.#counts[this.#head] ?? 0;
      this.#counts[this.#head] = 0;
    }
  }
}
