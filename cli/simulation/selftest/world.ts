/** Reads a site's networks and peers as the cast of the catalogue. */
import type { Network as Side } from "../../../crds/vocabulary.ts";
import { ImsiIndex } from "../../../engine/pipeline/imsi-index.ts";
import { Networks } from "../../../engine/inspection/networks.ts";
import { is3gppRealm } from "../../../engine/inspection/realm-plmn.ts";
import type { RealmList, Snapshot } from "../../../engine/snapshot/schema.ts";
import { Imsi } from "../../../engine/wire/imsi.ts";
import { realmOf } from "../../../engine/wire/plmn.ts";
import type { World } from "../catalogue/cast.ts";
import { type Network, imsiOf } from "../network.ts";

/** Each story is played for at most this many pairs of a partner and a peer. */
export const MAX_ROUTES = 1000;

const IMSI_BLOCKS = [1, 2, 3, 4, 5, 6, 7, 8, 9];

export interface SiteWorld extends World {
  readonly listedPartners: number;
  /** Each partner, once for each peer on which it is expected. */
  readonly routes: readonly Network[];
  /** What had to be made up or left out. */
  readonly notes: readonly string[];
}

interface Listed {
  readonly plmn: string | undefined;
  readonly realm: string;
  readonly list: RealmList;
}

/** Pairs each listed PLMN with a 3GPP realm that speaks for it, or else with a realm of another form from its list. */
function listedNetworks(snapshot: Snapshot, networks: Networks, side: Side): Listed[] {
  const lists = snapshot.realmLists.filter(({ network }) => network === side);
  const named = new Map<string, Listed>();
  for (const list of lists) {
    for (const realm of list.realms.filter(is3gppRealm)) {
      for (const plmn of networks.plmnsOf(realm) ?? []) {
        if (!named.has(plmn) || realm === realmOf(plmn)) named.set(plmn, { plmn, realm, list });
      }
    }
  }
  const unnamed = lists.flatMap((list) => {
    const realms = list.realms.filter((realm) => !is3gppRealm(realm));
    const plmns = list.plmns.filter((plmn) => !named.has(plmn));
    return [
      // With no realm to go by, nodes derive one from the PLMN.
      ...plmns.map((plmn, index) => ({ plmn, realm: realms[index] ?? realms[0] ?? realmOf(plmn), list })),
      ...realms.slice(plmns.length).map((realm) => ({ plmn: plmns[0] ?? list.plmns[0], realm, list })),
    ];
  });
  return [...named.values(), ...unnamed];
}

function homeOf(snapshot: Snapshot, networks: Networks): Network {
  const lists = snapshot.realmLists.filter(({ network }) => network === "Home");
  const [plmns, realms] = [lists.flatMap((list) => list.plmns), lists.flatMap((list) => list.realms)];
  const whole = listedNetworks(snapshot, networks, "Home").find(({ plmn = "", realm }) => {
    return plmns.includes(plmn) && realms.includes(realm);
  });
  return { plmn: whole?.plmn ?? plmns[0] ?? "", realm: whole?.realm ?? realms[0] ?? "", isHome: true };
}

/** Screening tells peers apart only by their PeerSets, so one stands for all that are in the same sets. */
function distinctPeers({ peers, peerSets }: Snapshot): string[] {
  const members = peerSets.map((set) => new Set(set.peers));
  const bySets = new Map<string, string>();
  for (const { name, network } of peers) {
    const sets = members.map((set) => Number(set.has(name))).join("");
    if (network === "Foreign" && !bySets.has(sets)) bySets.set(sets, name);
  }
  return [...bySets.values()];
}

/** PLMNs that the site does not know. MCC 999 is for private networks, which roam nowhere. */
function* unlistedPlmns({ realmLists }: Snapshot): Generator<string, never> {
  const listed = new Set(realmLists.flatMap(({ plmns, realms }) => [...plmns.map(realmOf), ...realms]));
  for (let number = 99_999; ; number--) if (!listed.has(realmOf(String(number)))) yield String(number);
}

/** Avoids test SIMs, which are often exempted, and a partner's IMSIs that a six-digit home PLMN would claim. */
function imsiSource({ exceptions }: Snapshot, networks: Networks): World["newImsi"] {
  const exempt = new ImsiIndex(exceptions, ({ imsis }) => imsis);
  let serial = 0;
  return (network) => {
    serial++;
    const fits = (imsi: string) =>
      exempt.ownersOf(Imsi.of(imsi)).length === 0 && networks.home.covers(imsi) === network.isHome;
    return imsiOf(network, IMSI_BLOCKS.find((block) => fits(imsiOf(network, block, serial))) ?? 1, serial);
  };
}

export function worldOf(snapshot: Snapshot): SiteWorld {
  const networks = new Networks(snapshot);
  const home = homeOf(snapshot, networks);
  const peers = distinctPeers(snapshot);
  const unlisted = unlistedPlmns(snapshot);
  const madeUp = (plmn = unlisted.next().value): Network => ({ plmn, realm: realmOf(plmn), isHome: false });
  const stranger = madeUp();
  const notes = [];

  const foreign = listedNetworks(snapshot, networks, "Foreign");
  const listed = foreign.filter(({ plmn = "", realm }) =>
    [plmn, ...(networks.plmnsOf(realm) ?? [])].every((each) => !networks.home.covers(each)),
  );
  if (listed.length < foreign.length) notes.push("Foreign realms and PLMNs that name a home network were left out.");
  const byPartner = listed.map(({ plmn, realm, list }) => {
    const partner = { ...madeUp(plmn), realm };
    const expected = peers.filter(networks.peersIn(list.peerSet));
    return (expected.length > 0 ? expected : [peers[0]]).map((peer) => ({ ...partner, peer }));
  });
  if (listed.length === 0) {
    const standIn = { ...madeUp(), peer: peers[0] };
    byPartner.push([standIn]);
    notes.push(`The site lists no partner, so the made-up network ${standIn.plmn} stands in for one.`);
  }
  const withoutPlmn = listed.filter(({ plmn }) => plmn === undefined).length;
  if (withoutPlmn > 0)
    notes.push(`Realms whose RealmList has no PLMN were given a made-up one: ${withoutPlmn} in all.`);
  if (peers.length === 0) notes.push("The site has no foreign peer, so conditions on peers count as met.");

  const partners = byPartner.flatMap((routes) => routes.slice(0, 1));
  const routes = [...partners, ...byPartner.flatMap((each) => each.slice(1))];
  if (routes.length > MAX_ROUTES) {
    notes.push(`Only the first ${MAX_ROUTES} of ${routes.length} pairs of a partner and a peer were played.`);
  }
  return {
    home,
    otherHomePlmns: networks.plmns.Home.filter((plmn) => plmn !== home.plmn),
    partners,
    listedPartners: listed.length,
    routes: routes.slice(0, MAX_ROUTES),
    stranger,
    speaksFor: ({ realm }, { plmn }) => networks.plmnsOf(realm)?.includes(plmn) ?? false,
    interfacesOf: ({ realm }) => networks.listOf(realm)?.interfaces,
    registersOver: ({ realm }) => networks.listOf(realm)?.registersOver,
    newImsi: imsiSource(snapshot, networks),
    notes,
  };
}
