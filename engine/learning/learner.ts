import { MAX_NAME_LENGTH } from "../../crds/names.ts";
import { userIdsOf } from "../inspection/imsi.ts";
import type { Inspection } from "../inspection/inspection.ts";
import type { Snapshot } from "../snapshot/schema.ts";
import { NONE, type Registration, type Roamer } from "../state/record.ts";
import { type Reset, type ResetClock, resetScope } from "../state/resets.ts";
import { ABSENT, avpData } from "../wire/avp.ts";
import type { Message } from "../wire/message.ts";
import { AVP, TGPP, avpKey } from "../wire/protocol.ts";
import { UlrFlag } from "../wire/s6a-flags.ts";
import type { Places } from "./places.ts";

const DEFAULT_MAX_REGISTRATIONS = 4;
const UPDATE_SLOTS = 4096;
const MAX_UPDATES_IN_A_MS = 16;
const IMSI_PREFIX = /^\d{0,15}$/;

const RESET_ID = avpKey(1670, TGPP);
const SUBSCRIPTION_DATA_DELETION = avpKey(1685, TGPP);
/** Of one ULA or RSR. Passing one over only spares a registration. */
const MAX_RESET_IDS = 4;
const MAX_RESET_ID_BYTES = 24;
/** One for each User-Id and Reset-ID together. The first are kept, since a wider reset would end too much. */
export const MAX_RESETS_OF_RSR = 256;

const isSound = ({ isRelayed, relayable, untrusted }: Inspection): boolean => isRelayed && relayable && untrusted === 0;

/** Whether a message, as screened so far, can teach anything. */
export const mayTeach = (inspection: Inspection): boolean =>
  isSound(inspection) && (inspection.request === undefined || isSound(inspection.request));

export const isFlagged = ({ direction, findings }: Inspection): boolean =>
  direction === "ingress" && findings.length > 0;

/** A contest is reported, but casts no doubt on the side that is let through. */
export const isDoubted = ({ isJourneyJudged, isContested, findings }: Inspection): boolean =>
  !isJourneyJudged || findings.length > (isContested ? 1 : 0);

export const storable = (name: string | undefined): string =>
  name !== undefined && name.length <= MAX_NAME_LENGTH ? name : "";

function resetIdsOf(message: Message): readonly string[] {
  if (message.find(RESET_ID) === ABSENT) return NONE;
  return message
    .findAll(RESET_ID)
    .map((at) => avpData(message.buffer, at))
    .filter(({ length }) => length <= MAX_RESET_ID_BYTES)
    .slice(0, MAX_RESET_IDS)
    .map((id) => id.toString("hex"));
}

/** Such an RSR is no restart, and leaves every registration standing (TS 29.272, 5.2.4.1). */
const changesSharedData = (rsr: Message): boolean =>
  rsr.find(AVP.SubscriptionData) !== ABSENT || rsr.find(SUBSCRIPTION_DATA_DELETION) !== ABSENT;

/** What the rules need to know of one policy. */
export class Learner {
  readonly places: Places;
  readonly maxRegistrations: number;
  readonly #clock: ResetClock;
  readonly #heedsResetOf: Readonly<Record<Roamer, boolean>>;
  /** By the end of the IMSI. Two subscribers who share a slot cost each other a millisecond. */
  readonly #lastUpdates = new Float64Array(UPDATE_SLOTS);

  constructor({ site, countermeasures }: Snapshot, places: Places, clock: ResetClock) {
    const sourceHostHss = countermeasures.find((each) => each.type === "SourceHostHss")?.settings;
    this.places = places;
    this.maxRegistrations = sourceHostHss?.maxRegistrations ?? DEFAULT_MAX_REGISTRATIONS;
    this.#clock = clock;
    this.#heedsResetOf = { outbound: site.resetEndsRegistrations, inbound: sourceHostHss?.processReset ?? false };
  }

  /** The time of a ULR. Those of one subscriber that come in one read are a millisecond apart, which keeps their order. */
  dateUpdate({ subscriber, time }: Inspection): number {
    const [slot, now] = [(subscriber?.tail ?? 0) % UPDATE_SLOTS, Math.floor(time)];
    const next = (this.#lastUpdates[slot] ?? 0) + 1;
    return (this.#lastUpdates[slot] = next > now && next - now < MAX_UPDATES_IN_A_MS ? next : now);
  }

  /** What a ULR and its ULA have set up. */
  registrationOf(request: Inspection, answer: Inspection): Registration {
    const isOutbound = request.roamer === "outbound";
    const heedsResets = isOutbound ? this.#heedsResetOf.outbound : this.#heedsResetOf.inbound;
    const flags = request.message.unsigned32(AVP.UlrFlags) ?? 0;
    return {
      time: this.#clock.dateRegistration(answer.time),
      plmn: request.visitedPlmn ?? "",
      host: storable(request.originHost),
      hss: storable(answer.originHost),
      hssRealm: isOutbound ? "" : storable(answer.originRealm),
      node: flags & UlrFlag.S6a ? "MME" : "SGSN",
      verified:
        request.isUnproven || !request.findings.some(({ countermeasure }) => countermeasure === "SourceHostMme"),
      combined: (flags & UlrFlag.CombinedNode) !== 0,
      cancelledAt: 0,
      resetIds: heedsResets ? resetIdsOf(answer.message) : NONE,
    };
  }

  /** An HSS resets its own subscribers: ours when the RSR goes out, and visitors when it comes in. */
  resetsOf(request: Inspection): { roamer: Roamer; resets: Reset[] } | undefined {
    const { message, direction } = request;
    const roamer = direction === "egress" ? "outbound" : "inbound";
    if (direction === "internal" || isFlagged(request) || !this.#heedsResetOf[roamer]) return undefined;
    if (changesSharedData(message)) return undefined;
    const origin = storable(request.originHost);
    const host = storable(request.destinationHost);
    if (origin === "" || (host === "" && request.destinationHost !== undefined)) return undefined;
    const userIds = userIdsOf(message);
    const prefixes = userIds.length === 0 ? [""] : [...new Set(userIds)].filter((prefix) => IMSI_PREFIX.test(prefix));
    const isSubset = message.find(RESET_ID) !== ABSENT;
    const scopes = isSubset ? resetIdsOf(message).map((id) => resetScope(origin, id)) : [origin];
    if (prefixes.length === 0 || scopes.length === 0) return undefined;
    const heeded = prefixes.slice(0, MAX_RESETS_OF_RSR / scopes.length);
    const [time, partner] = [this.#clock.dateReset(request.time), request.partner?.name ?? ""];
    return { roamer, resets: scopes.flatMap((hss) => heeded.map((prefix) => ({ time, hss, host, prefix, partner }))) };
  }
}
