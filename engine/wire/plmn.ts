/** PLMNs are written MCC then MNC: five or six digits. */

import { uint24 } from "./avp.ts";
import { ZERO, numberOf } from "./digits.ts";
import { shared } from "./texts.ts";

const FILLER = 0xf;

const SLOT_BITS = 12;
// The networks last met, by their bytes. A string that is used again has its hash already, and compares by address.
const spellings = new Int32Array(1 << SLOT_BITS).fill(-1);
const plmns = Array.from<string | undefined>({ length: 1 << SLOT_BITS });

/** Reads Visited-PLMN-Id: three bytes of nibbles, MCC2 MCC1, MNC3 MCC3, MNC2 MNC1. */
export function decodePlmn(buffer: Buffer, start: number, end: number): string | undefined {
  if (end - start !== 3) return undefined;
  const bytes = uint24(buffer, start);
  const slot = Math.imul(bytes, 0x9e37_79b1) >>> (32 - SLOT_BITS);
  if (spellings[slot] === bytes) return plmns[slot];
  spellings[slot] = bytes;
  return (plmns[slot] = plmnOf(bytes >> 16, (bytes >> 8) & 255, bytes & 255));
}

function plmnOf(a: number, b: number, c: number): string | undefined {
  const mnc3 = b >> 4;
  if (Math.max(a & 15, a >> 4, b & 15, c & 15, c >> 4, mnc3 === FILLER ? 0 : mnc3) > 9) return undefined;
  const plmn = String.fromCharCode(ZERO + (a & 15), ZERO + (a >> 4), ZERO + (b & 15), ZERO + (c & 15), ZERO + (c >> 4));
  return shared(mnc3 === FILLER ? plmn : `${plmn}${mnc3}`);
}

export function encodePlmn(plmn: string): Buffer {
  const [mcc1, mcc2, mcc3, mnc1, mnc2, mnc3 = "f"] = plmn;
  return Buffer.from([mcc2, mcc1, mnc3, mcc3, mnc2, mnc1].join(""), "hex");
}

export const mccOf = (plmn: string): string => plmn.slice(0, 3);

/** For lookups, which need no new string that way. */
export const mccNumberOf = (plmn: string): number => numberOf(plmn, 0, 3);

/** The EPC realm of TS 23.003. */
export const realmOf = (plmn: string): string =>
  `epc.mnc${plmn.slice(3).padStart(3, "0")}.mcc${mccOf(plmn)}.3gppnetwork.org`;
