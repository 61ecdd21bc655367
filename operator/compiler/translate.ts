import { isUnseen } from "../../crds/applications.ts";
import { STATE_READERS } from "../../crds/countermeasure-types.ts";
import { screeningSiteSpec } from "../../crds/kinds/screening-site.ts";
import { securityCountermeasureSpec } from "../../crds/kinds/security-countermeasure.ts";
import type { Spec } from "../../crds/resources.ts";
import { packImsiRanges } from "../../engine/snapshot/imsi-ranges.ts";
import {
  type Countermeasure,
  type Exception,
  type Override,
  type Peer,
  type RealmList,
  SNAPSHOT_FORMAT,
  type Snapshot,
} from "../../engine/snapshot/schema.ts";
import type { AvpSettings } from "./avps/rules.ts";
import type { Resource } from "./resource.ts";
import { pipelineOf } from "./rules/countermeasures.ts";
import { typesSkippedBy } from "./rules/exceptions.ts";
import { partnersIn } from "./rules/partners.ts";
import { settingsOf } from "./rules/settings.ts";
import type { Site } from "./site.ts";
import { versioned } from "./version.ts";
import { compareText } from "./values.ts";

/** What checking a site has worked out along the way. */
export interface Resolved {
  readonly members: ReadonlyMap<string, string[]>;
  readonly avpSettings: ReadonlyMap<Resource, AvpSettings | undefined>;
}

const byName = <Entry extends { name: string }>(entries: Entry[]): Entry[] =>
  entries.sort((a, b) => compareText(a.name, b.name));

function siteOf(name: string, spec: Spec<"ScreeningSite">): Snapshot["site"] {
  const { suspend: _suspend, exceptions: _exceptions, avps: _avps, ...forEngines } = spec;
  return { name, ...forEngines };
}

function peerOf({ name, validSpec: spec }: Resource<"DiameterPeer">): Peer {
  const routes: Peer["routes"] = [];
  const imsiRoutes: Peer["imsiRoutes"] = [];
  for (const { applicationIds, imsiPrefixes, ...rest } of spec.routes) {
    const route = applicationIds?.length ? { ...rest, applicationIds } : rest;
    if (imsiPrefixes === undefined) routes.push(route);
    else imsiRoutes.push({ ...route, imsiPrefixes });
  }
  return { name, ...spec, routes, ...(imsiRoutes.length > 0 && { imsiRoutes }) };
}

/** Enforce is said by leaving it out, so that a switch that is taken back gives the version from before. */
function realmListOf({ name, validSpec: spec }: Resource<"RealmList">): RealmList {
  const unseen = spec.interfaces?.filter(isUnseen);
  return {
    name,
    ...spec,
    interfaces: spec.interfaces?.filter((each) => !isUnseen(each)),
    registersOver: unseen?.length ? unseen : undefined,
    screening: spec.screening === "Enforce" ? undefined : spec.screening,
  };
}

function overrideOf(site: Site, override: Spec<"SecurityCountermeasure">["overrides"][number]): Override {
  const { peerSet, mode } = override;
  const realmLists = partnersIn(site, override);
  return realmLists === undefined ? { peerSet, mode } : { partners: { realmLists, peerSet }, mode };
}

function countermeasureOf(
  site: Site,
  name: string,
  spec: Spec<"SecurityCountermeasure">,
  avpRules?: AvpSettings,
): Countermeasure {
  const { type, enabled, mode, continueIfVulnerable, peerSet, exceptionOrder } = spec;
  const overrides = spec.overrides.map((override) => overrideOf(site, override));
  const answer = spec.answer?.resultCode === undefined ? undefined : spec.answer;
  const settings = avpRules ?? settingsOf(spec, type);
  const common = { name, type, enabled, mode, overrides, answer, continueIfVulnerable, peerSet, exceptionOrder };
  return { ...common, settings } as Countermeasure;
}

/**
 * A roamer's messages are spread over all engines, so production must learn what a check on trial will read. A disabled
 * stand-in with default settings turns learning on, and lets nothing else of the trial through.
 */
function countermeasuresOf(site: Site, { avpSettings }: Resolved, trial: boolean): Countermeasure[] {
  const own = pipelineOf(site, trial).map((each) =>
    countermeasureOf(site, each.name, each.validSpec, avpSettings.get(each)),
  );
  const readsState = (type: string | undefined) => STATE_READERS.some((reader) => reader === type);
  const onTrial = site.countermeasures.find(({ spec }) => readsState(spec.type));
  if (onTrial === undefined || own.some(({ type }) => readsState(type))) return own;
  const standIn = securityCountermeasureSpec.parse({ type: onTrial.spec.type, enabled: false });
  return [...own, countermeasureOf(site, onTrial.name, standIn)];
}

function exceptionOf(rule: Resource<"ExceptionRule">, pipeline: Site["countermeasures"]): Exception {
  const { peerSet, expiresAt, match } = rule.validSpec;
  return {
    name: rule.name,
    countermeasures: typesSkippedBy(rule, pipeline),
    peerSet,
    expiresAt: expiresAt === undefined ? undefined : Date.parse(expiresAt),
    ...match,
    realmLists: match.realmLists.length === 0 ? undefined : match.realmLists,
    imsis: packImsiRanges(match.imsis.map(({ from, to = from }) => ({ from: Number(from), to: Number(to) }))),
  };
}

/** Turns a site without errors into its snapshot. */
export function translate(site: Site, resolved: Resolved, trial: boolean): Snapshot | undefined {
  const [screeningSite] = site.sites;
  if (screeningSite === undefined) return undefined;
  const { name, validSpec: spec } = screeningSite;
  const exceptions = site.exceptions.filter(({ isTrial }) => spec.exceptions && (trial || !isTrial));
  const pipeline = pipelineOf(site, trial);
  return versioned({
    format: SNAPSHOT_FORMAT,
    site: siteOf(name, spec),
    peers: byName(site.peers.map(peerOf)),
    peerSets: byName([...resolved.members].map(([set, peers]) => ({ name: set, peers }))),
    realmLists: byName(site.realmLists.map(realmListOf)),
    countermeasures: countermeasuresOf(site, resolved, trial),
    exceptions: byName(exceptions.map((rule) => exceptionOf(rule, pipeline))),
  });
}

/** The policy of a namespace that has never had a valid site: it knows no peer, and so relays nothing. */
export function emptyPolicy(): Snapshot {
  const spec = screeningSiteSpec.parse({ originHost: "{engine}.roamwall.invalid", originRealm: "roamwall.invalid" });
  const nothing = { peers: [], peerSets: [], realmLists: [], countermeasures: [], exceptions: [] };
  return versioned({ format: SNAPSHOT_FORMAT, site: siteOf("", spec), ...nothing });
}
