import { avpCode, avpText, avpVendor } from "../wire/avp.ts";
import type { Message } from "../wire/message.ts";
import { hasPseudonymForm } from "./cipher.ts";
import { claimed } from "./claims.ts";
import { nameAvpsOf } from "./name-avps.ts";
import type { Topology } from "./topology.ts";
import { HIDDEN, canonical, domainOf, firstLabelOf, hasLetter, replaceWords, wordsOf } from "./words.ts";

const keyOf = (buffer: Buffer, at: number): string =>
  `${avpCode(buffer, at)} ${avpVendor(buffer, at)} ${avpText(buffer, at)?.toLowerCase()}`;

/** Tells whether an AVP of an answer is one that `request` had, with one of `roles`. */
export function echoesOf(request: Message, roles: number): (buffer: Buffer, at: number) => boolean {
  const sent = new Set(nameAvpsOf(request, roles).map(({ at }) => keyOf(request.buffer, at)));
  return (buffer, at) => sent.has(keyOf(buffer, at));
}

/**
 * Strikes our names from the AVPs of one message whose meaning is not known. They get no pseudonym there, and every name of
 * the same domain is struck alike, since the text may be a partner's guess that our node only repeats.
 */
export class Censor {
  readonly #topology: Topology;
  readonly #turnedBack: ReadonlySet<string>;
  /** The words that stand for a node although no realm says so. */
  readonly #words = new Set<string>();
  readonly #domains = new Set<string>();

  /** `turnedBack` has the names that our node was given in the request that it answers. */
  constructor(message: Message, topology: Topology, turnedBack: readonly string[]) {
    this.#topology = topology;
    this.#turnedBack = new Set(turnedBack.flatMap(wordsOf).filter(hasLetter).map(canonical));
    const sender = canonical(message.originHost ?? "");
    for (const name of [sender, ...this.#turnedBack]) {
      if (topology.isTheirs(name) || topology.isInHomeRealm(name)) continue;
      this.#words.add(name);
      if (name.includes(".") && hasLetter(domainOf(name))) this.#domains.add(domainOf(name));
    }
    // Gateways call themselves by their first label. One with no digit, such as "ims", may mean anything.
    const label = firstLabelOf(sender);
    if (message.isRequest && /\d/.test(label) && hasLetter(label) && !topology.isTheirs(sender)) this.#words.add(label);
  }

  /** `text` without our names. When `isStrict`, it loses every dotted name that is no partner's. */
  strike(text: string, isStrict = false): string {
    return replaceWords(text, (spelled) => {
      const word = claimed(spelled);
      return this.#isSecret(canonical(word), isStrict) ? HIDDEN : word;
    });
  }

  /** For what a partner needs: `text` without the names that were turned back, and otherwise as it is. */
  strikeTurnedBack(text: string): string {
    if (this.#turnedBack.size === 0) return text;
    return replaceWords(text, (word) => (this.#turnedBack.has(canonical(word)) ? HIDDEN : word));
  }

  #isSecret(word: string, isStrict: boolean): boolean {
    const topology = this.#topology;
    if (!hasLetter(word) || topology.isRealm(word)) return false;
    if (this.#words.has(word)) return true;
    if (topology.isTheirs(word) || hasPseudonymForm(word)) return false;
    if (topology.showsHomeName(word)) return true;
    if (!word.includes(".")) return false;
    const domain = domainOf(word);
    if (isStrict || (domain !== word && topology.isUnlistedDomain(domain))) return true;
    return [...this.#domains].some((each) => word.includes(`.${each}`));
  }
}
