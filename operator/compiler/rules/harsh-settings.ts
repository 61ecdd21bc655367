import type { CountermeasureType } from "../../../crds/countermeasure-types.ts";
import { blockOf } from "../../../crds/kinds/security-countermeasure.ts";
import type { Countermeasure, Resource } from "../resource.ts";
import { settingsOf } from "./settings.ts";

interface Harsh {
  /** A countermeasure's setting, or the ScreeningSite's and the countermeasures that it makes harsh. */
  readonly of: CountermeasureType | { readonly site: readonly CountermeasureType[] };
  readonly setting: string;
  readonly is: (value: unknown, beside: Readonly<Record<string, unknown>>) => boolean;
  /** Who is refused. */
  readonly whom: string;
  readonly better: string | number | boolean;
}

const YEAR_SECONDS = 365 * 86_400;

/** The settings under which the simulation's honest roamers are refused. Most are defaults, kept for older sites. */
const HARSH: readonly Harsh[] = [
  {
    of: "TimeDistance",
    setting: "distance",
    is: (value) => value === "Capitals",
    whom: "a traveller whose flight is shorter than the way between the capitals",
    better: "Borders",
  },
  {
    of: "TimeDistance",
    setting: "speedKmh",
    is: (value) => Number(value) < 1000,
    whom: "a traveller on a long flight",
    better: 1000,
  },
  {
    of: "SourceHostMme",
    setting: "match",
    is: (value) => value === "Plmn",
    whom: "a roamer whose security context moves to another network of the country",
    better: "Country",
  },
  {
    of: "SourceHostMme",
    setting: "handovers",
    is: (value) => value !== true,
    whom: "a roamer who is handed over across a border",
    better: true,
  },
  {
    of: "SourceHostHss",
    setting: "match",
    is: (value) => value === "Host",
    whom: "a visitor's HSS when another of its front ends speaks",
    better: "Realm",
  },
  {
    of: { site: ["PreviousLocation", "SourceHostMme"] },
    setting: "resetEndsRegistrations",
    is: (value) => value === true,
    whom: "a roamer's MME that serves on after our HSS has restarted",
    better: false,
  },
  {
    of: { site: ["PreviousLocation", "SourceHostHss", "SourceHostMme"] },
    setting: "registrationTtlSeconds",
    is: (value, { stateTtlSeconds }) => Math.max(Number(value ?? 0), Number(stateTtlSeconds)) < YEAR_SECONDS,
    whom: "a meter that has been silent for months",
    better: 34_560_000,
  },
];

/** `enforcing` are the countermeasures that stop what they find. */
export function warnOfHarshSettings(
  enforcing: readonly Countermeasure[],
  site: Resource<"ScreeningSite"> | undefined,
): void {
  for (const { of, setting, is, whom, better } of HARSH) {
    const types = typeof of === "string" ? [of] : of.site;
    const enforcer = enforcing.find(({ spec }) => types.some((type) => type === spec.type));
    const holder = typeof of === "string" ? enforcer : site;
    if (enforcer === undefined || !holder?.isWhole) continue;
    const settings: Readonly<Record<string, unknown>> =
      typeof of === "string" ? settingsOf(enforcer.spec, of) : holder.spec;
    if (!is(settings[setting], settings)) continue;
    const given =
      settings[setting] === undefined ? "without it" : `with ${JSON.stringify(settings[setting]).replaceAll('"', "")}`;
    holder.warning(
      typeof of === "string" ? [blockOf(of), setting] : [setting],
      `${given}, ${enforcer.spec.type} refuses ${whom}: set ${setting}: ${better}`,
    );
  }
}
