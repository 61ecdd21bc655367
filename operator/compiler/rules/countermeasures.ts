import { COUNTERMEASURE_TYPES, type CountermeasureType } from "../../../crds/countermeasure-types.ts";
import { NEEDED_LISTS, blockOf } from "../../../crds/kinds/security-countermeasure.ts";
import { type Problem, quote } from "../problems.ts";
import type { Countermeasure } from "../resource.ts";
import type { Site } from "../site.ts";
import { checkPartnerNames, checkSparedPartners, partnersIn } from "./partners.ts";
import { lacks } from "./realm-lists.ts";
import { Claims, checkRepeats } from "./repeats.ts";
import { checkSettings, settingsOf } from "./settings.ts";

const modesOf = ({ spec }: Countermeasure) => [spec.mode, ...(spec.overrides ?? []).map((each) => each?.mode)];

export const isEnforcing = (each: Countermeasure): boolean =>
  modesOf(each).some((mode) => mode === "Drop" || mode === "Reject");

/** What runs, in the pipeline's order. On trial, a trial countermeasure takes the place of the production one. */
export function pipelineOf({ countermeasures }: Site, trial: boolean): Countermeasure[] {
  const byType = new Map(
    countermeasures.filter((each) => trial || !each.isTrial).map((each) => [each.spec.type, each]),
  );
  return COUNTERMEASURE_TYPES.flatMap((type) => byType.get(type) ?? []);
}

/** Returns what no resource can be blamed for. */
export function checkCountermeasures(site: Site, trial: boolean): Problem[] {
  const types = new Claims();
  for (const each of site.countermeasures) {
    const { type, peerSet } = each.spec;
    site.checkReference(each, ["peerSet"], "PeerSet", peerSet);
    checkOverrides(each, site);
    checkSparedPartners(site, each, each.spec);
    checkAnswer(each);
    checkSettings(each, site);
    if (type === undefined) continue;
    const stage = each.isTrial ? "on trial" : "in production";
    const holder = types.claim(each, `${type} ${stage}`);
    if (holder) each.error(["type"], `a second ${type} ${stage}: ${holder.title} is already of that type`);
    for (const other of COUNTERMEASURE_TYPES)
      if (other !== type && each.spec[blockOf(other)] !== undefined)
        each.error([blockOf(other)], `these are the settings of ${other}, but the type is ${type}`);
    if (each.spec.enabled) checkNeeds(each, type, site);
  }

  const running = pipelineOf(site, trial).filter(({ spec }) => spec.enabled !== false);
  running.forEach((each, position) => checkShortCut(each, running.slice(position + 1)));
  if (site.all.length === 0 || running.length > 0 || !site.areAllRead(site.countermeasures)) return [];
  const message = "there is no enabled countermeasure: nothing is screened";
  return [{ severity: "warning", resource: site.sites[0]?.id, path: [], message }];
}

function checkOverrides(each: Countermeasure, site: Site): void {
  const { overrides } = each.spec;
  const arePartnersKnown = site.areAllRead(site.realmLists);
  overrides?.forEach((override = {}, at) => {
    const path = ["overrides", at];
    const partners = partnersIn(site, override);
    site.checkReference(each, [...path, "peerSet"], "PeerSet", override.peerSet);
    checkPartnerNames(site, each, [...path, "realmLists"], override.realmLists);
    if (override.peerSet === undefined && partners === undefined && each.isWhole)
      each.error(path, "needs peerSet, realmLists or realmListSelector");
    if (partners?.length === 0 && override.realmLists === undefined && arePartnersKnown)
      each.warning([...path, "realmListSelector"], "selects no partner: no Foreign RealmList has all of these labels");
  });
  checkRepeats(each, ["overrides"], overrides, ({ peerSet, realmLists, realmListSelector }) =>
    realmLists || realmListSelector ? undefined : peerSet && `the PeerSet ${quote(peerSet)}`,
  );
}

function checkAnswer(each: Countermeasure): void {
  const path = ["answer", "resultCode"];
  const resultCode = each.spec.answer?.resultCode;
  if (resultCode === undefined) {
    if (modesOf(each).includes("Reject")) each.error(path, "is required, since Reject answers with it");
  } else if (resultCode >= 2000 && resultCode < 3000) {
    each.warning(path, `${resultCode} is a 2xxx code: it tells the sender that a rejected request was a success`);
  }
}

function checkNeeds(each: Countermeasure, type: CountermeasureType, site: Site): void {
  const block = blockOf(type);
  const lists = NEEDED_LISTS[type];
  const settings = settingsOf(each.spec, type);
  const isEmpty = (name: string) => Array.isArray(settings[name]) && settings[name].length === 0;
  if (lists?.every(isEmpty) && !each.hasUnknownFields)
    each.error([block, lists[0]], `is empty: ${type} needs at least one entry in ${lists.join(" or ")}`);
  if (type === "KnownSubscriberNetwork" && lacks(site, "Foreign", "plmns"))
    each.error(["type"], `${type} needs a foreign PLMN: add one to the plmns of a RealmList with network: Foreign`);
  if (type === "RealmAllowlist" && settings.ingressOrigin === true && lacks(site, "Foreign", "realms"))
    each.warning(["type"], `no RealmList has a foreign realm, so ${type} finds every ingress request vulnerable`);
}

function checkShortCut(each: Countermeasure, later: readonly Countermeasure[]): void {
  if (each.spec.continueIfVulnerable !== false || !modesOf(each).includes("Detect")) return;
  const skipped = later.filter(isEnforcing);
  if (skipped.length === 0) return;
  const names = skipped.map(({ spec }) => spec.type).join(", ");
  each.warning(["continueIfVulnerable"], `false lets a sender who trips this check skip the enforcing ${names}`);
}
