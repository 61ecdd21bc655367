import type { CountermeasureType } from "../../crds/countermeasure-types.ts";
import type { Answer } from "../snapshot/schema.ts";
import { type Roamer, type Stored, type SubscriberRecord, detached } from "../state/record.ts";
import { ABSENT, dataEnd, dataStart } from "../wire/avp.ts";
import { s6aCommandOf } from "../wire/command-table.ts";
import type { Imsi } from "../wire/imsi.ts";
import { Identity, type Message } from "../wire/message.ts";
import { decodePlmn } from "../wire/plmn.ts";
import { AVP, Application, Command } from "../wire/protocol.ts";
import { type Edit, rewrite } from "../wire/rewrite.ts";
import { Traffic } from "./check.ts";
import { hasMalformedImsi, imsiAt, imsisOutsideS6a } from "./imsi.ts";
import type { Networks, Partner } from "./networks.ts";

export type Direction = "ingress" | "egress" | "internal";
export type Action = "pass" | "detect" | "drop" | "reject";

export interface Finding {
  readonly countermeasure: CountermeasureType;
  /** Holds text from the sender, and never a whole IMSI. */
  readonly reason: string;
  /** `strip` took some AVPs out. Its message goes on, as after `detect`. */
  readonly action: Exclude<Action, "pass"> | "strip";
}

/** The direction of the answer to a request. */
export const opposite = (direction: Direction): Direction =>
  direction === "ingress" ? "egress" : direction === "egress" ? "ingress" : direction;

/** The links that a message is passing between, and when. */
export interface Hop {
  readonly direction: Direction;
  /** The name of the foreign peer: the sender on ingress, the receiver on egress. */
  readonly peer: string | undefined;
  /** The name of the peer that it came from, Home or Foreign. */
  readonly sender?: string | undefined;
  /** Epoch milliseconds, on the engine's clock or the capture's. */
  readonly time: number;
  /** For an answer. */
  readonly request?: Inspection | undefined;
  /** False when the message has nowhere to go. It is screened all the same, but teaches nothing. */
  readonly relayable?: boolean;
}

const NO_FINDINGS: readonly Finding[] = [];
const NO_EDITS: readonly Edit[] = [];

function trafficOf(direction: Direction, isRequest: boolean): number {
  if (direction === "ingress") return isRequest ? Traffic.IngressRequest : Traffic.IngressAnswer;
  if (direction === "egress") return isRequest ? Traffic.EgressRequest : Traffic.EgressAnswer;
  return isRequest ? Traffic.InternalRequest : Traffic.InternalAnswer;
}

/** None when it is doubled, since the next node may read either. */
export function foreignRealmOf(message: Message, direction: Direction): string | undefined {
  if (direction === "internal") return undefined;
  if (direction === "ingress") return message.doubled & Identity.OriginRealm ? undefined : message.originRealm;
  return message.doubled & Identity.DestinationRealm ? undefined : message.destinationRealm;
}

const IDENTITY_NAMES: readonly (readonly [number, string])[] = [
  [Identity.UserName, "User-Name"],
  [Identity.VisitedPlmnId, "Visited-PLMN-Id"],
  [Identity.OriginHost, "Origin-Host"],
  [Identity.OriginRealm, "Origin-Realm"],
  [Identity.DestinationHost, "Destination-Host"],
  [Identity.DestinationRealm, "Destination-Realm"],
];

/** One message under screening: what the checks may read of it, and what has been decided. */
export class Inspection {
  readonly message: Message;
  readonly direction: Direction;
  readonly peer: string | undefined;
  /** Whose realm is at the foreign end. An answer has its request's. */
  readonly partner: Partner | undefined;
  readonly sender: string | undefined;
  readonly time: number;
  readonly request: Inspection | undefined;
  readonly relayable: boolean;
  /** Its one `Traffic` bit. */
  readonly traffic: number;
  /** The `Identity` AVPs that are doubled or malformed. With any, no exception applies and nothing is learned. */
  readonly untrusted: number;
  /** The `Identity` AVPs read since this was last cleared. */
  read = 0;

  action: Action = "pass";
  findings = NO_FINDINGS;
  /** What is relayed: the message, less the AVPs that were stripped. */
  outgoing: Message;
  /** What to answer, when the action is `reject`. */
  answer: Answer | undefined = undefined;
  /** The first check that could not run. */
  failure: Omit<Finding, "action"> | undefined = undefined;
  /** No later countermeasure is to run. */
  ended = false;
  /** TimeDistance has judged the request by its subscriber's record. */
  isJourneyJudged = false;
  /** One of the findings is a contest. */
  isContested = false;
  /** A finding was spared while another engine was not storing, so it counts as little as a check that could not run. */
  isUnproven = false;
  /** Of a request that leaves where topology hiding is set up: see `Reregistration`. */
  naming: string | undefined = undefined;
  /** The time by which a ULR for our subscriber is put in order, or 0. */
  askedAt = 0;
  /** The record as a request found it. */
  record: SubscriberRecord | undefined = undefined;
  /** The record as a request left it, on which its answer's change is based. */
  stored: Stored | undefined = undefined;

