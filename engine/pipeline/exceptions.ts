import type { CountermeasureType } from "../../crds/countermeasure-types.ts";
import type { ExceptionKind } from "../../crds/vocabulary.ts";
import type { Exception } from "../snapshot/schema.ts";
import { ImsiIndex } from "./imsi-index.ts";
import type { Inspection } from "../inspection/inspection.ts";
import type { Networks, PeerFilter } from "../inspection/networks.ts";
import type { ScreeningTally } from "./tally.ts";

interface Rule {
  readonly source: Exception;
  readonly appliesTo: PeerFilter;
  readonly tally: { hits: number };
}

/** Whether an ExceptionRule covers the message. With `credits`, the one that does gains a hit. */
export type Exemption = (inspection: Inspection, credits: boolean) => boolean;

type ListField = "plmns" | "realms" | "realmLists" | "originHosts" | "visitedPlmns";
type Lookup = (request: Inspection, message: Inspection) => Rule | undefined;

const inForce = ({ source, appliesTo }: Rule, { direction, peer, time }: Inspection): boolean =>
  (direction === "internal" ? source.peerSet === undefined : appliesTo(peer)) && time < (source.expiresAt ?? Infinity);

/** The rules that name the same countermeasures share one set of lookups, however many those are. */
function lookupsOf(rules: readonly Rule[]): Record<ExceptionKind, Lookup[]> {
  const by = (field: ListField, ...keys: ((request: Inspection) => string | undefined)[]): Lookup[] => {
    const index = new Map<string | undefined, Rule[]>();
    for (const rule of rules) {
      for (const key of rule.source[field] ?? []) {
        const others = index.get(key);
        if (others === undefined) index.set(key, [rule]);
        else others.push(rule);
      }
    }
    if (index.size === 0) return [];
    return keys.map((key) => (request, message) => index.get(key(request))?.find((rule) => inForce(rule, message)));
  };
  const imsis = new ImsiIndex(rules, (rule) => rule.source.imsis);
  const byImsi: Lookup = ({ subscriber }, message) => {
    for (const rule of imsis.ownersOf(subscriber)) if (inForce(rule, message)) return rule;
    return undefined;
  };
  return {
    Imsi: imsis.size === 0 ? [] : [byImsi],
    Plmn: by(
      "plmns",
      ({ imsi }) => imsi?.slice(0, 6),
      ({ imsi }) => imsi?.slice(0, 5),
    ),
    Realm: [
      ...by("realms", (request) => (request.direction === "egress" ? request.destinationRealm : request.originRealm)),
      ...by("realmLists", ({ partner }) => partner?.name),
      ...by("originHosts", ({ originHost }) => originHost),
      ...by("visitedPlmns", ({ visitedPlmn }) => visitedPlmn),
    ],
  };
}

const EVERY_KIND: readonly ExceptionKind[] = ["Imsi", "Realm", "Plmn"];

export class Exceptions {
  readonly tallies: ScreeningTally["exceptions"] = new Map();
  readonly #groups: { countermeasures: readonly CountermeasureType[]; lookups: Record<ExceptionKind, Lookup[]> }[];

  /** A rule that is in `earlier` keeps its count. */
  constructor(exceptions: readonly Exception[], networks: Networks, earlier: ScreeningTally["exceptions"]) {
    const groups = new Map<string, { countermeasures: CountermeasureType[]; rules: Rule[] }>();
    for (const source of exceptions) {
      const rule = {
        source,
        appliesTo: networks.peersIn(source.peerSet),
        tally: earlier.get(source.name) ?? { hits: 0 },
      };
      this.tallies.set(source.name, rule.tally);
      const countermeasures = source.countermeasures.toSorted();
      const group = groups.get(countermeasures.join()) ?? { countermeasures, rules: [] };
      groups.set(countermeasures.join(), group);
      group.rules.push(rule);
    }
    this.#groups = [...groups.values()].map(({ countermeasures, rules }) => ({
      countermeasures,
      lookups: lookupsOf(rules),
    }));
  }

  /** `order` says which kind is credited first. A kind that it leaves out is tried last. */
  from(type: CountermeasureType, order: readonly ExceptionKind[]): Exemption | undefined {
    const groups = this.#groups.filter(({ countermeasures }) => countermeasures.includes(type));
    const lookups = [...new Set([...order, ...EVERY_KIND])].flatMap((kind) =>
      groups.flatMap((group) => group.lookups[kind]),
    );
    if (lookups.length === 0) return undefined;
    return (inspection, credits) => {
      const request = inspection.request ?? inspection;
      if ((request.untrusted | inspection.untrusted) !== 0) return false;
      for (const lookup of lookups) {
        const rule = lookup(request, inspection);
        if (rule === undefined) continue;
        if (credits) rule.tally.hits++;
        return true;
      }
      return false;
    };
  }
}
