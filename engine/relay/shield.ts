import type { Inspection } from "../inspection/inspection.ts";
import { UNKNOWN } from "../rates/limits.ts";
import type { PeerRate } from "../rates/shedding.ts";
import { URGENCY, urgencyOf } from "../rates/urgency.ts";
import type { Answer, Peer } from "../snapshot/schema.ts";
import type { Leg } from "./leg.ts";
import { reactsFor } from "./overload-support.ts";
import { OVERLOADED, TOO_BUSY } from "./own-answers.ts";

/** Why a peer is not to be given a request. */
export interface Shortage {
  readonly cause: "rate" | "report";
  /** Whether another peer may have room. None has when the report is about where the request is going. */
  readonly isLocal: boolean;
  readonly answer: Answer;
}

const AT_ITS_RATE: Shortage = { cause: "rate", isLocal: true, answer: TOO_BUSY };
const REPORTED = {
  peer: { cause: "report", isLocal: true, answer: OVERLOADED },
  destination: { cause: "report", isLocal: false, answer: OVERLOADED },
} as const satisfies Record<string, Shortage>;

/** Keeps requests from a peer that has no room for them, by its own word or by its DiameterPeer's. */
export class Shield {
  readonly #rates: { readonly towards: ReadonlyMap<string, PeerRate> };

  constructor(rates: { readonly towards: ReadonlyMap<string, PeerRate> }) {
    this.#rates = rates;
  }

  /** A request that meets none counts as sent. */
  shortageFor({ message, partner, direction }: Inspection, from: Leg, to: Leg, time: number): Shortage | undefined {
    const { link, peerTally } = to;
    const { reports } = peerTally;
    const rate = this.#rateOf(link.peer);
    if (rate === undefined && !reports.areAny) return undefined;
    const urgency = urgencyOf(message, from.link.peer.network === "Home");
    const sender = direction === "internal" ? from.party : (partner?.name ?? UNKNOWN);

    const isReported = reports.areAny && reactsFor(message, from.link.peer, link.peer);
    const overloaded = isReported ? reports.whoRefuses(message, link.peer, sender, urgency, time) : undefined;
    if (overloaded !== undefined) return REPORTED[overloaded];
    return (rate?.admits(sender, urgency, time) ?? true) ? undefined : AT_ITS_RATE;
  }

  /** The same for a request of the engine's own, which a sender can cause. */
  admitsOwn(to: Leg, time: number): boolean {
    return this.#rateOf(to.link.peer)?.admits(UNKNOWN, URGENCY.opening, time) ?? true;
  }

  #rateOf({ name, maxRequestsPerSecond }: Peer): PeerRate | undefined {
    return maxRequestsPerSecond === undefined ? undefined : this.#rates.towards.get(name);
  }
}
