/** A Session-Id should start with its maker's host (RFC 6733, 8.8), and must come back to it letter for letter. */
import { NO_STATE_MAINTAINED } from "../wire/answer-grammars.ts";
import type { Message } from "../wire/message.ts";
import { AVP, Application, DIAMETER_URI } from "../wire/protocol.ts";
import { claimed, isClaim } from "./claims.ts";
import type { Topology } from "./topology.ts";
import { firstLabelOf, hasLetter, isWord, replaceWords, wordsOf } from "./words.ts";

/** A shorter first label is in too many words to be looked for. */
const MIN_LABEL_LENGTH = 3;

/**
 * In a session with state, a host with capitals has the pseudonym of its lower case, and its own spelling follows last, after
 * this. Every release writes it so, and a session can therefore outlast an upgrade.
 */
const SPELLING = ";=";

/** Re-Auth, Abort-Session and Sy's Spending-Status-Notification. */
const SERVER_COMMANDS: ReadonlySet<number> = new Set([258, 274, 8388636]);

/** Whether a request belongs to a session that its receiver began. Any other is in a session of its sender's. */
export const isInReceiversSession = ({ commandCode }: Message): boolean => SERVER_COMMANDS.has(commandCode);

/** The first field, which is where the host belongs. */
export function headOf(id: string): string {
  const end = id.indexOf(";");
  return end === -1 ? id : id.slice(0, end);
}

/** In lower case. Some nodes write their URI there, or something of their own in front. */
export function hostIn(head: string): string {
  const host = isWord(head) ? head : wordsOf(DIAMETER_URI.exec(head)?.[2] ?? "").at(-1);
  return host?.toLowerCase() ?? "";
}

/** Tells which words are hidden in the id of a session that our node `owner` began. */
export class OwnSession {
  readonly startsWithHost: boolean;
  readonly #owner: string;
  readonly #topology: Topology;

  constructor(head: string, owner: string, topology: Topology) {
    const host = hostIn(head);
    this.startsWithHost = topology.isOurs(host, owner) || owner.startsWith(`${host}.`);
    this.#owner = owner;
    this.#topology = topology;
  }

  /** `word` is in lower case. */
  hides(word: string, isHead: boolean): boolean {
    const topology = this.#topology;
    if (topology.isOurs(word, this.#owner)) return true;
    if (!hasLetter(word) || topology.isTheirs(word)) return false;
    if (topology.showsHomeName(word)) return true;
    // A request that only passes through keeps the rest.
    if (topology.isTheirs(this.#owner)) return false;
    const label = firstLabelOf(this.#owner);
    if (label.length >= MIN_LABEL_LENGTH && hasLetter(label) && word.includes(label)) return true;
    // An id that does not start with the host follows no rule, so whatever may be a name in it is hidden.
    return !this.startsWithHost && (isHead || word.includes("."));
  }
}

/** The Session-Id of a request as it leaves. */
export function hideSession(id: string, request: Message, topology: Topology, hide: (name: string) => string): string {
  const head = headOf(id);
  const rest = id.slice(head.length);
  const isS6a = request.applicationId === Application.S6a;
  if (isS6a && !hasLetter(rest) && !isClaim(head)) return hide(head) + rest;

  const { originHost = "" } = request;
  const host = hostIn(head);
  const own = isInReceiversSession(request) ? undefined : new OwnSession(head, originHost, topology);
  const hidesHead = !isClaim(host) && (isS6a || (own?.startsWithHost ?? topology.isOurs(host, originHost)));
  const hideWord = (word: string) => {
    const name = word.toLowerCase();
    const isSecret = own?.hides(name, word === head) ?? (hidesHead && topology.isOurs(name, originHost));
    return isSecret && !isClaim(word) ? hide(word) : claimed(word);
  };
  if (!hidesHead) return replaceWords(id, hideWord);

  const isStateless = isS6a || request.unsigned32(AVP.AuthSessionState) === NO_STATE_MAINTAINED;
  if (isStateless || head === head.toLowerCase()) return hide(head) + replaceWords(rest, hideWord);
  return hide(head.toLowerCase()) + replaceWords(rest, hideWord) + SPELLING + hide(head);
}

/** Undoes `hideSession`. `turnBackWord` gives what it does not know back unchanged. */
export function turnBackSession(id: string, turnBackWord: (word: string) => string): string {
  const real = replaceWords(id, turnBackWord);
  const mark = id.lastIndexOf(SPELLING);
  if (mark === -1) return real;
  const [first, last] = [headOf(id), id.slice(mark + SPELLING.length)];
  const [head, spelled] = [turnBackWord(first), turnBackWord(last)];
  const isSpelled = head !== first && spelled !== last && spelled !== head && spelled.toLowerCase() === head;
  return isSpelled && real.startsWith(head)
    ? spelled + real.slice(head.length, -SPELLING.length - spelled.length)
    : real;
}
