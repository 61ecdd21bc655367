/** Counts durations, in seconds. */
export class Histogram {
  readonly upperBounds: readonly number[];
  /** One for each bound, and one more for all beyond them. */
  readonly counts: Float64Array;
  sum = 0;

  constructor(upperBounds: readonly number[]) {
    this.upperBounds = upperBounds;
    this.counts = new Float64Array(upperBounds.length + 1);
  }

  add(seconds: number): void {
    const { counts, upperBounds } = this;
    let bucket = 0;
    while (seconds > (upperBounds[bucket] ?? Infinity)) bucket++;
    counts[bucket] = (counts[bucket] ?? 0) + 1;
    this.sum += seconds;
  }
}
