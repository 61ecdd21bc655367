import { isDeepStrictEqual } from "node:util";
import type { Network } from "../../crds/vocabulary.ts";
import type { Peer } from "../snapshot/schema.ts";
import { withPort } from "./addresses.ts";
import { STEADY_LINK_MS } from "./bounds.ts";
import type { Transport } from "./transport/channel.ts";
import type { Context, LinksPolicy } from "./context.ts";
import { Dial, endpointsOf } from "./dial.ts";
import { OpenLink } from "./open-link.ts";
import { type Claim, disproof } from "./proof.ts";
import { Redial } from "./redial.ts";
import type { CloseCause, Fault, RefusalCause } from "./tally.ts";

export interface PeerStatus {
  readonly name: string;
  readonly network: Network;
  readonly state: "Closed" | "Connecting" | "Open" | "Suspect" | "Closing";
  /** How many links it has had, an open one included. */
  readonly opened: number;
  readonly transport?: Transport;
  /** The other end of its link, with the port. */
  readonly address?: string;
  /** When its link opened, or its last one closed (RFC 3339). */
  readonly since?: string;
  /** Why it has no link. */
  readonly lastError?: string;
}

const ALREADY_OPEN = { cause: "already_open", reason: "this peer already has a link" } as const;
const ELECTION = { cause: "election", reason: "the election kept the other connection" } as const;
const STOPPING = { cause: "not_accepting", reason: "the engine is stopping" } as const;

/** Why `peer` can no longer have a link that was opened under an older policy, if it cannot. */
function objectionTo({ peer: before, claim }: OpenLink, peer: Peer): string | undefined {
  const { dialled } = claim;
  if (peer.network !== before.network) return `it is now a ${peer.network} peer`;
  if (dialled !== undefined && !endpointsOf(peer).some((endpoint) => isDeepStrictEqual(endpoint, dialled)))
    return "it is no longer dialled at this address";
  return disproof(claim, peer)?.reason;
}

/** One peer's state machine (RFC 6733, 5.6). Its state is which of `#dial`, `#rival` and `#link` it has. */
export class PeerMachine {
  readonly #context: Context;
  readonly #redial = new Redial((endpoint) => this.#start(endpoint));
  #peer: Peer;
  #policy: LinksPolicy;
  /** Wait-Conn-Ack, then Wait-I-CEA. */
  #dial: Dial | undefined;
  /** Wait-Returns: the peer dialled too and won the election, so it should close this connection and answer ours. */
  #rival: Claim | undefined;
  /** I-Open, R-Open and Closing. */
  #link: OpenLink | undefined;
  #stopped = false;
  #opened = 0;
  #since: string | undefined;
  #lastError: string | undefined;

  constructor(context: Context, peer: Peer, policy: LinksPolicy) {
    this.#context = context;
    this.#peer = peer;
    this.#policy = policy;
    this.#start(0);
  }

  get link(): OpenLink | undefined {
    return this.#link;
  }

