/**
 * The same few hosts, realms and networks come in nearly every message and record. Finding one here costs a fraction of
 * decoding or encoding it. A text has one character for each byte.
 */
import { type View, viewOf } from "./view.ts";

const SLOT_BITS = 14;
const SLOTS = 1 << SLOT_BITS;
/** Enough for a pseudonym in a 3GPP realm. */
const MAX_BYTES = 124;
const WORDS_PER_SLOT = 1 + MAX_BYTES / 4;
/** How far from the end of a 3GPP name the words lie that hold its MNC and its MCC. */
const MNC_FROM_END = 27;
const MCC_FROM_END = 20;

/** For each slot, a length and then the bytes as words, of which the last may overlap the one before. */
const spellings = new Int32Array(WORDS_PER_SLOT * SLOTS);
const texts = Array.from({ length: SLOTS }, () => "");
const identities = [...texts];
const encodings = new Map<string, Uint8Array>();
let evictions = 0;

const mixed = (hash: number, word: number): number => Math.imul(hash ^ (hash >>> 15) ^ word, 0x9e37_79b1);

/** Whether the slot has the text that lies from `start` to `end`. */
function holds(slot: number, words: DataView, start: number, end: number): boolean {
  let word = slot * WORDS_PER_SLOT;
  let differs = (spellings[word++] ?? 0) ^ (end - start);
  for (let at = start; at < end - 4; at += 4) differs |= (spellings[word++] ?? 0) ^ words.getInt32(at, true);
  return (differs | ((spellings[word] ?? 0) ^ words.getInt32(end - 4, true))) === 0;
}

/** A text has two slots. The first goes by the few words in which most names differ. */
function slotOf(buffer: Buffer, words: DataView, start: number, end: number): number {
  const is3gpp = end - start >= MNC_FROM_END;
  const second = is3gpp ? start + 4 : end - 4;
  let hash = mixed(end - start, words.getInt32(start, true));
  hash = mixed(hash, words.getInt32(second, true));
  if (is3gpp)
    hash = mixed(mixed(hash, words.getInt32(end - MNC_FROM_END, true)), words.getInt32(end - MCC_FROM_END, true));
  const first = hash >>> (32 - SLOT_BITS);
  return holds(first, words, start, end) ? first : otherSlotOf(first, buffer, words, start, end);
}

/** The second goes by all of them. A text that is in neither takes one. */
function otherSlotOf(first: number, buffer: Buffer, words: DataView, start: number, end: number): number {
  const last = end - 4;
  let hash = mixed(first, words.getInt32(last, true));
  for (let at = start; at < last; at += 4) hash = mixed(hash, words.getInt32(at, true));
  const second = hash >>> (32 - SLOT_BITS);
  if (holds(second, words, start, end)) return second;

  const slot = texts[first] === "" || (texts[second] !== "" && (evictions ^= 1) === 0) ? first : second;
  let word = slot * WORDS_PER_SLOT;
  spellings[word++] = end - start;
  for (let at = start; at < last; at += 4) spellings[word++] = words.getInt32(at, true);
  spellings[word] = words.getInt32(last, true);
  const text = (texts[slot] = buffer.toString("latin1", start, end));
  const identity = text.toLowerCase();
  identities[slot] = identity === text ? text : identity;
  return slot;
}

const isKept = (length: number): boolean => length >= 4 && length <= MAX_BYTES;

/** `words` is a view of `buffer`. */
export const decodeText = (buffer: Buffer, words: DataView, start: number, end: number): string =>
  isKept(end - start) ? (texts[slotOf(buffer, words, start, end)] ?? "") : buffer.toString("latin1", start, end);

/** A host or realm, in lower case. */
export const decodeIdentity = ({ buffer, words }: View, start: number, end: number): string =>
  isKept(end - start)
    ? (identities[slotOf(buffer, words, start, end)] ?? "")
    : buffer.toString("latin1", start, end).toLowerCase();

/** The string that decoding `text` gives for now. Two that are one string are compared by their address alone. */
export function shared(text: string): string {
  const buffer = Buffer.from(text, "latin1");
  const decoded = decodeText(buffer, viewOf(buffer).words, 0, buffer.length);
  return decoded === text ? decoded : text;
}

/** For a text of at most 255 characters. The bytes are shared, and must not be changed. */
export function encodeText(text: string): Uint8Array {
  let bytes = encodings.get(text);
  if (bytes !== undefined) return bytes;
  if (encodings.size === SLOTS) encodings.clear();
  // Not from Buffer's pool, which each would keep alive.
  bytes = new Uint8Array(Buffer.from(text, "latin1"));
  encodings.set(text, bytes);
  return bytes;
}
