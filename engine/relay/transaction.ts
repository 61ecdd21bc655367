import { type Hop, type Inspection, opposite } from "../inspection/inspection.ts";
import type { Answer, Peer } from "../snapshot/schema.ts";
import type { Message } from "../wire/message.ts";
import { Flag, Result } from "../wire/protocol.ts";
import { Crossing } from "./crossing.ts";
import type { Exchange } from "./exchange.ts";
import type { Leg, Pending } from "./leg.ts";
import { hasReports } from "./overload-support.ts";
import { REALM_NOT_SERVED, SUCCESS, TOO_BUSY, TOO_LONG, UNABLE_TO_DELIVER } from "./own-answers.ts";
import { type Outcome, outcomeOf } from "./partner-tally.ts";
import { isWorthRetrying, mayFailOver } from "./retries.ts";
import type { NoRoute } from "./routes.ts";
import type { Share } from "./share.ts";
import type { Followed } from "./trace/followed.ts";

/** An answer of up to this size is queued even for a congested link, whose hard bound allows for that. */
const SMALL_ANSWER_BYTES = 2048;
const MAX_DIVERSIONS = 7;
const NO_LEGS: readonly Leg[] = [];

/** One request on its way through: screened, sent on, and its answer screened and sent back. */
export class Transaction implements Pending {
  readonly #crossing: Crossing;
  /** Set when it is first sent on, and kept through a failover. */
  deadline = Infinity;
  /** Its party's at the peer that it is routed to, and until then at its sender. */
  share: Share;
  readonly #party: string;
  readonly #senderShare: Share;
  readonly #exchange: Exchange;
  readonly #from: Leg;
  readonly #arrived: number;
  readonly #trace: Followed | undefined;
  #inspection: Inspection | undefined;
  #addedFlags = 0;
  #sweeps = 0;
  #failovers = 0;
  #wasRetried = false;
  /** The legs that have refused it, or had no room for it. */
  #avoided = NO_LEGS;
  /** Ends it as its last route did. When the policy forbids only the next, a passing failure must not become a lasting one. */
  #fallBack: (() => void) | undefined;

  constructor(exchange: Exchange, from: Leg, request: Message, party: string, share: Share) {
    this.#crossing = new Crossing(from, request, exchange.engines, exchange.hiding);
    this.#exchange = exchange;
    this.#from = from;
    this.#arrived = exchange.clock.now;
    this.#party = party;
    this.share = this.#senderShare = share;
    this.#trace = exchange.tracer.follow(this.#crossing.real, from.link.peer);
    exchange.tally.pending++;
    share.from.add(request.length);
  }

  get request(): Message {
    return this.#crossing.sent;
  }

  start(): void {
    const { name, network } = this.#from.link.peer;
    // A real name is refused just as an unknown node would be, so that guessing tells nothing.
    const isAddressed = network === "Foreign" && this.#crossing.real.destinationHost !== undefined;
    const isRefused = isAddressed && this.#exchange.hiding?.admits(this.#crossing.received, name) === false;
    this.#dispatch(isRefused ? Result.UnableToDeliver : undefined);
  }

