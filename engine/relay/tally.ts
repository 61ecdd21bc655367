import { Histogram } from "../histogram.ts";
import { commandSet } from "../wire/command-table.ts";
import type { Countermeasure, Snapshot } from "../snapshot/schema.ts";
import type { Message } from "../wire/message.ts";
import { Application, Command } from "../wire/protocol.ts";
import { OverloadReports } from "./overload-reports.ts";
import { PartnerTally } from "./partner-tally.ts";
import { RequestCounts } from "./request-counts.ts";
import { Share } from "./share.ts";

/** One peer's counts. They outlive its links, so that reconnecting buys no new allowance. */
export class PeerTally {
  readonly reports = new OverloadReports();
  /** The requests that were kept from it, by the cause. */
  readonly shed = { rate: 0, report: 0 };
  /** Those that it had no room for, and that were offered to another. */
  diverted = 0;
  /** Its messages that went no further for the links' sake, by the cause. */
  readonly hazards = { linkCommand: 0, tooLong: 0, linksLost: 0 };
  /** Whether its last link advertised the Relay application. */
  isRelay = false;
  readonly requests = new RequestCounts();
  readonly #whole = new Share();
  readonly #shares = new Map<string, Share>();

  shareOf(party: string): Share {
    let share = this.#shares.get(party);
    if (share === undefined) this.#shares.set(party, (share = new Share(this.#whole)));
    return share;
  }

  /** Parties come and go with the policy. */
  forgetIdleShares(): void {
    for (const [party, { from, to }] of this.#shares) if (from.requests + to.requests === 0) this.#shares.delete(party);
  }
}

export type Hazard = keyof PeerTally["hazards"];

/** The relay's counts, in plain numbers. Every key comes from the policy or from us, never from a sender. */
export class RelayTally {
  peers = new Map<string, PeerTally>();
  partners = new Map<string, PartnerTally>();
  readonly relayed = { requests: 0, answers: 0 };
  /** The relay's own error answers by Result-Code. A countermeasure's rejections are counted with it. */
  readonly errorAnswers = new Map<number, number>();
  readonly discardedAnswers = { unmatched: 0, mismatched: 0, malformed: 0, congested: 0, senderGone: 0 };
  timeouts = 0;
  failovers = 0;
  /** The 3002s and 3004s for which another route was open. */
  readonly retries = { tried: 0, overBudget: 0 };
  /** Requests taken and not yet answered, dropped or given up. */
  pending = 0;
  /** From a request's arrival to its answer's. */
  readonly latency = new Histogram([0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5]);
  isNamed: (request: Message) => boolean = () => false;

  apply({ peers, realmLists, countermeasures }: Snapshot): void {
    this.peers = new Map(peers.map(({ name }) => [name, this.of(name)]));
    for (const peer of this.peers.values()) peer.forgetIdleShares();
    const partners = realmLists.filter(({ network }) => network === "Foreign");
    this.partners = new Map(partners.map(({ name }) => [name, this.partners.get(name) ?? new PartnerTally()]));
    this.isNamed = commandSet([...ALWAYS_NAMED, ...countermeasures.flatMap(commandsNamedBy)]);
  }

  of(peer: string): PeerTally {
    return this.peers.get(peer) ?? new PeerTally();
  }
}

const ALWAYS_NAMED = [
  { applicationId: Application.S6a, commandCodes: [316, 317, 318, 319, 320, 321, 322, 323] },
  { applicationId: Application.Gx, commandCodes: [Command.CreditControl] },
];

function commandsNamedBy({ type, settings }: Countermeasure): { applicationId: number; commandCodes: number[] }[] {
  if (type === "CommandAllowlist") return [...settings.inboundRoamers, ...settings.outboundRoamers];
  if (type !== "MessageRate") return [];
  return settings.limits.map(({ applicationId, commandCode }) => ({ applicationId, commandCodes: [commandCode] }));
}
