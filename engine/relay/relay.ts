import { setTimeout as sleep } from "node:timers/promises";
import type { Pseudonyms } from "../hiding/pseudonyms.ts";
import { TopologyHiding } from "../hiding/topology-hiding.ts";
import { type Inspection, foreignRealmOf } from "../inspection/inspection.ts";
import type { Partner } from "../inspection/networks.ts";
import type { Link, LinkListener } from "../links/link.ts";
import type { Log } from "../log.ts";
import type { Screener } from "../pipeline/screener.ts";
import { UNKNOWN } from "../rates/limits.ts";
import type { Answer, Peer, Snapshot } from "../snapshot/schema.ts";
import { inStages } from "../stages.ts";
import { clip } from "../text.ts";
import { Message } from "../wire/message.ts";
import type { Origin } from "../wire/own-answer.ts";
import { commandName, isLinkLocal } from "../wire/protocol.ts";
import { isTooLong, roomiestOf } from "../wire/sizes.ts";
import { shared } from "../wire/texts.ts";
import { MAX_PENDING } from "./backlog.ts";
import type { Clock } from "./clock.ts";
import { EngineNames } from "./engine-names.ts";
import type { Exchange } from "./exchange.ts";
import { Leg } from "./leg.ts";
import { ANSWERS_TO_DEFECTS, LOOP_DETECTED, NOT_THE_PEERS_OWN, OwnAnswers, TOO_BUSY, TOO_LONG } from "./own-answers.ts";
import type { Outcome } from "./partner-tally.ts";
import { type NoRoute, Routes, hasPassed } from "./routes.ts";
import type { Share } from "./share.ts";
import type { Shield } from "./shield.ts";
import { type Hazard, RelayTally } from "./tally.ts";
import type { Tracer } from "./trace/tracer.ts";
import { Transaction } from "./transaction.ts";

const SWEEP_MS = 50;
/** The party of the engine's own requests. */
const ENGINE = "the engine";
/** For each party at each peer. */
const LOG_EVERY_MS = 1000;
const HAZARDS: Readonly<Record<Hazard, string>> = {
  linkCommand: "refused a link's command that was not its peer's own",
  tooLong: "refused a message that was too long",
  linksLost: "gave up a request, since the links that carry it fail",
};

/** Takes requests from the links, refuses those that it cannot carry, and makes a transaction of each of the others. */
export class Relay implements LinkListener, Exchange {
  readonly screener: Screener;
  readonly tally = new RelayTally();
  readonly clock: Clock;
  readonly tracer: Tracer;
  readonly shield: Shield;
  hiding: TopologyHiding | undefined;
  engines = new EngineNames("", []);
  answerTimeoutMs = 0;
  readonly #log: Log;
  readonly #pseudonyms: Pseudonyms;
  readonly #legs = new Map<Link, Leg>();
  readonly #legsByPeer = new Map<string, Leg>();
  readonly #sweeper = setInterval(() => this.#sweep(), SWEEP_MS).unref();
  // No link opens before the first policy replaces these.
  #routes = this.#routesOf({ peers: [], realmLists: [] });
  #answers = new OwnAnswers({ host: "", realm: "" });
  #host = "";
  /** The most that any Home peer can take. */
  #maxInwardBytes = 0;
  #draining = false;

  constructor(screener: Screener, clock: Clock, tracer: Tracer, pseudonyms: Pseudonyms, shield: Shield, log: Log) {
    this.#log = log;
    this.shield = shield;
    this.tracer = tracer;
    this.#pseudonyms = pseudonyms;
    this.clock = clock;
    this.screener = screener;
  }

