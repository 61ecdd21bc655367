// Real operators, each with a core of its own and the habits of its vendors.
import mccMncList from "mcc-mnc-list";

const OPERATORS_PER_COUNTRY = 3;
const PLMNS_PER_OPERATOR = 3;
/** The list repeats these islands' networks under the US. */
const PACIFIC = ["GU", "MP", "AS"];

export const realmOf = (plmn) => `epc.mnc${plmn.slice(3).padStart(3, "0")}.mcc${plmn.slice(0, 3)}.3gppnetwork.org`;

export function groupBy(items, keyOf) {
  const groups = new Map();
  for (const item of items) (groups.get(keyOf(item)) ?? groups.set(keyOf(item), []).get(keyOf(item))).push(item);
  return groups;
}

let operators = 0;

/** One core, in the realm of its first PLMN, serves them all. Each habit falls to every nth operator. */
function operatorOf(plmns, isHome = false) {
  const every = (nth) => !isHome && operators % nth === 0;
  operators++;
  const operator = {
    plmns,
    realm: realmOf(plmns[0]),
    isHome,
    hasCombinedNode: isHome || every(3),
    /** Whether its HSS still cancels a node that has purged the subscriber. */
    cancelsPurged: every(2),
    addsOwnAvps: every(5),
    hasUnderscores: every(7),
    /** One name stands for all its MMEs. */
    hidesTopology: every(11),
    /** The first agent that records its requests: a carrier's, or that of a sister company which is a partner too. */
    hub: every(13) ? `dra1.${every(2) ? "hub.example" : realmOf("20801")}` : undefined,
    leavesProxiableOff: every(17),
    /** What its RealmList says of the ways in which it registers roamers unseen. Any operator has 3G, listed or not. */
    interfaces: [every(2) && "MAP", every(3) && "N32"].filter(Boolean),
    /** Its nodes answer no CLR for a phone that has gone, and purge it on their own timers. */
    ignoresClr: every(4) && !every(3),
  };
  operator.networks = plmns.map((plmn) => networkOf(operator, plmn));
  return operator;
}

function networkOf(operator, plmn) {
  const { realm, isHome } = operator;
  const node = (name, traits) => {
    const host = `${operator.hasUnderscores ? `lte_${name}` : name}.${realm}`;
    const peer = isHome ? undefined : "ipx";
    return { plmn, realm, isHome, peer, host, operator, isSgsn: false, isCombined: false, isMap: false, ...traits };
  };
  const pool = [1, 2, 3].map((code) => `mmec0${code}.mmegi8001.mme`);
  const isCombined = operator.hasCombinedNode && !operator.hidesTopology;
  const mmes = operator.hidesTopology ? [node("mme")] : pool.map((name, n) => node(name, n === 0 && { isCombined }));
  return {
    plmn,
    operator,
    mmes,
    sgsns: [node(isCombined ? pool[0] : "sgsn1", { isSgsn: true, isCombined }), node("sgsn2", { isSgsn: true })],
    /** It speaks MAP, so nothing of it crosses a Diameter edge. */
    oldSgsn: node("gn-sgsn", { isSgsn: true, isMap: true }),
    /** Nor does anything of 5G, which speaks N32. Our HSS cancels the MME for it as for such an SGSN. */
    amf: node("amf1", { isSgsn: true, isMap: true }),
    frontEnds: [node("hss-fe1"), node("hss-fe2")],
    pcrf: node("pcrf1"),
    rogue: { mme: node("mme66"), sgsn: node("sgsn66", { isSgsn: true }), hss: node("hss66") },
  };
}

export const HOME = operatorOf(["26201", "26206"], true);
export const NATIONAL = operatorOf(["26202"]);
/** On ships, and on aircraft. */
export const [AT_SEA, IN_THE_AIR] = [["90112", "90118"], ["90114"]].map((plmns) =>
  plmns.map((each) => operatorOf([each])),
);

/** By ISO code, a few operators that have LTE on the air there. One may be in several territories. */
function operatorsByCountry() {
  const listings = mccMncList
    .all()
    .filter(({ type, status, bands }) => type === "National" && status === "Operational" && /LTE/.test(bands ?? ""))
    .filter(({ mcc, mnc }) => /^\d{5,6}$/.test(mcc + mnc))
    .flatMap(({ countryCode, mcc, mnc, brand, operator }) =>
      (countryCode ?? "").split("/").map((country) => ({ country, plmn: mcc + mnc, name: brand ?? operator })),
    );
  const inPacific = new Set(listings.filter(({ country }) => PACIFIC.includes(country)).map(({ plmn }) => plmn));
  const abroad = listings.filter(({ country, plmn }) => country !== "DE" && !(country === "US" && inPacific.has(plmn)));
  const byRealm = new Map();

  const networksOf = (listed) => {
    const plmns = [...new Set(listed.map(({ plmn }) => plmn))].slice(0, PLMNS_PER_OPERATOR);
    const unowned = [...groupBy(plmns, realmOf)].flatMap(([realm, [plmn]]) => (byRealm.has(realm) ? [] : [plmn]));
    if (unowned.length > 0) for (const each of operatorOf(unowned).networks) byRealm.set(realmOf(each.plmn), each);
    return plmns.map((plmn) => byRealm.get(realmOf(plmn)));
  };
  const countries = [...groupBy(abroad, ({ country }) => country)].map(([country, listed]) => {
    const all = [...groupBy(listed, ({ name }) => name).values()];
    // From both ends of the list, so that a country with several MCCs shows more than one.
    return [country, [...new Set([...all.slice(0, OPERATORS_PER_COUNTRY - 1), all.at(-1)])].flatMap(networksOf)];
  });
  return new Map([...countries, ["DE", HOME.networks]]);
}

export const NETWORKS_BY_COUNTRY = operatorsByCountry();

export const PARTNERS = [
  ...new Set([
    ...[...NETWORKS_BY_COUNTRY.values()].flat().map(({ operator }) => operator),
    NATIONAL,
    ...AT_SEA,
    ...IN_THE_AIR,
  ]),
].filter((operator) => operator !== HOME);
