/** How far apart two networks' countries are, for choosing who plays which part. */
import { Atlas } from "../../../engine/geography/atlas.ts";
import { COUNTRIES } from "../../../engine/geography/countries.ts";
import { mccOf } from "../../../engine/wire/plmn.ts";
import { HOUR } from "../script.ts";

interface Located {
  readonly plmn: string;
}

/** Between nearest borders: more than anyone covers in the few minutes that an attack waits. */
export const FAR_KM = 300;

const CRUISE_KMH = 850;
const LONGEST_LEG_KM = 13_000;
/** From switching the phone off at the gate to switching it on after landing, less the cruise. */
const GROUND_MS = HOUR;
const STOPOVER_MS = 2 * HOUR;

const BY_BORDERS = new Atlas({ countries: [], distance: "Borders" });
const BY_CAPITALS = new Atlas({ countries: [], distance: "Capitals" });

const kmBetween = (atlas: Atlas, a: Located, b: Located) =>
  atlas.distanceKm(atlas.placeOf(a.plmn), atlas.placeOf(b.plmn)) ?? 0;

const countryOf = ({ plmn }: Located) => COUNTRIES.get(mccOf(plmn));

export const continentOf = ({ plmn }: Located): string | undefined => BY_BORDERS.placeOf(plmn).continent;

export const countryName = (network: Located): string | undefined => countryOf(network)?.name;

export const areInOneCountry = (a: Located, b: Located): boolean =>
  mccOf(a.plmn) === mccOf(b.plmn) || (countryOf(a) !== undefined && countryOf(a) === countryOf(b));

export const areNeighbours = (a: Located, b: Located): boolean =>
  countryOf(a)?.neighbours.has(countryOf(b)?.code ?? "") ?? false;

export const areFarApart = (a: Located, b: Located): boolean =>
  !areNeighbours(a, b) && kmBetween(BY_BORDERS, a, b) >= FAR_KM;

/** From one capital to the other. */
export function flightMs(a: Located, b: Located): number {
  const km = kmBetween(BY_CAPITALS, a, b);
  return (km / CRUISE_KMH) * HOUR + GROUND_MS + (km > LONGEST_LEG_KM ? STOPOVER_MS : 0);
}
