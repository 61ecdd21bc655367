import { SMS_APPLICATIONS } from "../../crds/applications.ts";
import { s6aAvp } from "../../crds/grammar/grammar.ts";
import { type Check, excess } from "../inspection/check.ts";
import type { Inspection } from "../inspection/inspection.ts";
import {
  ABSENT,
  avpCode,
  avpUnsigned32,
  avpVendor,
  dataEnd,
  dataStart,
  findMember,
  fits,
  isAvp,
  nextAvp,
} from "../wire/avp.ts";
import type { Message } from "../wire/message.ts";
import { AVP, type AvpKey, Command, TGPP } from "../wire/protocol.ts";
import { IdrFlag } from "../wire/s6a-flags.ts";
import { Search } from "./grammar/search.ts";
import { ordersIn } from "./support/tracking.ts";

const LOCATION = IdrFlag.LocationInformation | IdrFlag.CurrentLocation;
/** EPS-Location-Information, and those of its parts that say where, which a node may also send bare. */
const WHEREABOUTS = `EPS-Location-Information MME-Location-Information SGSN-Location-Information
  E-UTRAN-Cell-Global-Identity NR-Cell-Global-Identity Cell-Global-Identity Tracking-Area-Identity Routing-Area-Identity
  Location-Area-Identity Service-Area-Identity Geographical-Information Geodetic-Information eNodeB-ID Extended-eNodeB-ID
  User-CSG-Information`.split(/\s+/);
const IN_GROUPS = new Search(WHEREABOUTS);
const FAILED_AVP = s6aAvp("Failed-AVP");
const VECTORS_ASKED = s6aAvp("Number-Of-Requested-Vectors");
const EUTRAN_VECTOR = s6aAvp("E-UTRAN-Vector");
const OLDER_VECTORS = ["UTRAN-Vector", "GERAN-Vector"].map(s6aAvp);
const EUTRAN_ASKED = s6aAvp("Requested-EUTRAN-Authentication-Info");
const OLDER_ASKED = s6aAvp("Requested-UTRAN-GERAN-Authentication-Info");

/** What a partner's request asked for. It may be long, and so may the answer, so each part is looked for only once. */
class Asked {
  readonly #request: Message;
  #idrFlags: number | undefined;
  #tracking: boolean | undefined;
  #vectors: readonly [eutran: number, older: number] | undefined;

  constructor(request: Message) {
    this.#request = request;
  }

