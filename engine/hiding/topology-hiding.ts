import type { Inspection } from "../inspection/inspection.ts";
import type { Networks, Partner, PeerFilter } from "../inspection/networks.ts";
import type { Snapshot } from "../snapshot/schema.ts";
import { ABSENT, avpIdentity, dataStart } from "../wire/avp.ts";
import { Identity, type Message } from "../wire/message.ts";
import { AVP } from "../wire/protocol.ts";
import { Allowance } from "./allowance.ts";
import { hasPseudonymForm, mayBePseudonym } from "./cipher.ts";
import { ECHOES, withEchoes } from "./echoes.ts";
import { Hider, spellingAt } from "./hide.ts";
import { nameAvpsOf } from "./name-avps.ts";
import type { Pseudonyms } from "./pseudonyms.ts";
import { namingOf, ownUpdateBefore } from "./renaming.ts";
import { Topology } from "./topology.ts";
import { type Arrival, type RealNames, Restorer } from "./turn-back.ts";

const REAL_NAMES = "";

/** Topology hiding under one policy. While it is off, pseudonyms that partners still hold are turned back. */
export class TopologyHiding {
  readonly #pseudonyms: Pseudonyms;
  readonly #networks: Networks;
  readonly #topology: Topology;
  readonly #isSetUp: boolean;
  readonly #isEnabled: boolean;
  readonly #realNames: RealNames;
  readonly #peers: PeerFilter;
  readonly #spared: ReadonlySet<string>;

  constructor(snapshot: Snapshot, networks: Networks, pseudonyms: Pseudonyms) {
    const settings = snapshot.site.topologyHiding;
    this.#pseudonyms = pseudonyms;
    this.#networks = networks;
    this.#topology = new Topology(snapshot, networks);
    this.#isSetUp = settings !== undefined;
    this.#isEnabled = settings?.enabled ?? false;
    this.#realNames = settings?.realNames ?? "Route";
    this.#peers = networks.peersIn(settings?.peerSet);
    this.#spared = new Set(settings?.exemptRealmLists);
  }

  /** Whether a request from abroad has left through an engine of ours before. */
  hasLooped(request: Message): boolean {
    if (!this.#isEnabled) return false;
    const { buffer } = request;
    const topology = this.#topology;
    // One that left under real names cannot be left to the core, which is not shown its own names in a Route-Record.
    const isOutbound =
      topology.isHomeRealm(request.originRealm) && this.#networks.networkOf(request.destinationRealm) === "Foreign";
    let allowance: Allowance | undefined;
    for (let at = request.find(AVP.RouteRecord); at !== ABSENT; at = request.find(AVP.RouteRecord, at)) {
      if (mayBePseudonym(buffer, dataStart(buffer, at))) {
        const name = (allowance ??= new Allowance(this.#pseudonyms)).nameOf(avpIdentity(buffer, at) ?? "");
        // Another network that shares the key is no loop.
        if (name !== undefined && topology.networkOf(name.toLowerCase()) === "Home") return true;
      } else if (isOutbound && topology.isInHomeRealm(avpIdentity(buffer, at) ?? "")) return true;
    }
    return false;
  }

  /** A request from `peer` with our nodes' real names. Undefined when hiding has nothing to do with it. */
  turnBackRequest(request: Message, peer: string): Arrival | undefined {
    const { destinationHost } = request;
    if (!this.#isEnabled && (destinationHost === undefined || !hasPseudonymForm(destinationHost))) return undefined;
    const isHidden = this.#hides(peer, this.#networks.partnerOf(request.originRealm, peer));
    return new Restorer(request, this.#topology, this.#pseudonyms, isHidden ? this.#realNames : "Known").request();
  }

  /** Counts the Destination-Host of a request that `peer` sent, and says whether it may be routed. */
  admits(request: Message, peer: string): boolean {
    const { destinationHost: host } = request;
    if (host === undefined) return true;
    const { destinations } = this.#pseudonyms.tally;
    if (!this.#isEnabled && !hasPseudonymForm(host)) return true;
    const meaning = this.#pseudonyms.meaningOf(host);
    if (meaning !== undefined) {
      destinations[meaning.key === 0 ? "pseudonym" : "oldKey"]++;
      if ((request.doubled & Identity.DestinationHost) === 0) return true;
    }
    if (!this.#hides(peer, this.#networks.partnerOf(request.originRealm, peer))) return true;
    if (meaning === undefined) destinations[hasPseudonymForm(host) ? "unknown" : "realName"]++;
    return this.#realNames !== "Refuse";
  }

  /** How our nodes are named in a request that is about to leave. Undefined at a site that has never hidden them. */
  namingIn({ message, peer, partner }: Inspection): string | undefined {
    if (!this.#isSetUp) return undefined;
    if (!this.#hides(peer, partner)) return REAL_NAMES;
    const at = message.find(AVP.OriginHost);
    const spelled = at === ABSENT ? "" : spellingAt(message.buffer, at);
    const fingerprint = this.#pseudonyms.fingerprintOf(0);
    if (spelled === message.originHost) return fingerprint;
    return namingOf(fingerprint, this.#pseudonyms.of(spelled, this.#topology.realmFor(message.originRealm)).name);
  }

  /**
   * When a visitor registers again at a node whose name has changed, their HSS sees a move, and cancels the old name. That
   * CLR would reach the very node that has just registered them, and cut them off. This says whether `request` is one.
   */
  cancelsFormerName(request: Inspection, received: Message): boolean {
    const update = ownUpdateBefore(request);
    if (update === undefined) return false;
    const pseudonyms = this.#pseudonyms;
    const meaning = pseudonyms.meaningOf(received.destinationHost ?? "");
    const naming = meaning === undefined ? REAL_NAMES : namingOf(pseudonyms.fingerprintOf(meaning.key), meaning.name);
    if (update.naming === naming) return false;
    pseudonyms.tally.formerNameCancels++;
    return true;
  }

  /** Undefined when this request is not to be hidden. `sender` is the host of the Home peer that it came from. */
  hideRequest({ outgoing, peer, partner }: Inspection, sender: string): Message | undefined {
    if (!this.#hides(peer, partner)) return undefined;
    return new Hider(outgoing, this.#topology, this.#pseudonyms).request(sender);
  }

  /** The answer to a request that was hidden. */
  turnBackAnswer(answer: Message, request: Message): Message {
    return new Restorer(answer, this.#topology, this.#pseudonyms, this.#realNames).answer(request);
  }

  /** The answer to a request from abroad, which came as `received`, became `arrival` and was screened as `request`. */
  hideAnswer(answer: Message, received: Message, arrival: Arrival | undefined, request: Inspection): Message {
    if (!this.#hides(request.peer, request.partner))
      return request.message === received ? answer : withEchoes(answer, nameAvpsOf(answer, ECHOES), received, []);
    return new Hider(answer, this.#topology, this.#pseudonyms).answer(received, arrival);
  }

  #hides(peer: string | undefined, partner: Partner | undefined): boolean {
    return this.#isEnabled && this.#peers(peer) && (partner === undefined || !this.#spared.has(partner.name));
  }
}
