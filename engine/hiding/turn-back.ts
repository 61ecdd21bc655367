import { avpIdentity, avpText, dataStart, findMember } from "../wire/avp.ts";
import type { Message } from "../wire/message.ts";
import { AVP } from "../wire/protocol.ts";
import { type Edit, rewrite } from "../wire/rewrite.ts";
import { Allowance } from "./allowance.ts";
import { hasPseudonymForm, mayBePseudonym } from "./cipher.ts";
import { asClaim, isClaim } from "./claims.ts";
import { ECHOES, withEchoes } from "./echoes.ts";
import { type NameAvp, Role, nameAvpsOf } from "./name-avps.ts";
import type { Pseudonyms } from "./pseudonyms.ts";
import { OwnSession, headOf, hostIn, isInReceiversSession, turnBackSession } from "./session-id.ts";
import type { Topology } from "./topology.ts";
import { canonical, isWord, replaceWords, withoutFinalDots, wordsOf } from "./words.ts";

/** What a site does with the real names that a sender uses. They are `Known` to one that nothing is hidden from. */
export type RealNames = "Known" | "Route" | "Refuse";

const IN_ANSWERS = Role.Node | Role.DestinationHost;
const IN_REQUESTS = Role.Node | Role.Hop | Role.RouteRecord | Role.SessionId | Role.RedirectHost;

/** A request from abroad once it has been turned back, with what must be known to hide its answer. */
export interface Arrival {
  readonly real: Message;
  /** The names that were turned back, in their canonical form. */
  readonly names: readonly string[];
  /** Whether the guesses in it were made claims. */
  readonly hasClaimsMarked: boolean;
}

/**
 * Puts our nodes' real names back into one message from abroad.
 *
 * A node may keep a name and repeat it at any time, through any engine. So a pseudonym is turned back only where that is
 * needed to reach the node or its session, or when the policy alone says that the name is ours, and will hide it again.
 */
export class Restorer {
  /** The real names that its receiver is given or has, in their canonical form. */
  readonly #names: string[] = [];
  readonly #message: Message;
  readonly #topology: Topology;
  readonly #pseudonyms: Pseudonyms;
  readonly #realNames: RealNames;
  readonly #edits: Edit[] = [];
  #allowance: Allowance | undefined;
  #senderNamesItself: boolean | undefined;

  constructor(message: Message, topology: Topology, pseudonyms: Pseudonyms, realNames: RealNames) {
    this.#message = message;
    this.#topology = topology;
    this.#pseudonyms = pseudonyms;
    this.#realNames = realNames;
  }

