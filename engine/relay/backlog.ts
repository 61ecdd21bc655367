import type { Network } from "../../crds/vocabulary.ts";

const MIB = 1024 * 1024;

export interface Amount {
  readonly requests: number;
  readonly bytes: number;
}

/** How much may be pending from a peer, and again to it. A Home peer's is far more, since every carrier leads to it. */
export const MAX_PENDING: Readonly<Record<Network, Amount>> = {
  Foreign: { requests: 16_384, bytes: 16 * MIB },
  Home: { requests: 131_072, bytes: 128 * MIB },
};

/** The requests that wait, from one peer or to it: all of them, or one party's. */
export class Backlog implements Amount {
  requests = 0;
  bytes = 0;
  readonly #whole: Backlog | undefined;

  constructor(whole?: Backlog) {
    this.#whole = whole;
  }

  /** A party may hold no more than is still free. So one alone gets half, and the heaviest is always refused first. */
  isFull(most: Amount): boolean {
    const all = this.#whole ?? this;
    return this.requests >= most.requests - all.requests || this.bytes >= most.bytes - all.bytes;
  }

  add(bytes: number): void {
    this.requests++;
    this.bytes += bytes;
    this.#whole?.add(bytes);
  }

  remove(bytes: number): void {
    this.requests--;
    this.bytes -= bytes;
    this.#whole?.remove(bytes);
  }
}
