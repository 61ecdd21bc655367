/** A Session-Id should start with its maker's host (RFC 6733, 8.8), and must come back to it letter for letter. */
import type { Message } from "../wire/message.ts";
import { Application, DIAMETER_URI } from "../wire/protocol.ts";
import { claimed, isClaim } from "./claims.ts";
import type { Topology } from "./topology.ts";
import { canonical, isShortFor, isWord, mentionOf, replaceWords, wordsOf } from "./words.ts";

/**
 * Outside S6a, a host with capitals has the pseudonym of its lower case, and its own spelling follows last, after this.
 * Every release writes it so, and a session can therefore outlast an upgrade.
 */
const SPELLING = ";=";

/** A word that is too long for one pseudonym is hidden in pieces, with this between them. */
const JOINT = "~~";
const LONGEST_WORD = 97;
const PIECE_LENGTH = 59;
const PIECES = new RegExp(`.{1,${PIECE_LENGTH}}`, "g");
const JOINED_WORDS = new RegExp(`[\\w.-]+(?:${JOINT}[\\w.-]+)*`, "g");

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

const hasHostForm = (word: string): boolean => word.length <= LONGEST_WORD && /[a-z].*\.[a-z]+\.?$/.test(word);

/**
 * Tells which words are hidden in the id of a session of ours. A partner holds that id for as long as the session lasts, so
 * only names may change in it, and alike whichever node sends it. `sender` counts only for names that the policy cannot know.
 */
export class OwnSession {
  readonly startsWithHost: boolean;
  readonly #sender: string;
  readonly #topology: Topology;
  /** The node that began the session. Undefined for a request that only passes through. */
  readonly #maker: RegExp | undefined;

  constructor(head: string, sender: string, topology: Topology) {
    const host = hostIn(head);
    const isForeign = topology.isTheirs(host) || topology.isTheirs(sender);
    const isNamed = !isForeign && host === head.toLowerCase() && hasHostForm(host) && !topology.isRealm(host);
    const isShort = sender.startsWith(`${host}.`) || (!isForeign && isShortFor(host, canonical(sender)));
    this.startsWithHost = isNamed || isShort || topology.isOurs(host, sender);
    this.#sender = sender;
    this.#topology = topology;
    const maker = isNamed || (topology.isInHomeRealm(host) && !topology.isRealm(host)) ? host : sender;
    this.#maker = topology.isTheirs(maker) ? undefined : mentionOf(canonical(maker));
  }

  /** `word` is in lower case. */
  hides(word: string): boolean {
    const topology = this.#topology;
    if (topology.showsHomeName(word)) return true;
    // Every release hides our 3GPP realms behind a host.
    if (topology.isRealm(word))
      return this.startsWithHost && !word.endsWith(".") && topology.isOurs(word, this.#sender);
    return topology.isOurs(word, this.#sender) || topology.mentions(word, this.#maker);
  }
}

/** The Session-Id of a request as it leaves. */
export function hideSession(id: string, request: Message, topology: Topology, hide: (name: string) => string): string {
  const head = headOf(id);
  const host = hostIn(head);
  const { originHost = "" } = request;
  const isS6a = request.applicationId === Application.S6a;
  const own = isInReceiversSession(request) ? undefined : new OwnSession(head, originHost, topology);
  const hidesHead = !isClaim(host) && (isS6a || (own?.startsWithHost ?? topology.isOurs(host, originHost)));
  const hideWord = (word: string) => {
    const name = word.toLowerCase();
    // Every release gives such a word one pseudonym, however long it is.
    const isHostBehindHost = hidesHead && topology.isOurs(name, originHost);
    if (isClaim(word) || !(own?.hides(name) ?? isHostBehindHost)) return claimed(word);
    if (isHostBehindHost || word.length <= LONGEST_WORD) return hide(word);
    return (word.match(PIECES) ?? []).map(hide).join(JOINT);
  };
  if (!hidesHead) return replaceWords(id, hideWord);

  const rest = replaceWords(id.slice(head.length), hideWord);
  if (isS6a || head === head.toLowerCase()) return hide(head) + rest;
  return hide(head.toLowerCase()) + rest + SPELLING + hide(head);
}

/** Undoes `hideSession`. `choose` is given each word with what it stands for, if anything, and says what takes its place. */
export function turnBackSession(
  id: string,
  nameOf: (word: string) => string | undefined,
  choose = (word: string, name: string | undefined) => name ?? word,
): string {
  const turnBackWord = (word: string) => choose(word, nameOf(word));
  const real = id.replace(JOINED_WORDS, (joined) => {
    const pieces = joined.split(JOINT).map(nameOf);
    const isCut = pieces.length > 1 && pieces.slice(0, -1).every((piece) => piece?.length === PIECE_LENGTH);
    const whole = isCut && pieces.at(-1) !== undefined ? pieces.join("") : "";
    return isWord(whole) ? choose(joined, whole) : replaceWords(joined, turnBackWord);
  });
  const mark = id.lastIndexOf(SPELLING);
  if (mark === -1) return real;
  const [first, last] = [headOf(id), id.slice(mark + SPELLING.length)];
  const [head, spelled] = [turnBackWord(first), turnBackWord(last)];
  const isSpelled = head !== first && spelled !== last && spelled !== head && spelled.toLowerCase() === head;
  return isSpelled && real.startsWith(head)
    ? spelled + real.slice(head.length, -SPELLING.length - spelled.length)
    : real;
}