  /** Its Origin-Host is never turned back: a pseudonym lets a partner speak to a node of ours, and never as one. */
  request(): Arrival {
    const message = this.#message;
    const found = nameAvpsOf(message, IN_REQUESTS | this.#guessedSender);
    const receiver = this.#destination();
    for (const { at, role } of found) {
      if (role === Role.SessionId) this.#session(at, receiver);
      else if (role === Role.Node) this.#node(at, undefined);
      // It means nothing in a request, and a node that repeated it would have it hidden.
      else if (role === Role.RedirectHost && this.#realNames !== "Known") this.#edits.push({ at });
    }
    const names = this.#names;
    if (this.#realNames === "Known") return { real: rewrite(message, this.#edits), names, hasClaimsMarked: false };

    // Where real names are routed, a request with no pseudonym may be from before hiding, and is taken at its word.
    const hasClaimsMarked = this.#realNames === "Refuse" || names.length > 0;
    // Routing passes over a peer that a Route-Record names, and a node that finds itself there answers 3005.
    let roles = Role.RouteRecord | (hasClaimsMarked ? Role.Node | Role.Hop : 0);
    // Our own other sites may send through a carrier too.
    if (this.#realNames === "Refuse" && !this.#topology.isHomeRealm(message.originRealm)) roles |= Role.OriginHost;
    this.#markClaims(found, roles);
    return { real: rewrite(message, this.#edits), names, hasClaimsMarked };
  }

  /** `request` is as it was before it was hidden. */
  answer(request: Message): Message {
    const found = nameAvpsOf(this.#message, IN_ANSWERS | Role.Hop | ECHOES | this.#guessedSender);
    for (const { at, role } of found) if (role & IN_ANSWERS) this.#node(at, request);
    if (this.#realNames === "Refuse") {
      this.#note(request.originHost ?? "");
      const isFromOurSite = this.#topology.isHomeRealm(request.destinationRealm);
      this.#markClaims(found, IN_ANSWERS | Role.Hop | (isFromOurSite ? 0 : Role.OriginHost));
    }
    return withEchoes(this.#message, found, request, this.#edits);
  }

  /** Gives any name that it turns back, in lower case. It is outside the allowance, so that nothing else can put its node out of reach. */
  #destination(): string | undefined {
    const { destinationHost } = this.#message;
    const name = destinationHost === undefined ? undefined : this.#pseudonyms.meaningOf(destinationHost)?.name;
    if (name === undefined) return undefined;
    this.#edits.push({ at: this.#message.find(AVP.DestinationHost), data: this.#note(name) });
    return name.toLowerCase();
  }

  #node(at: number, request: Message | undefined): void {
    const { buffer } = this.#message;
    if (!mayBePseudonym(buffer, dataStart(buffer, at))) return;
    const name = this.#nameOf(avpIdentity(buffer, at) ?? "");
    if (name === undefined) return;
    const isSender = name.toLowerCase() === request?.originHost && this.#namesItself(request);
    if (isSender || this.#isHome(name.toLowerCase())) this.#edits.push({ at, data: this.#note(name) });
  }

  /** A node gets back the name that it gave in its own request, wherever that lies. */
  #namesItself(request: Message): boolean {
    return (this.#senderNamesItself ??= nameAvpsOf(request, Role.Node).some(
      ({ at }) => avpIdentity(request.buffer, at) === request.originHost,
    ));
  }

  #session(at: number, receiver: string | undefined): void {
    const { buffer } = this.#message;
    const isOurs = isInReceiversSession(this.#message);
    const marksClaims = this.#realNames === "Refuse";
    if (!isOurs && !marksClaims && !mayBePseudonym(buffer, dataStart(buffer, at))) return;
    const id = avpText(buffer, at) ?? "";
    const head = headOf(id);
    if (!isOurs && !id.includes(".", head.length) && this.#topology.isTheirs(head) && !isClaim(head)) return;

    const nameOf = (word: string) => this.#nameOf(word.toLowerCase());
    const realHead = replaceWords(head, (word) => nameOf(word) ?? word).toLowerCase();
    // An id that is addressed to no pseudonym is taken to be that of the first node in it.
    const maker = receiver ?? hostIn(wordsOf(id).map(nameOf).find(Boolean) ?? "");
    const own = isOurs ? new OwnSession(realHead, maker, this.#topology) : undefined;
    // In a session of the partner's, names are hidden again only if the id starts with one of ours.
    const opensHead = own?.startsWithHost ?? (nameOf(head) !== undefined && this.#isHome(hostIn(realHead)));
    const isHiddenAgain = (name: string) =>
      (opensHead && name === realHead) || (own?.hides(name) ?? (opensHead && this.#isHome(hostIn(name))));
    const data = turnBackSession(id, nameOf, (word, name) => {
      if (name !== undefined && isHiddenAgain(name.toLowerCase())) return this.#note(name);
      return marksClaims && this.#isGuess(word.toLowerCase()) ? asClaim(word) : word;
    });
    if (data !== id) this.#edits.push({ at, data });
  }

  #markClaims(found: readonly NameAvp[], roles: number): void {
    const { buffer } = this.#message;
    for (const { at, role } of found) {
      const name = role & roles ? avpIdentity(buffer, at) : undefined;
      if (name !== undefined && this.#isGuess(name) && !hasPseudonymForm(name))
        this.#edits.push({ at, data: asClaim(avpText(buffer, at) ?? "") });
    }
  }

  /** Whether the name would be hidden if our node repeated it. A claim that a partner wrote is marked once more. */
  #isGuess(name: string): boolean {
    if (this.#topology.isTheirs(name)) return isClaim(name);
    return (
      (isClaim(name) ||
        this.#isHome(name) ||
        this.#topology.showsHomeName(name) ||
        this.#names.includes(withoutFinalDots(name))) &&
      isWord(name)
    );
  }

  /** Origin-Host matters only where it may be a guess. */
  get #guessedSender(): number {
    return this.#realNames === "Refuse" ? Role.OriginHost : 0;
  }

  #nameOf(text: string): string | undefined {
    return (this.#allowance ??= new Allowance(this.#pseudonyms)).nameOf(text);
  }

  #isHome(name: string): boolean {
    return this.#topology.networkOf(name) === "Home";
  }

  #note(name: string): string {
    const noted = canonical(name);
    if (!this.#names.includes(noted)) this.#names.push(noted);
    return name;
  }
}

const IN_CAPTURES = IN_ANSWERS | Role.Hop | Role.OriginHost | Role.RouteRecord | ECHOES;

/** A message of either direction, in a capture of the outer side. */
export function turnBackCaptured(message: Message, pseudonyms: Pseudonyms): Message {
  if (message.defect !== undefined) return message;
  const { buffer } = message;
  const nameOf = (word: string) => pseudonyms.meaningOf(word.toLowerCase())?.name;
  const edits = nameAvpsOf(message, IN_CAPTURES).flatMap((avp) => {
    const at = avp.role === Role.ProxyInfo ? findMember(buffer, avp.at, AVP.ProxyHost) : avp.at;
    const text = avpText(buffer, at) ?? "";
    const data = avp.role === Role.SessionId ? turnBackSession(text, nameOf) : (nameOf(text) ?? text);
    return data === text ? [] : { at, data };
  });
  return rewrite(message, edits);
}
