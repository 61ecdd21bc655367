import { type Network, identity } from "../../crds/vocabulary.ts";
import { plainAddress } from "../../engine/links/addresses.ts";
import type { Message } from "../../engine/wire/message.ts";
import { Application, Command } from "../../engine/wire/protocol.ts";
import type { CapturedMessage, Flow } from "../capture/flow.ts";
import { entryOf } from "../maps.ts";
import { isLinkMessage } from "../replay/replay.ts";
import { namesSender } from "../replay/senders.ts";
import { MAX_COMMANDS, MAX_PEERS, MAX_PEER_ADDRESSES } from "./bounds.ts";
import type { Home } from "./home.ts";
import { Names } from "./names.ts";

/** A node at the end of a connection. */
export interface SeenPeer {
  readonly name: string;
  readonly network: Network;
  readonly host: string;
  /** False when it sent no CER, CEA, DWR or DWA, so that `host` is a guess. */
  readonly isNamed: boolean;
  readonly addresses: readonly string[];
  readonly messages: number;
}

export interface SeenCommand {
  readonly applicationId: number;
  readonly commandCode: number;
}

export const keyOf = ({ applicationId, commandCode }: SeenCommand): string => `${applicationId}/${commandCode}`;
export const isName = (text: string | undefined): text is string => identity.safeParse(text).success;

class Node {
  readonly addresses = new Set<string>();
  /** Its messages beyond the link's own, by where they claim to start. */
  readonly origins = { Home: 0, Foreign: 0 };
  messages = 0;
  /** The network of the realm that it gave as its own. */
  claims: Network | undefined;
  /** The first two: an agent has many, and an MME or an HSS one. */
  readonly originHosts = new Set<string | undefined>();
  wasAccepted = false;
  wasRefused = false;

  /** An agent that brings in foreign traffic is foreign, whatever realm it has. */
  get network(): Network | undefined {
    const { Home, Foreign } = this.origins;
    if (this.claims === "Foreign" || Foreign > 2 * Home) return "Foreign";
    return this.claims ?? (Home > 2 * Foreign ? "Home" : undefined);
  }
}

/** The first reading of a capture: who is at the ends of its connections, and which commands occur. */
export class Survey {
  /** Outside S6a. */
  readonly commands = new Map<string, SeenCommand>();
  readonly #homeRealms: ReadonlySet<string | undefined>;
  readonly #byHost = new Map<string, Node>();
  readonly #byAddress = new Map<string, Node>();
  readonly #byFlow = new WeakMap<Flow, { node: Node | undefined; paths: number }>();

  constructor(home: Home) {
    this.#homeRealms = new Set(home.realms);
  }

  add({ flow, message }: CapturedMessage): void {
    const { applicationId, commandCode, isRequest, originHost } = message;
    if (isRequest && applicationId !== Application.S6a && !isLinkMessage(message)) {
      entryOf(this.commands, keyOf(message), () => ({ applicationId, commandCode }), MAX_COMMANDS);
    }
    const node = this.#nodeOf(flow, message);
    if (!isRequest && commandCode === Command.CapabilitiesExchange) {
      const asker = flow.reverse && this.#byFlow.get(flow.reverse)?.node;
      if (asker !== undefined) asker[message.isSuccess ? "wasAccepted" : "wasRefused"] = true;
    }
    if (node === undefined) return;
    node.messages++;
    if (isLinkMessage(message)) return;
    node.origins[this.#networkOf(message)]++;
    if (node.originHosts.size < 2) node.originHosts.add(originHost);
  }

  /** Leaves out a node that was only ever refused a link, and an address whose side is unclear. */
  peers(): SeenPeer[] {
    const named = [...this.#byHost];
    const taken = new Set(named.flatMap(([, node]) => [...node.addresses]));
    const unnamed = [...this.#byAddress].filter(([, node]) => ![...node.addresses].some((each) => taken.has(each)));
    const hosts = new Set(this.#byHost.keys());
    const names = new Names();

    return [...named, ...unnamed].flatMap(([key, node]) => {
      const { network, claims, messages } = node;
      if (network === undefined || (node.wasRefused && !node.wasAccepted && node.origins[network] === 0)) return [];
      const [only, another] = claims === undefined ? node.originHosts : [key];
      const isUsable = another === undefined && isName(only) && (claims !== undefined || !hosts.has(only));
      const name = names.for(isUsable ? only : `peer-${key}`);
      const host = isUsable ? only : `${name}.invalid`;
      hosts.add(host);
      return [{ name, network, host, isNamed: claims !== undefined, addresses: [...node.addresses], messages }];
    });
  }

  #nodeOf(flow: Flow, message: Message): Node | undefined {
    const known = this.#byFlow.get(flow);
    const isNaming = known?.node?.claims === undefined && namesSender(flow, message) && isName(message.originHost);
    if (known?.paths === flow.paths.length && !isNaming) return known.node;

    const addresses = flow.sources.map(plainAddress);
    const node = isNaming ? this.#named(message) : known ? known.node : this.#unnamed(flow, addresses[0] ?? "");
    for (const address of addresses) if (node && node.addresses.size < MAX_PEER_ADDRESSES) node.addresses.add(address);
    this.#byFlow.set(flow, { node, paths: flow.paths.length });
    return node;
  }

  #named(message: Message): Node | undefined {
    const node = entryOf(this.#byHost, message.originHost ?? "", () => new Node(), MAX_PEERS / 2);
    if (node !== undefined) node.claims ??= this.#networkOf(message);
    return node;
  }

  /** An address that talks to itself stands for no one node. */
  #unnamed(flow: Flow, address: string): Node | undefined {
    if (flow.destinations.includes(address)) return undefined;
    return entryOf(this.#byAddress, address, () => new Node(), MAX_PEERS / 2);
  }

  #networkOf({ originRealm }: Message): Network {
    return this.#homeRealms.has(originRealm) ? "Home" : "Foreign";
  }
}
