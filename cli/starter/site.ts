import { type Manifest, manifest } from "../../crds/resources.ts";
import type { Mode } from "../../crds/vocabulary.ts";
import { realmOf } from "../../engine/wire/plmn.ts";
import type { Commented } from "../manifests/write.ts";
import { baseline, withProbe, withoutPartners } from "./baseline.ts";

export interface StarterOptions {
  /** The first names the engines' realm. No two PLMNs, here or among the partners, may have one realm. */
  readonly plmns: readonly [string, ...string[]];
  readonly partners: readonly string[];
  readonly mode?: Mode;
  /** Whether TimeDistance asks the home network where a subscriber is. */
  readonly probe?: boolean;
}

const CARRIERS = "carriers";
const LOOPBACK = ["127.0.0.1/32"];

/** What `init` and `learn` write in place of the defaults. */
export const SAFE_SITE = {
  resetEndsRegistrations: false,
  registrationTtlSeconds: 400 * 86_400,
  messageLog: { enabled: true },
};

/** A name to be going on with, from the PLMN or the realm by which an operator is known. */
export const organisationOf = (known: string): string => `Operator of ${known}`.slice(0, 256);

const siteOf = (realm: string): Commented => ({
  resource: manifest("ScreeningSite", "site", {
    originHost: `{engine}.${realm}`,
    originRealm: realm,
    ...SAFE_SITE,
  }),
  comment:
    "A starter site. In Detect, a countermeasure counts and logs what it finds, and relays it. Once its findings are " +
    "only attacks, change its mode to Reject or Drop. After each edit, run roamwall check and roamwall selftest.",
  notes: [
    [["originHost"], "{engine} becomes the name of each engine."],
    [
      ["resetEndsRegistrations"],
      "After our HSS restarts, an MME serves on, and may send a NOR or a PUR before a new ULR.",
    ],
    [["registrationTtlSeconds"], "400 days, since a meter can stay registered and silent for a year."],
  ],
});

const peersOf = (realms: readonly string[]): Commented[] => [
  {
    resource: manifest("DiameterPeer", "core", {
      network: "Home",
      host: `dra.${realms[0]}`,
      sourceCidrs: LOOPBACK,
      routes: realms.map((realm) => ({ realm })),
    }),
    comment: "Your routing agent or HSS. Edit host and sourceCidrs: as it stands, it can connect only from loopback.",
  },
  {
    resource: manifest("DiameterPeer", "ipx", {
      network: "Foreign",
      host: "dea.ipx.example",
      sourceCidrs: LOOPBACK,
      routes: [{ realm: "*" }],
    }),
    comment: "Your carrier's edge agent. Edit host and sourceCidrs. To dial it instead, give connect.addresses.",
  },
  {
    resource: manifest("PeerSet", CARRIERS, { peers: ["ipx"] }),
    comment: "The peers on which partners are expected. Give a partner with a direct link a PeerSet of its own.",
  },
];

const partnerOf = (plmn: string): Commented => ({
  resource: manifest("RealmList", `partner-${plmn}`, {
    network: "Foreign",
    organisation: organisationOf(plmn),
    peerSet: CARRIERS,
    realms: [realmOf(plmn)],
    plmns: [plmn],
  }),
  comment:
    "A roaming partner. Give its name, and add any other realms and PLMNs that it uses. If your subscribers also roam " +
    "there on 2G or 3G over SS7, or on 5G standalone, add interfaces: [MAP, N32] or the one that applies. The engines " +
    "cannot see those registrations, and would refuse what follows them.",
});

/** A whole site with the baseline, by the name of the file that each part belongs in. */
export function starterFiles(options: StarterOptions): Record<string, Commented[]> {
  const { plmns, partners, mode = "Detect", probe = false } = options;
  const realms = plmns.map(realmOf);
  const home: Commented = {
    resource: manifest("RealmList", "home", {
      network: "Home",
      organisation: organisationOf(plmns[0]),
      realms,
      plmns: [...plmns],
    }),
    comment: "The home network. An IMSI that starts with one of these PLMNs is our own subscriber's.",
  };
  return {
    "site.yaml": [siteOf(realmOf(plmns[0]))],
    "peers.yaml": peersOf(realms),
    "realms.yaml": [home, ...partners.map(partnerOf)],
    "countermeasures.yaml": baseline(mode, {
      ...(partners.length === 0 && withoutPartners(mode)),
      ...(probe && withProbe(realmOf(plmns[0]), mode)),
    }),
  };
}

export const starterResources = (options: StarterOptions): Manifest[] =>
  Object.values(starterFiles(options)).flatMap((entries) => entries.map(({ resource }) => resource));
