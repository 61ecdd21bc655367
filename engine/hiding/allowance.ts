import type { Pseudonym, Pseudonyms } from "./pseudonyms.ts";

/** Different names that one message may have hidden or turned back. Each may cost a run of the cipher. */
export const MAX_NAMES = 32;
/** Pseudonyms that one message may be given. With at most 256 bytes for each, this bounds its growth. */
export const MAX_PLACES = 128;
/** False pseudonyms, after which no more of a message's are tried. Each costs about as much as relaying it. */
export const MAX_WRONG_TRIES = 2;

/**
 * The cipher's work for one message. Nothing is shared between messages, so a partner can use up only its own. Names count
 * whether or not they are remembered, or the count would tell which of them are in use.
 */
export class Allowance {
  /** Most messages have one name, and need no list. */
  #first: string | undefined;
  #others: string[] | undefined;
  readonly #pseudonyms: Pseudonyms;
  #places = 0;
  #wrongTries = 0;

  constructor(pseudonyms: Pseudonyms) {
    this.#pseudonyms = pseudonyms;
  }

  /** Undefined once the allowance is spent. */
  pseudonymOf(name: string, realm: string): Pseudonym | undefined {
    return ++this.#places <= MAX_PLACES && this.#count(name) ? this.#pseudonyms.of(name, realm) : undefined;
  }

  /** What `text` stands for, if it is a pseudonym of ours and the allowance is not spent. `text` is in lower case. */
  nameOf(text: string): string | undefined {
    if (this.#wrongTries >= MAX_WRONG_TRIES || !this.#pseudonyms.isWorthTrying(text) || !this.#count(text))
      return undefined;
    const name = this.#pseudonyms.meaningOf(text)?.name;
    if (name === undefined) this.#wrongTries++;
    return name;
  }

  #count(name: string): boolean {
    if (name === (this.#first ??= name)) return true;
    const others = (this.#others ??= []);
    return others.includes(name) || (others.length < MAX_NAMES - 1 && others.push(name) > 0);
  }
}
