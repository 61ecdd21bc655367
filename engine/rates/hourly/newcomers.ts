import { s6aAvp } from "../../../crds/grammar/grammar.ts";
import { type Objection, finding } from "../../inspection/check.ts";
import type { Inspection } from "../../inspection/inspection.ts";
import type { Networks } from "../../inspection/networks.ts";
import type { Places } from "../../learning/places.ts";
import type { Settings } from "../../snapshot/schema.ts";
import type { Sighting, SubscriberRecord } from "../../state/record.ts";
import { ABSENT } from "../../wire/avp.ts";
import type { Message } from "../../wire/message.ts";
import { realmOf } from "../../wire/plmn.ts";
import { Command } from "../../wire/protocol.ts";
import type { Arrivals } from "./arrivals.ts";
import { Continents } from "./continents.ts";
import { HOUR_MS } from "./counts.ts";
import { HANDOVERS, UNUSED_VECTORS, outOfProportion } from "./half-attaches.ts";
import { Counted, hashOf, keyOf, subscriberOf } from "./keys.ts";
import type { Retries } from "./retries.ts";
import type { Scans } from "./scans.ts";
import { type Asking, askingOf, senderOf } from "./senders.ts";
import type { Tables } from "./shared-counts.ts";
import { hasRoamed, standingIn, vectorsGiven } from "./standing.ts";

const VECTORS = s6aAvp("Authentication-Info");
/** With a resynchronisation, and a second try. */
const AIRS_OF_AN_ATTACH = 3;
/** For all of a partner's nodes together, since their names cost nothing to invent. */
const SPARE_AIRS = 10 * AIRS_OF_AN_ATTACH;

/** An AIR or a ULR from a network that does not serve its subscriber. */
interface Claim extends Asking, Sighting {
  readonly isAir: boolean;
  readonly isStranger: boolean;
  /** What this half of an attach is held to, if anything. */
  readonly limit: number | undefined;
  /** The `sender`, but one for all realms that are no partner's, of which there is no end. */
  readonly operator: number;
}

const airsOf = ({ sender, subscriber }: Claim) => keyOf(Counted.Airs, sender, subscriber);
const halvesOf = ({ isAir, operator }: Claim) => keyOf(isAir ? Counted.Vectors : Counted.Handovers, operator);

/** The limits on AIRs and ULRs. A roamer whom the network serves is never held to any. */
export class Newcomers {
  readonly #limits: Settings<"LowAndSlow">;
  readonly #tables: Tables;
  readonly #scans: Scans;
  readonly #retries: Retries;
  readonly #continents: Continents | undefined;
  readonly #networks: Networks;
  readonly #places: Places;

  constructor(
    limits: Settings<"LowAndSlow">,
    tables: Tables,
    scans: Scans,
    retries: Retries,
    networks: Networks,
    places: Places,
  ) {
    this.#limits = limits;
    this.#tables = tables;
    this.#scans = scans;
    this.#retries = retries;
    this.#continents = limits.unusedVectors === undefined ? undefined : new Continents(tables.unanswered, places);
    this.#networks = networks;
    this.#places = places;
  }

  judge(request: Inspection, record: SubscriberRecord): Objection | undefined {
    const claim = this.#claimOf(request, record);
    if (claim === undefined) return undefined;
    const harvest = claim.isAir ? this.#judgeHarvest(claim, request) : undefined;
    if (harvest !== undefined) return harvest;
    const objection = claim.isStranger
      ? this.#retries.judge(claim, (factor) => this.#beyond(claim, record, factor))
      : undefined;
    // One of another kind is relayed during recovery.
    if (objection?.kind !== "vulnerable") this.#await(claim, 1);
    if (objection !== undefined) return objection;
    if (claim.isAir) this.#continents?.relayed(claim, claim.plmn);
    else this.#followVectors(claim, record);
    return undefined;
  }

  hear(request: Inspection, answer: Message): void {
    const { record } = request;
    const claim = record && this.#claimOf(request, record);
    const asking = claim ?? askingOf(request);
    if (asking === undefined) return;
    this.#scans.hear(asking, answer, record !== undefined && hasRoamed(record));
    if (claim === undefined) return;
    // Retries while our HSS is down harvest nothing.
    const isGranted = answer.isSuccess || (claim.isAir && answer.find(VECTORS) !== ABSENT);
    if (claim.isAir && isGranted) this.#tables.hourly.add(airsOf(claim), 1, claim.partner);
    // After a finding that ended its screening, a ULR would not be seen to follow either.
    if (request.ended) return;
    this.#await(claim, -1);
    if (isGranted && claim.limit !== undefined) this.#arrivalsOf(claim).add(claim.isAir ? "vectors" : "handovers");
  }