  #stripped: readonly Edit[] = NO_EDITS;
  readonly #imsi: Imsi | undefined;
  readonly #roamer: Roamer | undefined;
  readonly #visitedPlmn: string | undefined;

  constructor(message: Message, { direction, peer, sender, time, request, relayable = true }: Hop, networks: Networks) {
    this.message = this.outgoing = message;
    this.direction = direction;
    this.peer = peer;
    this.partner =
      request === undefined ? networks.partnerOf(foreignRealmOf(message, direction), peer) : request.partner;
    this.sender = sender;
    this.time = time;
    this.request = request;
    this.relayable = relayable;
    this.traffic = trafficOf(direction, message.isRequest);

    const { buffer } = message;
    const userNameAt = message.find(AVP.UserName);
    const visitedPlmnIdAt = message.find(AVP.VisitedPlmnId);
    let untrusted = message.doubled;
    let imsi = imsiAt(buffer, userNameAt);
    if (message.applicationId === Application.S6a) {
      if (imsi === undefined && userNameAt !== ABSENT) untrusted |= Identity.UserName;
      // An RSR is about its User-Ids. A User-Name must not buy it that subscriber's exceptions.
      if (message.commandCode === Command.Reset) imsi = undefined;
    } else if (message.isRequest) {
      const imsis = imsisOutsideS6a(message, imsi, networks);
      imsi = imsis[0];
      if (imsis.some((other) => !imsi?.equals(other))) untrusted |= Identity.UserName;
      // What our own gateways write, as on Gx, is no disguise.
      if (direction === "ingress" && hasMalformedImsi(message)) untrusted |= Identity.UserName;
    }
    this.#imsi = request === undefined ? imsi : request.#imsi;
    this.#roamer = request === undefined ? (imsi === undefined ? undefined : networks.roamerOf(imsi)) : request.#roamer;

    if (visitedPlmnIdAt !== ABSENT) {
      this.#visitedPlmn = decodePlmn(buffer, dataStart(buffer, visitedPlmnIdAt), dataEnd(buffer, visitedPlmnIdAt));
      if (this.#visitedPlmn === undefined) untrusted |= Identity.VisitedPlmnId;
    }
    this.untrusted = untrusted;
  }

  /** An answer has its request's. */
  get subscriber(): Imsi | undefined {
    this.read |= Identity.UserName;
    return this.#imsi;
  }

  /** The same, spelled out, which costs more. */
  get imsi(): string | undefined {
    return this.subscriber?.digits;
  }

  get roamer(): Roamer | undefined {
    this.read |= Identity.UserName;
    return this.#roamer;
  }

  get visitedPlmn(): string | undefined {
    this.read |= Identity.VisitedPlmnId;
    return this.#visitedPlmn;
  }

  get originHost(): string | undefined {
    this.read |= Identity.OriginHost;
    return this.message.originHost;
  }

  get originRealm(): string | undefined {
    this.read |= Identity.OriginRealm;
    return this.message.originRealm;
  }

  get destinationHost(): string | undefined {
    this.read |= Identity.DestinationHost;
    return this.message.destinationHost;
  }

  get destinationRealm(): string | undefined {
    this.read |= Identity.DestinationRealm;
    return this.message.destinationRealm;
  }

  /** The S6a command, or undefined in any other application. */
  get s6aCommand(): number | undefined {
    return s6aCommandOf(this.message);
  }

  get isRelayed(): boolean {
    return this.action === "pass" || this.action === "detect";
  }

  /** Only for checks that need no record: a message that has waited may lie in another buffer. */
  strip(avps: readonly number[]): void {
    this.#stripped = [...this.#stripped, ...avps.map((at) => ({ at }))];
    this.outgoing = rewrite(this.message, this.#stripped);
  }

  /** Lets go of the read that brought its record. */
  detach(): void {
    this.stored &&= detached(this.stored);
  }

  /** Says what is wrong with the first untrusted AVP among `identities`. */
  distrust(identities: number): string {
    const [bit, name] = IDENTITY_NAMES.find(([each]) => each & identities & this.untrusted) ?? [0, "An AVP"];
    if (this.message.doubled & bit) return `${name} occurs more than once`;
    if (bit === Identity.VisitedPlmnId) return `${name} is not a PLMN`;
    if (this.s6aCommand !== undefined) return `${name} is not an IMSI`;
    if (hasMalformedImsi(this.message)) return "it gives a malformed IMSI";
    return `${this.message.find(AVP.SubscriptionId) === ABSENT ? "it" : "Subscription-Id"} names more than one IMSI`;
  }
}
