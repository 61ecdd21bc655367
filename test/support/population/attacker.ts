// Attacks under another partner's name. What gets through has its true effect on the HSS and the serving node.
import { HOUR, MINUTE, SECOND } from "../../../cli/simulation/script.ts";
import { NATIONAL } from "./operators.ts";
import { COUNTRIES, HOMELAND, acrossTheBorder, kmBetween } from "./places.ts";

const LAIRS = ["NZ", "MG", "UY", "IS"].map((code) => COUNTRIES.get(code).airports[0]);
const needsAir = ({ operator }) => operator.interfaces.length === 0;
const FAR_WITH_MAP = ["NZ", "AU"].flatMap((code) => COUNTRIES.get(code).networks).find((each) => !needsAir(each));

/** A network on the far side of the world, where the victim has not been. */
function lairFor({ town, countries, network }) {
  const isRival = (each) => needsAir(each) && each.operator !== network.operator;
  const lairs = LAIRS.filter((lair) => !countries.has(lair.country) && lair.networks.some(isRival));
  return lairs.reduce((a, b) => (kmBetween(town, a) > kmBetween(town, b) ? a : b)).networks.find(isRival);
}

/** One forged request of any kind, from a node in the realm of the network given. */
export async function forge(victim, kind, { rogue }, asSgsn = false) {
  const { hss, serving } = victim;
  const node = asSgsn ? rogue.sgsn : rogue.mme;
  const send = (from, to, receive?) => victim.call(kind, from, to, receive, "strike");
  victim.isAttacked = true;
  if (kind.startsWith("ULR")) await send(node, hss.frontEnd, () => hss.update(node, kind === "ULR (attach)"));
  else if (kind.startsWith("NOR")) await send(node, hss.frontEnd, () => hss.notify(node));
  else if (kind.startsWith("CLR")) await send(rogue.hss, serving, () => victim.cancelled(kind, serving));
  else if (kind === "PUR") await send(node, hss.frontEnd, () => hss.purge(node));
  else if (kind === "AIR") await send(node, hss.frontEnd);
  else if (kind === "CCR") await send(node, victim.network.pcrf);
  else await send(rogue.hss, serving);
  await hss.sendCancellations();
}

async function hijack(victim, from = lairFor(victim)) {
  await forge(victim, "AIR", from);
  return forge(victim, "ULR (attach)", from);
}

const forging = (kind) => (victim) => forge(victim, kind, lairFor(victim));

/** The phone has just been heard on the wire. */
const soonAfterAir = (attack) => async (victim) => {
  await victim.authenticate(victim.serving);
  await victim.wait(SECOND, 30 * MINUTE);
  return attack(victim);
};

/** A displaced phone finds out at its next periodic update, or when it is next used. */
export async function recover(victim) {
  await victim.wait(MINUTE, 4 * HOUR);
  await victim.makeContact();
}

export const AT_HOME = {
  async "hijack a subscriber at home on 3G"(victim) {
    await victim.register(victim.here.oldSgsn, false);
    await hijack(victim);
    await victim.wait(MINUTE, 4 * HOUR);
    await victim.attach(victim.mmeOf());
  },
  async "hijack a subscriber at home"(victim) {
    if (victim.serving.isSgsn) await victim.moveTo(victim.mmeOf());
    await victim.wait(SECOND, 54 * MINUTE);
    return hijack(victim);
  },
  "register from afar with no AIR": (victim) => victim.hasBoarded || forging("ULR (move)")(victim),
  // A ship can hand over to any coast.
  "register with no AIR after a voyage": (victim) => victim.hasBoarded && forging("ULR (move)")(victim),
  "open a data session from afar": forging("CCR"),
};

export const ABROAD = {
  "hijack a roamer who was just heard": soonAfterAir(hijack),
  async "take a far roamer through a national partner"(victim) {
    if (kmBetween(victim.town, HOMELAND.airports[0]) < 9000) return;
    await victim.wait(24 * HOUR);
    await soonAfterAir(() => hijack(victim, NATIONAL.networks[0]))(victim);
  },
  async "hijack a roamer who has been silent for a day"(victim) {
    await victim.wait(24 * HOUR, 48 * HOUR);
    return hijack(victim);
  },
  async "hijack a silent roamer again and again"(victim) {
    await victim.wait(24 * HOUR, 48 * HOUR);
    for (let round = 0; round < 4; round++) {
      for (let left = 3; left > 0; left--) {
        await hijack(victim);
        await victim.wait(MINUTE, 20 * MINUTE);
      }
      await recover(victim);
    }
  },
  async "hijack a roamer from the next country"(victim) {
    const [next] = acrossTheBorder(victim.town).filter(({ country }) => country !== "DE");
    return next && next.networks[0].operator !== victim.serving.operator ? hijack(victim, next.networks[0]) : undefined;
  },
  async "hijack a silent roamer in mid-flight"(victim) {
    await victim.wait(24 * HOUR, 48 * HOUR);
    await victim.fliesTo(victim.nearAirport(), async () => {
      await hijack(victim);
      if (victim.hss.mme?.operator !== victim.serving.operator) victim.undecidable = "travelled on after a hijack";
    });
  },
  "attach from afar with no AIR": forging("ULR (attach)"),
  "forge a PUR": forging("PUR"),
  "forge a NOR": forging("NOR (gateway)"),
};

export const ON_VISITORS = {
  "forge an IDR": forging("IDR (barring)"),
  "forge a DSR": forging("DSR"),
  "forge a CLR": forging("CLR (withdrawal)"),
  "locate a visitor": (victim) => forge(victim, "IDR (location)", victim.network),
};

/** The victim has been in a far network, whose node has ignored our HSS's CLR since they came home three weeks ago. */
const afterFarTrip = (attack) => async (victim) => {
  await victim.fliesTo(LAIRS[0]);
  const mme = (victim.deafNode = victim.serving);
  await victim.fliesTo(HOMELAND.airports[0]);
  await victim.wait(21 * 24 * HOUR);
  return attack(victim, { rogue: { mme } });
};

/** These come when all else is over, so that they take no victims from the others. */
export const AFTER_THE_TRIP = {
  "notify weeks after ignoring a CLR": afterFarTrip((victim, from) => forge(victim, "NOR (gateway)", from)),
  "hijack from a country left weeks ago": afterFarTrip(async (victim, from) => {
    await victim.fliesTo(victim.nearAirport());
    return hijack(victim, from);
  }),
  "register with no AIR as a partner with MAP or N32": (victim) => forge(victim, "ULR (move)", FAR_WITH_MAP),
};