  /** The route comes first, since it says whether a request from the core is egress, and to whom. */
  #dispatch(to = this.#route(this.#avoided)): void {
    const { screener, clock } = this.#exchange;
    const sender = this.#from.link.peer;
    if (typeof to !== "number" && to.cannotTake(this.#crossing.real, this.#from)) return this.#refuseAsTooLong();
    const relayable = typeof to !== "number" && this.#findsRoomAt(to);
    if (typeof to !== "number" && !relayable && this.#divert(to, TOO_BUSY)) return;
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
    if (hasReports(real)) {
      const asked = { request: this.#crossing.real, party: this.#party, arrived: this.#arrived };
      by.peerTally.reports.hear(real, asked, by.link.peer, this.#exchange.clock.now);
    }
    if (!this.#retry(real, by)) this.#reply(real, by, this.#inspection);
  }

  /** Not at the first sweep, which finds every request that is in flight. */
  lingers(): void {
    if (++this.#sweeps === 1) return;
    this.#crossing.detach();
    this.#inspection?.detach();
  }

  unanswered(by: Leg, defective?: Message): void {
    if (defective?.defect?.kind === "TooLong") this.#exchange.report("tooLong", defective, by, this.#party);
    this.#fail(UNABLE_TO_DELIVER, defective === undefined ? "timeout" : "error");
  }

  stranded(): void {
    if (!mayFailOver(this.#crossing.real, this.#from.link.peer, this.#failovers++)) {
      this.#exchange.report("linksLost", this.#crossing.received, this.#from, this.#party);
      return this.#fail(UNABLE_TO_DELIVER);
    }
    this.#addedFlags = Flag.Retransmitted;
    this.#exchange.tally.failovers++;
    this.#redispatch();
  }

  #route(avoided: readonly Leg[]): Leg | NoRoute {
    return this.#exchange.route(this.#crossing.real, this.#from, avoided);
  }

  #findsRoomAt(to: Leg): boolean {
    this.share = to.peerTally.shareOf(this.#party);
    return to.hasRoomFor(this.#crossing.real, this.share);
  }

  /** Offers what `full` has no room for to the next route (RFC 7683, 5.2.2), if that does not end at the same node. */
  #divert(full: Leg, refusal: Answer): boolean {
    if (this.#crossing.real.destinationHost === full.link.peer.host) return false;
    if (this.#avoided.length >= MAX_DIVERSIONS) return false;
    const to = this.#route([...this.#avoided, full]);
    if (typeof to === "number") return false;
    full.peerTally.diverted++;
    this.#leave(full, to, () => this.#fail(refusal, "refused"));
    return true;
  }

  #leave(avoided: Leg, to: Leg, fallBack: () => void): void {
    this.#avoided = [...this.#avoided, avoided];
    this.#fallBack = fallBack;
    this.#dispatch(to);
  }

  /** Tries one other route, if that may help. There is no T flag after an error answer (RFC 6733, 3). */
  #retry(answer: Message, by: Leg): boolean {
    const request = this.#inspection;
    if (this.#wasRetried || !isWorthRetrying(this.#crossing.real, answer, by.link.peer)) return false;
    const { clock, tally } = this.#exchange;
    const { retries } = this.share;
    const to = this.#route([...this.#avoided, by]);
    if (typeof to === "number" || !this.#findsRoomAt(to) || request === undefined || this.#from.closed) return false;
    if (!retries.spend(clock.now)) {
      tally.retries.overBudget++;
      return false;
    }
    tally.retries.tried++;
    this.#trace?.withheld(answer, by.link.peer.name, "so another route is tried");
    answer.detach();
    this.#wasRetried = true;
    this.#addedFlags = 0;
    this.#leave(by, to, () => this.#reply(answer, by, request));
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
    const hop = {
      direction: opposite(request.direction),
      peer: request.peer,
      sender: by.link.peer.name,
      time: clock.time,
      request,
      relayable: true,
    };
    screener.screen(screener.inspect(answer, hop), (inspection) => {
      if (inspection.isRelayed) return this.#sendBack(inspection, request, by);
      this.#trace?.screened(inspection);
      this.#stop(inspection);
    });
  }

  #sendBack(inspection: Inspection, request: Inspection, by: Leg): void {
    const { tally, hiding } = this.#exchange;
    const { message } = inspection;
    const answer = this.#crossing.prepareAnswer(inspection, request, by, hiding);
    if (this.#from.cannotTake(answer, by)) {
      this.#exchange.report("tooLong", message, by, this.#party);
      this.#trace?.withheld(message, by.link.peer.name, "but it is too long for the link that asked");
      return this.#fail(UNABLE_TO_DELIVER, "error");
    }
    if (answer.length > SMALL_ANSWER_BYTES && !this.#from.congestion.admits(this.#senderShare, answer.length)) {
      tally.discardedAnswers.congested++;
      this.#trace?.withheld(message, by.link.peer.name, "but the link that asked is congested");
      return this.#fail(TOO_BUSY);
    }
    this.#trace?.screened(inspection);
    this.#from.sendAnswer(answer, this.#crossing.received);
    tally.relayed.answers++;
    this.#end(outcomeOf(message));
  }

  #redispatch(): void {
    if (this.#from.closed) this.#end("undelivered");
    else this.#dispatch();
  }

  /** Shedding comes after screening, so that an attack uses up none of a peer's room. */
  #forward(inspection: Inspection, to: Leg): void {
    const { shield, clock, hiding, answerTimeoutMs } = this.#exchange;
    const shortage = shield.shortageFor(inspection, this.#from, to, clock.time);
    if (shortage !== undefined) {
      if (shortage.isLocal && this.#divert(to, shortage.answer)) return;
      to.peerTally.shed[shortage.cause]++;
      return this.#fail(shortage.answer, "refused");
    }
    const appended = this.#crossing.prepare(inspection, to, hiding);
    // Pseudonyms are longer than names.
    if (appended === undefined && to.cannotTake(this.request, this.#from)) return this.#refuseAsTooLong();
    this.deadline = Math.min(this.deadline, clock.now + answerTimeoutMs);
    to.sendRequest(this, this.#addedFlags, appended);
    this.#trace?.request(inspection, to.link.peer.name);
    this.#exchange.tally.relayed.requests++;
  }

  #stopRequest(inspection: Inspection): void {
    this.#trace?.request(inspection);
    if (this.#fallBack === undefined || inspection.direction === "ingress") this.#stop(inspection);
    else this.#fallBack();
  }

  #refuseAsTooLong(): void {
    this.#exchange.report("tooLong", this.#crossing.received, this.#from, this.#party);
    this.#fail(TOO_LONG, "refused");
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
    this.#senderShare.from.remove(this.#crossing.received.length);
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
