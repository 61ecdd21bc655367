import type { Network } from "../../crds/vocabulary.ts";
import type { Peer, Snapshot } from "../snapshot/schema.ts";
import type { Message } from "../wire/message.ts";
import { Result } from "../wire/protocol.ts";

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

const allows = ({ applications }: Entry, applicationId: number): boolean => applications?.has(applicationId) ?? true;

/** Chooses the next hop for a request, among the peers for which `open` gives one. */
export class Routes<Hop extends object> {
  readonly #open: (peer: string) => Hop | undefined;
  /** The realms of the RealmLists, which nearly every request is for. Each is matched once. */
  readonly #listed = new Map<string | undefined, { network: Network; matches: Entry[][] | undefined }>();
  readonly #byHost = new Map<string, { peer: Peer; entries: Entry[] }>();
  /** By realm, `.suffix` or `*`; the lowest priority first. */
  readonly #byPattern = new Map<string, Entry[]>();
  readonly #longestPattern: number;
  /** Whether the choice being made has met a route that is allowed but not open. */
  #sawClosed = false;

  constructor({ peers, realmLists }: Pick<Snapshot, "peers" | "realmLists">, open: (peer: string) => Hop | undefined) {
    this.#open = open;
    for (const peer of peers) {
      const entries = peer.routes.map(({ realm, applicationIds, priority, weight }) => {
        const applications = applicationIds?.length ? new Set(applicationIds) : undefined;
        const entry = { peer, applications, priority, weight, credit: 0 };
        const pattern = realm.startsWith("*.") ? realm.slice(1) : realm;
        this.#byPattern.set(pattern, [...(this.#byPattern.get(pattern) ?? []), entry]);
        return entry;
      });
      this.#byHost.set(peer.host, { peer, entries });
    }
    for (const entries of this.#byPattern.values()) entries.sort((a, b) => a.priority - b.priority);
    this.#longestPattern = [...this.#byPattern.keys()].reduce((most, { length }) => Math.max(most, length), 0);
    for (const { network, realms } of realmLists) {
      for (const realm of realms) this.#listed.set(realm, { network, matches: undefined });
    }
  }

  choose(request: Message, sender: Sender): Hop | NoRoute {
    const { destinationHost, destinationRealm: realm, applicationId } = request;
    const listed = this.#listed.get(realm);
    const homeOnly = sender?.network !== "Home" || listed?.network === "Home";
    this.#sawClosed = false;

    const named = destinationHost === undefined ? undefined : this.#byHost.get(destinationHost);
    const serves = named && (named.entries.length === 0 || named.entries.some((entry) => allows(entry, applicationId)));
    let hop = serves ? this.#reach(named.peer, sender, homeOnly) : undefined;
    if (hop === undefined && realm !== undefined) {
      const matches = listed === undefined ? this.#matches(realm) : (listed.matches ??= this.#matches(realm));
      hop = this.#byRealm(matches, applicationId, sender, homeOnly);
    }
    return hop ?? (this.#sawClosed ? Result.UnableToDeliver : Result.RealmNotServed);
  }

  #byRealm(matches: readonly Entry[][], applicationId: number, sender: Sender, homeOnly: boolean): Hop | undefined {
    for (const entries of matches) {
      const hop = this.#best(entries, applicationId, sender, homeOnly);
      if (hop !== undefined) return hop;
    }
    return undefined;
  }

  /** The entries of each pattern that fits the realm, the most specific first. */
  #matches(realm: string): Entry[][] {
    const patterns = [realm];
    // A sender chooses the realm, so a long one must not mean many lookups.
    for (let dot = Math.max(0, realm.length - this.#longestPattern - 1); (dot = realm.indexOf(".", dot + 1)) !== -1;) {
      patterns.push(realm.slice(dot));
    }
    return [...patterns, "*"].map((pattern) => this.#byPattern.get(pattern)).filter((entries) => entries !== undefined);
  }

  #best(entries: readonly Entry[], applicationId: number, sender: Sender, homeOnly: boolean): Hop | undefined {
    let best: Entry | undefined;
    let bestHop: Hop | undefined;
    let total = 0;
    for (const entry of entries) {
      if (best !== undefined && entry.priority > best.priority) break;
      const hop = allows(entry, applicationId) ? this.#reach(entry.peer, sender, homeOnly) : undefined;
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

  #reach({ name, network }: Peer, sender: Sender, homeOnly: boolean): Hop | undefined {
    if (name === sender?.name || (homeOnly && network !== "Home")) return undefined;
    const hop = this.#open(name);
    this.#sawClosed ||= hop === undefined;
    return hop;
  }
}
