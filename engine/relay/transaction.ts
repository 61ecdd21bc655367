import { type Hop, type Inspection, opposite } from "../inspection/inspection.ts";
import type { Answer, Peer } from "../snapshot/schema.ts";
import type { Message } from "../wire/message.ts";
import { Flag, Result } from "../wire/protocol.ts";
import { Crossing } from "./crossing.ts";
import type { Exchange } from "./exchange.ts";
import type { Leg, Pending } from "./leg.ts";
import { REALM_NOT_SERVED, SUCCESS, TOO_BUSY, UNABLE_TO_DELIVER } from "./own-answers.ts";
import { type Outcome, outcomeOf } from "./partner-tally.ts";
import { isWorthRetrying } from "./retries.ts";
import type { NoRoute } from "./routes.ts";
import type { Followed } from "./trace/followed.ts";

/** With a Foreign peer's whole backlog at this size, a congested Home link still stays under its hard bound. */
const MAX_ANSWER_BYTES_WHEN_CONGESTED = 2048;

/** One request on its way through: screened, sent on, and its answer screened and sent back. */
export class Transaction implements Pending {
  readonly #crossing: Crossing;
  /** Set when it is first sent on, and kept through a failover. */
  deadline = Infinity;
  readonly #timeoutMs: number;
  readonly #exchange: Exchange;
  readonly #from: Leg;
  readonly #arrived: number;
  readonly #trace: Followed | undefined;
  #inspection: Inspection | undefined;
  #addedFlags = 0;
  #sweeps = 0;
  /** The 3002 or 3004 after which it was tried on another route. */
  #setback: { readonly answer: Message; readonly by: Leg; readonly request: Inspection } | undefined;

  constructor(exchange: Exchange, from: Leg, request: Message, timeoutMs: number) {
    this.#crossing = new Crossing(from, request, exchange.hiding);
    this.#exchange = exchange;
    this.#from = from;
    this.#arrived = exchange.clock.now;
    this.#timeoutMs = timeoutMs;
    this.#trace = exchange.tracer.follow(this.#crossing.real, from.link.peer);
    exchange.tally.pending++;
    from.peerTally.from.add(request.length);
  }

  get request(): Message {
    return this.#crossing.sent;
  }

  start(): void {
    const { name, network } = this.#from.link.peer;
    // A real name is refused just as an unknown node would be, so that guessing tells nothing.
    const isRefused = network === "Foreign" && this.#exchange.hiding?.admits(this.#crossing.received, name) === false;
    this.#dispatch(isRefused ? Result.UnableToDeliver : undefined);
  }

  /** The route comes first, since it says whether a request from the core is egress, and to whom. */
  #dispatch(to = this.#exchange.route(this.#crossing.real, this.#from, this.#setback?.by)): void {
    const { screener, clock } = this.#exchange;
    const sender = this.#from.link.peer;
    const relayable = typeof to !== "number" && !to.isOverloaded;
    const isIngress = sender.network === "Foreign";
    // Ingress is screened even with nowhere to go, and only once: its foreign peer stays the same on any route.
    const screened = isIngress ? this.#inspection : undefined;
    if (screened !== undefined && relayable) return this.#forward(screened, to);
    if (!relayable && (screened !== undefined || !isIngress)) return this.#fail(errorFor(to));

    this.#inspection = screener.inspect(this.#crossing.real, hopOf(sender, to, clock.time, relayable));
    if (this.#inspection.direction === "egress")
      this.#inspection.naming = this.#exchange.hiding?.namingIn(this.#inspection);
    screener.screen(this.#inspection, (inspection) => {
      if (!inspection.isRelayed) this.#stopRequest(inspection);
      else if (!relayable) this.#fail(errorFor(to));
      else if (isIngress && this.#exchange.hiding?.cancelsFormerName(inspection, this.#crossing.received))
        this.#acknowledge();
      else if (to.link.takesRequests) this.#forward(inspection, to);
      else this.#redispatch();
    });
  }

