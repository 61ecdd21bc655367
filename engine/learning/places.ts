import { timeDistance } from "../../crds/settings/stateful.ts";
import { COUNTRIES, countryOf } from "../geography/countries.ts";
import { areAdjacent } from "../geography/coverage.ts";
import { TravelTimes } from "../geography/travel-times.ts";
import type { Networks } from "../inspection/networks.ts";
import type { Snapshot } from "../snapshot/schema.ts";
import type { Sighting } from "../state/record.ts";
import { mccOf, realmOf } from "../wire/plmn.ts";

/** How networks lie to each other under one policy. */
export class Places {
  readonly times: TravelTimes;
  readonly home: readonly string[];
  readonly #networks: Networks;
  readonly #unknownMs: number;

  constructor({ countermeasures }: Pick<Snapshot, "countermeasures">, networks: Networks) {
    const given = countermeasures.find((each) => each.type === "TimeDistance")?.settings;
    const settings = given ?? timeDistance.parse({ continentCheck: false });
    this.times = new TravelTimes(settings);
    this.home = networks.plmns.Home;
    this.#networks = networks;
    this.#unknownMs = settings.vulnerableIfUnknown ? Infinity : 0;
  }

  /** One country, or one territory of a country that has several. */
  areSame(a: string, b: string): boolean {
    return a === b || (countryOf(mccOf(a)) === countryOf(mccOf(b)) && !this.times.leastMs(a, b));
  }

  /** Stricter than `areSame`, by which a network of the whole country is in each of its territories. */
  areOneArea(a: string, b: string): boolean {
    return a === b || (this.areSame(a, b) && this.times.atlas.placeOf(a).area === this.times.atlas.placeOf(b).area);
  }

  /** Whether a handset can be handed from one to the other. A ship's network must not be a bridge to anywhere. */
  adjoin(a: string, b: string): boolean {
    return this.times.leastMs(a, b) === 0 || (COUNTRIES.has(mccOf(a)) && COUNTRIES.has(mccOf(b)) && areAdjacent(a, b));
  }

  /** One core may serve several of its operator's PLMNs, and a handset moves between them unannounced. */
  areOneNetwork(a: string, b: string): boolean {
    if (a === b) return true;
    const list = this.#networks.listOfPlmn(a);
    return list?.organisation !== undefined && list === this.#networks.listOfPlmn(b) && this.areSame(a, b);
  }

  /** Whether its roamers also register over MAP or N32, of which the engines see nothing. */
  registersUnseen(plmn: string): boolean {
    return (this.#networks.listOfPlmn(plmn) ?? this.#networks.listOf(realmOf(plmn)))?.registersOver !== undefined;
  }

  /** Each home network as a sighting. The time 0 gives none. */
  homeAt(time: number): Sighting[] {
    return time === 0 ? [] : this.home.map((plmn) => ({ plmn, time }));
  }

  isLocated(plmn: string): boolean {
    return this.times.atlas.placeOf(plmn).point !== undefined;
  }

  /** The wait that the settings ask for between two networks. */
  waitMs(from: string, to: string): number {
    return this.times.leastMs(from, to) ?? this.#unknownMs;
  }

  /** Another engine's clock may be ahead of ours, so no time at all may seem to have passed. */
  reaches(from: Sighting, to: Sighting): boolean {
    return Math.max(0, to.time - from.time) >= this.waitMs(from.plmn, to.plmn);
  }

  /** Whether one handset cannot have been at both. */
  conflict(a: Sighting, b: Sighting): boolean {
    return Math.abs(a.time - b.time) < (this.times.leastMs(a.plmn, b.plmn) ?? 0);
  }
}