  get idrFlags(): number {
    if (this.#request.commandCode !== Command.InsertSubscriberData) return 0;
    return (this.#idrFlags ??= this.#request.unsigned32(AVP.IdrFlags) ?? 0);
  }

  get tracking(): boolean {
    return (this.#tracking ??= ordersIn(this.#request).some(({ name }) => name !== "IDR-Flags"));
  }

  /** How many of each kind, if it is an AIR. */
  get vectors(): readonly [eutran: number, older: number] | undefined {
    const request = this.#request;
    if (request.commandCode !== Command.AuthenticationInformation) return undefined;
    return (this.#vectors ??= [numberAsked(request, EUTRAN_ASKED), numberAsked(request, OLDER_ASKED)]);
  }
}

function numberAsked(request: Message, kind: AvpKey): number {
  const { buffer } = request;
  const at = request.find(kind);
  return at === ABSENT ? 0 : avpUnsigned32(buffer, findMember(buffer, at, VECTORS_ASKED)) || Infinity;
}

/** Gives what must go of the AVP at `at`: itself, some of its members, or nothing. */
type Rule = (leaving: Message, at: number, asked: Asked | undefined) => readonly number[] | undefined;

const whereaboutsIn = (buffer: Buffer, group: number): number[] | undefined => {
  const found = IN_GROUPS.inside(buffer, group);
  return found.length === 0 ? undefined : found.map(({ at }) => at);
};

/** A node may put a cell into any group, its vendor's own too. Failed-AVP only holds what the partner sent. */
const otherwise: Rule = ({ buffer }, at, asked) => {
  const found = whereaboutsIn(buffer, at);
  return found === undefined || (asked?.idrFlags ?? 0) & LOCATION || isAvp(buffer, at, FAILED_AVP) ? undefined : found;
};

const askedBy =
  (flags: number): Rule =>
  (leaving, at, asked) =>
    (asked?.idrFlags ?? 0) & flags ? otherwise(leaving, at, asked) : [at];

const profile: Rule = (leaving, at) =>
  leaving.isRequest || (leaving.commandCode === Command.UpdateLocation && leaving.isSuccess) ? undefined : [at];

const report: Rule = ({ buffer }, at, asked) => (asked?.tracking ? undefined : whereaboutsIn(buffer, at));

/** An AIR that names no kind of vector, or no number, leaves that to the HSS. */
const vectors: Rule = ({ buffer }, group, asked) => {
  if (asked?.vectors === undefined) return [group];
  let [eutranLeft, olderLeft] = asked.vectors;
  if (eutranLeft + olderLeft === 0) return undefined;
  let beyond: number[] | undefined;
  for (
    let at = dataStart(buffer, group), end = dataEnd(buffer, group);
    fits(buffer, at, end);
    at = nextAvp(buffer, at)
  ) {
    const isBeyond = isAvp(buffer, at, EUTRAN_VECTOR)
      ? eutranLeft-- <= 0
      : OLDER_VECTORS.some((key) => isAvp(buffer, at, key)) && olderLeft-- <= 0;
    if (isBeyond) (beyond ??= []).push(at);
  }
  return beyond;
};

const inAnswers =
  (rule: Rule): Rule =>
  (leaving, at, asked) =>
    leaving.isRequest ? undefined : rule(leaving, at, asked);

const RULES = new Map(
  Object.entries<Rule>({
    ...Object.fromEntries(WHEREABOUTS.map((name) => [name, askedBy(LOCATION)])),
    "EPS-User-State": askedBy(IdrFlag.UserState | LOCATION),
    "Local-Time-Zone": askedBy(IdrFlag.TimeZone),
    "IMS-Voice-Over-PS-Sessions-Supported": askedBy(IdrFlag.VoiceSupport),
    "Last-UE-Activity-Time": askedBy(IdrFlag.VoiceSupport),
    "RAT-Type": inAnswers(askedBy(IdrFlag.VoiceSupport | IdrFlag.RatType)),
    "Monitoring-Event-Report": report,
    "Subscription-Data": profile,
    "Authentication-Info": vectors,
  }).map(([name, rule]) => [s6aAvp(name).code, { name, rule }]),
);

/** An answer that a capture holds without its request cannot be judged. */
const isCovered = ({ s6aCommand, message, request }: Inspection): boolean =>
  (s6aCommand !== undefined || SMS_APPLICATIONS.includes(message.applicationId)) &&
  (message.isRequest || request !== undefined);

/** What our nodes offer about a subscriber stays here, unless the partner asked for it and was allowed to. */
export const unrequestedData = (): Check => (inspection) => {
  if (!isCovered(inspection)) return undefined;
  const { message, request } = inspection;
  const { buffer, end } = message;
  const asked = request && new Asked(request.outgoing);
  let found: { names: Set<string>; avps: number[] } | undefined;
  for (let at = message.firstAvp; at < end; at = nextAvp(buffer, at)) {
    const entry = avpVendor(buffer, at) === TGPP ? RULES.get(avpCode(buffer, at)) : undefined;
    const avps = entry === undefined ? otherwise(message, at, asked) : entry.rule(message, at, asked);
    if (avps === undefined || avps.length === 0) continue;
    found ??= { names: new Set(), avps: [] };
    const name = entry?.name ?? "a group";
    found.names.add(avps[0] === at ? name : `part of ${name}`);
    for (const each of avps) found.avps.push(each);
  }
  return found && excess(`nobody asked for ${[...found.names].join(" or ")}`, found.avps);
};
