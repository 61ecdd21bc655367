import type { Network } from "../../crds/vocabulary.ts";
import type { Override, RealmList, Snapshot } from "../snapshot/schema.ts";
import type { Roamer } from "../state/record.ts";
import type { Imsi } from "../wire/imsi.ts";
import { shared } from "../wire/texts.ts";
import { plmnsOfRealm } from "./realm-plmn.ts";

/** Whether a foreign peer is among those meant. A peer that is not known, as in a capture, always is. */
export type PeerFilter = (peer: string | undefined) => boolean;

/** A roaming partner is a Foreign RealmList. */
export type Partner = RealmList;

export interface ForeignEnd {
  readonly peer: string | undefined;
  readonly partner?: Partner | undefined;
}

interface Listing {
  readonly list: RealmList;
  readonly expectedOn: PeerFilter;
}

const EVERY_PEER: PeerFilter = () => true;

/** The leading 1 keeps 001-01 apart from 000-101. A User-Id may hold anything, and then has no key. */
const keyOf = (plmn: string): number => (/^\d+$/.test(plmn) ? Number(`1${plmn}`) : 0);

/** PLMNs, for asking which of them an IMSI starts with. */
class PlmnSet {
  readonly #keys: ReadonlySet<number>;

  constructor(plmns: readonly string[]) {
    this.#keys = new Set(plmns.map(keyOf));
  }

  /** A string is the start of an IMSI. */
  covers(imsi: Imsi | string): boolean {
    if (typeof imsi === "string") return [5, 6].some((digits) => this.#keys.has(keyOf(imsi.slice(0, digits))));
    const key = 1e6 + imsi.head;
    return this.#keys.has((key / 10) | 0) || this.#keys.has(key);
  }
}

/** The site's RealmLists and PeerSets, as lookups. */
export class Networks {
  readonly plmns: Readonly<Record<Network, readonly string[]>>;
  readonly home: PlmnSet;
  readonly foreign: PlmnSet;
  /** Of any listed realm. */
  readonly mostLabels: number;
  readonly #peerSets = new Map<string, PeerFilter>();
  readonly #peerHosts: ReadonlyMap<string | undefined, string>;
  readonly #realms = new Map<string | undefined, Listing>();
  readonly #listsByPlmn = new Map<string, RealmList>();
  readonly #listedPlmns: ReadonlySet<string>;
  /** Filled as traffic names them, and only for listed realms, which bounds it. */
  readonly #realmPlmns = new Map<string, readonly string[]>();

  constructor({
    peerSets,
    realmLists,
    countermeasures,
    peers: allPeers = [],
  }: Pick<Snapshot, "peerSets" | "realmLists" | "countermeasures"> & Partial<Pick<Snapshot, "peers">>) {
    this.#peerHosts = new Map(allPeers.map(({ name, host }) => [name, host]));
    for (const { name, peers } of peerSets) {
      const members = new Set(peers);
      this.#peerSets.set(name, (peer) => peer === undefined || members.has(peer));
    }
    for (const list of realmLists) {
      const listing = { list, expectedOn: this.peersIn(list.peerSet) };
      for (const realm of list.realms) this.#realms.set(shared(realm), listing);
      for (const plmn of list.plmns) this.#listsByPlmn.set(shared(plmn), list);
    }
    this.mostLabels = realmLists
      .flatMap(({ realms }) => realms)
      .reduce((most, realm) => Math.max(most, realm.split(".").length), 0);
    const plmnsOf = (network: Network) => realmLists.flatMap((list) => (list.network === network ? list.plmns : []));
    this.plmns = { Home: plmnsOf("Home"), Foreign: plmnsOf("Foreign") };
    this.home = new PlmnSet(this.plmns.Home);
    this.foreign = new PlmnSet(this.plmns.Foreign);
    const threeDigit = countermeasures.flatMap((each) =>
      each.type === "ImsiMatchesRealm" ? each.settings.threeDigitMncs : [],
    );
    this.#listedPlmns = new Set([...this.plmns.Home, ...this.plmns.Foreign, ...threeDigit]);
  }

  /** No PeerSet means every foreign peer. */
  peersIn(peerSet: string | undefined): PeerFilter {
    return peerSet === undefined ? EVERY_PEER : (this.#peerSets.get(peerSet) ?? ((peer) => peer === undefined));
  }

  /** Whether an override is for a message with this foreign peer and this partner. */
  scopeOf({ peerSet, partners }: Override): (end: ForeignEnd) => boolean {
    const fitsPeer = this.peersIn(partners?.peerSet ?? peerSet);
    const names = partners && new Set<string | undefined>(partners.realmLists);
    return ({ peer, partner }) => fitsPeer(peer) && (names === undefined || names.has(partner?.name));
  }

  hostOf(peer: string | undefined): string | undefined {
    return this.#peerHosts.get(peer);
  }

  listOf(realm: string | undefined): RealmList | undefined {
    return this.#realms.get(realm)?.list;
  }

  listOfPlmn(plmn: string): RealmList | undefined {
    return this.#listsByPlmn.get(plmn);
  }

  networkOf(realm: string | undefined): Network | undefined {
    return this.listOf(realm)?.network;
  }

  isExpected(realm: string, network: Network, peer: string | undefined): boolean {
    const listing = this.#realms.get(realm);
    return listing?.list.network === network && listing.expectedOn(peer);
  }

  /** A sender writes its own Origin-Realm, so the claim counts only on a link where the realm is expected. */
  partnerOf(realm: string | undefined, peer: string | undefined): Partner | undefined {
    const listing = this.#realms.get(realm);
    return listing?.list.network === "Foreign" && listing.expectedOn(peer) ? listing.list : undefined;
  }

  /** The networks that a realm speaks for. Undefined when neither its form nor its list says. */
  plmnsOf(realm: string): readonly string[] | undefined {
    const known = this.#realmPlmns.get(realm);
    if (known !== undefined) return known;
    const list = this.listOf(realm);
    const spelled = plmnsOfRealm(realm, this.#listedPlmns);
    if (list === undefined) return spelled;
    const plmns = this.#spokenFor(list, spelled);
    if (plmns !== undefined) this.#realmPlmns.set(realm, plmns);
    return plmns;
  }

  /** A list with no organisation may hold many operators, whom only their 3GPP realms tell apart. */
  #spokenFor(list: RealmList, spelled: readonly string[] | undefined): readonly string[] | undefined {
    if (spelled === undefined) return list.plmns.length === 0 ? undefined : list.plmns;
    if (list.organisation === undefined)
      return spelled.filter((plmn) => list.network === "Home" || this.listOfPlmn(plmn)?.network !== "Home");
    const unlisted = spelled.filter((plmn) => !this.listOfPlmn(plmn));
    return unlisted.length === 0 ? list.plmns : [...list.plmns, ...unlisted];
  }

  /** A string is the start of an IMSI. */
  roamerOf(imsi: Imsi | string): Roamer {
    return this.home.covers(imsi) ? "outbound" : "inbound";
  }
}
