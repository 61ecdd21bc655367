import { type Continent, continent } from "../../../crds/vocabulary.ts";
import { type Objection, finding } from "../../inspection/check.ts";
import type { Places } from "../../learning/places.ts";
import type { Sighting, SubscriberRecord } from "../../state/record.ts";
import type { FadingCounts } from "./counts.ts";
import { Counted, hashOf, keyOf } from "./keys.ts";
import type { Asking } from "./senders.ts";
import { lastNetwork, vectorsGiven } from "./standing.ts";

/** One other continent may be a forger's, whose victim this is. */
const LEAST_RIVALS = 2;
/** No AIA is waited for as long as this. */
const IN_FLIGHT_MS = 10_000;

const SENDERS = new Map(continent.options.map((name) => [name, hashOf(name)]));
const askedFrom = (name: Continent, { subscriber }: Asking) => keyOf(Counted.Asked, SENDERS.get(name) ?? 0, subscriber);

/** One subscriber's vectors, asked for from all over the world. An AIR gives no position, so TimeDistance sees nothing. */
export class Continents {
  readonly #unanswered: FadingCounts;
  readonly #places: Places;
  readonly #home: ReadonlySet<Continent | undefined>;

  constructor(unanswered: FadingCounts, places: Places) {
    this.#unanswered = unanswered;
    this.#places = places;
    this.#home = new Set(places.home.map((plmn) => this.#continentOf(plmn)));
  }

  /** The record learns of an AIR only from its answer, which a burst does not wait for. */
  relayed(asking: Asking, plmn: string): void {
    const here = this.#overseas(plmn);
    if (here !== undefined) this.#unanswered.markOnce(askedFrom(here, asking), 0, asking.partner);
  }

  /** Where the subscriber most likely is, they are never held: on the continent of their home or of their last stay. */
  judge(asking: Asking, claim: Sighting, record: SubscriberRecord): Objection | undefined {
    const [here, last] = [this.#overseas(claim.plmn), lastNetwork(record)];
    if (here === undefined || (last !== undefined && this.#continentOf(last) === here)) return undefined;
    const outOfReach = vectorsGiven(record)
      .filter((each) => this.#places.conflict(each, claim))
      .map(({ plmn }) => this.#continentOf(plmn));
    const rivals = continent.options.filter(
      (name) =>
        name !== here && (outOfReach.includes(name) || this.#unanswered.ageOf(askedFrom(name, asking)) < IN_FLIGHT_MS),
    );
    return rivals.length < LEAST_RIVALS
      ? undefined
      : finding(`${[...rivals, here].join(", ")}: this subscriber's vectors are asked for from several continents`);
  }

  #continentOf(plmn: string): Continent | undefined {
    return this.#places.times.atlas.placeOf(plmn).continent;
  }

  #overseas(plmn: string): Continent | undefined {
    const name = this.#continentOf(plmn);
    return this.#home.has(name) ? undefined : name;
  }
}