  /** The screener has the policy already. */
  apply(snapshot: Snapshot, origin: Origin): void {
    this.hiding = new TopologyHiding(snapshot, this.screener.networks, this.#pseudonyms);
    this.#routes = this.#routesOf(snapshot);
    this.#host = shared(origin.host);
    this.engines = new EngineNames(origin.host, snapshot.peers);
    this.#maxInwardBytes = roomiestOf(snapshot.peers.filter(({ network }) => network === "Home"));
    this.#answers = new OwnAnswers(origin);
    this.answerTimeoutMs = snapshot.site.answerTimeoutMs;
    this.tally.apply(snapshot);
    this.tracer.apply(snapshot, origin);
  }

  opened(link: Link): void {
    const leg = new Leg(link, this.tally);
    leg.peerTally.isRelay = link.isRelay;
    this.#legs.set(link, leg);
    this.#legsByPeer.set(link.peer.name, leg);
  }

  received(link: Link, messages: readonly Message[]): void {
    const leg = this.#legs.get(link);
    if (leg === undefined) return;
    this.clock.tick();
    inStages(() => {
      for (const message of messages) {
        if (message.isRequest) this.#receiveRequest(leg, message);
        else leg.receiveAnswer(message);
      }
    });
  }

  suspect(link: Link): void {
    this.clock.tick();
    this.#legs.get(link)?.strand();
  }

  closed(link: Link): void {
    const leg = this.#legs.get(link);
    if (leg === undefined) return;
    leg.closed = true;
    this.#legs.delete(link);
    if (this.#legsByPeer.get(link.peer.name) === leg) this.#legsByPeer.delete(link.peer.name);
    this.clock.tick();
    leg.strand();
  }

  route(request: Message, from: Leg, avoided: readonly Leg[]): Leg | NoRoute {
    return this.#routes.choose(request, from.link.peer, avoided);
  }

  answer(to: Leg, request: Message, answer: Answer): void {
    if (!to.closed) this.#answers.write(request, answer, to.link.outbox, to.link.peer.maxMessageBytes);
  }

  refuse(to: Leg, request: Message, error: Answer): void {
    const { errorAnswers } = this.tally;
    errorAnswers.set(error.resultCode, (errorAnswers.get(error.resultCode) ?? 0) + 1);
    this.answer(to, request, error);
  }

  report(hazard: Hazard, message: Message, { link, peerTally }: Leg, party: string): void {
    const total = ++peerTally.hazards[hazard];
    const share = peerTally.shareOf(party);
    if (this.clock.now - share.loggedAt < LOG_EVERY_MS) return;
    share.loggedAt = this.clock.now;
    const command = commandName(message.commandCode, message.isRequest);
    const partner = this.tally.partners.has(party) ? party : undefined;
    const originHost = message.originHost && clip(message.originHost);
    this.#log.warn({ peer: link.peer.name, partner, command, originHost, total }, HAZARDS[hazard]);
  }

  /** A request that was never screened, such as one with no route, counts for its partner too. */
  countOutcome({ link: { peer } }: Leg, request: Message, inspection: Inspection | undefined, outcome: Outcome): void {
    const direction = peer.network === "Foreign" ? "ingress" : "egress";
    const partner = inspection === undefined ? this.#partnerOf(request, peer) : inspection.partner;
    if (partner !== undefined)
      this.tally.partners.get(partner.name)?.[direction].add(request, this.tally.isNamed, outcome);
  }

  /** Sends a request of the engine's own to a Home peer. `done` gets no answer after a timeout or with no route. */
  originate(bytes: Buffer, timeoutMs: number, done: (answer: Message | undefined) => void): void {
    const request = new Message(bytes);
    const to = this.#routes.choose(request, undefined);
    const unanswered = () => done(undefined);
    if (typeof to === "number") return unanswered();
    const share = to.peerTally.shareOf(ENGINE);
    if (!to.hasRoomFor(request, share) || !this.shield.admitsOwn(to, this.clock.time)) return unanswered();
    const deadline = performance.now() + timeoutMs;
    to.sendRequest({
      request,
      share,
      deadline,
      lingers: () => request.detach(),
      answered: done,
      unanswered,
      stranded: unanswered,
    });
  }

  /** Answers new requests 3004, so that senders use another engine, and waits for the pending ones. */
  async drain(mostMs: number): Promise<void> {
    this.#draining = true;
    for (const end = performance.now() + mostMs; this.tally.pending > 0 && performance.now() < end;) await sleep(10);
    // Past the limit, senders are told now, so that they need not wait for their own timers.
    for (const leg of this.#legs.values()) leg.expire(Infinity);
    clearInterval(this.#sweeper);
  }

  #receiveRequest(leg: Leg, request: Message): void {
    leg.peerTally.requests.add(request, this.tally.isNamed);
    const { peer } = leg.link;
    const party = this.#partnerOf(request, peer)?.name ?? (peer.network === "Home" ? leg.party : UNKNOWN);
    const share = leg.peerTally.shareOf(party);
    const error = this.#reasonToRefuse(request, peer, share);
    if (error === undefined) return new Transaction(this, leg, request, party, share).start();
    if (error === NOT_THE_PEERS_OWN) this.report("linkCommand", request, leg, party);
    else if (error === TOO_LONG) this.report("tooLong", request, leg, party);
    this.refuse(leg, request, error);
    this.tracer.follow(request, peer)?.answered(error);
    this.countOutcome(leg, request, undefined, "refused");
  }

  #reasonToRefuse(request: Message, { network }: Peer, share: Share): Answer | undefined {
    if (request.defect !== undefined) return ANSWERS_TO_DEFECTS[request.defect.kind];
    // Before any work is spent on it. Its own route may yet take less.
    if (network === "Foreign" && isTooLong(request, this.#maxInwardBytes)) return TOO_LONG;
    if (isLinkLocal(request.commandCode)) return NOT_THE_PEERS_OWN;
    if (hasPassed(request, this.#host)) return LOOP_DETECTED;
    if (network === "Foreign" && this.hiding?.hasLooped(request)) return LOOP_DETECTED;
    return this.#draining || share.from.isFull(MAX_PENDING[network]) ? TOO_BUSY : undefined;
  }

  #partnerOf(request: Message, sender: Peer): Partner | undefined {
    const { networks } = this.screener;
    return sender.network === "Foreign"
      ? networks.partnerOf(foreignRealmOf(request, "ingress"), sender.name)
      : networks.partnerOf(foreignRealmOf(request, "egress"), undefined);
  }

  #routesOf(policy: Pick<Snapshot, "peers" | "realmLists">): Routes<Leg> {
    return new Routes(policy, {
      open: (peer) => {
        const leg = this.#legsByPeer.get(peer);
        return leg?.link.takesRequests ? leg : undefined;
      },
      isRelay: (peer) => this.tally.of(peer).isRelay,
    });
  }

  #sweep(): void {
    this.clock.tick();
    for (const leg of this.#legs.values()) leg.sweep(this.clock.now, this.answerTimeoutMs);
  }
}
