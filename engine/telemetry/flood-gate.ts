export const MAX_LOGGED_PER_SECOND = 25_000;
/** A sender can make a line fifty times as long as an ordinary one, so it counts once more for each so many bytes. */
const BYTES_PER_FINDING = 1024;

/**
 * Shuts when a second brings too many findings, and opens after a whole second that does not. While it is shut, a
 * partner is still logged if it has had fewer findings lately than there is room left in this second.
 */
export class FloodGate {
  #since = -Infinity;
  #count = 0;
  #shut = false;
  #byPartner = new Map<string | undefined, number>();
  #secondBefore = new Map<string | undefined, number>();
  #roomWhileShut = MAX_LOGGED_PER_SECOND;

  /** `now` is in milliseconds, on a monotonic clock. */
  admits(partner: string | undefined, now: number): boolean {
    this.#advance(now);
    const own = this.#add(partner, 1);
    if (!this.#shut) return true;
    if (Math.max(own, this.#secondBefore.get(partner) ?? 0) >= this.#roomWhileShut) return false;
    this.#roomWhileShut--;
    return true;
  }

  /** For the finding that was last admitted. */
  logged(partner: string | undefined, bytes: number): void {
    const more = Math.floor(bytes / BYTES_PER_FINDING);
    if (more === 0) return;
    if (this.#shut) this.#roomWhileShut -= more;
    this.#add(partner, more);
  }

  isShut(now: number): boolean {
    this.#advance(now);
    return this.#shut;
  }

  /** Returns the partner's count. */
  #add(partner: string | undefined, findings: number): number {
    const own = (this.#byPartner.get(partner) ?? 0) + findings;
    this.#byPartner.set(partner, own);
    this.#count += findings;
    if (this.#count > MAX_LOGGED_PER_SECOND) this.#shut = true;
    return own;
  }

  #advance(now: number): void {
    const elapsed = now - this.#since;
    if (elapsed < 1000) return;
    this.#shut = this.#count > MAX_LOGGED_PER_SECOND && elapsed < 2000;
    this.#since = now;
    this.#count = 0;
    this.#secondBefore = this.#byPartner;
    this.#byPartner = new Map();
    this.#roomWhileShut = MAX_LOGGED_PER_SECOND;
  }
}
