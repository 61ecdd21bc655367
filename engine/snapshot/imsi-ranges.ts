export interface ImsiRange {
  readonly from: number;
  readonly to: number;
}

/** Packs ranges as pairs (distance from the previous start, width). Small numbers compress well and parse fast. */
export function packImsiRanges(ranges: readonly ImsiRange[]): number[] {
  let previous = 0;
  return ranges
    .toSorted((a, b) => a.from - b.from)
    .flatMap(({ from, to }) => {
      const distance = from - previous;
      previous = from;
      return [distance, to - from];
    });
}

export function forEachImsiRange(packed: readonly number[], visit: (from: number, to: number) => void): void {
  for (let at = 0, from = 0; at + 1 < packed.length; at += 2) {
    from += packed[at] ?? 0;
    visit(from, from + (packed[at + 1] ?? 0));
  }
}
