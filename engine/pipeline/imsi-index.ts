import { forEachImsiRange } from "../snapshot/imsi-ranges.ts";
import type { Imsi } from "../wire/imsi.ts";

const IMSI_DIGITS = 15;
const NOBODY: readonly never[] = [];

/** The last position in `sorted` whose value is at most `value`, or -1. */
function floorIndex(sorted: Float64Array, value: number): number {
  let low = 0;
  for (let high = sorted.length; low < high;) {
    const middle = (low + high) >>> 1;
    if ((sorted[middle] ?? Infinity) <= value) low = middle + 1;
    else high = middle;
  }
  return low - 1;
}

function rearranged(values: Float64Array, order: readonly number[]): Float64Array {
  const result = new Float64Array(order.length);
  for (let at = 0; at < order.length; at++) result[at] = values[order[at] ?? 0] ?? 0;
  return result;
}

/** For each position, the nearest earlier one with a greater value, or -1. */
function earlierGreater(values: Float64Array): Int32Array {
  const result = new Int32Array(values.length);
  for (let at = 0; at < values.length; at++) {
    let earlier = at - 1;
    while (earlier >= 0 && (values[earlier] ?? 0) <= (values[at] ?? 0)) earlier = result[earlier] ?? -1;
    result[at] = earlier;
  }
  return result;
}

/** Finds the owners of the ranges that hold an IMSI. Few overlap: the compiler lets only those of expired rules. */
export class ImsiIndex<Owner> {
  readonly #owners: readonly Owner[];
  readonly #from: Float64Array;
  readonly #to: Float64Array;
  /** Positions in `#owners`. The type is that of the other columns, so that all three are sorted alike. */
  readonly #owner: Float64Array;
  /** The nearest earlier range that ends later. Those between end too soon for any IMSI that this one ends before. */
  readonly #outer: Int32Array;
  // Each countermeasure asks in turn about the same message.
  #lastImsi: Imsi | undefined;
  #lastOwners: readonly Owner[] = NOBODY;

  constructor(owners: readonly Owner[], packedRangesOf: (owner: Owner) => readonly number[]) {
    const packed = owners.map(packedRangesOf);
    const size = packed.reduce((sum, { length }) => sum + (length >> 1), 0);
    const [from, to, owner] = [new Float64Array(size), new Float64Array(size), new Float64Array(size)];
    // Each owner's ranges are in order, which an Array's sort makes use of and a typed array's does not.
    const order: number[] = [];
    packed.forEach((ranges, index) =>
      forEachImsiRange(ranges, (start, end) => {
        const at = order.length;
        order.push(at);
        from[at] = start;
        to[at] = end;
        owner[at] = index;
      }),
    );
    order.sort((a, b) => ((from[a] ?? 0) < (from[b] ?? 0) ? -1 : 1));

    this.#owners = owners;
    this.#from = rearranged(from, order);
    this.#to = rearranged(to, order);
    this.#owner = rearranged(owner, order);
    this.#outer = earlierGreater(this.#to);
  }

  get size(): number {
    return this.#from.length;
  }

  ownersOf(imsi: Imsi | undefined): readonly Owner[] {
    if (imsi === this.#lastImsi) return this.#lastOwners;
    this.#lastImsi = imsi;
    return (this.#lastOwners = imsi?.length === IMSI_DIGITS ? this.#search(imsi.number) : NOBODY);
  }

  #search(imsi: number): readonly Owner[] {
    let found: Owner[] | undefined;
    for (let at = floorIndex(this.#from, imsi); at >= 0;) {
      if (imsi > (this.#to[at] ?? 0)) at = this.#outer[at] ?? -1;
      else (found ??= []).push(this.#owners[this.#owner[at--] ?? 0] as Owner);
    }
    return found ?? NOBODY;
  }
}
