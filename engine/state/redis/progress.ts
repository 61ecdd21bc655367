/** Part of the stored format. */
export const LANES = 16;
export const LANE_BYTES = 6;

const NONE = Buffer.alloc(LANES * LANE_BYTES);

/** Whether no count in `found` is below that in `seen`. */
function covers(found: Buffer, seen: Buffer): boolean {
  for (let at = 0; at < seen.length; at += LANE_BYTES)
    for (let byte = at; byte < at + LANE_BYTES; byte++) {
      const rise = (found[byte] ?? 0) - (seen[byte] ?? 0);
      if (rise < 0) return false;
      if (rise > 0) break;
    }
  return true;
}

const countsIn = (bytes: Buffer | null): Buffer => (bytes?.length === NONE.length ? bytes : NONE);

/**
 * Redis counts the batches that it has stored, in a key that is saved and replicated along with them. So a count that
 * goes down shows that writes were lost. Engines count in different lanes, or one's new writes could hide another's loss.
 */
export class Progress {
  /** The latest counts. */
  seen: Buffer;
  /** Redis lacks writes that it should have, and its marker is yet to say so. */
  isBehind = false;

  constructor(seen: Buffer | null = null) {
    this.seen = countsIn(seen);
  }

  /**
   * `before` is what had been seen when the call was sent, since answers from two servers come in any order. A
   * write names the `lane` that it counted in.
   */
  take(bytes: Buffer | null, before: Buffer, lane?: number): void {
    const found = countsIn(bytes);
    const hasWritten = lane !== undefined;
    if (!hasWritten && found.equals(before)) return;
    const own = (lane ?? 0) * LANE_BYTES;
    const hasStalled = hasWritten && found.readUIntBE(own, LANE_BYTES) === before.readUIntBE(own, LANE_BYTES);
    if (hasStalled || !covers(found, before)) this.isBehind = true;
    else if (before === this.seen || covers(found, this.seen)) this.seen = found;
  }
}
