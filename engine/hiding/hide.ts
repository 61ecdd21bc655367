import { ABSENT, avpData, avpIdentity, avpText, dataEnd, dataStart } from "../wire/avp.ts";
import type { Message } from "../wire/message.ts";
import { AVP, Application, DIAMETER_URI } from "../wire/protocol.ts";
import { type Edit, rewrite } from "../wire/rewrite.ts";
import { decodeText } from "../wire/texts.ts";
import { viewOf } from "../wire/view.ts";
import { Allowance } from "./allowance.ts";
import { Censor, echoesOf } from "./censor.ts";
import { hasPseudonymForm } from "./cipher.ts";
import { claimed, isClaim } from "./claims.ts";
import { ECHOES, withEchoes } from "./echoes.ts";
import { EVERY_ROLE, type NameAvp, Role, isDotted, nameAvpsIn, nameAvpsOf } from "./name-avps.ts";
import { type Pseudonym, type Pseudonyms, asPseudonym } from "./pseudonyms.ts";
import { hideSession } from "./session-id.ts";
import type { Topology } from "./topology.ts";
import type { Arrival } from "./turn-back.ts";
import { HIDDEN, canonical, hasLetter, isBare, isWord } from "./words.ts";

const TEXTS = Role.Text | Role.Label;
const UNNAMED = asPseudonym(HIDDEN, HIDDEN);
const SEMICOLON = 0x3b;

/** The data of an AVP as it is spelled. */
export const spellingAt = (buffer: Buffer, at: number): string =>
  decodeText(buffer, viewOf(buffer).words, dataStart(buffer, at), dataEnd(buffer, at));

/** Takes our nodes' names out of one message that is about to leave. */
export class Hider {
  readonly #message: Message;
  readonly #topology: Topology;
  readonly #allowance: Allowance;
  readonly #realm: string;
  readonly #originAt: number;
  /** Origin-Host, as it is spelled. */
  readonly #origin: string;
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
    const at = (this.#originAt = message.find(AVP.OriginHost));
    this.#origin = at === ABSENT ? "" : spellingAt(message.buffer, at);
  }

  /** Our Route-Records give way to one, which stands for `sender`, the peer that the request came from. */
  request(sender: string): Message {
    const { routeRecord } = this.#pseudonym(sender);
    for (const avp of this.#nameAvps()) {
      if (avp.role === Role.SessionId) this.#session(avp.at);
      else if (avp.role === Role.ProxyInfo) this.#proxy(avp.at);
      else this.#other(avp);
    }
    return rewrite(this.#message, this.#edits, routeRecord);
  }

  answer(received: Message, arrival: Arrival | undefined): Message {
    this.#received = received;
    this.#arrival = arrival;
    const found = this.#nameAvps();
    for (const avp of found) if ((avp.role & ECHOES) === 0) this.#other(avp);
    return withEchoes(this.#message, found, received, this.#edits);
  }

  /** Text with no dot is read only where a name is known to have none. */
  #nameAvps(): NameAvp[] {
    const hasBareName = this.#topology.hasBareHost || isBare(this.#origin) || this.#arrival?.names.some(isBare);
    return nameAvpsOf(this.#message, hasBareName ? EVERY_ROLE : EVERY_ROLE & ~Role.Label);
  }

  #other({ at, role }: NameAvp): void {
    if (at === this.#originAt) return this.#topology.isTheirs(this.#origin) ? undefined : this.#hide(at, this.#origin);
    if (role === Role.Opaque) return void this.#edits.push({ at });
    if (role === Role.FailedAvp) return this.#failed(at);
    if (role & TEXTS) return this.#strike(at);
    if (role === Role.RedirectHost) return this.#redirect(at);

    const { buffer } = this.#message;
    const name = avpIdentity(buffer, at) ?? "";
    if (this.#topology.isTheirs(name)) return;
    if (role === Role.RouteRecord) return void this.#edits.push({ at });
    const spelled = spellingAt(buffer, at);
    if (role & (Role.Node | Role.DestinationHost)) this.#node(at, role, spelled);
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
    if (this.#originAt === ABSENT) this.#edits.push({ at, data: HIDDEN });
    else if (this.#topology.isTheirs(this.#origin)) this.#strike(at, true);
    else this.#hide(at, this.#origin);
  }

  #session(at: number): void {
    const plain = this.#plainSession(at);
    if (plain !== undefined) return void this.#edits.push({ at, data: plain });
    const id = avpText(this.#message.buffer, at) ?? "";
    const data = hideSession(id, this.#message, this.#topology, (name) => this.#pseudonym(name).exact);
    if (data !== id) this.#edits.push({ at, data });
  }

  /** Nearly every id is a host with no other name behind it, and can be hidden without being decoded. */
  #plainSession(at: number): Uint8Array | undefined {
    const { buffer } = this.#message;
    const { words } = viewOf(buffer);
    const start = dataStart(buffer, at);
    const end = dataEnd(buffer, at);
    let rest = start;
    while (rest < end && words.getUint8(rest) !== SEMICOLON) rest++;
    const host = decodeText(buffer, words, start, rest);
    if (isDotted(words, rest, end) || isBare(host) || isClaim(host)) return undefined;
    const isS6a = this.#message.applicationId === Application.S6a;
    if (!isS6a && (host !== canonical(host) || this.#topology.networkOf(host) !== "Home")) return undefined;
    const { bytes } = this.#pseudonym(host);
    const data = Buffer.allocUnsafe(bytes.length + end - rest);
    data.set(bytes);
    for (let to = bytes.length; rest < end;) data[to++] = words.getUint8(rest++);
    return data;
  }

  /** The answer gets the whole of it back from the request, so nothing in it need be turned back. */
  #proxy(group: number): void {
    const { buffer } = this.#message;
    const members = nameAvpsIn(buffer, group, Role.Hop);
    if (members === undefined) return void this.#edits.push({ at: group });
    for (const member of members) {
      const { at, role } = member;
      if (role === Role.Text) this.#edits.push({ at, data: HIDDEN });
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
    const members = nameAvpsIn(buffer, group, EVERY_ROLE & ~(Role.ProxyInfo | Role.FailedAvp));
    if (members === undefined)
      return this.#isDotted(group) ? void this.#edits.push({ at: group }) : this.#strike(group);
    const received = this.#received;
    for (const { at, role } of members) {
      if (role & TEXTS) this.#strike(at, true);
      else if (!this.#topology.isTheirs(avpIdentity(buffer, at) ?? "")) {
        // Any other name keeps only its header (RFC 6733, 7.5).
        const key = role === Role.SessionId ? AVP.SessionId : AVP.DestinationHost;
        const sent = role & this.#repeatable ? (received?.find(key) ?? ABSENT) : ABSENT;
        this.#repeatable &= ~role;
        this.#edits.push({ at, data: received === undefined || sent === ABSENT ? "" : avpData(received.buffer, sent) });
      }
    }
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
    return (this.#echoes ??= echoesOf(this.#received, Role.Node))(this.#message.buffer, at);
  }

  #isDotted(at: number): boolean {
    const { buffer } = this.#message;
    return isDotted(viewOf(buffer).words, dataStart(buffer, at), dataEnd(buffer, at));
  }

  #pseudonym(name: string): Pseudonym {
    return this.#allowance.pseudonymOf(name, this.#realm) ?? UNNAMED;
  }
}
