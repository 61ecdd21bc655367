import { AGREED_INTERFACES } from "../../../crds/applications.ts";
import { s6aAvp } from "../../../crds/grammar/grammar.ts";
import { type RecordCheck, amongS6a } from "../../countermeasures/support/record-check.ts";
import { type Objection, Traffic, excess, finding, findingOnMissingRecord, only } from "../../inspection/check.ts";
import type { Inspection } from "../../inspection/inspection.ts";
import type { Places } from "../../learning/places.ts";
import type { Settings } from "../../snapshot/schema.ts";
import type { Sighting, SubscriberRecord } from "../../state/record.ts";
import { clip } from "../../text.ts";
import { ABSENT, avpText } from "../../wire/avp.ts";
import type { Message } from "../../wire/message.ts";
import { AVP, Command } from "../../wire/protocol.ts";
import type { HourlyCounts } from "./counts.ts";
import { Counted, hashOf, keyOf, rememberedHashes, subscriberOf } from "./keys.ts";
import { purposeOf } from "./queries.ts";
import { Scans } from "./scans.ts";

const ARRIVALS = [Command.AuthenticationInformation, Command.UpdateLocation];
const VECTORS = s6aAvp("Authentication-Info");
const RESET_SCOPES = [AVP.UserId, s6aAvp("Reset-ID")];
/** Each front end of an HSS may reset its ranges one by one, and at each of our nodes. */
const [ONE_NODE_FACTOR, ALL_NODES_FACTOR] = [30, 50];

const [ofPartner, ofListedRealm] = [rememberedHashes(0), rememberedHashes(1)];

/** A claim on a link where the partner is not expected is counted apart. So is each operator of a list that holds many. */
function senderOf({ partner, originRealm = "" }: Inspection): number {
  if (partner === undefined) return hashOf(originRealm, 2);
  return partner.organisation === undefined ? ofListedRealm(originRealm) : ofPartner(partner.name);
}

const takesOn = (request: Inspection): boolean =>
  (request.s6aCommand === Command.AuthenticationInformation || request.s6aCommand === Command.UpdateLocation) &&
  request.roamer === "outbound";

/** An SMS centre's request by IMSI tells it whether that exists, as an AIR does. */
const looksUp = (request: Inspection): boolean =>
  request.message.applicationId === AGREED_INTERFACES.S6c.applicationId && request.roamer === "outbound";

/** Counted apart, so that a scan over S6c delays nobody's attach. */
const smsCentreOf = (request: Inspection): number => hashOf("S6c", senderOf(request));

/** Attacks that stay under every rate. Anyone can send in a partner's name, so its registered roamers are never held to it. */
export class LowAndSlow {
  readonly #limits: Settings<"LowAndSlow">;
  readonly #counts: HourlyCounts;
  readonly #places: Places;
  readonly #scans: Scans;

  constructor(limits: Settings<"LowAndSlow">, counts: HourlyCounts, places: Places) {
    this.#places = places;
    this.#limits = limits;
    this.#counts = counts;
    this.#scans = new Scans(counts, limits.unknownImsis);
  }

  readonly alone = {
    traffic: Traffic.IngressRequest | Traffic.EgressAnswer,
    check: (inspection: Inspection) => this.#judgeAlone(inspection),
  };

  readonly byRecord: RecordCheck = {
    traffic: Traffic.IngressRequest,
    needsRecord: takesOn,
    check: only(amongS6a(ARRIVALS), (inspection, record) => this.#judgeArrival(inspection, record)),
  };

  #judgeAlone(inspection: Inspection): Objection | undefined {
    const { request, message, s6aCommand, time } = inspection;
    this.#counts.advance(time);
    if (!message.isRequest) {
      if (request?.isRelayed) this.#hear(request, message);
      return undefined;
    }
    if (s6aCommand === Command.Reset) return this.#judgeReset(inspection);
    if (s6aCommand === Command.InsertSubscriberData) return this.#judgeQuery(inspection);
    const imsi = looksUp(inspection) ? inspection.subscriber : undefined;
    return imsi && this.#scans.judge(smsCentreOf(inspection), subscriberOf(imsi), inspection.partner?.name);
  }