  #claimOf(request: Inspection, record: SubscriberRecord): Claim | undefined {
    const { subscriber: imsi, visitedPlmn: plmn = "", time, partner } = request;
    const standing = plmn === "" ? "stranger" : standingIn(record, { plmn, time }, this.#places);
    if (imsi === undefined || standing === "served") return undefined;
    const [isAir, isStranger] = [request.s6aCommand === Command.AuthenticationInformation, standing === "stranger"];
    const { unusedVectors, handovers } = this.#limits;
    const limit = isAir ? unusedVectors : partner?.registersOver !== undefined ? undefined : handovers;
    const sender = senderOf(partner, request.originRealm);
    return {
      sender,
      subscriber: subscriberOf(imsi),
      partner: partner?.name,
      plmn,
      time,
      isAir,
      isStranger,
      limit: isStranger ? limit : undefined,
      operator: partner === undefined ? 0 : sender,
    };
  }

  /** A forger can use up one subscriber's limit. So each node that tries again has a few AIRs of its own beyond it. */
  #judgeHarvest(claim: Claim, request: Inspection): Objection | undefined {
    const { hourly, unanswered } = this.#tables;
    const [airs, limit] = [airsOf(claim), this.#limits.authentications];
    if (hourly.get(airs) + unanswered.get(airs) <= limit - 0.5) return undefined;
    const objection = finding(
      `over ${limit} AIRs an hour harvest the vectors of a subscriber who is not registered there`,
    );
    const node = { ...claim, sender: hashOf(request.originHost ?? "", claim.sender) };
    const isFirstTry = this.#retries.judge(node, () => objection) !== undefined;
    const spare = keyOf(Counted.SpareAirs, claim.sender, claim.subscriber);
    if (isFirstTry || hourly.get(spare) > SPARE_AIRS - 0.5) return objection;
    if (!hourly.spend(airsOf(node), AIRS_OF_AN_ATTACH, claim.partner)) return objection;
    hourly.add(spare, 1, claim.partner);
    return undefined;
  }

  /** The proportion comes last, since its finding may be one that recovery does not enforce. */
  #beyond(claim: Claim, record: SubscriberRecord, factor: number): Objection | undefined {
    const { isAir, limit } = claim;
    const objection =
      this.#scans.beyond(claim, factor) ?? (isAir ? this.#continents?.judge(claim, claim, record) : undefined);
    if (objection !== undefined || limit === undefined) return objection;
    const unanswered = this.#tables.unanswered.get(halvesOf(claim));
    return outOfProportion(isAir ? UNUSED_VECTORS : HANDOVERS, this.#arrivalsOf(claim), unanswered, limit * factor);
  }

  /** A request counts while it awaits its answer, or a burst would be through before the first was counted. */
  #await(claim: Claim, amount: 1 | -1): void {
    const { unanswered } = this.#tables;
    if (claim.isAir) unanswered.add(airsOf(claim), amount, claim.partner);
    if (claim.limit !== undefined) unanswered.add(halvesOf(claim), amount, claim.partner);
  }

  /**
   * A ULR shows that a handset was there, whatever our HSS says to it. It shows that for the networks around it too,
   * since a carrier's steering may have turned their ULRs away before they reached us.
   */
  #followVectors(claim: Claim, record: SubscriberRecord): void {
    if ((this.#limits.unusedVectors ?? this.#limits.handovers) === undefined) return;
    for (const { plmn, time } of vectorsGiven(record)) {
      if (claim.time - time > HOUR_MS || !this.#places.adjoin(plmn, claim.plmn)) continue;
      const operator = plmn === claim.plmn ? claim.operator : this.#operatorOf(plmn);
      if (this.#tables.hourly.markOnce(keyOf(Counted.Attached, operator, claim.subscriber), HOUR_MS, claim.partner))
        this.#tables.arrivals.of(operator).add("attaches");
    }
  }

  #operatorOf(plmn: string): number {
    const list = this.#networks.listOfPlmn(plmn);
    return list === undefined ? 0 : senderOf(list, realmOf(plmn));
  }

  #arrivalsOf({ operator }: Claim): Arrivals {
    return this.#tables.arrivals.of(operator);
  }
}
