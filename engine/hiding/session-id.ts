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

/** The Session-Id of a request as it leaves. */
export function hideSession(id: string, request: Message, topology: Topology, hide: (name: string) => string): string {
  const { originHost = "" } = request;
  const isS6a = request.applicationId === Application.S6a;
  const isOurSession = !isInReceiversSession(request);
  const head = headOf(id);
  const host = hostIn(head);
  const startsWithUs =
    !isClaim(host) &&
    (isS6a || topology.isOurs(host, originHost) || (isOurSession && originHost.startsWith(`${host}.`)));

  function isSecret(word: string, isHead: boolean): boolean {
    if (topology.isOurs(word, originHost)) return isOurSession || startsWithUs;
    if (!isOurSession || !hasLetter(word) || topology.isTheirs(word)) return false;
    if (topology.showsHomeName(word)) return true;
    if (topology.isTheirs(originHost)) return false;
    const label = firstLabelOf(originHost);
    if (label.length >= MIN_LABEL_LENGTH && hasLetter(label) && word.includes(label)) return true;
    // An id that does not start with the host follows no rule, so whatever may be a name in it is hidden.
    return !startsWithUs && (isHead || word.includes("."));
  }
  const hideWord = (word: string) =>
    !isClaim(word) && isSecret(word.toLowerCase(), word === head) ? hide(word) : claimed(word);
  if (!startsWithUs) return replaceWords(id, hideWord);

  const rest = id.slice(head.length);
  const hiddenRest = /[a-z.]/i.test(rest) ? replaceWords(rest, hideWord) : rest;
  const isStateless = isS6a || request.unsigned32(AVP.AuthSessionState) === NO_STATE_MAINTAINED;
  if (isStateless || head === head.toLowerCase()) return hide(head) + hiddenRest;
  return hide(head.toLowerCase()) + hiddenRest + SPELLING + hide(head);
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
