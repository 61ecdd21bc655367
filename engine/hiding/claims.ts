/**
 * A name of ours that a partner sends in the clear is a guess. If it reached our nodes as it is, nothing could tell their
 * repeating it from their own word, and hiding it would hand the partner its pseudonym to compare. So a guess comes in under
 * a first label that no node has, and loses that label when it leaves, through whichever engine and however much later.
 */
import { isWord } from "./words.ts";

const LABEL = "x-claimed.";

export const asClaim = (name: string): string => LABEL + name;

/** Only a whole word is one, since a node may repeat a claim beside a name that was turned back. */
export const isClaim = (text: string): boolean => text[0] === "x" && text.startsWith(LABEL) && isWord(text);

/** What the partner wrote, if this is a claim, and else the text itself. */
export const claimed = (text: string): string => (isClaim(text) ? text.slice(LABEL.length) : text);
