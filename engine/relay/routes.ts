import type { Network } from "../../crds/vocabulary.ts";
import { subscriberOf } from "../inspection/imsi.ts";
import type { Peer, Route, Snapshot } from "../snapshot/schema.ts";
import { ABSENT, avpIdentity } from "../wire/avp.ts";
import type { Message } from "../wire/message.ts";
import { AVP, Command, Result } from "../wire/protocol.ts";
import { shared } from "../wire/texts.ts";

export type NoRoute = typeof Result.RealmNotServed | typeof Result.UnableToDeliver;

/** Who a request is from. The engine's own requests have no sender, and go only to Home peers. */
type Sender = Pick<Peer, "name" | "network"> | undefined;

interface Entry {
  readonly peer: Peer;
  readonly applications: ReadonlySet<number> | undefined;
  readonly priority: number;
  readonly weight: number;
  /** For smooth weighted round robin. */
  credit: number;
}

/** The routes for one realm, suffix or `*`. Each list has the lowest priority first. */
interface Table {
  readonly byImsiPrefix: Map<string, Entry[]>;
  readonly others: Entry[];
}

const NONE = [] as const;

const allows = ({ applications }: Entry, applicationId: number): boolean => applications?.has(applicationId) ?? true;

/** A node may name the server that answered it last in these. */
const TO_A_SERVER: ReadonlySet<number> = new Set([
  Command.AuthenticationInformation,
  Command.UpdateLocation,
  Command.PurgeUe,
  Command.Notify,
  Command.CreditControl,
]);

/** Such as a CLR. Where a subscriber is served has nothing to do with their IMSI. */
const isForServingNode = ({ destinationHost, commandCode }: Message): boolean =>
  destinationHost !== undefined && !TO_A_SERVER.has(commandCode);

/** Whether the request has already passed through `host`. */
export function hasPassed(request: Message, host: string): boolean {
  for (let at = request.find(AVP.RouteRecord); at !== ABSENT; at = request.find(AVP.RouteRecord, at))
    if (avpIdentity(request.buffer, at) === host) return true;
  return false;
}

/** What is known of the peers' links, by the peer's name. */
export interface Hops<Hop> {
  /** Undefined unless its link takes requests. */
  open(peer: string): Hop | undefined;
  /** Whether it has advertised the Relay application. */
  isRelay(peer: string): boolean;
}

/** Chooses the next hop for a request. */
export class Routes<Hop extends object> {
  readonly #hops: Hops<Hop>;
  /** A peer with a wildcard route is an agent, whatever it advertises. */
  readonly #wildcarded = new Set<Peer>();
  /** The realms of the RealmLists, which nearly every request is for. Each is matched once. */
  readonly #listed = new Map<string | undefined, { network: Network; matches: Table[] | undefined }>();
  readonly #byHost = new Map<string, { peer: Peer; entries: Entry[] }>();
  /** By realm, `.suffix` or `*`. */
  readonly #byPattern = new Map<string, Table>();
  readonly #longestPattern: number;
  // The choice being made.
  #sender: Sender;
  #avoided: readonly Hop[] = NONE;
  #homeOnly = false;
  #agentsOnly = false;
  /** Whether it has met a route that is allowed but cannot be used. */
  #sawClosed = false;

