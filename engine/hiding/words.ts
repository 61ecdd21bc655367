/** Names as they show in text. */

const WORDS = /[\w.-]+/g;
const PUBLIC_TOP_LABEL = /^(?:[a-z]{2}|com|net|org)$/;

/** Stands where a name was, and tells nothing of it. */
export const HIDDEN = "hidden";

export const isWord = (text: string): boolean => /^[\w.-]+$/.test(text);
export const hasLetter = (text: string): boolean => /[a-z]/i.test(text);
export const wordsOf = (text: string): string[] => text.match(WORDS) ?? [];
export const replaceWords = (text: string, replace: (word: string) => string): string => text.replace(WORDS, replace);

export function withoutFinalDots(name: string): string {
  let end = name.length;
  while (name[end - 1] === ".") end--;
  return end === name.length ? name : name.slice(0, end);
}

/** The form in which names are compared. */
export const canonical = (name: string): string => withoutFinalDots(name.toLowerCase());

export function firstLabelOf(name: string): string {
  const dot = name.indexOf(".");
  return dot === -1 ? name : name.slice(0, dot);
}

/** The widest domain that one owner may have, such as `internal` or `example.com`. `name` is canonical. */
export function domainOf(name: string): string {
  const dot = name.lastIndexOf(".");
  const top = name.slice(dot + 1);
  return dot > 0 && PUBLIC_TOP_LABEL.test(top) ? name.slice(name.lastIndexOf(".", dot - 1) + 1) : top;
}

/** For a text that is to be kept, since a piece of a string keeps the whole of it alive. */
export const copyOf = (text: string): string => Buffer.from(text, "latin1").toString("latin1");
