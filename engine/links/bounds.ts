import type { Network } from "../../crds/vocabulary.ts";

const KIB = 1024;
const MIB = 1024 * KIB;

/** From the first packet of a connection to its CER or CEA, with any TLS handshake. */
export const HANDSHAKE_MS = 10_000;
/** From a DPR, sent or received, to the close. */
export const DISCONNECT_MS = 3000;
/** How long a connection that we end has to read our last words. */
export const LINGER_MS = 1000;
/** The wait before a peer is dialled again. It doubles up to `reconnectSeconds`. */
export const FIRST_REDIAL_MS = 250;
/** A link that closes sooner than this does not reset that wait. */
export const STEADY_LINK_MS = 5000;

export const MAX_UNIDENTIFIED = 1024;
export const MAX_UNIDENTIFIED_PER_SOURCE = 128;
export const MAX_CAPABILITIES_BYTES = 32 * KIB;

/** What is read from one link before the others have their turn. */
export const TURN_BYTES = 64 * KIB;

/** Marks on the bytes that a peer has not taken yet. */
export interface QueueMarks {
  /** It is given requests sparingly. Being the lowest, it keeps requests alone from reaching the others. */
  readonly congested: number;
  /** It is not read from, so it cannot ask for more answers. */
  readonly paused: number;
  /** Out of reach of the answers to all that a Foreign peer may have pending. */
  readonly closed: number;
}

/** A Home link is always read, since the answers on it are everyone's. */
export const QUEUE_MARKS: Readonly<Record<Network, QueueMarks>> = {
  Foreign: { congested: 2 * MIB, paused: 4 * MIB, closed: 64 * MIB },
  Home: { congested: 32 * MIB, paused: Infinity, closed: 128 * MIB },
};

/** A peer whose first DWR comes this soon is testing the link, and uses it after this many answers. */
export const REOPEN = { firstDwrMs: 2000, dwas: 3 } as const;
