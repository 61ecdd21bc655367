/** Finds the AVPs that can hold the name of a Diameter node, at any depth and with no dictionary of groups. */
import { dataEnd, dataStart, padded, soundLength } from "../wire/avp.ts";
import type { Message } from "../wire/message.ts";
import { TGPP } from "../wire/protocol.ts";
import { viewOf } from "../wire/view.ts";

/** What an AVP says of the name in it, as bits of a mask. */
export const Role = {
  OriginHost: 1,
  DestinationHost: 2,
  /** Another node on the message's own path. */
  Hop: 4,
  /** Any node, ours or another network's, that the receiver may address. */
  Node: 8,
  /** The sender, in a form of its own choice. */
  Alias: 16,
  SessionId: 32,
  RouteRecord: 64,
  ProxyInfo: 128,
  RedirectHost: 256,
  FailedAvp: 512,
  /** What can name a node in ways that no rule would find. */
  Opaque: 1024,
  /** Any other AVP with a dotted word in it. */
  Text: 2048,
  /** Printable data with no dotted word, which can spell only a name of one label. */
  Label: 4096,
} as const;

export const EVERY_ROLE = Object.values(Role).reduce<number>((all, role) => all | role, 0);

/** In place of a role, for an AVP that is never read: what a partner needs or compares, and groups of numbers. */
const KEPT = 8192;

/** Twice what any application needs. A group that lies deeper is opaque. */
const MAX_DEPTH = 16;

const BASE: Readonly<Record<number, number>> = {
  1: KEPT, // User-Name
  11: KEPT, // Filter-Id
  24: KEPT, // State
  25: KEPT, // Class
  30: KEPT, // Called-Station-Id
  32: Role.Alias, // NAS-Identifier
  89: KEPT, // Chargeable-User-Identity
  260: KEPT, // Vendor-Specific-Application-Id
  263: Role.SessionId,
  264: Role.OriginHost,
  279: Role.FailedAvp,
  280: Role.Hop, // Proxy-Host
  281: Role.Opaque, // Error-Message
  282: Role.RouteRecord,
  283: KEPT, // Destination-Realm
  284: Role.ProxyInfo,
  292: Role.RedirectHost,
  293: Role.DestinationHost,
  294: Role.Hop, // Error-Reporting-Host
  296: KEPT, // Origin-Realm
  435: KEPT, // Redirect-Server-Address
  443: KEPT, // Subscription-Id
  461: KEPT, // Service-Context-Id
  462: KEPT, // EAP-Payload
  486: KEPT, // MIP6-Agent-Info, whose PGW a visited MME must find in the DNS
  493: KEPT, // Service-Selection
  506: KEPT, // Mobile-Node-Identifier
  620: KEPT, // Redirect-Realm
  649: Role.Hop, // SourceID
};

const TGPP_NODES = {
  "3GPP-AAA-Server-Name": 318,
  "TDF-Destination-Host": 1089,
  "SGs-MME-Identity": 1664,
  "Coupled-Node-Diameter-ID": 1666,
  "MME-Name": 2402,
  "SGSN-Name": 2409,
  "IP-SM-GW-Name": 3101,
  "SCEF-ID": 3125,
  "SMSF-3GPP-Name": 3340,
  "SMSF-Non-3GPP-Name": 3341,
};

const TGPP_NEEDED = {
  "Access-Network-Charging-Identifier-Value": 503,
  "AF-Application-Identifier": 504,
  "AF-Charging-Identifier": 505,
  "Visited-Network-Identifier": 600,
  "Public-Identity": 601,
  "Server-Name": 602,
  "Cx User-Data": 606,
  "Sh User-Data": 702,
  "User-Session-Id": 830,
  "IMS-Charging-Identifier": 841,
  "Charging-Rule-Base-Name": 1004,
  "Charging-Rule-Name": 1005,
  "QoS-Rule-Name": 1054,
  "Monitoring-Key": 1066,
  "QoS-Rule-Base-Name": 1074,
  "TDF-Application-Identifier": 1088,
  "TDF-Destination-Realm": 1090,
  "ADC-Rule-Base-Name": 1095,
  "ADC-Rule-Name": 1096,
  "Authentication-Info": 1413,
  "APN-OI-Replacement": 1427,
  "Reset-ID": 1670,
  "SCEF-Realm": 1684,
  "MME-Realm": 2408,
  "SGSN-Realm": 2410,
  "Policy-Counter-Identifier": 2901,
  "External-Identifier": 3111,
  "IP-SM-GW-Realm": 3112,
  "SM-RP-UI": 3301,
  "SMSF-3GPP-Realm": 3342,
  "SMSF-Non-3GPP-Realm": 3343,
  "Non-IP-Data": 4315,
};