  answered(answer: Message, by: Leg): void {
    const real = this.#crossing.turnBack(answer);
    by.peerTally.reports.hear(real, this.#crossing.real, by.link.peer, this.#exchange.clock.now);
    if (!this.#retry(real, by)) this.#reply(real, by, this.#inspection);
  }

  /** Not at the first sweep, which finds every request that is in flight. */
  lingers(): void {
    if (++this.#sweeps === 1) return;
    this.#crossing.detach();
    this.#inspection?.detach();
  }

  unanswered(outcome: Outcome): void {
    this.#fail(UNABLE_TO_DELIVER, outcome);
  }

  stranded(): void {
    this.#addedFlags = Flag.Retransmitted;
    this.#exchange.tally.failovers++;
    this.#redispatch();
  }

  /** Tries one other route, if that may help. There is no T flag after an error answer (RFC 6733, 3). */
  #retry(answer: Message, by: Leg): boolean {
    const request = this.#inspection;
    if (this.#setback !== undefined || !isWorthRetrying(this.#crossing.real, answer, by.link.peer)) return false;
    const { clock, tally } = this.#exchange;
    const to = this.#exchange.route(this.#crossing.real, this.#from, by);
    if (typeof to === "number" || to.isOverloaded || request === undefined || this.#from.closed) return false;
    if (!by.peerTally.retries.spend(clock.now)) {
      tally.retries.overBudget++;
      return false;
    }
    tally.retries.tried++;
    this.#trace?.withheld(answer, by.link.peer.name, "so another route is tried");
    answer.detach();
    this.#setback = { answer, by, request };
    this.#addedFlags = 0;
    this.#dispatch(to);
    return true;
  }

  #reply(answer: Message, by: Leg, request: Inspection | undefined): void {
    const { screener, clock, tally } = this.#exchange;
    tally.latency.add((clock.now - this.#arrived) / 1000);
    if (request === undefined || this.#from.closed) {
      tally.discardedAnswers.senderGone++;
      this.#trace?.withheld(answer, by.link.peer.name, "but the link that asked has closed");
      return this.#end("undelivered");
    }
    if (answer.length > MAX_ANSWER_BYTES_WHEN_CONGESTED && this.#from.link.isCongested) {
      tally.discardedAnswers.congested++;
      this.#trace?.withheld(answer, by.link.peer.name, "but the link that asked is congested");
      return this.#fail(TOO_BUSY);
    }
    const hop = {
      direction: opposite(request.direction),
      peer: request.peer,
      sender: by.link.peer.name,
      time: clock.time,
      request,
      relayable: true,
    };
    screener.screen(screener.inspect(answer, hop), (inspection) => {
      this.#trace?.screened(inspection);
      if (!inspection.isRelayed) return this.#stop(inspection);
      this.#crossing.reply(inspection, request, by, this.#exchange.hiding);
      tally.relayed.answers++;
      this.#end(outcomeOf(answer));
    });
  }

  #redispatch(): void {
    if (this.#from.closed) this.#end("undelivered");
    else this.#dispatch();
  }

  /** Shedding comes after screening, so that an attack uses up none of a peer's room. */
  #forward(inspection: Inspection, to: Leg): void {
    const { shield, clock, hiding } = this.#exchange;
    const refusal = shield.refusalOf(inspection, this.#from.link.peer, to, clock.time);
    if (refusal !== undefined) return this.#fail(refusal, "refused");
    this.deadline = Math.min(this.deadline, clock.now + this.#timeoutMs);
    const appended = this.#crossing.prepare(inspection, to, hiding);
    to.sendRequest(this, this.#addedFlags, appended);
    this.#trace?.request(inspection, to.link.peer.name);
    this.#exchange.tally.relayed.requests++;
  }

  /** When it is only the second route that the policy forbids, a passing failure must not become a lasting one. */
  #stopRequest(inspection: Inspection): void {
    const setback = this.#setback;
    this.#trace?.request(inspection);
    if (setback === undefined) this.#stop(inspection);
    else this.#reply(setback.answer, setback.by, setback.request);
  }

  #stop({ action, answer }: Inspection): void {
    if (action === "reject" && answer !== undefined) {
      this.#exchange.answer(this.#from, this.#crossing.received, answer);
      this.#trace?.answered(answer);
    }
    this.#end("refused");
  }

  #acknowledge(): void {
    this.#exchange.answer(this.#from, this.#crossing.received, SUCCESS);
    this.#trace?.answered(SUCCESS, this.#inspection);
    this.#end("success");
  }

  #fail(error: Answer, outcome: Outcome = "undelivered"): void {
    this.#exchange.refuse(this.#from, this.#crossing.received, error);
    this.#trace?.answered(error, this.#inspection);
    this.#end(outcome);
  }

  #end(outcome: Outcome): void {
    this.#exchange.countOutcome(this.#from, this.#crossing.real, this.#inspection, outcome);
    this.#exchange.tally.pending--;
    this.#from.peerTally.from.remove(this.#crossing.received.length);
  }
}

function hopOf(sender: Peer, to: Leg | NoRoute, time: number, relayable: boolean): Hop {
  const receiver = typeof to === "number" ? undefined : to.link.peer;
  const direction = sender.network === "Foreign" ? "ingress" : receiver?.network === "Foreign" ? "egress" : "internal";
  const foreign = direction === "ingress" ? sender : direction === "egress" ? receiver : undefined;
  return { direction, peer: foreign?.name, sender: sender.name, time, request: undefined, relayable };
}

function errorFor(to: Leg | NoRoute): Answer {
  if (typeof to !== "number") return TOO_BUSY;
  return to === Result.RealmNotServed ? REALM_NOT_SERVED : UNABLE_TO_DELIVER;
}
