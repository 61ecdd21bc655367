import { avpCode, avpText, avpVendor } from "../wire/avp.ts";
import type { Message } from "../wire/message.ts";
import { hasPseudonymForm } from "./cipher.ts";
import { claimed } from "./claims.ts";
import { nameAvpsOf } from "./name-avps.ts";
import type { Topology } from "./topology.ts";
import { HIDDEN, canonical, endsOf, hasLetter, mentionOf, replaceWords, traceOf, wordsOf } from "./words.ts";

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
  /** The nodes that this message is known to be from or about. */
  readonly #nodes: readonly string[];
  /** What shows a name of ours although no realm says so. */
  readonly #traces: readonly string[];
  readonly #sender: RegExp | undefined;

  /** `turnedBack` has the names that our node was given in the request that it answers. */
  constructor(message: Message, topology: Topology, turnedBack: readonly string[]) {
    this.#topology = topology;
    const sender = canonical(message.originHost ?? "");
    const names = [sender, ...turnedBack.flatMap(wordsOf).map(canonical)];
    this.#nodes = names.filter((name) => hasLetter(name) && !topology.isTheirs(name));
    const unlisted = this.#nodes.filter((name) => !topology.isInHomeRealm(name)).map(traceOf);
    this.#traces = [...unlisted, ...topology.unlistedTraces].filter((trace) => trace.includes("."));
    this.#sender = topology.isTheirs(sender) ? undefined : mentionOf(sender);
  }

  /** `text` without our names. When `isStrict`, it loses every dotted name that is no partner's. */
  strike(text: string, isStrict = false): string {
    return replaceWords(text, (spelled, at) => {
      const word = claimed(spelled);
      return this.#isSecret(canonical(word), isStrict, text[at - 1] === "@") ? HIDDEN : word;
    });
  }

  #isSecret(word: string, isStrict: boolean, followsAtSign: boolean): boolean {
    const topology = this.#topology;
    if (!hasLetter(word) || hasPseudonymForm(word)) return false;
    if (topology.isRealm(word)) return topology.showsHomeName(word);
    if (this.#nodes.includes(word) || topology.mentions(word, this.#sender)) return true;
    if (isStrict && word.includes(".") && !topology.isTheirs(word)) return true;
    // The domain of an identity, such as `meter17@iot.example.net`, is no node.
    if (followsAtSign && !isStrict) return false;
    const text = topology.withoutTheirs(word);
    return topology.showsHomeName(word) || this.#traces.some((trace) => endsOf(trace, text).length > 0);
  }
}
