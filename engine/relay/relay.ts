import { setTimeout as sleep } from "node:timers/promises";
import type { Pseudonyms } from "../hiding/pseudonyms.ts";
import { TopologyHiding } from "../hiding/topology-hiding.ts";
import { type Inspection, foreignRealmOf } from "../inspection/inspection.ts";
import type { Link, LinkListener } from "../links/link.ts";
import type { Screener } from "../pipeline/screener.ts";
import type { Answer, Snapshot } from "../snapshot/schema.ts";
import { inStages } from "../stages.ts";
import { Message } from "../wire/message.ts";
import type { Origin } from "../wire/own-answer.ts";
import type { Clock } from "./clock.ts";
import type { Exchange } from "./exchange.ts";
import { Leg } from "./leg.ts";
import { LOOP_DETECTED, OwnAnswers, TOO_BUSY, answerFor } from "./own-answers.ts";
import type { Outcome } from "./partner-tally.ts";
import { type NoRoute, Routes, hasPassed } from "./routes.ts";
import type { Shield } from "./shield.ts";
import { RelayTally } from "./tally.ts";
import type { Tracer } from "./trace/tracer.ts";
import { Transaction } from "./transaction.ts";

const SWEEP_MS = 50;

/** Takes requests from the links, refuses those that it cannot carry, and makes a transaction of each of the others. */
export class Relay implements LinkListener, Exchange {
  readonly screener: Screener;
  readonly tally = new RelayTally();
  readonly clock: Clock;
  readonly tracer: Tracer;
  readonly shield: Shield;
  hiding: TopologyHiding | undefined;
  readonly #pseudonyms: Pseudonyms;
  readonly #legs = new Map<Link, Leg>();
  readonly #legsByPeer = new Map<string, Leg>();
  readonly #sweeper = setInterval(() => this.#sweep(), SWEEP_MS).unref();
  // No link opens before the first policy replaces these.
  #routes = this.#routesOf({ peers: [], realmLists: [] });
  #origin: Origin = { host: "", realm: "" };
  #answers = new OwnAnswers(this.#origin);
  #answerTimeoutMs = 0;
  #draining = false;

  constructor(screener: Screener, clock: Clock, tracer: Tracer, pseudonyms: Pseudonyms, shield: Shield) {
    this.shield = shield;
    this.tracer = tracer;
    this.#pseudonyms = pseudonyms;
    this.clock = clock;
    this.screener = screener;
  }

  /** The screener has the policy already. */
  apply(snapshot: Snapshot, origin: Origin): void {
    this.hiding = new TopologyHiding(snapshot, origin.host, this.screener.networks, this.#pseudonyms);
    this.#routes = this.#routesOf(snapshot);
    this.#origin = origin;
    this.#answers = new OwnAnswers(origin);
    this.#answerTimeoutMs = snapshot.site.answerTimeoutMs;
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

  route(request: Message, from: Leg, avoided: Leg | undefined): Leg | NoRoute {
    return this.#routes.choose(request, from.link.peer, avoided);
  }

  answer(to: Leg, request: Message, answer: Answer): void {
    if (!to.closed) this.#answers.write(request, answer, to.link.outbox);
  }

  refuse(to: Leg, request: Message, error: Answer): void {
    const { errorAnswers } = this.tally;
    errorAnswers.set(error.resultCode, (errorAnswers.get(error.resultCode) ?? 0) + 1);
    this.answer(to, request, error);
  }

  /** A request that was never screened, such as one with no route, counts for its partner too. */
  countOutcome({ link: { peer } }: Leg, request: Message, inspection: Inspection | undefined, outcome: Outcome): void {
    const isIngress = peer.network === "Foreign";
    const direction = isIngress ? "ingress" : "egress";
    const partner =
      inspection === undefined
        ? this.screener.networks.partnerOf(foreignRealmOf(request, direction), isIngress ? peer.name : undefined)
        : inspection.partner;
    if (partner !== undefined)
      this.tally.partners.get(partner.name)?.[direction].add(request, this.tally.isNamed, outcome);
  }

  /** Sends a request of the engine's own to a Home peer. `done` gets no answer after a timeout or with no route. */
  originate(bytes: Buffer, timeoutMs: number, done: (answer: Message | undefined) => void): void {
    const request = new Message(bytes);
    const to = this.#routes.choose(request, undefined);
    const unanswered = () => done(undefined);
    if (typeof to === "number" || to.isOverloaded || !this.shield.admitsOwn(to, this.clock.time)) return unanswered();
    const deadline = performance.now() + timeoutMs;
    to.sendRequest({
      request,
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
    const error = this.#reasonToRefuse(leg, request);
    if (error === undefined) return new Transaction(this, leg, request, this.#answerTimeoutMs).start();
    this.refuse(leg, request, error);
    this.tracer.follow(request, leg.link.peer)?.answered(error);
    this.countOutcome(leg, request, undefined, "refused");
  }

  #reasonToRefuse({ link, peerTally }: Leg, request: Message): Answer | undefined {
    if (request.defect !== undefined) return answerFor(request.defect);
    if (hasPassed(request, this.#origin.host)) return LOOP_DETECTED;
    if (link.peer.network === "Foreign" && this.hiding?.hasLooped(request)) return LOOP_DETECTED;
    return this.#draining || peerTally.from.isFull(link.peer.network) ? TOO_BUSY : undefined;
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
    for (const leg of this.#legs.values()) leg.sweep(this.clock.now, this.#answerTimeoutMs);
  }
}
