import { AGREED_INTERFACES } from "../../../crds/applications.ts";
import { s6aAvp } from "../../../crds/grammar/grammar.ts";
import { type RecordCheck, amongS6a } from "../../countermeasures/support/record-check.ts";
import { type Objection, Traffic, excess, finding, only } from "../../inspection/check.ts";
import type { Inspection } from "../../inspection/inspection.ts";
import type { Networks } from "../../inspection/networks.ts";
import type { Places } from "../../learning/places.ts";
import type { Settings } from "../../snapshot/schema.ts";
import { clip } from "../../text.ts";
import { avpText } from "../../wire/avp.ts";
import type { Message } from "../../wire/message.ts";
import { AVP, Command } from "../../wire/protocol.ts";
import { Counted, hashOf, keyOf } from "./keys.ts";
import { Newcomers } from "./newcomers.ts";
import { purposeOf } from "./queries.ts";
import { Retries } from "./retries.ts";
import { Scans } from "./scans.ts";
import { type Asking, askingOf, senderOf } from "./senders.ts";
import type { Tables } from "./shared-counts.ts";

const ARRIVALS = [Command.AuthenticationInformation, Command.UpdateLocation];
const RESET_SCOPES = [AVP.UserId, s6aAvp("Reset-ID")];
/** Each front end of an HSS may reset its ranges one by one, and at each of our nodes. */
const [ONE_NODE_FACTOR, ALL_NODES_FACTOR] = [30, 50];

const takesOn = (request: Inspection): boolean =>
  (request.s6aCommand === Command.AuthenticationInformation || request.s6aCommand === Command.UpdateLocation) &&
  request.roamer === "outbound";

/** An SMS centre's request by IMSI tells it whether that exists, as an AIR does. */
const looksUp = (request: Inspection): boolean =>
  request.message.applicationId === AGREED_INTERFACES.S6c.applicationId && request.roamer === "outbound";

/** Counted apart, so that a scan over S6c delays nobody's attach. */
function lookUpOf(request: Inspection): Asking | undefined {
  const asking = looksUp(request) ? askingOf(request) : undefined;
  return asking && { ...asking, sender: hashOf("S6c", asking.sender) };
}

/** Attacks that stay under every rate. Anyone can send in a partner's name, so its registered roamers are never held to it. */
export class LowAndSlow {
  readonly #limits: Settings<"LowAndSlow">;
  readonly #tables: Tables;
  readonly #retries: Retries;
  readonly #scans: Scans;
  readonly #newcomers: Newcomers;

  constructor(limits: Settings<"LowAndSlow">, tables: Tables, networks: Networks, places: Places) {
    this.#limits = limits;
    this.#tables = tables;
    this.#retries = new Retries(tables.hourly);
    this.#scans = new Scans(tables.hourly, this.#retries, limits.unknownImsis);
    this.#newcomers = new Newcomers(limits, tables, this.#scans, this.#retries, networks, places);
  }

  readonly alone = {
    traffic: Traffic.IngressRequest | Traffic.EgressAnswer,
    check: (inspection: Inspection) => this.#judgeAlone(inspection),
  };

  readonly byRecord: RecordCheck = {
    traffic: Traffic.IngressRequest,
    needsRecord: takesOn,
    check: only(amongS6a(ARRIVALS), (inspection, record) => this.#newcomers.judge(inspection, record)),
  };

  #judgeAlone(inspection: Inspection): Objection | undefined {
    const { request, message, s6aCommand, time } = inspection;
    this.#tables.advance(time);
    if (!message.isRequest) {
      if (request?.isRelayed) this.#hear(request, message);
      return undefined;
    }
    if (s6aCommand === Command.Reset) return this.#judgeReset(inspection);
    if (s6aCommand === Command.InsertSubscriberData) return this.#judgeQuery(inspection);
    const lookUp = lookUpOf(inspection);
    return lookUp && this.#retries.judge(lookUp, (factor) => this.#scans.beyond(lookUp, factor));
  }

  #hear(request: Inspection, answer: Message): void {
    if (takesOn(request)) return this.#newcomers.hear(request, answer);
    const lookUp = lookUpOf(request);
    if (lookUp !== undefined) this.#scans.hear(lookUp, answer, false);
  }

  /** A change of profile is never held back, and only loses its questions. Polling cannot use up the restorations. */
  #judgeQuery(inspection: Inspection): Objection | undefined {
    const { questions, changesProfile, restores } = purposeOf(inspection.message);
    if (changesProfile && questions.length === 0) return undefined;
    const asking = askingOf(inspection);
    const counted = restores && questions.length === 0 ? Counted.Restorations : Counted.Queries;
    const limit = this.#limits.queries;
    if (asking === undefined || !this.#exceeds(inspection, keyOf(counted, asking.sender, asking.subscriber), limit))
      return undefined;
    const reason = `over ${limit} IDRs an hour ask about this subscriber: they are being polled`;
    return changesProfile ? excess(reason, questions) : finding(reason);
  }

  #judgeReset(inspection: Inspection): Objection | undefined {
    const { message, originHost = "", destinationHost: host = "" } = inspection;
    const [sender, node] = [senderOf(inspection.partner, inspection.originRealm), hashOf(host)];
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

  #exceeds({ partner }: Inspection, key: number, limit: number): boolean {
    return !this.#tables.hourly.spend(key, limit, partner?.name);
  }
}