/** The groups of numbers that make up most of an S6a message. */
const TGPP_NUMBERS = {
  "Supported-Features": 628,
  "Terminal-Information": 1401,
  "Requested-EUTRAN-Authentication-Info": 1408,
  "Requested-UTRAN-GERAN-Authentication-Info": 1409,
  "EPS-Subscribed-QoS-Profile": 1431,
  AMBR: 1435,
};

const NODE_ID = 2064;
const CODES = 8192;
const baseRoles = Uint16Array.from({ length: CODES }, (_, code) => BASE[code] ?? 0);
const tgppRoles = new Uint16Array(CODES);
for (const code of Object.values(TGPP_NODES)) tgppRoles[code] = Role.Node;
for (const code of Object.values({ ...TGPP_NEEDED, ...TGPP_NUMBERS })) tgppRoles[code] = KEPT;
tgppRoles[NODE_ID] = Role.Alias;

/** An AVP with any other role is only a copy when it lies inside a group, and counts as text with all that it holds. */
const MEMBER_ROLES = Role.Hop | Role.Node | Role.Alias | Role.Opaque;

export interface NameAvp {
  readonly at: number;
  readonly role: number;
}

/** The message's AVPs that have one of `roles`, in order. A Proxy-Info or a Failed-AVP is not entered. */
export function nameAvpsOf({ buffer, firstAvp, end }: Message, roles: number): NameAvp[] {
  const found: NameAvp[] = [];
  collect(viewOf(buffer).words, firstAvp, end, 0, EVERY_ROLE, roles, found);
  return found;
}

/** The same for one group, whose members are text unless they have one of `roles`. Undefined when it is broken. */
export function nameAvpsIn(buffer: Buffer, group: number, roles: number): NameAvp[] | undefined {
  const [start, end] = [dataStart(buffer, group), dataEnd(buffer, group)];
  const found: NameAvp[] = [];
  return collect(viewOf(buffer).words, start, end, 1, roles, EVERY_ROLE, found) ? found : undefined;
}

const DOT = 0x2e;
const inWord = Uint8Array.from({ length: 256 }, (_, byte) => Number(/[\w-]/.test(String.fromCharCode(byte))));

/** Whether the data has a dot between two letters, as hosts and addresses do. */
export function isDotted(words: DataView, start: number, end: number): boolean {
  for (let at = start + 1; at < end - 1; at++)
    if (words.getUint8(at) === DOT && inWord[words.getUint8(at - 1)] && inWord[words.getUint8(at + 1)]) return true;
  return false;
}

function isPrintable(words: DataView, start: number, end: number): boolean {
  for (let at = start; at < end; at++) if ((words.getUint8(at) - 0x20) >>> 0 > 0x5e) return false;
  return true;
}

/** Data no longer than this may be a number, whatever else it looks like. A group that has a name in it is longer. */
const NUMBER_BYTES = 8;

/**
 * Adds the AVPs with one of `wanted` to `found`, and says whether the data was AVPs from end to end. An AVP whose own role is
 * not among `counted` is tried as a group, which nearly all other data fails at its first word.
 */
function collect(
  words: DataView,
  start: number,
  end: number,
  depth: number,
  counted: number,
  wanted: number,
  found: NameAvp[],
): boolean {
  let at = start;
  // `soundLength` and `vendorIn` are spelled out, so that each word of a header is read once.
  for (let length; at + 8 <= end; at += padded(length)) {
    const flagsAndLength = words.getInt32(at + 4);
    length = flagsAndLength & 0xff_ffff;
    const data = at + (flagsAndLength < 0 ? 12 : 8);
    const next = at + length;
    if (next < data || next > end) return false;
    const code = words.getInt32(at);
    const vendorId = flagsAndLength < 0 ? words.getInt32(at + 8) : 0;
    const role =
      code & -CODES ? 0 : ((vendorId === 0 ? baseRoles[code] : vendorId === TGPP ? tgppRoles[code] : 0) ?? 0);
    if (role === KEPT) continue;
    if (role & counted) {
      if (role & wanted) found.push({ at, role });
      continue;
    }
    if (next - data <= NUMBER_BYTES) {
      if (next - data < 4 || words.getUint8(data) === 0) continue;
    } else if (soundLength(words, data, next) > 0) {
      const before = found.length;
      const members = role === 0 ? counted & MEMBER_ROLES : 0;
      if (depth === MAX_DEPTH) {
        if (wanted & Role.Opaque) found.push({ at, role: Role.Opaque });
        continue;
      }
      if (collect(words, data, next, depth + 1, members, wanted, found)) continue;
      found.length = before;
    }
    if (wanted & Role.Text && isDotted(words, data, next)) found.push({ at, role: Role.Text });
    else if (wanted & Role.Label && isPrintable(words, data, next)) found.push({ at, role: Role.Label });
  }
  return at >= end;
}
