/** Names as they show in text. */
import { MAX_NAME_LENGTH } from "../../crds/names.ts";

const WORDS = /[\w.-]+/g;
/** Such as `de`, `com` and `co.uk`, in which anyone may have a name. */
const PUBLIC_DOMAIN = /^(?:(?:[a-z]{2,3}\.)?[a-z]{2}|com|net|org)$/;

/** Stands where a name was, and tells nothing of it. */
export const HIDDEN = "hidden";

export const isWord = (text: string): boolean => /^[\w.-]+$/.test(text);
export const isBare = (name: string): boolean => !name.includes(".");
export const hasLetter = (text: string): boolean => /[a-z]/i.test(text);
export const wordsOf = (text: string): string[] => text.match(WORDS) ?? [];
export const replaceWords = (text: string, replace: (word: string, at: number) => string): string =>
  text.replace(WORDS, replace);

export function withoutFinalDots(name: string): string {
  let end = name.length;
  while (name[end - 1] === ".") end--;
  return end === name.length ? name : name.slice(0, end);
}

/** The form in which names are compared. */
export const canonical = (name: string): string => withoutFinalDots(name.toLowerCase());

/** What the names beside a canonical `name` end in, such as `.rack3.internal`. In a public domain, only the name itself. */
export function traceOf(name: string): string {
  const dot = name.indexOf(".");
  const domain = name.slice(dot + 1);
  return dot === -1 || !hasLetter(domain) || PUBLIC_DOMAIN.test(domain) ? name : `.${domain}`;
}

/** Where each `trace` in `word` ends. It counts only as whole labels, though a dash or a number may be joined to it. */
export function endsOf(trace: string, word: string): number[] {
  const ends = [];
  for (let at = -1; trace !== "" && (at = word.indexOf(trace, at + 1)) !== -1;) {
    const before = trace.startsWith(".") ? "" : word.charAt(at - 1);
    if (!hasLetter(before + word.charAt(at + trace.length))) ends.push(at + trace.length);
  }
  return ends;
}

/**
 * A pattern for `host`, whole or cut short after `least` labels or more. The numbers in its first two labels are left open,
 * so that it also fits the twin that takes over from that host. `host` is canonical.
 */
function patternOf(host: string, least: number): string {
  const labels = host.split(".").map((label, index) => (index < 2 ? label.replace(/\d+/g, "\\d{1,16}") : label));
  if (labels.length < least || host.length > MAX_NAME_LENGTH || !/^[\d_-]*[a-z][\w.-]*$/.test(host)) return "(?!)";
  const optional = labels.slice(least).reduceRight((inner, label) => `(?:\\.${label}${inner})?`, "");
  return labels.slice(0, least).join("\\.") + optional;
}

/** Whether `name` is that of `host` or its twin, or their first labels. */
export const isShortFor = (name: string, host: string): boolean => new RegExp(`^${patternOf(host, 1)}$`).test(name);

/** Finds the same inside a word. One label alone, such as `ims` or `pgw1`, may mean anything. */
export const mentionOf = (host: string): RegExp => new RegExp(`(?<![a-z])${patternOf(host, 2)}(?![a-z\\d]|\\.[a-z])`);

/** For a text that is to be kept, since a piece of a string keeps the whole of it alive. */
export const copyOf = (text: string): string => Buffer.from(text, "latin1").toString("latin1");
