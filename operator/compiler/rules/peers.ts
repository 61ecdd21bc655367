import { quote } from "../problems.ts";
import type { Resource } from "../resource.ts";
import type { Site } from "../site.ts";
import { Claims, Repeats } from "./repeats.ts";
import { isPresent } from "../values.ts";

export function checkPeers({ peers }: Site): void {
  const hosts = new Claims();
  for (const peer of peers) {
    const { host, sourceCidrs, tls, connect } = peer.spec;
    const holder = hosts.claim(peer, host);
    if (holder !== undefined) peer.error(["host"], `${quote(host ?? "")} is already the host of ${holder.title}`);
    if (peer.isWhole && sourceCidrs?.length === 0 && !tls && connect === undefined)
      peer.warning([], "this peer can neither dial nor be dialled: give it sourceCidrs, tls or connect");
    if (tls && connect?.transport === "SCTP")
      peer.warning(["connect", "transport"], "TLS does not run over SCTP, so this peer cannot be dialled");
    else if (tls && connect?.port === 3868)
      peer.warning(["connect", "port"], "is 3868, but Diameter over TLS is usually on port 5658");
    checkRoutes(peer);
  }
}

function checkRoutes(peer: Resource<"DiameterPeer">): void {
  const repeats = new Repeats(peer);
  peer.spec.routes?.forEach((route, index) => {
    if (route?.realm === undefined) return;
    const { realm, applicationIds, imsiPrefixes } = route;
    const applications = applicationIds?.length ? applicationIds.filter(isPresent) : ["all"];
    const keys =
      imsiPrefixes?.filter(isPresent).map((prefix) => `${realm} ${applications.join()} ${prefix}`) ??
      applications.map((id) => `${realm} ${id}`);
    repeats.note(["routes", index], `the route for ${quote(realm)}`, keys);
  });
}

/** Checks every PeerSet, and returns each one's members in order of name. */
export function resolvePeerSets(site: Site): Map<string, string[]> {
  const networks = new Map(site.peers.map(({ name, spec }) => [name, spec.network]));
  const foreign = site.peers.filter(({ spec }) => spec.network === "Foreign");
  const arePeersKnown = site.areAllRead(site.peers);

  function membersOf(set: Resource<"PeerSet">): string[] {
    const { peers = [], selector } = set.spec;
    peers.forEach((name, index) => {
      site.checkReference(set, ["peers", index], "DiameterPeer", name);
      if (name !== undefined && networks.get(name) === "Home")
        set.warning(["peers", index], `${quote(name)} is a Home peer and is left out: a PeerSet holds foreign peers`);
    });
    const selected = foreign.filter((peer) => peer.isSelectedBy(selector));
    const named = peers.filter(isPresent).filter((name) => networks.get(name) === "Foreign");
    const members = [...new Set([...named, ...selected.map(({ name }) => name)])].sort();
    if (members.length === 0 && arePeersKnown && set.problems.every(({ severity }) => severity === "warning"))
      set.warning([], "this PeerSet is empty: no foreign peer is named or selected");
    return members;
  }

  return new Map(site.peerSets.map((set) => [set.name, membersOf(set)]));
}
