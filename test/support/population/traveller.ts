// Where people go with their phones, and how long it takes them.
import { HOUR, MINUTE, SECOND } from "../../../cli/simulation/script.ts";
import { Result } from "./forms.ts";
import { AT_SEA, IN_THE_AIR } from "./operators.ts";
import { Phone } from "./phone.ts";
import { COUNTRIES, HOMELAND, acrossTheBorder, kmBetween } from "./places.ts";

const ALL_COUNTRIES = [...COUNTRIES.values()];
const AIRPORTS = ALL_COUNTRIES.flatMap(({ airports }) => airports);
const LONGEST_LEG_KM = 14_000;
const SHORT_HAUL_KM = 2500;
/** Closer than this, a phone hears both countries' masts. */
const RADIO_KM = 35;

const shortHaulFrom = (town) =>
  (town.shortHaul ??= AIRPORTS.filter(
    (each) => each.country !== town.country && kmBetween(town, each) < SHORT_HAUL_KM,
  ));

export class Traveller extends Phone {
  town;
  /** The countries that they have been in. */
  countries = new Set();
  /** Whether they have used the network of a ship or an aircraft. */
  hasBoarded = false;

  mmeOf(network = this.random.pick(this.town.networks)) {
    return this.random.pick(network.mmes);
  }

  /** The network in whose cells they are. */
  get here() {
    return this.serving.operator.networks.find(({ plmn }) => plmn === this.serving.plmn);
  }

  reaches(town) {
    this.town = town;
    this.countries.add(town.country);
  }

  async arrivesIn(town) {
    this.reaches(town);
    const isAbroad = town.networks !== HOMELAND.networks;
    if (isAbroad && this.chance(0.03)) return this.arrivesUnseen("MAP", this.random.pick(town.networks));
    const strongest = this.random.pick(town.networks);
    if (strongest.operator.interfaces.includes("N32") && this.chance(0.4)) return this.arrivesUnseen("N32", strongest);
    if (isAbroad && this.chance(0.1)) await this.isSteered();
    const node = this.chance(0.05) ? this.random.pick(this.random.pick(town.networks).sgsns) : this.mmeOf();
    if (this.chance(0.02)) await this.authenticate(node, Result.NoVectors);
    await this.attach(node);
    if (this.chance(0.2)) await this.notify();
  }

  /** Our HSS turns networks away until the phone tries one that we prefer. */
  async isSteered() {
    this.world.tally.happened("steering");
    for (let left = this.random.between(0, 5); left > 0; left--) {
      const node = this.mmeOf();
      await this.authenticate(node);
      await this.call("ULR (attach)", node, this.hss.frontEnd, () => Result.NoRoaming);
      await this.wait(5 * SECOND, MINUTE);
    }
  }

  /** No Diameter message says that they have come. The edge sees only the CLR, if there is one. */
  async arrivesUnseen(over, network) {
    this.world.tally.happened(`arrival over ${over}`);
    await this.register(over === "MAP" ? network.oldSgsn : network.amf, true);
    this.undecidable = network.operator.interfaces.includes(over) ? undefined : "arrived over MAP";
    // A session on 5G does not use Gx.
    if (over === "MAP") await this.openSession();
    await this.wait(MINUTE, 24 * HOUR);
    await (this.chance(0.5) ? this.moveTo(this.mmeOf(network)) : this.attach(this.mmeOf(network)));
  }

  /** The phone is last heard at the gate. Eastward in the jet stream, a flight makes up to 1100 km/h over the ground. */
  async fliesTo(town, midway?) {
    const [from, km] = [this.town, kmBetween(this.town, town)];
    const isEastward = (town.longitude - from.longitude + 360) % 360 < 180;
    const hasJetStream =
      isEastward &&
      from.latitude * town.latitude > 0 &&
      Math.min(Math.abs(from.latitude), Math.abs(town.latitude)) > 30;
    const flightMs = (km / this.random.between(720, hasJetStream ? 1100 : 950)) * HOUR;
    if (this.chance(0.3)) await (this.chance(0.5) ? this.authenticate(this.serving) : this.notify("NOR (reachable)"));
    this.fallSilent();
    await this.wait(10 * MINUTE, 25 * MINUTE);
    await this.wait(flightMs / 2);
    if (midway !== undefined) await midway(this);
    else if (this.chance(0.03)) await this.boards(IN_THE_AIR);
    await this.wait(flightMs / 2);
    await this.wait(10 * MINUTE, km > LONGEST_LEG_KM ? 4 * HOUR : 25 * MINUTE);
    await this.arrivesIn(town);
  }

  async boards(operators) {
    this.hasBoarded = true;
    this.world.tally.happened(operators === AT_SEA ? "a ship's network" : "an aircraft's network");
    await this.attach(this.mmeOf(this.random.pick(operators).networks[0]));
  }

  /** From a slow car's speed to a fast train's. */
  async ridesTo(town) {
    await this.wait(MINUTE + (kmBetween(this.town, town) / this.random.between(30, 250)) * HOUR);
    await this.arrivesIn(town);
  }

  anyAirport() {
    // Each country as likely as any other, so that small ones are visited too.
    return this.random.pick(this.random.pick(ALL_COUNTRIES).airports);
  }

  nearAirport() {
    const near = shortHaulFrom(this.random.pick(COUNTRIES.get(this.town.country).airports));
    return near.length > 0 ? this.random.pick(near) : this.anyAirport();
  }

  /** Drives to a town of this country that has foreign ones within `km`, and gives those. */
  async goesToBorder(km) {
    const country = COUNTRIES.get(this.town.country);
    const across = (town) => acrossTheBorder(town).filter((other) => kmBetween(town, other) <= km);
    const towns = ((country.borderTowns ??= {})[km] ??= country.towns.filter((town) => across(town).length > 0));
    if (towns.length === 0) return [];
    const town = this.random.pick(towns);
    await this.wait((kmBetween(this.town, town) / this.random.between(60, 250)) * HOUR);
    // Within one country, only some networks reach every town.
    this.reaches(town);
    await this.makeContact();
    return across(town);
  }
}

export const JOURNEYS = {
  "fly short-haul": (person) => person.fliesTo(person.nearAirport()),

  "fly anywhere": (person) => person.fliesTo(person.anyAirport()),

  async "cross a border by land or ferry"(person) {
    const towns = await person.goesToBorder(150);
    if (towns.length > 0) await person.ridesTo(person.random.pick(towns));
  },

  async "flip between two countries' masts"(person) {
    const [there] = await person.goesToBorder(RADIO_KM);
    for (const side of there === undefined ? [] : [there, person.town, there]) {
      await person.wait(5 * SECOND, 5 * MINUTE);
      person.reaches(side);
      await person.attach(person.mmeOf());
    }
  },

  async "be handed over across a border, with no AIR"(person) {
    const [there] = await person.goesToBorder(RADIO_KM);
    if (there === undefined) return;
    person.reaches(there);
    await person.moveTo(person.mmeOf());
  },

  async "sail on a ship with its own network"(person) {
    const port = person.nearAirport();
    await person.wait(MINUTE, HOUR);
    await person.boards(AT_SEA);
    await person.wait((kmBetween(person.town, port) / person.random.between(30, 45)) * HOUR);
    await person.arrivesIn(port);
  },
};