  #hear(request: Inspection, answer: Message): void {
    const { subscriber: imsi, record, s6aCommand, partner } = request;
    if (imsi === undefined) return;
    if (looksUp(request)) this.#scans.hear(smsCentreOf(request), subscriberOf(imsi), answer, partner?.name);
    if (!takesOn(request)) return;
    const [sender, subscriber] = [senderOf(request), subscriberOf(imsi)];
    this.#scans.hear(sender, subscriber, answer, partner?.name);
    // Retries while our HSS is down harvest nothing.
    const givesVectors =
      s6aCommand === Command.AuthenticationInformation && (answer.isSuccess || answer.find(VECTORS) !== ABSENT);
    if (givesVectors && record !== undefined && !this.#isThere(request, record.registrations))
      this.#counts.add(keyOf(Counted.Airs, sender, subscriber), 1, partner?.name);
  }

  #isThere({ visitedPlmn }: Inspection, sightings: readonly Sighting[]): boolean {
    return visitedPlmn !== undefined && sightings.some(({ plmn }) => this.#places.areOneNetwork(plmn, visitedPlmn));
  }

  #judgeArrival(inspection: Inspection, record: SubscriberRecord): Objection | undefined {
    const { subscriber: imsi, s6aCommand, partner } = inspection;
    if (imsi === undefined || this.#isThere(inspection, record.registrations)) return undefined;
    const [sender, subscriber] = [senderOf(inspection), subscriberOf(imsi)];
    const limit = this.#limits.authentications;
    if (
      s6aCommand === Command.AuthenticationInformation &&
      this.#isSpent(keyOf(Counted.Airs, sender, subscriber), limit)
    )
      return finding(`over ${limit} AIRs an hour harvest the vectors of a subscriber who is not registered there`);
    const scan = this.#isThere(inspection, record.authentications)
      ? undefined
      : this.#scans.judge(sender, subscriber, partner?.name);
    return scan === undefined || record.hasRegistered ? scan : findingOnMissingRecord(scan.reason);
  }

  /** A change of profile is never held back, and only loses its questions. Polling cannot use up the restorations. */
  #judgeQuery(inspection: Inspection): Objection | undefined {
    const { questions, changesProfile, restores } = purposeOf(inspection.message);
    if (changesProfile && questions.length === 0) return undefined;
    const { subscriber: imsi } = inspection;
    const counted = restores && questions.length === 0 ? Counted.Restorations : Counted.Queries;
    const limit = this.#limits.queries;
    if (
      imsi === undefined ||
      !this.#exceeds(inspection, keyOf(counted, senderOf(inspection), subscriberOf(imsi)), limit)
    )
      return undefined;
    const reason = `over ${limit} IDRs an hour ask about this subscriber: they are being polled`;
    return changesProfile ? excess(reason, questions) : finding(reason);
  }

  #judgeReset(inspection: Inspection): Objection | undefined {
    const { message, originHost = "", destinationHost: host = "" } = inspection;
    const [sender, node] = [senderOf(inspection), hashOf(host)];
    const scope = RESET_SCOPES.flatMap((key) => message.findAll(key)).map((at) => avpText(message.buffer, at));
    const [limit, what] = [this.#limits.resets, `RSRs an hour to ${clip(host) || "our realm"}`];
    if (this.#exceeds(inspection, keyOf(Counted.SameReset, sender, hashOf([originHost, ...scope].join(), node)), limit))
      return finding(`over ${limit} ${what} for the same subscribers`);
    if (this.#exceeds(inspection, keyOf(Counted.Resets, sender, node), limit * ONE_NODE_FACTOR))
      return finding(`over ${limit * ONE_NODE_FACTOR} ${what}`);
    return this.#exceeds(inspection, keyOf(Counted.AllResets, sender), limit * ALL_NODES_FACTOR)
      ? finding(`over ${limit * ALL_NODES_FACTOR} RSRs an hour in this partner's name`)
      : undefined;
  }

  #isSpent(key: number, limit: number): boolean {
    return this.#counts.get(key) > limit - 0.5;
  }

  /** Counts one more, unless that is too many: the excess must not put off the time when the limit lifts. */
  #exceeds({ partner }: Inspection, key: number, limit: number): boolean {
    if (this.#isSpent(key, limit)) return true;
    this.#counts.add(key, 1, partner?.name);
    return false;
  }
}
