// A seeded fortnight of a German network's roamers, ours abroad and visitors here, and a year of its meters. It models
// handsets, serving nodes and HSSs, which react to what the firewall lets through, and knows nothing of the checks.
import { imsiOf } from "../../../cli/simulation/network.ts";
import { Random } from "../../../cli/simulation/random.ts";
import { HOUR, MINUTE } from "../../../cli/simulation/script.ts";
import { ABROAD, AFTER_THE_TRIP, AT_HOME, ON_VISITORS, recover } from "./attacker.ts";
import { Clock } from "./clock.ts";
import { FIRST_ID, Result } from "./forms.ts";
import { Line } from "./line.ts";
import { HOME, NATIONAL, NETWORKS_BY_COUNTRY, PARTNERS } from "./operators.ts";
import { PASTIMES, sleepLikeAMeter } from "./pastimes.ts";
import { LockedOut } from "./phone.ts";
import { HOMELAND } from "./places.ts";
import { Tally } from "./tally.ts";
import { JOURNEYS, Traveller } from "./traveller.ts";

export const START = Date.UTC(2026, 5, 1);
const DEPARTURES_MS = 14 * 24 * HOUR;
const SHARE_OF_VISITORS = 0.3;
const SHARE_OF_METERS = 0.03;
/** For each subscriber, the chance that our HSS restarts in the fortnight. A partner's does a tenth as often. */
const CHANCE_OF_RESTART = 1e-4;
/** Beside the subscribers, in one network. */
const SHARE_OF_DEAD_SIMS = 0.03;
const CHANCE_OF_ATTACK = 0.04;

const FOREIGN_NETWORKS = [...NETWORKS_BY_COUNTRY.values()].flat().filter(({ operator }) => operator !== HOME);
const [TRAVELS, STAYS] = [JOURNEYS, PASTIMES].map((activities) => Object.entries(activities));
const ATTACKS = new Map(
  [AT_HOME, ABROAD, ON_VISITORS, AFTER_THE_TRIP].map((attacks) => [attacks, Object.entries(attacks)]),
);

async function does(person, [activity, act]) {
  person.activity = activity;
  await person.makeContact();
  await act(person);
}

async function mayBeAttacked(person, attacks) {
  if (!person.world.hasAttackers || person.isAttacked || !person.chance(CHANCE_OF_ATTACK)) return;
  const [name, launch] = person.random.pick(ATTACKS.get(attacks));
  const before = person.exchanges.length;
  person.lastAttack = name;
  try {
    await does(person, ["be attacked", launch]);
    await recover(person);
  } finally {
    // Keys alone take nobody over.
    const strikes = person.exchanges.slice(before).filter(({ role, kind }) => role === "strike" && kind !== "AIR");
    if (strikes.length > 0)
      person.world.tally.attack(
        name,
        strikes.some(({ result }) => result !== undefined),
      );
  }
}

async function stay(person, attacks) {
  await mayBeAttacked(person, attacks);
  // Some only change planes.
  for (let left = person.random.between(-1, 2); left > 0; left--) {
    await person.wait(MINUTE, 12 * HOUR);
    await does(person, person.random.pick(STAYS));
  }
  await person.wait(25 * MINUTE, 3 * HOUR);
}

async function tripAbroad(person) {
  await mayBeAttacked(person, AT_HOME);
  if (person.chance(0.03))
    await does(person, ["roam nationally", () => person.attach(person.mmeOf(NATIONAL.networks[0]))]);
  for (let isDone = false; !isDone;) {
    await does(person, person.random.pick(TRAVELS));
    await stay(person, person.serving.isHome ? AT_HOME : ABROAD);
    if (person.chance(0.25)) continue;
    await does(person, ["fly home", () => person.fliesTo(person.random.pick(HOMELAND.airports))]);
    await stay(person, AT_HOME);
    isDone = person.chance(0.9);
  }
  await mayBeAttacked(person, AFTER_THE_TRIP);
}

