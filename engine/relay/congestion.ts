import { QUEUE_MARKS } from "../links/bounds.ts";
import type { Link } from "../links/link.ts";
import { Backlog } from "./backlog.ts";
import type { Share } from "./share.ts";

/**
 * Rations a link that is behind with its reading, so that the party which filled its queue does not shut the others
 * out. In the time that the peer takes to read what was queued, all parties may add half of the mark again.
 */
export class Congestion {
  readonly #link: Pick<Link, "peer" | "outbox" | "isCongested">;
  readonly #added = new Map<Share, Backlog>();
  #addedByAll = new Backlog();
  /** In bytes that the peer has taken. */
  #roundEndsAt = 0;

  constructor(link: Pick<Link, "peer" | "outbox" | "isCongested">) {
    this.#link = link;
  }

  /** What is admitted counts as queued. */
  admits(share: Share, bytes: number): boolean {
    if (!this.#link.isCongested) return true;
    const { outbox, peer } = this.#link;
    if (outbox.takenBytes >= this.#roundEndsAt) {
      this.#roundEndsAt = outbox.takenBytes + outbox.queuedBytes;
      this.#added.clear();
      this.#addedByAll = new Backlog();
    }
    const added = this.#added.get(share) ?? new Backlog(this.#addedByAll);
    if (added.isFull({ requests: Infinity, bytes: QUEUE_MARKS[peer.network].congested / 2 })) return false;
    this.#added.set(share, added);
    added.add(bytes);
    return true;
  }
}
