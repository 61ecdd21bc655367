import type { Imsi } from "../../wire/imsi.ts";

/** What is counted. Engines exchange keys, so these numbers and the hash below stay as they are. */
export const Counted = {
  Airs: 1,
  Answered: 2,
  UnknownInBlock: 3,
  Unknown: 4,
  Queries: 5,
  SameReset: 6,
  Resets: 7,
  // 8 has been used.
  Refused: 9,
  AllResets: 10,
  Restorations: 11,
  SecondTry: 12,
  ThirdTry: 13,
  Vectors: 14,
  Handovers: 15,
  Attached: 16,
  Asked: 17,
  SpareAirs: 18,
} as const;

function mix(hash: number, word: number): number {
  const mixed = Math.imul(hash ^ word, 0x85eb_ca6b);
  return Math.imul(mixed ^ (mixed >>> 15), 0xc2b2_ae35) ^ (mixed >>> 13);
}

export function hashOf(text: string, hash = 0): number {
  for (let at = 0; at < text.length; at++) hash = mix(hash, text.charCodeAt(at));
  return hash;
}

const MAX_REMEMBERED = 16_384;

/** `hashOf`, for the names that come in most messages. */
export function rememberedHashes(start: number): (name: string) => number {
  const hashes = new Map<string, number>();
  return (name) => {
    let hash = hashes.get(name);
    if (hash !== undefined) return hash;
    if (hashes.size === MAX_REMEMBERED) hashes.clear();
    hashes.set(name, (hash = hashOf(name, start)));
    return hash;
  };
}

/** The length keeps IMSIs apart that differ only in leading zeros. */
export const subscriberOf = (imsi: Imsi): number => imsi.number * 2 + (imsi.length % 2);

/** 52 bits, and never 0. `sender` is a `hashOf`, and `subject` any whole number. */
export function keyOf(counted: number, sender: number, subject = 0): number {
  const [low, high] = [subject | 0, (subject / 2 ** 32) | 0];
  const first = mix(mix(mix(counted, sender), low), high);
  const second = mix(mix(mix(~sender, high), counted), low);
  return (first >>> 0) * 2 ** 20 + (second >>> 12) + 1;
}
