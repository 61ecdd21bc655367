import { type Path, quote } from "../problems.ts";
import type { LabelSelector, Resource } from "../resource.ts";
import type { Site } from "../site.ts";
import { isMapping, isPresent } from "../values.ts";

type Names = readonly (string | undefined)[] | undefined;

interface Selection {
  readonly realmLists?: Names;
  readonly realmListSelector?: LabelSelector;
}

/** Whether each partner is DetectOnly, for those of which it can be told. */
export type PartnerSwitches = ReadonlyMap<string, boolean>;

export function checkPartnerNames(site: Site, from: Resource, path: Path, names: Names): void {
  if (names === undefined || names.length === 0) return;
  const home = new Set(site.realmLists.filter(({ spec }) => spec.network === "Home").map(({ name }) => name));
  names.forEach((name, index) => {
    site.checkReference(from, [...path, index], "RealmList", name);
    if (name !== undefined && home.has(name))
      from.warning([...path, index], `${quote(name)} is a Home list, and fits nothing: a partner is a Foreign one`);
  });
}

/** Checks each `exemptRealmLists`, wherever it is in a spec. */
export function checkSparedPartners(site: Site, from: Resource, value: unknown, path: Path = []): void {
  if (Array.isArray(value)) value.forEach((item, index) => checkSparedPartners(site, from, item, [...path, index]));
  else if (isMapping(value)) {
    for (const [key, each] of Object.entries(value)) {
      if (key === "exemptRealmLists") checkPartnerNames(site, from, [...path, key], each as Names);
      else if (typeof each === "object") checkSparedPartners(site, from, each, [...path, key]);
    }
  }
}

/** The partners that are named or selected, in order of name. Undefined when neither is asked for. */
export function partnersIn(site: Site, { realmLists, realmListSelector }: Selection): string[] | undefined {
  if (realmLists === undefined && realmListSelector === undefined) return undefined;
  const named = new Set(realmLists?.filter(isPresent));
  return site.realmLists
    .filter(({ spec }) => spec.network === "Foreign")
    .filter((list) => named.has(list.name) || list.isSelectedBy(realmListSelector))
    .map(({ name }) => name)
    .sort();
}

/** A list's switch is read whatever else is wrong with it. Of two lists with one name, DetectOnly wins. */
export function readPartnerSwitches(site: Site): PartnerSwitches {
  const switches = new Map<string, boolean>();
  for (const list of site.realmLists) {
    const { network, screening } = list.spec;
    if (screening === "DetectOnly" && network === "Home")
      list.warning(["screening"], "has no effect on a Home list: the site's own switch is on the ScreeningSite");
    // In a list with a mistake, a switch that seems to be gone may only be misspelt or misplaced.
    if (screening === "DetectOnly") switches.set(list.name, true);
    else if ((screening === "Enforce" || list.isWhole) && !switches.has(list.name)) switches.set(list.name, false);
  }
  return switches;
}
