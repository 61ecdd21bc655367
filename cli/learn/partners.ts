import { UNSEEN_INTERFACES } from "../../crds/applications.ts";
import { manifest } from "../../crds/resources.ts";
import { realmOf } from "../../engine/wire/plmn.ts";
import type { Commented } from "../manifests/write.ts";
import { entryOf, groupBy } from "../maps.ts";
import { organisationOf } from "../starter/site.ts";
import { counted, figure } from "../words.ts";
import { MAX_HUBS } from "./bounds.ts";
import { backedBy } from "./entries.ts";
import { type Home, isPlmn } from "./home.ts";
import type { Evidence, RealmEvidence } from "./observations.ts";
import { Names } from "./names.ts";
import type { Operator } from "./operators.ts";

export type Standard = (evidence: Evidence) => boolean;

export interface Partner {
  readonly realm: string;
  /** Absent when the realm is all that its operator was seen to have. */
  readonly operator: Operator | undefined;
  readonly evidence: RealmEvidence;
  readonly plmns: string[];
  /** Of MAP and N32, those that its ULRs have shown. */
  readonly interfaces: readonly string[];
  /** The names of the peers that it was seen on. */
  readonly peers: readonly string[];
}

const keysThat = (holds: Standard, table: ReadonlyMap<string, Evidence>): string[] =>
  [...table].flatMap(([key, evidence]) => (holds(evidence) ? [key] : [])).sort();

/** A PLMN may be in only one RealmList: its own EPC realm's or its operator's, or else that of the realm which spoke of it most. */
export function partnersOf(
  realms: ReadonlyMap<string, RealmEvidence>,
  operators: readonly Operator[],
  home: Home,
  holds: Standard,
): Partner[] {
  const owners = new Map<string, { partner: Partner; claim: number }>();
  const operatorOf = new Map(operators.flatMap((operator) => operator.realms.map((realm) => [realm, operator])));
  const partners = keysThat(holds, realms).flatMap((realm) => {
    const evidence = realms.get(realm);
    if (evidence === undefined) return [];
    const operator = operatorOf.get(realm);
    const [peers, interfaces] = [keysThat(holds, evidence.peers), keysThat(holds, evidence.interfaces)];
    const partner = { realm, operator, evidence, plmns: [], peers, interfaces };
    for (const plmn of keysThat(holds, evidence.plmns).filter((each) => isPlmn(each) && !home.plmns.includes(each))) {
      const claim =
        realmOf(plmn) === realm || operator?.plmns.includes(plmn)
          ? Infinity
          : (evidence.plmns.get(plmn)?.requests ?? 0);
      if (claim > (owners.get(plmn)?.claim ?? 0)) owners.set(plmn, { partner, claim });
    }
    return [partner];
  });
  for (const [plmn, { partner }] of owners) partner.plmns.push(plmn);
  return partners;
}

/** A RealmList for each operator, after a PeerSet for each combination of peers that partners were seen on. */
export function partnerEntries(partners: readonly Partner[]): Commented[] {
  const [setNames, listNames] = [new Names(), new Names()];
  const sets = new Map<string, { name: string; peers: string[]; messages: number }>();
  function peerSetOf(peers: readonly string[], messages: number): string {
    const make = () => ({ name: setNames.for(`via-${peers.join("-")}`), peers: [...peers], messages: 0 });
    const set = entryOf(sets, peers.join(), make);
    set.messages += messages;
    return set.name;
  }

  const lists = groupBy(partners, (each) => each.operator ?? each).map((members) => {
    const realms = members.map(({ realm }) => realm);
    const plmns = members.flatMap((each) => each.plmns).sort();
    const peers = [...new Set(members.flatMap((each) => each.peers))].sort();
    const total = (count: keyof Evidence) => members.reduce((sum, { evidence }) => sum + evidence[count], 0);
    const [requests, accepted] = [total("requests"), total("accepted")];
    const messages = requests + accepted + total("refused");
    const known = plmns.find((plmn) => realms.includes(realmOf(plmn))) ?? realms[0] ?? "";
    const peerSet = peers.length > 0 && { peerSet: peerSetOf(peers, messages) };
    const interfaces = UNSEEN_INTERFACES.filter((name) => members.some((each) => each.interfaces.includes(name)));
    const unseen = interfaces.length > 0 && { interfaces };
    const spec = {
      network: "Foreign" as const,
      organisation: organisationOf(known),
      ...peerSet,
      realms,
      plmns,
      ...unseen,
    };
    const hubs = [...new Set(members.flatMap(({ evidence }) => evidence.hubs.usual))].sort().slice(0, MAX_HUBS);
    const answers =
      accepted === 0 ? "none answered, so check that it is a partner" : `${figure(accepted)} answered with success`;
    const caution = plmns.length > 1 || realms.length > 1 ? " Check that all of these are one operator's." : "";
    return backedBy(messages, {
      resource: manifest("RealmList", listNames.for(`partner-${known}`), hubs.length > 0 ? { ...spec, hubs } : spec),
      notes: [
        [["interfaces"], "Its ULR-Flags suggest these, and with them its ULRs need no AIR. Check that it uses them."],
        [
          ["hubs"],
          "Its messages came through these, or named their gateways. Check that it has asked them to carry its traffic.",
        ],
      ],
      comment: `A roaming partner: ${counted(requests, "request")}, ${answers}.${caution}`,
    });
  });
  const comment = "The peers that some partners were seen on. Add any that carry them only when these are down.";
  const peerSets = [...sets.values()].map(({ name, peers, messages }) =>
    backedBy(messages, { resource: manifest("PeerSet", name, { peers }), comment }),
  );
  return [...peerSets, ...lists];
}
