import { baseline, baselineOf } from "../cli/starter/baseline.ts";
import { S6A_COMMANDS } from "../cli/starter/avp-rules.ts";
import { SAFE_SITE } from "../cli/starter/site.ts";
import { type Manifest, manifest } from "../crds/resources.ts";
import { realmOf } from "../engine/wire/plmn.ts";
import { Application } from "../engine/wire/protocol.ts";

export const HOME_PLMN = "26201";
export const HOME = realmOf(HOME_PLMN);
export const ENGINE_HOST = `fw.${HOME}`;
export const CORE = { host: `dra.${HOME}`, realm: HOME };

const MCCS = ["208", "214", "222", "234", "240", "250", "286", "404", "440", "450", "505", "602", "655", "724", "730"];

export const partnerPlmns = (count: number): string[] =>
  Array.from({ length: count }, (_, index) => `${MCCS[index % MCCS.length]}${10 + Math.floor(index / MCCS.length)}`);

/** The carrier's agent is in the first partner's realm, which is all that freeDiameter needs to route to it. */
export const CARRIER = { host: "ipx-a.ipx.example", realm: realmOf(partnerPlmns(1).join()) };

export interface Size {
  readonly partners: number;
  readonly exemptRanges: number;
  readonly subscribers: number;
  readonly limitsEachPartner?: boolean;
}

export const SMALL: Size = { partners: 1, exemptRanges: 1, subscribers: 100_000 };
export const LARGE: Size = { partners: 1000, exemptRanges: 50_000, subscribers: 1_000_000 };

/** A limit that counts every request of the load, and stops none. */
const UNREACHED = 1_000_000;
/** Between two subscribers of the load. It is odd, so that they fall into every group of a Cluster's keys. */
export const IMSI_STRIDE = 101;
const RANGES_PER_RULE = 5000;
const applicationId = Application.S6a;
const s6a = (...commandCodes: number[]) => [{ applicationId, commandCodes }];

type CountermeasureSpec = Manifest<"SecurityCountermeasure">["spec"];

const coreFifteen = ({ limitsEachPartner }: Size): CountermeasureSpec[] => [
  {
    type: "ApplicationAllowlist",
    applicationAllowlist: { applications: [{ id: applicationId, peerSet: "carriers" }] },
  },
  {
    type: "CommandAllowlist",
    commandAllowlist: { outboundRoamers: s6a(316, 318, 321, 323), inboundRoamers: s6a(317, 319, 320, 322) },
  },
  { type: "RealmAllowlist", realmAllowlist: { egressDestination: true } },
  { type: "OriginHostInRealm" },
  { type: "DistinctRealms" },
  { type: "VisitedPlmnMatchesRealm" },
  { type: "ImsiMatchesRealm" },
  { type: "KnownSubscriberNetwork" },
  {
    type: "AvpValueDenylist",
    avpValueDenylist: {
      rules: [
        { applicationId, commandCode: 319, avp: "IDR-Flags", anyBits: 0b11000 },
        { applicationId, commandCode: 319, avp: "Subscription-Data/Subscriber-Status", values: ["1"] },
        { applicationId, commandCode: 316, avp: "RAT-Type", values: ["0", "1"] },
      ],
    },
  },
  {
    type: "AvpCount",
    avpCount: {
      rules: [316, 317, 318, 319, 321, 323].map((commandCode) => ({
        applicationId,
        commandCode,
        avp: "User-Name",
        min: 1,
        max: 1,
      })),
    },
  },
  {
    type: "MessageRate",
    messageRate: {
      limits: [316, 318, 319].flatMap((commandCode) => {
        const limit = { applicationId, commandCode, perSecond: UNREACHED };
        return limitsEachPartner ? [limit, { ...limit, per: "Partner" as const }] : [limit];
      }),
    },
  },
  { type: "TimeDistance" },
  { type: "PreviousLocation" },
  { type: "SourceHostHss" },
  { type: "SourceHostMme" },
];

/** The ranges lie among the load's IMSIs, so that every lookup searches, and are too narrow to spare it much work. */
function exceptions({ exemptRanges, subscribers }: Size) {
  const imsis = Array.from({ length: exemptRanges }, (_, index) => {
    const start =
      262_010_000_000_000 + Math.floor((index * subscribers * IMSI_STRIDE) / exemptRanges) + 1 + (index % 89);
    return { from: `${start}`, to: `${start + (index % 7)}` };
  });
  return Array.from({ length: Math.ceil(exemptRanges / RANGES_PER_RULE) }, (_, rule) =>
    manifest("ExceptionRule", `test-sims-${rule}`, {
      countermeasures: ["TimeDistance", "SourceHostMme"],
      match: { imsis: imsis.slice(rule * RANGES_PER_RULE, (rule + 1) * RANGES_PER_RULE) },
    }),
  );
}

type SiteSettings = Partial<Manifest<"ScreeningSite">["spec"]>;

function siteWith(countermeasures: readonly object[], size: Size, site: SiteSettings): object[] {
  const sourceCidrs = ["127.0.0.1/32"];
  return [
    manifest("ScreeningSite", "bench", { originHost: `{engine}.${HOME}`, originRealm: HOME, ...site }),
    manifest("DiameterPeer", "core", { network: "Home", host: CORE.host, sourceCidrs, routes: [{ realm: HOME }] }),
    manifest("DiameterPeer", "ipx-a", {
      network: "Foreign",
      host: CARRIER.host,
      sourceCidrs,
      routes: [{ realm: "*.3gppnetwork.org" }],
    }),
    manifest("PeerSet", "carriers", { peers: ["ipx-a"] }),
    manifest("RealmList", "home", { network: "Home", realms: [HOME], plmns: [HOME_PLMN] }),
    ...partnerPlmns(size.partners).map((plmn) =>
      manifest("RealmList", `partner-${plmn}`, {
        network: "Foreign",
        organisation: plmn,
        peerSet: "carriers",
        realms: [realmOf(plmn)],
        plmns: [plmn],
      }),
    ),
    ...countermeasures,
    ...exceptions(size),
  ];
}

/** A site with the fifteen core countermeasures, all rejecting. */
export function benchSite(size: Size, site: SiteSettings = {}): object[] {
  const rejecting = (spec: CountermeasureSpec) =>
    manifest("SecurityCountermeasure", spec.type.toLowerCase(), {
      mode: "Reject",
      answer: { resultCode: 5003 },
      ...spec,
    });
  return siteWith(coreFifteen(size).map(rejecting), size, site);
}

/** The same site with all that `init` writes, rejecting. Only its limits are raised, since the load is a flood. */
export function initSite(size: Size): object[] {
  const limits = S6A_COMMANDS.map((commandCode) => ({ applicationId, commandCode, perSecond: UNREACHED }));
  const written = baseline("Reject", {
    MessageRate: baselineOf("MessageRate", { mode: "Reject", messageRate: { limits } }),
    LowAndSlow: baselineOf("LowAndSlow", {
      mode: "Reject",
      lowAndSlow: { authentications: UNREACHED, queries: UNREACHED, unusedVectors: UNREACHED, handovers: UNREACHED },
    }),
  });
  return siteWith(
    written.map(({ resource }) => resource),
    size,
    SAFE_SITE,
  );
}
