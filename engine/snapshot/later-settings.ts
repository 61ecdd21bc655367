import type { CountermeasureType } from "../../crds/countermeasure-types.ts";
import type { Countermeasure, Settings } from "./schema.ts";

/** The settings that are newer than the second release. None has a default, so a site that gives none packs as it did. */
const LATER_SETTINGS: { readonly [Type in CountermeasureType]?: readonly (keyof Settings<Type>)[] } = {
  ImsiMatchesRealm: ["gateways"],
  PathMatchesOrigin: ["allNames"],
  SourceHostMme: ["attachFromHome"],
  LowAndSlow: ["unusedVectors", "handovers"],
};

const isLater = (type: CountermeasureType, setting: string): boolean =>
  LATER_SETTINGS[type]?.some((each) => each === setting) ?? false;

export const hasLaterSettings = ({ type, settings }: Countermeasure): boolean =>
  Object.keys(settings).some((setting) => isLater(type, setting));

/** A released engine refuses a whole policy for one unknown setting, but passes over a field beside the settings. */
export function withLaterSettingsApart(countermeasure: Countermeasure): object {
  if (!hasLaterSettings(countermeasure)) return countermeasure;
  const { type, settings } = countermeasure;
  const part = (later: boolean) =>
    Object.fromEntries(Object.entries(settings).filter(([setting]) => isLater(type, setting) === later));
  return { ...countermeasure, settings: part(false), laterSettings: part(true) };
}
