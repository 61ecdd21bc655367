import { ABSENT, avpData, avpIdentity, avpText, dataEnd, dataStart } from "../wire/avp.ts";
import { encodeAvp } from "../wire/encode.ts";
import type { Message } from "../wire/message.ts";
import { AVP, DIAMETER_URI } from "../wire/protocol.ts";
import { type Edit, rewrite } from "../wire/rewrite.ts";
import { decodeText } from "../wire/texts.ts";
import { viewOf } from "../wire/view.ts";
import { Allowance } from "./allowance.ts";
import { Censor, echoesOf } from "./censor.ts";
import { hasPseudonymForm } from "./cipher.ts";
import { claimed, isClaim } from "./claims.ts";
import { ECHOES, withEchoes } from "./echoes.ts";
import { EVERY_ROLE, type NameAvp, Role, isDotted, nameAvpsIn, nameAvpsOf } from "./name-avps.ts";
import type { Pseudonym, Pseudonyms } from "./pseudonyms.ts";
import { hideSession } from "./session-id.ts";
import type { Topology } from "./topology.ts";
import type { Arrival } from "./turn-back.ts";
import { HIDDEN, canonical, hasLetter, isWord } from "./words.ts";

const TEXTS = Role.Text | Role.Needed;
const UNNAMED: Pseudonym = { text: HIDDEN, name: HIDDEN, bytes: new TextEncoder().encode(HIDDEN) };

/** The data of an AVP as it is spelled. */
export const spellingAt = (buffer: Buffer, at: number): string =>
  decodeText(buffer, viewOf(buffer).words, dataStart(buffer, at), dataEnd(buffer, at));

/** Takes our nodes' names out of one message that is about to leave. */
export class Hider {
  readonly #message: Message;
  readonly #topology: Topology;
  readonly #allowance: Allowance;
  readonly #realm: string;
  readonly #edits: Edit[] = [];
  /** What a Failed-AVP may yet show as the partner sent it. Once each, so that the answer cannot grow by much. */
  #repeatable = Role.DestinationHost | Role.SessionId;
  /** For an answer, the request as the partner sent it, and as it was turned back. */
  #received: Message | undefined;
  #arrival: Arrival | undefined;
  #madeCensor: Censor | undefined;
  #echoes: ReturnType<typeof echoesOf> | undefined;

  constructor(message: Message, topology: Topology, pseudonyms: Pseudonyms) {
    this.#message = message;
    this.#topology = topology;
    this.#allowance = new Allowance(pseudonyms);
    this.#realm = topology.realmFor(message.originRealm);
  }

