import { COUNTERMEASURES, type CountermeasureType } from "../../crds/countermeasure-types.ts";
import { maskImsi } from "../inspection/imsi.ts";
import type { Direction, Finding, Inspection } from "../inspection/inspection.ts";
import { avpIdentity } from "../wire/avp.ts";
import type { Message } from "../wire/message.ts";
import { AVP } from "../wire/protocol.ts";
import {
  MAX_FIELD_CHARACTERS,
  MAX_REASON_CHARACTERS,
  csvCell,
  inertString,
  isPlain,
  loggable,
  maskImsis,
} from "./escaping.ts";
import type { ImsiTokens } from "./imsi-token.ts";
import { timestamp } from "./timestamp.ts";

/** The last are kept: the carriers wrote those, and a sender can put any number before them. */
const MAX_LOGGED_ROUTE_RECORDS = 8;

/** One finding, as both logs have it. */
export interface Entry {
  readonly countermeasure: CountermeasureType;
  readonly action: Finding["action"];
  readonly reason: string;
  readonly direction: Direction;
  readonly peer: string | undefined;
  readonly partner: string | undefined;
  readonly applicationId: number;
  readonly commandCode: number;
  readonly request: boolean;
  readonly imsi: string | undefined;
  readonly imsiToken: string | undefined;
  readonly roamer: Inspection["roamer"];
  readonly visitedPlmn: string | undefined;
  readonly originHost: string | undefined;
  readonly originRealm: string | undefined;
  readonly destinationHost: string | undefined;
  readonly destinationRealm: string | undefined;
  readonly sessionId: string | undefined;
  readonly routeRecords: readonly string[] | undefined;
}

function logged(text: string, most: number, imsi: string | undefined, masked: boolean): string {
  return isPlain(text, most, imsi) ? text : loggable(text, most, masked ? (each) => maskImsis(each, imsi) : undefined);
}

export const loggableReason = (reason: string, { imsi }: Inspection, masked: boolean): string =>
  logged(reason, MAX_REASON_CHARACTERS, imsi, masked);

function routeRecordsOf(message: Message): string[] | undefined {
  const offsets = message.findAll(AVP.RouteRecord);
  if (offsets.length === 0) return undefined;
  return offsets.slice(-MAX_LOGGED_ROUTE_RECORDS).map((at) => avpIdentity(message.buffer, at) ?? "");
}

export function entryOf(
  inspection: Inspection,
  { countermeasure, action, reason }: Finding,
  masked: boolean,
  tokens?: ImsiTokens,
): Entry {
  const { message, imsi } = inspection;
  const field = (text: string | undefined) => text && logged(text, MAX_FIELD_CHARACTERS, imsi, masked);
  return {
    countermeasure,
    action,
    reason: loggableReason(reason, inspection, masked),
    direction: inspection.direction,
    peer: inspection.peer,
    partner: inspection.partner?.name,
    applicationId: message.applicationId,
    commandCode: message.commandCode,
    request: message.isRequest,
    imsi: masked && imsi !== undefined ? maskImsi(imsi) : imsi,
    imsiToken: imsi && tokens?.(imsi),
    roamer: inspection.roamer,
    visitedPlmn: inspection.visitedPlmn,
    originHost: field(message.originHost),
    originRealm: field(message.originRealm),
    destinationHost: field(message.destinationHost),
    destinationRealm: field(message.destinationRealm),
    sessionId: field(message.sessionId),
    routeRecords: routeRecordsOf(message)?.map((host) => logged(host, MAX_FIELD_CHARACTERS, imsi, masked)),
  };
}

const member = (start: string, text: string | undefined): string =>
  text === undefined ? "" : start + inertString(text);

/** An entry's part of a JSON line, each member after a comma. A general encoder costs as much as all the screening. */
export const jsonMembers = (entry: Entry): string =>
  `,"countermeasure":"${entry.countermeasure}","action":"${entry.action}"` +
  member(',"reason":', entry.reason) +
  member(',"direction":', entry.direction) +
  member(',"peer":', entry.peer) +
  member(',"partner":', entry.partner) +
  `,"applicationId":${entry.applicationId},"commandCode":${entry.commandCode},"request":${entry.request}` +
  member(',"imsi":', entry.imsi) +
  member(',"imsiToken":', entry.imsiToken) +
  member(',"roamer":', entry.roamer) +
  member(',"visitedPlmn":', entry.visitedPlmn) +
  member(',"originHost":', entry.originHost) +
  member(',"originRealm":', entry.originRealm) +
  member(',"destinationHost":', entry.destinationHost) +
  member(',"destinationRealm":', entry.destinationRealm) +
  member(',"sessionId":', entry.sessionId) +
  (entry.routeRecords === undefined ? "" : `,"routeRecords":[${entry.routeRecords.map(inertString).join()}]`);

export const CSV_ACTIONS = { detect: "Detected", drop: "Discarded", reject: "Rejected", strip: "Stripped" } as const;

/** Six fields of at most 258 characters, and seven short ones, keep a line well under 2000. */
export const csvLine = (entry: Entry, time: number, ingressPeer: string | undefined): string =>
  [
    timestamp(time),
    entry.applicationId,
    entry.commandCode,
    csvCell(entry.originRealm ?? ""),
    csvCell(entry.originHost ?? ""),
    csvCell(entry.destinationRealm ?? ""),
    csvCell(entry.destinationHost ?? ""),
    CSV_ACTIONS[entry.action],
    entry.request ? "Request" : "Response",
    COUNTERMEASURES[entry.countermeasure].shortName,
    csvCell(entry.sessionId ?? ""),
    csvCell(ingressPeer ?? ""),
    entry.roamer === "outbound" ? "Outbound_Roamer\n" : "Inbound_Roamer\n",
  ].join(",");
