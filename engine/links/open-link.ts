import { emptyList } from "../lists.ts";
import type { Peer, Site } from "../snapshot/schema.ts";
import { isPeersOwn } from "../wire/link-commands.ts";
import type { Message } from "../wire/message.ts";
import { AVP, Command } from "../wire/protocol.ts";
import { DISCONNECT_CAUSES, REBOOTING, advertisesRelay } from "./base-protocol.ts";
import { DISCONNECT_MS, QUEUE_MARKS, REOPEN } from "./bounds.ts";
import type { Connection, ConnectionOwner } from "./connection.ts";
import type { Link } from "./link.ts";
import type { Outbox } from "./outbox.ts";
import { type Claim, identityOf } from "./proof.ts";
import type { CloseCause, Fault } from "./tally.ts";
import { Watchdog } from "./watchdog.ts";

export interface LinkEvents {
  received(link: Link, messages: readonly Message[]): void;
  /** Its `state` changed, and it is not closed. */
  changed(): void;
  closed(fault: Fault<CloseCause>): void;
}

/** A connection after its capabilities exchange: the Open and Closing states of RFC 6733, 5.6. */
export class OpenLink implements Link, ConnectionOwner {
  peer: Peer;
  readonly claim: Claim;
  readonly identity: string;
  readonly isRelay: boolean;
  readonly outbox: Outbox;
  readonly openedAt = performance.now();
  /** Its DPR said that it is busy, or does not want this link. */
  askedForQuiet = false;
  readonly #connection: Connection;
  /** Absent once it has been reported closed. */
  #events: LinkEvents | undefined;
  /** Those of the present read, for the listener. */
  #arrived: Message[] = emptyList();
  /** Why a DPR was sent or received. */
  #parting: Fault<CloseCause> | undefined;
  #partingTimer: NodeJS.Timeout | undefined;
  /** The DWAs that the peer wants before it sends traffic. Unknown until it has sent something. */
  #probation: number | undefined;
  readonly #watchdog = new Watchdog({
    sendWatchdog: () => this.outbox.send(this.claim.base.dwr(this.nextHopByHop())),
    failover: () => this.#events?.changed(),
    failback: () => this.#events?.changed(),
    closeConnection: () => this.close({ cause: "watchdog", reason: "the peer did not answer a watchdog" }),
  });

  constructor(claim: Claim, peer: Peer, site: Site, events: LinkEvents) {
    this.claim = claim;
    this.peer = peer;
    this.identity = identityOf(claim);
    this.isRelay = advertisesRelay(claim.greeting);
    this.outbox = claim.connection.outbox;
    this.#connection = claim.connection;
    this.#connection.marks = QUEUE_MARKS[peer.network];
    this.#connection.framer.cutsLongMessages = true;
    this.#events = events;
    this.follow(peer, site);
  }

  get state(): "Open" | "Suspect" | "Closing" {
    if (this.#parting !== undefined) return "Closing";
    return this.#watchdog.isSuspect ? "Suspect" : "Open";
  }

  get takesRequests(): boolean {
    return this.#parting === undefined && !this.#watchdog.isSuspect;
  }

  /** Whether the peer has taken it into use. One in REOPEN (RFC 3539, 3.4.1) sends a DWR at once, and wants three DWAs. */
  get isInService(): boolean {
    return this.takesRequests && (this.#probation === undefined ? !this.#isNew : this.#probation <= 0);
  }

  get #isNew(): boolean {
    return performance.now() - this.openedAt < REOPEN.firstDwrMs;
  }

  get isCongested(): boolean {
    return this.outbox.queuedBytes > this.#connection.marks.congested;
  }

  get reads(): number {
    return this.#connection.reads;
  }

  sendWatchdog(): void {
    if (this.#parting === undefined) this.#watchdog.ask();
  }

  suspect(): void {
    if (this.#parting === undefined) this.#watchdog.suspect();
  }

  nextHopByHop(): number {
    return this.#connection.nextHopByHop();
  }

  follow(peer: Peer, site: Site): void {
    this.peer = peer;
    this.#connection.framer.maxMessageBytes = site.maxMessageBytes;
    if (this.#parting === undefined) this.#watchdog.run(site.watchdogSeconds);
  }

  receive(message: Message): void {
    this.#watchdog.receive();
    const { commandCode, isRequest } = message;
    const isRelayed = !isPeersOwn(message, this.claim.greeting);
    if (isRelayed) this.#probation = 0;
    // The listener refuses any malformed request in the same way, but only we can write a CEA.
    const isMalformed = isRequest && message.defect !== undefined && commandCode !== Command.CapabilitiesExchange;
    if (isRelayed || isMalformed) return void this.#arrived.push(message);
    this.readEnded();
    if (isRequest) this.#answer(message);
    else if (commandCode === Command.DeviceWatchdog) this.#watchdog.receiveDwa();
    // Closing  Rcv-DPA  Disc  Closed
    else if (commandCode === Command.DisconnectPeer && this.#parting !== undefined) this.close(this.#parting);
  }

  readEnded(): void {
    const messages = this.#arrived;
    if (messages.length === 0) return;
    this.#arrived = emptyList();
    this.#events?.received(this, messages);
  }

  lost(fault: Fault<CloseCause>): void {
    // Open     Peer-Disc  Disc  Closed
    // Closing  Peer-Disc  Disc  Closed
    clearTimeout(this.#partingTimer);
    this.#watchdog.stop();
    this.#report((this.#parting ??= fault));
  }

  close(fault: Fault<CloseCause>): void {
    this.#connection.end();
    this.lost(fault);
  }

  /** Says goodbye. Messages still pass until the DPA. */
  disconnect(fault: Fault<CloseCause>): void {
    // Open  Stop  Snd-DPR  Closing
    if (this.#parting !== undefined) return;
    this.outbox.send(this.claim.base.dpr(this.nextHopByHop()));
    this.#part(fault);
  }

  /** Says goodbye, and passes on nothing more. */
  revoke(reason: string): void {
    this.disconnect({ cause: "policy", reason });
    this.#report({ cause: "policy", reason });
  }

  #answer(request: Message): void {
    const { base } = this.claim;
    if (request.commandCode === Command.CapabilitiesExchange) return this.outbox.send(base.alreadyOpen(request));
    // Open  Rcv-DWR  Snd-DWA  Open
    // Open  Rcv-DPR  Snd-DPA  Closing
    this.outbox.send(base.acknowledge(request));
    if (request.commandCode === Command.DeviceWatchdog)
      this.#probation = (this.#probation ?? (this.#isNew ? REOPEN.dwas : 0)) - 1;
    if (request.commandCode === Command.DeviceWatchdog || this.#parting !== undefined) return;
    const cause = request.unsigned32(AVP.DisconnectCause) ?? REBOOTING;
    this.askedForQuiet = cause !== REBOOTING;
    this.#part({ cause: "peer_disconnect", reason: `the peer sent a DPR (${DISCONNECT_CAUSES[cause] ?? cause})` });
  }

  #part(fault: Fault<CloseCause>): void {
    this.#parting = fault;
    this.#watchdog.stop();
    // Closing  Timeout  Error  Closed
    this.#partingTimer = setTimeout(() => this.close(fault), DISCONNECT_MS).unref();
    this.#events?.changed();
  }

  #report(fault: Fault<CloseCause>): void {
    const events = this.#events;
    this.#events = undefined;
    events?.closed(fault);
  }
}
