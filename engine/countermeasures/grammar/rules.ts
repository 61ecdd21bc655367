/** The grammar, arranged so that a walk over a message needs no search and no allocation. */
import {
  type GrammarAvp,
  type Member,
  S6A_APPLICATION,
  S6A_AVPS,
  S6A_GRAMMAR,
  wordsOf,
} from "../../../crds/grammar/grammar.ts";
import { S6A_MOST_BYTES } from "../../../crds/grammar/s6a-lengths.ts";
import type { AvpType } from "../../../crds/vocabulary.ts";
import { CommandTable } from "../../wire/command-table.ts";
import { TGPP } from "../../wire/protocol.ts";
import { VALUE_RULES, type ValueRule, address } from "./values.ts";

export const UNKNOWN = 0;
/** No honest message comes near it, and it bounds every recursion. */
export const MAX_GROUP_DEPTH = 16;

export const AVPS = [...S6A_AVPS.values()];

function idsByCode(vendorId: number): Uint16Array {
  const ids = new Uint16Array(Math.max(...AVPS.map(({ code }) => code)) + 1);
  for (const [index, avp] of AVPS.entries()) if (avp.vendorId === vendorId) ids[avp.code] = index + 1;
  return ids;
}

const [IETF_IDS, TGPP_IDS] = [idsByCode(0), idsByCode(TGPP)];

/** A small number for each AVP of the grammar. */
export const idOf = (code: number, vendorId: number): number =>
  code >= IETF_IDS.length ? UNKNOWN : ((vendorId === 0 ? IETF_IDS[code] : vendorId === TGPP ? TGPP_IDS[code] : 0) ?? 0);

export const nameOf = (id: number): string | undefined => AVPS[id - 1]?.name;

const BYTES: Partial<Record<AvpType | (string & {}), number>> = {
  Integer32: 4,
  Unsigned32: 4,
  Enumerated: 4,
  Time: 4,
  Unsigned64: 8,
  "Visited-PLMN-Id": 3,
  "Re-Synchronization-Info": 30,
};

const MOST_BYTES = new Map(
  Object.entries(S6A_MOST_BYTES).flatMap(([bytes, names]) => wordsOf(names).map((name) => [name, Number(bytes)])),
);
/** For a number or a PLMN that is out of its place. */
const MOST_STRAY_BYTES = 32;
/** Beyond any AVP. Infinity would make V8 reckon in doubles. */
const ANY_LENGTH = 2 ** 24;

const mostBytesOf = ({ name, type }: GrammarAvp): number => MOST_BYTES.get(name) ?? MOST_BYTES.get(type) ?? ANY_LENGTH;

/** They say whom a request is about and what it orders, and a stack that searches in depth may find one in any group. */
const DECISIVE = new Set(
  wordsOf(`
    User-Name User-Id Origin-Host Origin-Realm Cancellation-Type AIR-Flags ULR-Flags IDR-Flags DSR-Flags CLR-Flags
    PUR-Flags NOR-Flags Number-Of-Requested-Vectors Subscription-Data Subscriber-Status Operator-Determined-Barring
    Relay-Node-Indicator Monitoring-Type`),
);

/** What holds for an AVP where no rule has a place for it. Newer releases give old AVPs new places, so that is little. */
export interface Stray {
  readonly name: string;
  readonly mostBytes: number;
  readonly isDecisive: boolean;
  readonly isGroup: boolean;
}

/** By `idOf`. */
export const STRAYS: readonly (Stray | undefined)[] = [
  undefined,
  ...AVPS.map((avp) => ({
    name: avp.name,
    mostBytes: (BYTES[avp.name] ?? BYTES[avp.type]) ? MOST_STRAY_BYTES : mostBytesOf(avp),
    isDecisive: DECISIVE.has(avp.name),
    isGroup: avp.type === "Grouped",
  })),
];

/** One member of one rule. No rule holds itself, so a walk can keep its count here. */
export class Slot {
  readonly name: string;
  readonly max: number;
  readonly isRequired: boolean;
  /** 0 when any length will do. */
  readonly bytes: number;
  readonly mostBytes: number;
  readonly inner: Rule | undefined;
  readonly value: ValueRule | undefined;
  /** The walk that met it last, where that first did, and how often. */
  walk = 0;
  firstAt = 0;
  count = 0;

  constructor(member: Member, isInRequest: boolean) {
    const { name, type, min, max, members } = member;
    this.name = name;
    // Some stacks add an inner application id of their own, and each copy is held to the header.
    this.max = name === "Vendor-Specific-Application-Id" ? Infinity : max;
    // Agents remove Destination-Host. What an answer or a group lacks is for its receiver to mind.
    this.isRequired = isInRequest && min > 0 && name !== "Destination-Host";
    this.bytes = BYTES[name] ?? BYTES[type] ?? 0;
    this.mostBytes = mostBytesOf(member);
    this.inner = members && groupOf(members);
    this.value = type === "Address" ? address : VALUE_RULES[name];
  }
}

export interface Rule {
  /** By `idOf`. */
  readonly slots: readonly (Slot | undefined)[];
  readonly required: readonly Slot[];
}

function ruleOf(members: readonly Member[], isRequest: boolean): Rule {
  const slots = Array.from<Slot | undefined>({ length: AVPS.length + 1 });
  for (const member of members) slots[idOf(member.code, member.vendorId)] = new Slot(member, isRequest);
  return { slots, required: slots.flatMap((slot) => (slot?.isRequired ? slot : [])) };
}

const groups = new Map<readonly Member[], Rule>();

function groupOf(members: readonly Member[]): Rule {
  const rule = groups.get(members) ?? ruleOf(members, false);
  groups.set(members, rule);
  return rule;
}

export const REQUEST_RULES = new CommandTable<Rule>();
export const ANSWER_RULES = new CommandTable<Rule>();

for (const { commandCode, isRequest, members } of S6A_GRAMMAR) {
  const command = { applicationId: S6A_APPLICATION, commandCode };
  (isRequest ? REQUEST_RULES : ANSWER_RULES).set(command, ruleOf(members, isRequest));
}
