import { z } from "zod";
import { UNSEEN_INTERFACES, agreedInterfaces } from "../../crds/applications.ts";
import { COUNTERMEASURES, type CountermeasureType, countermeasureType } from "../../crds/countermeasure-types.ts";
import { overloadReports } from "../../crds/kinds/diameter-peer.ts";
import { applicationId, exceptionKind, mode, network } from "../../crds/vocabulary.ts";
import { avpAllowlist, avpCount, avpValueDenylist } from "./avp-rules.ts";

export const SNAPSHOT_FORMAT = 1;

const names = z.array(z.string());
/** `z.array(z.number())` would hold up traffic for tens of milliseconds over a large site's IMSI ranges. */
const manyNumbers = z.custom<number[]>(
  (value) => Array.isArray(value) && value.every(Number.isFinite),
  "Invalid input: expected an array of numbers",
);
const failureAction = z.enum(["Continue", "Drop"]);

const site = z.object({
  name: z.string(),
  /** May hold `{engine}`. */
  originHost: z.string(),
  originRealm: z.string(),
  screening: z.enum(["Enforce", "DetectOnly", "Disabled"]),
  onFailure: z.object({ state: failureAction, check: failureAction, probe: failureAction }),
  stateTtlSeconds: z.int(),
  registrationTtlSeconds: z.int().optional(),
  statePrefix: z.string(),
  stateRecoverySeconds: z.int(),
  resetEndsRegistrations: z.boolean(),
  answerTimeoutMs: z.int(),
  watchdogSeconds: z.int(),
  reconnectSeconds: z.int(),
  maxMessageBytes: z.int(),
  applicationIds: z.array(applicationId),
  messageLog: z.object({ enabled: z.boolean(), maskImsis: z.boolean() }),
  alarms: z.object({ findingsPerSecond: z.int() }),
  topologyHiding: z
    .object({
      enabled: z.boolean(),
      peerSet: z.string().optional(),
      exemptRealmLists: names,
      realNames: z.enum(["Route", "Refuse"]),
    })
    .optional(),
});

const route = z.object({
  realm: z.string(),
  /** Absent: every application. */
  applicationIds: z.array(applicationId).optional(),
  priority: z.int(),
  weight: z.int(),
});

const peer = z.object({
  name: z.string(),
  network,
  host: z.string(),
  realm: z.string().optional(),
  sourceCidrs: names,
  tls: z.boolean(),
  connect: z.object({ addresses: names, port: z.int(), transport: z.enum(["TCP", "SCTP"]) }).optional(),
  routes: z.array(route),
  /** Apart from the others, where an engine that knows no prefixes cannot take them for every subscriber's. */
  imsiRoutes: z.array(route.extend({ imsiPrefixes: names })).optional(),
  maxRequestsPerSecond: z.int().optional(),
  maxMessageBytes: z.int().optional(),
  overloadReports: overloadReports.optional(),
});

const peerSet = z.object({ name: z.string(), peers: names });
const realmList = z.object({
  name: z.string(),
  network,
  organisation: z.string().optional(),
  tadig: names.optional(),
  interfaces: agreedInterfaces.optional(),
  /** Apart from the other interfaces, since an engine that does not know these would refuse the snapshot. */
  registersOver: z.array(z.enum(UNSEEN_INTERFACES)).optional(),
  hubs: names.optional(),
  realms: names,
  plmns: names,
  peerSet: z.string().optional(),
  screening: z.enum(["Enforce", "DetectOnly"]).optional(),
});
const answer = z.object({ resultCode: z.int(), vendorId: z.int().optional(), errorMessage: z.string().optional() });

/** Settings are the resource's own, but for those that name AVPs. */
const SETTINGS = {
  ...COUNTERMEASURES,
  AvpValueDenylist: { settings: avpValueDenylist },
  AvpCount: { settings: avpCount },
  AvpAllowlist: { settings: avpAllowlist },
};

export type Settings<Type extends CountermeasureType> = z.output<(typeof SETTINGS)[Type]["settings"]>;

/** One for partners has its PeerSet inside, where an engine that knows no partners cannot take it for a whole link's. */
const override = z.object({
  peerSet: z.string().optional(),
  partners: z.object({ realmLists: names, peerSet: z.string().optional() }).optional(),
  mode,
});

const commonToCountermeasures = z.object({
  name: z.string(),
  enabled: z.boolean(),
  mode,
  overrides: z.array(override),
  answer: answer.optional(),
  continueIfVulnerable: z.boolean(),
  peerSet: z.string().optional(),
  exceptionOrder: z.array(exceptionKind),
});

export type Countermeasure<Type extends CountermeasureType = CountermeasureType> = {
  [Each in Type]: z.output<typeof commonToCountermeasures> & { type: Each; settings: Settings<Each> };
}[Type];

const someSettings = z.record(z.string(), z.unknown());
const countermeasure = commonToCountermeasures
  .extend({ type: countermeasureType, settings: someSettings, laterSettings: someSettings.optional() })
  .transform(({ laterSettings, ...entry }, context) => {
    const settings = SETTINGS[entry.type].settings.safeParse({ ...entry.settings, ...laterSettings });
    if (settings.success) return { ...entry, settings: settings.data } as Countermeasure;
    for (const { message, path } of settings.error.issues)
      context.addIssue({ code: "custom", message, path: ["settings", ...path] });
    return z.NEVER;
  });

const exception = z.object({
  name: z.string(),
  countermeasures: z.array(countermeasureType),
  peerSet: z.string().optional(),
  /** Epoch milliseconds. */
  expiresAt: z.int().optional(),
  /** See `packImsiRanges`. */
  imsis: manyNumbers,
  plmns: names,
  realms: names,
  realmLists: names.optional(),
  originHosts: names,
  visitedPlmns: names,
});

/** All that an engine needs to run a site. Hosts and realms are in lower case, and every reference resolves. */
export const snapshotSchema = z.object({
  format: z.literal(SNAPSHOT_FORMAT),
  /** A hash of everything else. */
  version: z.string(),
  site,
  peers: z.array(peer),
  peerSets: z.array(peerSet),
  realmLists: z.array(realmList),
  /** Disabled ones too, since their presence turns learning on. */
  countermeasures: z.array(countermeasure),
  exceptions: z.array(exception),
  /** Partners that are DetectOnly only by an edit made since this policy was held back. No part of the version. */
  switchedPartners: names.optional(),
});

export type Snapshot = z.output<typeof snapshotSchema>;
export type Site = z.output<typeof site>;
export type Peer = z.output<typeof peer>;
export type Route = z.output<typeof route>;
export type RealmList = z.output<typeof realmList>;
export type Override = z.output<typeof override>;
export type Answer = z.output<typeof answer>;
export type Exception = z.output<typeof exception>;