  get status(): PeerStatus {
    const { name, network } = this.#peer;
    const always = { name, network, opened: this.#opened, since: this.#since };
    if (this.#link === undefined)
      return { ...always, state: this.#dial ? "Connecting" : "Closed", lastError: this.#lastError };
    const { transport, address, port } = this.#link.claim.connection.channel;
    return { ...always, state: this.#link.state, transport, address: withPort(address, port) };
  }

  /** Keeps the link if the new policy would have opened it too. */
  follow(peer: Peer, policy: LinksPolicy): void {
    const before = this.#peer;
    const moved = peer.host !== before.host || !isDeepStrictEqual(endpointsOf(peer), endpointsOf(before));
    const hastened = policy.site.reconnectSeconds < this.#policy.site.reconnectSeconds;
    this.#peer = peer;
    this.#policy = policy;

    const link = this.#link;
    if (link !== undefined && !isDeepStrictEqual(peer, before)) {
      const objection = objectionTo(link, peer);
      if (objection !== undefined) link.revoke(`its DiameterPeer changed: ${objection}`);
    }
    this.#link?.follow(peer, policy.site);

    if (moved) this.#abandonDial();
    if (!moved && !hastened && peer.realm === before.realm) return;
    this.#redial.reset();
    this.#redial.after(0);
  }

  /** R-Conn-CER. False: it was refused. */
  offer(claim: Claim): boolean {
    const fault = disproof(claim, this.#peer);
    if (fault !== undefined) {
      this.#lastError = `refused a CER from ${claim.connection.channel.address}: ${fault.reason}`;
      return this.#refuse(claim, fault);
    }
    if (this.#stopped) return this.#refuse(claim, STOPPING);
    // A peer that has said goodbye may be back before its old connection is gone.
    if (this.#link?.state === "Closing") this.#link.close({ cause: "peer_disconnect", reason: "it connected again" });
    // Open, Wait-Returns  R-Conn-CER  R-Reject
    if (this.#link !== undefined || this.#rival !== undefined) return this.#refuse(claim, ALREADY_OPEN);

    if (this.#dial?.hasSentCer && this.#policy.origin.host.toLowerCase() < this.#peer.host) {
      // Wait-I-CEA    R-Conn-CER   R-Accept, Process-CER, Elect  Wait-Returns
      // Wait-Returns  R-Peer-Disc  R-Disc                        Wait-I-CEA
      this.#rival = claim;
      claim.connection.handTo({ lost: () => (this.#rival = undefined) });
      return true;
    }
    // Closed        R-Conn-CER    R-Accept, Process-CER, R-Snd-CEA  R-Open
    // Wait-Returns  Win-Election  I-Disc, R-Snd-CEA                 R-Open
    // In Wait-Conn-Ack the peer has seen no CER of ours. It holds no election, so we need not wait for one.
    this.#abandonDial();
    claim.connection.outbox.send(claim.base.cea(claim.greeting));
    this.#open(claim);
    return true;
  }

  /** Opens no more links. */
  stop(): void {
    this.#stopped = true;
    this.#redial.cancel();
    this.#abandonDial();
  }

  #start(index: number): void {
    // Closed  Start  I-Snd-Conn-Req  Wait-Conn-Ack
    const endpoint = endpointsOf(this.#peer)[index];
    if (endpoint === undefined || this.#stopped || this.#dial !== undefined || this.#link !== undefined) return;
    this.#dial = new Dial(this.#context.transports, endpoint, this.#peer, this.#policy, {
      answered: (claim) => this.#answered(claim),
      failed: (reason) => this.#dialFailed(reason),
    });
  }

  #answered(claim: Claim): void {
    const fault = disproof(claim, this.#peer);
    if (fault !== undefined) return this.#dial?.fail(fault.reason);
    // Wait-I-CEA    I-Rcv-CEA  Process-CEA  I-Open
    // Wait-Returns  I-Rcv-CEA  R-Disc       I-Open
    if (this.#rival !== undefined) this.#refuse(this.#rival, ELECTION);
    this.#dial = this.#rival = undefined;
    this.#open(claim);
  }

  #dialFailed(reason: string): void {
    // Wait-Conn-Ack  I-Rcv-Conn-Nack, Timeout                Cleanup  Closed
    // Wait-I-CEA     I-Peer-Disc, I-Rcv-Non-CEA, Timeout     I-Disc   Closed
    const { log, tally } = this.#context;
    tally.failedDials++;
    if (reason !== this.#lastError) log.warn({ peer: this.#peer.name, reason }, "cannot reach a peer");
    this.#lastError = reason;
    this.#redial.failed(endpointsOf(this.#peer).length, this.#policy.site.reconnectSeconds * 1000);
    this.#abandonDial();
  }

  #abandonDial(): void {
    const rival = this.#rival;
    this.#dial?.abandon();
    this.#dial = this.#rival = undefined;
    // Wait-Returns  I-Peer-Disc  I-Disc, R-Snd-CEA  R-Open
    if (rival !== undefined) this.offer(rival);
  }

  #refuse(claim: Claim, fault: Fault<RefusalCause>): false {
    this.#context.refusals.answer(claim, fault, this.#peer.name);
    return false;
  }

  #open(claim: Claim): void {
    const { listener, log, tally } = this.#context;
    const link = new OpenLink(claim, this.#peer, this.#policy.site, {
      received: listener.received.bind(listener),
      changed: () => this.#changed(link),
      closed: (fault) => this.#closed(link, fault),
    });
    this.#link = link;
    this.#since = new Date().toISOString();
    this.#redial.cancel();
    this.#opened++;
    tally.opened++;
    const { name, transport, address } = this.status;
    log.info({ peer: name, transport, address }, "link open");
    listener.opened(link);
    claim.connection.handTo(link);
  }

  #changed(link: OpenLink): void {
    const { listener, log, tally } = this.#context;
    if (link.state === "Open") log.info({ peer: this.#peer.name }, "link answers again");
    if (link.state !== "Suspect") return;
    tally.missedWatchdogs++;
    log.warn({ peer: this.#peer.name }, "link missed a watchdog");
    listener.suspect(link);
  }

  #closed(link: OpenLink, { cause, reason }: Fault<CloseCause>): void {
    const { listener, log, tally } = this.#context;
    this.#link = undefined;
    this.#since = new Date().toISOString();
    this.#lastError = reason;
    tally.closed[cause]++;
    const write = cause === "shutdown" || cause === "policy" ? log.info : log.warn;
    write.call(log, { peer: this.#peer.name, cause, reason }, "link closed");
    listener.closed(link);

    if (this.#stopped) return;
    if (performance.now() - link.openedAt >= STEADY_LINK_MS) this.#redial.reset();
    const mostMs = this.#policy.site.reconnectSeconds * 1000;
    if (link.askedForQuiet) this.#redial.after(mostMs);
    else this.#redial.backOff(mostMs);
  }
}
