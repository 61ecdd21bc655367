/** Finds the AVPs that can hold the name of a Diameter node, at any depth and with no dictionary of groups. */
import { dataEnd, dataStart, padded, soundLength, vendorIn } from "../wire/avp.ts";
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
  /** What a partner needs as it is, though it may look like a name of ours. */
  Needed: 2048,
  /** Any other AVP whose data may spell a name. */
  Text: 4096,
} as const;

export const EVERY_ROLE = Object.values(Role).reduce<number>((all, role) => all | role, 0);

/** Twice what any application needs. A group that lies deeper is opaque. */
const MAX_DEPTH = 16;

const BASE: Readonly<Record<number, number>> = {
  1: Role.Needed, // User-Name
  30: Role.Needed, // Called-Station-Id
  32: Role.Alias, // NAS-Identifier
  263: Role.SessionId,
  264: Role.OriginHost,
  279: Role.FailedAvp,
  280: Role.Hop, // Proxy-Host
  281: Role.Opaque, // Error-Message
  282: Role.RouteRecord,
  283: Role.Needed, // Destination-Realm
  284: Role.ProxyInfo,
  292: Role.RedirectHost,
  293: Role.DestinationHost,
  294: Role.Hop, // Error-Reporting-Host
  296: Role.Needed, // Origin-Realm
  435: Role.Needed, // Redirect-Server-Address
  443: Role.Needed, // Subscription-Id
  462: Role.Needed, // EAP-Payload
  486: Role.Needed, // MIP6-Agent-Info, whose PGW a visited MME must find in the DNS
  493: Role.Needed, // Service-Selection
  620: Role.Needed, // Redirect-Realm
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
  "Visited-Network-Identifier": 600,
  "Public-Identity": 601,
  "Server-Name": 602,
  "Cx User-Data": 606,
  "Sh User-Data": 702,
  "TDF-Destination-Realm": 1090,
  "Authentication-Info": 1413,
  "APN-OI-Replacement": 1427,
  "SCEF-Realm": 1684,
  "MME-Realm": 2408,
  "SGSN-Realm": 2410,
  "IP-SM-GW-Realm": 3112,
  "SM-RP-UI": 3301,
  "SMSF-3GPP-Realm": 3342,
  "SMSF-Non-3GPP-Realm": 3343,
  "Non-IP-Data": 4315,
};

const NODE_ID = 2064;
const CODES = 8192;
const baseRoles = Uint16Array.from({ length: CODES }, (_, code) => BASE[code] ?? 0);
const tgppRoles = new Uint16Array(CODES);
for (const code of Object.values(TGPP_NODES)) tgppRoles[code] = Role.Node;
for (const code of Object.values(TGPP_NEEDED)) tgppRoles[code] = Role.Needed;
tgppRoles[NODE_ID] = Role.Alias;

const roleOf = (code: number, vendorId: number): number =>
  code >= CODES ? 0 : ((vendorId === 0 ? baseRoles[code] : vendorId === TGPP ? tgppRoles[code] : 0) ?? 0);

/** An AVP with any other role is only a copy when it lies inside a group, and counts as text with all that it holds. */
const MEMBER_ROLES = Role.Hop | Role.Node | Role.Alias | Role.Opaque;

export interface NameAvp {
  readonly at: number;
  readonly role: number;
}

/** The message's AVPs that have one of `roles`, in order. A Proxy-Info or a Failed-AVP is not entered. */
export function nameAvpsOf({ buffer, firstAvp, end }: Message, roles: number): NameAvp[] {
  const walk = new Walk(buffer, roles);
  walk.avps(firstAvp, end, 0, EVERY_ROLE & ~Role.Needed, Role.Text);
  return walk.found;
}

/** The same for one group, whose members are text unless they have one of `roles`. Undefined when it is broken. */
export function nameAvpsIn(buffer: Buffer, group: number, roles: number): NameAvp[] | undefined {
  const [start, end] = [dataStart(buffer, group), dataEnd(buffer, group)];
  if (!isGroup(viewOf(buffer).words, start, end)) return undefined;
  const walk = new Walk(buffer, EVERY_ROLE);
  walk.avps(start, end, 1, roles, Role.Text);
  return walk.found;
}

/** Whether the data is AVPs from end to end. Nearly all other data fails at its first word. */
function isGroup(words: DataView, start: number, end: number): boolean {
  let at = start;
  for (let length; (length = soundLength(words, at, end)) > 0;) at += padded(length);
  return at >= end;
}

const DOT = 0x2e;
const inWord = Uint8Array.from({ length: 256 }, (_, byte) => Number(/[\w-]/.test(String.fromCharCode(byte))));

/** Whether the data has a dot between two letters, as hosts and addresses do. */
export function isDotted(buffer: Buffer, start: number, end: number): boolean {
  for (let at = start + 1; at < end - 1; at++)
    if (buffer[at] === DOT && inWord[buffer[at - 1] ?? 0] && inWord[buffer[at + 1] ?? 0]) return true;
  return false;
}

function isPrintable(buffer: Buffer, start: number, end: number): boolean {
  for (let at = start; at < end; at++) if (((buffer[at] ?? 0) - 0x20) >>> 0 > 0x5e) return false;
  return true;
}

class Walk {
  readonly found: NameAvp[] = [];
  readonly #buffer: Buffer;
  readonly #words: DataView;
  readonly #roles: number;

  constructor(buffer: Buffer, roles: number) {
    this.#buffer = buffer;
    this.#words = viewOf(buffer).words;
    this.#roles = roles;
  }

  /** `usual` is the role of an AVP whose own is not among `counted`. */
  avps(start: number, end: number, depth: number, counted: number, usual: number): void {
    const words = this.#words;
    for (let at = start, length; (length = soundLength(words, at, end)) > 0; at += padded(length)) {
      const own = roleOf(words.getUint32(at), vendorIn(words, at));
      if (own & counted) {
        if (own & this.#roles) this.found.push({ at, role: own });
        continue;
      }
      const role = own === Role.Needed ? own : usual;
      if (role === Role.Needed && (this.#roles & role) === 0) continue;
      const data = at + (words.getInt32(at + 4) < 0 ? 12 : 8);
      const next = at + length;
      if (next - data === 4 && words.getUint8(data) === 0) continue; // most AVPs are small numbers
      if (data === next || !isGroup(words, data, next)) {
        if (role & this.#roles && this.#maySpellName(data, next, role)) this.found.push({ at, role });
      } else if (depth < MAX_DEPTH) this.avps(data, next, depth + 1, own === 0 ? counted & MEMBER_ROLES : 0, role);
      else if (this.#roles & Role.Opaque) this.found.push({ at, role: Role.Opaque });
    }
  }

  #maySpellName(start: number, end: number, role: number): boolean {
    return isDotted(this.#buffer, start, end) || (role === Role.Text && isPrintable(this.#buffer, start, end));
  }
}
