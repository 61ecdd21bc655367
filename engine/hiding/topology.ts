import { MAX_HIDDEN_REALM_LENGTH, MAX_NAME_LENGTH, NAME_PATTERN } from "../../crds/names.ts";
import type { Network } from "../../crds/vocabulary.ts";
import type { Networks } from "../inspection/networks.ts";
import { is3gppRealm } from "../inspection/realm-plmn.ts";
import type { Snapshot } from "../snapshot/schema.ts";
import { MAX_REMEMBERED } from "./pseudonyms.ts";
import { canonical, copyOf, endsOf, isBare, isWord, traceOf, withoutFinalDots } from "./words.ts";

/** An operator's 3GPP domains, and its APNs in the DNS (TS 23.003). None of them names a node. */
const TGPP_DOMAIN =
  /(?:^(?:(?:sos\.)?nai\.)?(?:(?:epc|ims|wlan|5gc|ics|gan)\.)?|\.apn\.epc\.)mnc\d{3}\.mcc\d{3}\.3gppnetwork\.org$/;

const tgppDomainOf = (plmn: string): string =>
  `mnc${plmn.slice(3).padStart(3, "0")}.mcc${plmn.slice(0, 3)}.3gppnetwork.org`;

/** Whose a name is, as far as the policy says. Names are in lower case, and may have a final dot. */
export class Topology {
  readonly #networks: Networks;
  readonly #realm: string;
  readonly #peers: ReadonlyMap<string, Network>;
  /** What a name of ours has in it: a realm after a dot, or the host of a peer that lies in none. */
  readonly #traces: readonly string[];
  /** The domains of such peers. */
  readonly unlistedTraces: readonly string[];
  /** Whether a Home peer has a name of one label. */
  readonly hasBareHost: boolean;
  /** Only saves a few lookups, so whoever fills it costs the others nothing worth the name. */
  readonly #known = new Map<string, Network | "Unknown">();
  #lastRealm: string;

  constructor({ site, peers, realmLists }: Pick<Snapshot, "site" | "peers" | "realmLists">, networks: Networks) {
    this.#networks = networks;
    this.#realm = this.#lastRealm = site.originRealm;
    this.#peers = new Map(peers.map(({ host, network }) => [host, network]));
    const listed = realmLists.flatMap(({ network, realms }) => (network === "Home" ? realms : []));
    const realms = new Set([site.originRealm, ...listed, ...networks.plmns.Home.map(tgppDomainOf)]);
    const unlisted = peers.flatMap(({ host, network }) =>
      network === "Home" && !this.isInHomeRealm(host) ? host : [],
    );
    this.#traces = [...[...realms].map((realm) => `.${realm}`), ...unlisted.filter((host) => host.includes("."))];
    this.hasBareHost = unlisted.some(isBare);
    this.unlistedTraces = [...new Set(unlisted.map(traceOf))];
  }

  /** A peer's network, or that of the longest listed realm that the name lies in, however it is spelled. */
  networkOf(name: string): Network | "Unknown" {
    let network = this.#known.get(name);
    if (network !== undefined) return network;
    if (isBare(name)) return this.#peers.get(name.toLowerCase()) ?? "Unknown";
    const bare = canonical(name);
    network = this.#peers.get(bare) ?? this.#byRealm(bare);
    if (this.#known.size >= MAX_REMEMBERED) this.#known.clear();
    if (name.length <= MAX_NAME_LENGTH) this.#known.set(copyOf(name), network);
    return network;
  }

  /** Whether a name in a message that leaves is ours. The message's own Origin-Host is, wherever it lies. */
  isOurs(name: string, originHost: string | undefined): boolean {
    const network = this.networkOf(name);
    if (network !== "Unknown") return network === "Home";
    return originHost !== undefined && withoutFinalDots(name) === withoutFinalDots(originHost);
  }

  isTheirs(name: string): boolean {
    return this.networkOf(name) === "Foreign";
  }

  isHomeRealm(realm: string | undefined): boolean {
    return realm === this.#realm || this.#networks.networkOf(realm) === "Home";
  }

  /** Goes by the name's form alone, so that acting on it tells a partner nothing. */
  isInHomeRealm(name: string): boolean {
    return this.#byRealm(withoutFinalDots(name)) === "Home";
  }

  /** Whether a word has a node's name of ours in it, whatever is joined to either end. */
  showsHomeName(word: string): boolean {
    if (this.networkOf(word) === "Home" && !this.isRealm(word)) return true;
    const text = this.withoutTheirs(word);
    const isNode = (end: number) => !this.isRealm(text.slice(Math.max(0, end - MAX_NAME_LENGTH - 1), end));
    return this.#traces.some((trace) => endsOf(trace, text).some(isNode));
  }

  /** Whether `mention` finds a name in the word, other than by the partner's realm that it may end in. */
  mentions(word: string, mention: RegExp | undefined): boolean {
    const found = mention?.exec(word);
    return found ? found.index + found[0].length <= this.withoutTheirs(word).length : false;
  }

  /** The part of a word in which a name of ours can be. A partner's realm may itself look like one, as `.com.br` does. */
  withoutTheirs(word: string): string {
    if (!this.isTheirs(word)) return word;
    const bare = withoutFinalDots(word);
    return this.#peers.has(bare) ? "" : bare.slice(0, this.#realmStartIn(bare));
  }

  /** Whether a word is no node's name, but a realm or an APN. */
  isRealm(word: string): boolean {
    const bare = withoutFinalDots(word);
    return bare === this.#realm || this.#networks.networkOf(bare) !== undefined || TGPP_DOMAIN.test(bare);
  }

  /** The realm that a message's pseudonyms end in. Partners check that a host lies in its Origin-Realm. */
  realmFor(originRealm: string | undefined): string {
    if (originRealm === this.#lastRealm) return originRealm;
    const isUsable =
      originRealm !== undefined && originRealm.length <= MAX_HIDDEN_REALM_LENGTH && NAME_PATTERN.test(originRealm);
    return isUsable ? (this.#lastRealm = originRealm) : this.#realm;
  }

  #byRealm(name: string): Network | "Unknown" {
    // What merely ends like a name may hold anything.
    if (!isWord(name)) return "Unknown";
    const start = this.#realmStartIn(name);
    if (start !== -1) return this.isHomeRealm(name.slice(start + 1)) ? "Home" : "Foreign";
    // Our IMS and other 3GPP domains are ours without being listed as realms.
    const spelled = this.#networks.plmnsOf(name) ?? [];
    return is3gppRealm(name) && spelled.some((plmn) => this.#networks.plmns.Home.includes(plmn)) ? "Home" : "Unknown";
  }

  /** The dot before the longest listed realm that the name lies in, or -1. */
  #realmStartIn(name: string): number {
    let dot = name.length - MAX_NAME_LENGTH - 2;
    while ((dot = name.indexOf(".", dot + 1)) !== -1) {
      const realm = name.slice(dot + 1);
      if (realm === this.#realm || this.#networks.networkOf(realm) !== undefined) break;
    }
    return dot;
  }
}
