import type { Peer } from "../snapshot/schema.ts";
import type { Message } from "../wire/message.ts";
import type { Outbox } from "./outbox.ts";

/** An open connection to a peer, as the relay sees it. A reconnection is a new link. */
export interface Link {
  /** Follows the policy: a change that leaves the link open, such as to its routes, shows here. */
  readonly peer: Peer;
  /** The Origin-Host of its capabilities exchange, as it was spelled. */
  readonly identity: string;
  /** It advertised the Relay application. */
  readonly isRelay: boolean;
  readonly outbox: Outbox;
  /** False once it is closed, and while its watchdog is suspect or either side has sent a DPR. */
  readonly takesRequests: boolean;
  /** Too much is queued for it to be given another request. */
  readonly isCongested: boolean;
  /** Changes whenever a byte arrives. */
  readonly reads: number;
  /** Sends a DWR now, unless one is still unanswered. */
  sendWatchdog(): void;
  /** Makes it suspect now, as a missed watchdog would. */
  suspect(): void;
  /** The next Hop-by-Hop id, shared with the link's own requests. */
  nextHopByHop(): number;
}

/** What the links tell the relay. A peer's own CER, DWR, DPR and their answers stay with the links. */
export interface LinkListener {
  opened(link: Link): void;
  /** The messages of one read, in order. */
  received(link: Link, messages: readonly Message[]): void;
  /** It missed a watchdog: its pending requests should go elsewhere. */
  suspect(link: Link): void;
  closed(link: Link): void;
}
