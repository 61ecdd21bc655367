import type { Peer } from "../snapshot/schema.ts";
import { Identity, type Message } from "../wire/message.ts";
import { AVP } from "../wire/protocol.ts";
import { rewrite } from "../wire/rewrite.ts";

/** The number in which a StatefulSet's pods differ, where it ends a label. */
const ORDINAL = /(?<=-)\d+(?=\.|$)/;

/**
 * Some clients address every request to the peer that they are connected to, and mean that it is to choose. After a
 * failover that may be another of the site's engines, whose name differs from ours only in its number.
 */
export class EngineNames {
  readonly #start: string;
  readonly #form: RegExp;
  readonly #peers: ReadonlySet<string>;

  constructor(ownHost: string, peers: readonly Pick<Peer, "host">[]) {
    this.#start = ownHost.slice(0, ORDINAL.exec(ownHost)?.index);
    this.#form = new RegExp(
      `^${ownHost
        .replace(ORDINAL, "#")
        .replace(/[^\w#]/g, "\\$&")
        .replace("#", "\\d+")}\\.?$`,
    );
    this.#peers = new Set(peers.map(({ host }) => host));
  }

  /** The request without a Destination-Host that names an engine. One that is doubled is left for screening to find. */
  takeOutOf(request: Message): Message {
    const { destinationHost: host, doubled } = request;
    const isNamed = host?.startsWith(this.#start) && this.#form.test(host) && !this.#peers.has(host);
    if (!isNamed || doubled & Identity.DestinationHost) return request;
    return rewrite(request, [{ at: request.find(AVP.DestinationHost) }]);
  }
}