  constructor({ peers, realmLists }: Pick<Snapshot, "peers" | "realmLists">, hops: Hops<Hop>) {
    this.#hops = hops;
    for (const peer of peers) {
      const entries = [...peer.routes, ...(peer.imsiRoutes ?? [])].map((route) => this.#add(peer, route));
      if (peer.routes.some(({ realm }) => realm.startsWith("*"))) this.#wildcarded.add(peer);
      this.#byHost.set(shared(peer.host), { peer, entries });
    }
    for (const { byImsiPrefix, others } of this.#byPattern.values())
      for (const entries of [others, ...byImsiPrefix.values()]) entries.sort((a, b) => a.priority - b.priority);
    this.#longestPattern = [...this.#byPattern.keys()].reduce((most, { length }) => Math.max(most, length), 0);
    for (const { network, realms } of realmLists) {
      for (const realm of realms) this.#listed.set(shared(realm), { network, matches: undefined });
    }
  }

  choose(request: Message, sender: Sender, avoided: readonly Hop[] = NONE): Hop | NoRoute {
    const { destinationHost, destinationRealm: realm, applicationId } = request;
    const listed = this.#listed.get(realm);
    this.#sender = sender;
    this.#avoided = avoided;
    this.#homeOnly = sender?.network !== "Home" || listed?.network === "Home";
    this.#agentsOnly = this.#sawClosed = false;

    const named = destinationHost === undefined ? undefined : this.#byHost.get(destinationHost);
    const serves = named && (named.entries.length === 0 || named.entries.some((entry) => allows(entry, applicationId)));
    let hop = serves ? this.#reach(named.peer, request) : undefined;
    if (hop === undefined && realm !== undefined) {
      // RFC 6733, 5.5.4: no other server can answer for the one that was named. An agent may still have a way to it.
      this.#agentsOnly = this.#sawClosed && named !== undefined && !this.#isAgent(named.peer);
      const matches = listed === undefined ? this.#matches(realm) : (listed.matches ??= this.#matches(realm));
      hop = this.#byRealm(matches, request);
    }
    return hop ?? (this.#sawClosed ? Result.UnableToDeliver : Result.RealmNotServed);
  }

  #add(
    peer: Peer,
    { realm, applicationIds, priority, weight, imsiPrefixes }: Route & { imsiPrefixes?: string[] },
  ): Entry {
    const applications = applicationIds?.length ? new Set(applicationIds) : undefined;
    const entry = { peer, applications, priority, weight, credit: 0 };
    const pattern = realm.startsWith("*.") ? realm.slice(1) : realm;
    const table: Table = this.#byPattern.get(pattern) ?? { byImsiPrefix: new Map(), others: [] };
    this.#byPattern.set(pattern, table);
    if (imsiPrefixes === undefined) table.others.push(entry);
    for (const prefix of imsiPrefixes ?? NONE)
      table.byImsiPrefix.set(prefix, [...(table.byImsiPrefix.get(prefix) ?? NONE), entry]);
    return entry;
  }

  #byRealm(matches: readonly Table[], request: Message): Hop | undefined {
    for (const { byImsiPrefix, others } of matches) {
      const own = byImsiPrefix.size > 0 ? this.#subscribersOwn(byImsiPrefix, request) : undefined;
      // Any other HSS would answer that it has no such subscriber, and a handset takes that as final.
      if (own !== undefined && this.#homeOnly) return this.#best(own, request);
      const hop = (own && this.#best(own, request)) ?? this.#best(others, request);
      if (hop !== undefined) return hop;
    }
    return undefined;
  }

  /** The routes for the longest prefix of the request's IMSI. */
  #subscribersOwn(byPrefix: Table["byImsiPrefix"], request: Message): Entry[] | undefined {
    if (this.#homeOnly && isForServingNode(request)) return undefined;
    for (let prefix = subscriberOf(request)?.digits ?? ""; prefix !== ""; prefix = prefix.slice(0, -1)) {
      const entries = byPrefix.get(prefix);
      if (entries?.some((entry) => allows(entry, request.applicationId))) return entries;
    }
    return undefined;
  }

  /** The table of each pattern that fits the realm, the most specific first. */
  #matches(realm: string): Table[] {
    const patterns = [realm];
    // A sender chooses the realm, so a long one must not mean many lookups.
    for (let dot = Math.max(0, realm.length - this.#longestPattern - 1); (dot = realm.indexOf(".", dot + 1)) !== -1;) {
      patterns.push(realm.slice(dot));
    }
    return [...patterns, "*"].map((pattern) => this.#byPattern.get(pattern)).filter((table) => table !== undefined);
  }

  #best(entries: readonly Entry[], request: Message): Hop | undefined {
    let best: Entry | undefined;
    let bestHop: Hop | undefined;
    let total = 0;
    for (const entry of entries) {
      if (best !== undefined && entry.priority > best.priority) break;
      const hop = allows(entry, request.applicationId) ? this.#reach(entry.peer, request) : undefined;
      if (hop === undefined) continue;
      total += entry.weight;
      entry.credit += entry.weight;
      if (best !== undefined && entry.credit <= best.credit) continue;
      best = entry;
      bestHop = hop;
    }
    if (best !== undefined) best.credit -= total;
    return bestHop;
  }

  #reach(peer: Peer, request: Message): Hop | undefined {
    if (peer.name === this.#sender?.name || (this.#homeOnly && peer.network !== "Home")) return undefined;
    if (this.#agentsOnly && !this.#isAgent(peer)) return undefined;
    const hop = this.#hops.open(peer.name);
    // RFC 6733, 6.1.7: a peer that the request has passed through would only find a loop.
    if (hop !== undefined && !this.#avoided.includes(hop) && !hasPassed(request, peer.host)) return hop;
    this.#sawClosed = true;
    return undefined;
  }

  #isAgent(peer: Peer): boolean {
    return this.#wildcarded.has(peer) || this.#hops.isRelay(peer.name);
  }
}
