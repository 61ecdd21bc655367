import { MAX_NAME_LENGTH } from "../../crds/names.ts";
import { type Check, type Objection, finding } from "../inspection/check.ts";
import type { Inspection } from "../inspection/inspection.ts";
import type { Networks } from "../inspection/networks.ts";
import { tgppDomainOf } from "../inspection/realm-plmn.ts";
import type { Settings } from "../snapshot/schema.ts";
import { clip } from "../text.ts";
import { ABSENT } from "../wire/avp.ts";
import { AVP } from "../wire/protocol.ts";
import { hostAt, otherSessionHostOf, proxyHostsOf, routeOf } from "./support/hosts.ts";
import { actsFor, bareName, isAmong, isOurRealm, otherOperatorOf, realmOfHost } from "./support/operators.ts";

/** Carriers are given networks under MCC 901, which is no country's. */
const INTERNATIONAL = ".mcc901.3gppnetwork.org";

const notAHub = (what: string, host: string): Objection =>
  finding(`${what} ${clip(host)}, which is not among that partner's hubs`);

/** A request shows no operator but its sender, its receiver and those that carry it. */
export function pathMatchesOrigin({ hubs, allNames }: Settings<"PathMatchesOrigin">, networks: Networks): Check {
  /**
   * Each agent records whom it had a request from, so a forger's own edge shows in the path. The forger can write records
   * ahead of that one, which is why all are read. A carrier's agents, and ours, may have any name after the first.
   */
  function inRoute(inspection: Inspection): Objection | undefined {
    const { message, partner } = inspection;
    const first = message.find(AVP.RouteRecord);
    const origin = first === ABSENT ? undefined : inspection.originRealm;
    if (origin === undefined) return undefined;
    for (let at = first; at !== ABSENT; at = message.find(AVP.RouteRecord, at)) {
      const host = hostAt(message.buffer, at);
      if (host.length > MAX_NAME_LENGTH) return finding(`Route-Record "${clip(host)}" is too long for a name`);
      if (actsFor(networks, host, origin, partner) || isAmong(host, hubs)) continue;
      const realm = realmOfHost(networks, host);
      if (realm !== undefined && (at === first || networks.networkOf(realm) === "Foreign"))
        return notAHub(`it claims ${clip(origin)}, but came through`, host);
    }
    return undefined;
  }

  /** The realm of the host, if that is another operator's than `realm`, and no hub's or carrier's. */
  function strangerOf(host: string, realm: string, { partner }: Inspection): string | undefined {
    const other = otherOperatorOf(networks, host, realm);
    if (other === undefined || isAmong(host, partner?.hubs) || isAmong(host, hubs)) return undefined;
    return other.endsWith(INTERNATIONAL) && networks.listOf(other) === undefined ? undefined : other;
  }

  const isOfPeer = (realm: string, { peer }: Inspection): boolean =>
    realm === realmOfHost(networks, networks.hostOf(peer) ?? "");

  /** A server writes in the session that our node began. So do some HSSs, even to another of our nodes. */
  function inSession(inspection: Inspection, origin: string): Objection | undefined {
    const host = otherSessionHostOf(inspection.message);
    const other = host && strangerOf(host, origin, inspection);
    if (!other || isOurRealm(networks, other)) return undefined;
    return notAHub(`it claims ${clip(origin)}, but its Session-Id names`, host);
  }

  /** An agent whose network the Route-Records show has been judged there. */
  function inProxies(inspection: Inspection, origin: string): Objection | undefined {
    const { message } = inspection;
    if (message.find(AVP.ProxyInfo) === ABSENT) return undefined;
    const onRoute = new Set(routeOf(message).flatMap((host) => tgppDomainOf(host) ?? []));
    const stranger = proxyHostsOf(message).find((host) => {
      const other = strangerOf(host, origin, inspection);
      if (other === undefined || isOurRealm(networks, other) || isOfPeer(other, inspection)) return false;
      return networks.listOf(other) !== undefined || !onRoute.has(tgppDomainOf(host) ?? "");
    });
    return stranger === undefined ? undefined : notAHub(`it claims ${clip(origin)}, but a Proxy-Host names`, stranger);
  }

  /** An agent of ours that has a way to the host may send the request on, past every check on what is for us. */
  function inDestination(inspection: Inspection): Objection | undefined {
    const { destinationHost, destinationRealm: realm } = inspection;
    if (destinationHost === undefined || realm === undefined) return undefined;
    const host = bareName(destinationHost);
    const other = strangerOf(host, realm, inspection);
    return other === undefined || isOurRealm(networks, other) || host === networks.hostOf(inspection.peer)
      ? undefined
      : notAHub(`it is for ${clip(realm)}, but its Destination-Host names`, host);
  }

  if (!allNames) return inRoute;
  return (inspection) => {
    const { originRealm: origin } = inspection;
    if (origin === undefined) return undefined;
    return (
      inRoute(inspection) ?? inSession(inspection, origin) ?? inProxies(inspection, origin) ?? inDestination(inspection)
    );
  };
}
