import { MAX_HIDDEN_REALM_LENGTH, MAX_NAME_LENGTH, NAME_PATTERN } from "../../crds/names.ts";
import type { Network } from "../../crds/vocabulary.ts";
import type { Networks } from "../inspection/networks.ts";
import { is3gppRealm } from "../inspection/realm-plmn.ts";
import type { Snapshot } from "../snapshot/schema.ts";
import { MAX_REMEMBERED } from "./pseudonyms.ts";
import { copyOf, domainOf, isWord, withoutFinalDots } from "./words.ts";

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
  readonly #unlistedDomains: ReadonlySet<string>;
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
    this.#unlistedDomains = new Set(unlisted.map(domainOf));
  }

  /** A peer's network, or that of the longest listed realm that the name lies in. */
  networkOf(name: string): Network | "Unknown" {
    let network = this.#known.get(name);
    if (network !== undefined) return network;
    if (!name.includes(".")) return this.#peers.get(name) ?? "Unknown";
    const bare = withoutFinalDots(name);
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

  /** Whether a word has a name of ours in it, whatever is joined to either end. */
  showsHomeName(word: string): boolean {
    const network = this.networkOf(word);
    return network === "Unknown" ? this.#traces.some((trace) => word.includes(trace)) : network === "Home";
  }

  /** Whether a Home peer is named in this domain, outside the listed realms. */
  isUnlistedDomain(domain: string): boolean {
    return this.#unlistedDomains.has(domain);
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
    for (let dot = name.length - MAX_NAME_LENGTH - 2; (dot = name.indexOf(".", dot + 1)) !== -1;) {
      const realm = name.slice(dot + 1);
      const network = realm === this.#realm ? "Home" : this.#networks.networkOf(realm);
      if (network !== undefined) return network;
    }
    // Our IMS and other 3GPP domains are ours without being listed as realms.
    const spelled = this.#networks.plmnsOf(name) ?? [];
    return is3gppRealm(name) && spelled.some((plmn) => this.#networks.plmns.Home.includes(plmn)) ? "Home" : "Unknown";
  }
}