async function visit(person) {
  await stay(person, ON_VISITORS);
  person.activity = "leave us";
  person.fallSilent();
  await person.wait(MINUTE, 24 * HOUR);
  await person.attach(person.mmeOf(person.network));
}

async function meter(person) {
  if (person.network.operator === HOME) await does(person, ["be shipped", JOURNEYS["fly anywhere"]]);
  person.activity = "sleep for months";
  for (let left = 2; left > 0; left--) await sleepLikeAMeter(person);
}

async function live(person) {
  try {
    person.activity = "switch on";
    await person.arrivesIn(person.random.pick(HOMELAND.towns));
    await (person.chance(SHARE_OF_METERS) ? meter : person.network.operator === HOME ? tripAbroad : visit)(person);
    await person.wait(48 * HOUR);
  } catch (error) {
    if (!(error instanceof LockedOut)) throw error;
    // One who came over MAP keeps 3G, and is refused LTE whether attacked or not.
    if (person.isAttacked && person.undecidable !== "arrived over MAP") person.world.tally.lockOut(person.lastAttack);
  }
}

/** An HSS that has restarted tells each node across the edge, once. */
async function restart(line, operator) {
  line.activity = "restart an HSS";
  const [network] = operator.networks;
  const told = operator === HOME ? PARTNERS : [HOME];
  for (const node of told.flatMap(({ networks }) => networks[0].mmes))
    await line.call("RSR", network.frontEnds[0], node);
}

/** A tracker whose subscription has ended, and which tries again each time that T3402 runs out. */
async function keepTrying(line, network) {
  line.activity = "keep trying with a dead SIM";
  for (let left = 10; left > 0; left--, line.pause(12 * MINUTE))
    await line.call("AIR", network.mmes[0], HOME.networks[0].frontEnds[0], () => Result.UnknownUser);
}

/** What the lives of one run share. `carrier` is one of cli/simulation's, such as InProcess, or Tap for a capture. */
export function worldOf(carrier, seed, { windowMs = 0, hasAttackers = true } = {}) {
  const [random, clock, tally] = [new Random(seed), new Clock(windowMs), new Tally()];
  return { carrier, random, clock, tally, hasAttackers, nextId: FIRST_ID, restartedAt: new Map() };
}

/** Plays `size` subscribers to `carrier` in the order of time, and gives the tally. Some requests get no answer. */
export async function simulate(carrier, { seed = 1, size = 10_000, ...options } = {}): Promise<Tally> {
  const world = worldOf(carrier, seed, options);
  const { random } = world;
  const someTime = () => START + Math.round(random.between(0, DEPARTURES_MS));

  const people = Array.from({ length: size }, (_, serial) => {
    const network = random.pick(random.fraction() < SHARE_OF_VISITORS ? FOREIGN_NETWORKS : HOME.networks);
    const start = someTime();
    world.tally.born(network.operator === HOME);
    return [start, () => live(new Traveller(world, network, imsiOf(network, 7, serial + 1), start))];
  });
  const restarts = [HOME, ...PARTNERS]
    .filter((each) => random.fraction() < size * CHANCE_OF_RESTART * (each === HOME ? 1 : 0.1))
    .map((operator) => {
      const time = someTime();
      world.restartedAt.set(operator, time);
      return [time, () => restart(new Line(world, "", time), operator)];
    });
  const [depot, switchedOn] = [random.pick(FOREIGN_NETWORKS), someTime()];
  const fleet = Array.from({ length: Math.floor(size * SHARE_OF_DEAD_SIMS) }, (_, serial) => {
    const time = switchedOn + serial * MINUTE;
    return [time, () => keepTrying(new Line(world, imsiOf(HOME.networks[0], 8, serial + 1), time), depot)];
  });
  await world.clock.run([...people, ...restarts, ...fleet]);
  return world.tally;
}