  /** Our Route-Records give way to one, which stands for `sender`, the peer that the request came from. */
  request(sender: string): Message {
    const routeRecord = encodeAvp(AVP.RouteRecord, this.#pseudonym(sender).bytes);
    for (const avp of nameAvpsOf(this.#message, EVERY_ROLE & ~Role.Needed)) {
      if (avp.role === Role.SessionId) this.#session(avp.at);
      else if (avp.role === Role.ProxyInfo) this.#proxy(avp.at);
      else this.#other(avp);
    }
    return rewrite(this.#message, this.#edits, routeRecord);
  }

  answer(received: Message, arrival: Arrival | undefined): Message {
    this.#received = received;
    this.#arrival = arrival;
    const found = nameAvpsOf(this.#message, arrival?.names.length ? EVERY_ROLE : EVERY_ROLE & ~Role.Needed);
    for (const avp of found) if ((avp.role & ECHOES) === 0) this.#other(avp);
    return withEchoes(this.#message, found, received, this.#edits);
  }

  #other({ at, role }: NameAvp): void {
    if (role === Role.Opaque) return void this.#edits.push({ at });
    if (role === Role.FailedAvp) return this.#failed(at);
    if (role === Role.Needed) return this.#needed(at);
    if (role === Role.Text) return this.#strike(at);
    if (role === Role.RedirectHost) return this.#redirect(at);

    const { buffer } = this.#message;
    const name = avpIdentity(buffer, at) ?? "";
    if (this.#topology.isTheirs(name)) return;
    if (role === Role.RouteRecord) return void this.#edits.push({ at });
    const spelled = spellingAt(buffer, at);
    if (role === Role.OriginHost && at === this.#message.find(AVP.OriginHost)) this.#hide(at, spelled);
    else if (role & (Role.Node | Role.DestinationHost)) this.#node(at, role, spelled);
    // No policy tells a guess outside our realms from a node's own word, so neither may show in what leaves.
    else if (role !== Role.Hop || !this.#topology.isInHomeRealm(claimed(name))) this.#alias(at);
    else this.#hide(at, spelled);
  }

  #hide(at: number, name: string): void {
    this.#edits.push({ at, data: isClaim(name) ? claimed(name) : this.#pseudonym(name).bytes });
  }

  #node(at: number, role: number, spelled: string): void {
    const name = spelled.toLowerCase();
    if (isClaim(spelled)) return this.#hide(at, spelled);
    if (!isWord(name)) return this.#strike(at);
    if (hasPseudonymForm(name)) return;
    const arrival = this.#arrival;
    if (arrival?.names.includes(canonical(name))) return this.#hide(at, spelled);
    if (!this.#topology.isOurs(name, this.#message.originHost))
      return this.#topology.showsHomeName(name) ? this.#strike(at) : undefined;
    // Our nodes address a partner's by the name that it gave itself, which may be a guess.
    if (role === Role.DestinationHost) return void this.#edits.push({ at, data: HIDDEN });
    // A guess that was not marked as a claim can still be known by its place in the request.
    const wouldBeMarked = arrival?.hasClaimsMarked && this.#topology.networkOf(name) === "Home";
    if (wouldBeMarked || !this.#isEcho(at)) this.#hide(at, spelled);
  }

  /** Whatever name the AVP has, it gets the pseudonym of Origin-Host. */
  #alias(at: number): void {
    const { buffer, originHost } = this.#message;
    if (originHost === undefined) this.#edits.push({ at, data: HIDDEN });
    else if (this.#topology.isTheirs(originHost)) this.#strike(at, true);
    else this.#hide(at, spellingAt(buffer, this.#message.find(AVP.OriginHost)));
  }

  #session(at: number): void {
    const id = avpText(this.#message.buffer, at) ?? "";
    const data = hideSession(id, this.#message, this.#topology, (name) => this.#pseudonym(name).text);
    if (data !== id) this.#edits.push({ at, data });
  }

  /** The answer gets the whole of it back from the request, so nothing in it need be turned back. */
  #proxy(group: number): void {
    const { buffer } = this.#message;
    const members = nameAvpsIn(buffer, group, Role.Hop);
    if (members === undefined) return void this.#edits.push({ at: group });
    for (const member of members) {
      const { at, role } = member;
      if (role & TEXTS && this.#isDotted(at)) this.#edits.push({ at, data: HIDDEN });
      else if (role !== Role.Hop) this.#other(member);
      else if (!this.#topology.isTheirs(avpIdentity(buffer, at) ?? "")) this.#hide(at, spellingAt(buffer, at));
    }
  }

  #redirect(at: number): void {
    const [, scheme = "", spelled = "", rest = ""] = DIAMETER_URI.exec(avpText(this.#message.buffer, at) ?? "") ?? [];
    const isTheirs = isClaim(spelled) || this.#topology.isTheirs(spelled.toLowerCase());
    const host = isTheirs ? claimed(spelled) : this.#pseudonym(spelled).text;
    this.#edits.push({ at, data: scheme + host + rest });
  }

  /** A member may be a name that was turned back, a guess or the node's own word, and all three must look alike. */
  #failed(group: number): void {
    const { buffer } = this.#message;
    const members = nameAvpsIn(buffer, group, EVERY_ROLE & ~(TEXTS | Role.ProxyInfo | Role.FailedAvp));
    if (members === undefined)
      return this.#isDotted(group) ? void this.#edits.push({ at: group }) : this.#strike(group);
    const received = this.#received;
    for (const { at, role } of members) {
      if (role === Role.Needed) this.#needed(at);
      else if (role === Role.Text) this.#strike(at, true);
      else if (!this.#topology.isTheirs(avpIdentity(buffer, at) ?? "")) {
        // Any other name keeps only its header (RFC 6733, 7.5).
        const key = role === Role.SessionId ? AVP.SessionId : AVP.DestinationHost;
        const sent = role & this.#repeatable ? (received?.find(key) ?? ABSENT) : ABSENT;
        this.#repeatable &= ~role;
        this.#edits.push({ at, data: received === undefined || sent === ABSENT ? "" : avpData(received.buffer, sent) });
      }
    }
  }

  #needed(at: number): void {
    const { buffer } = this.#message;
    if (!this.#arrival?.names.length || avpIdentity(buffer, at) === this.#realm) return;
    const text = avpText(buffer, at) ?? "";
    const data = this.#censor.strikeTurnedBack(text);
    if (data !== text && !this.#isEcho(at)) this.#edits.push({ at, data });
  }

  #strike(at: number, isStrict = false): void {
    const text = spellingAt(this.#message.buffer, at);
    if (!hasLetter(text)) return;
    const data = this.#censor.strike(text, isStrict);
    if (data !== text) this.#edits.push({ at, data });
  }

  get #censor(): Censor {
    return (this.#madeCensor ??= new Censor(this.#message, this.#topology, this.#arrival?.names ?? []));
  }

  #isEcho(at: number): boolean {
    if (this.#received === undefined) return false;
    return (this.#echoes ??= echoesOf(this.#received, Role.Node | Role.Needed))(this.#message.buffer, at);
  }

  #isDotted(at: number): boolean {
    const { buffer } = this.#message;
    return isDotted(buffer, dataStart(buffer, at), dataEnd(buffer, at));
  }

  #pseudonym(name: string): Pseudonym {
    return this.#allowance.pseudonymOf(name, this.#realm) ?? UNNAMED;
  }
}
