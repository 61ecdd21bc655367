import { realmOf } from "../../engine/wire/plmn.ts";
import { HomeNetwork, epcRealmOf } from "../../operator/compiler/rules/home-network.ts";
import { entryOf } from "../maps.ts";
import { type Entries, FIELDS, type Field, NOUNS, entriesOf } from "./declaration.ts";
import type { KnownList } from "./known-lists.ts";
import type { Report } from "./report.ts";
import type { Merged } from "./updates.ts";

const isNew = (list: Merged, field: Field, value: string): boolean => !list.known?.[field].includes(value);

/** Whether the rest of a list shows the entry to be its own: a PLMN by its realm, and a realm by its PLMN. */
function isBackedBy(list: Merged, field: Field, value: string): boolean {
  if (field === "tadig") return list.declared.sender === value;
  if (field === "plmns") return list.realms.some((realm) => epcRealmOf(realm) === realmOf(value));
  return list.plmns.some((plmn) => realmOf(plmn) === epcRealmOf(value));
}

function holdersOf<List extends Entries>(lists: readonly List[]): (field: Field, value: string) => readonly List[] {
  const holders = new Map<string, List[]>();
  for (const list of lists) {
    for (const field of FIELDS)
      for (const value of list[field]) entryOf(holders, `${field} ${value}`, () => []).push(list);
  }
  return (field, value) => holders.get(`${field} ${value}`) ?? [];
}

/**
 * Leaves out of each list what is not its to take. An entry stays with whoever has it and still declares it. Between
 * newcomers it goes to the only one that can back it, or else to none: order must not decide, as a sender picks its name.
 */
export function withoutFalseClaims(lists: readonly Merged[], known: readonly KnownList[], report: Report): Merged[] {
  const home = new HomeNetwork(known.map(({ spec }) => spec));
  const updated = new Set(lists.map(({ name }) => name));
  const untouchedHolders = holdersOf(known.filter(({ name }) => !updated.has(name)));
  const claimants = holdersOf(lists);
  const ownersByRealm = new Map<string | undefined, string>(
    [...lists, ...known].flatMap(({ name, plmns }) => plmns.map((plmn) => [realmOf(plmn), name])),
  );

  function mayTake(list: Merged, field: Field, value: string): boolean {
    const { file } = list.declared;
    const claim = `${list.name} claims the ${NOUNS[field]} ${value}`;
    const ours = field === "tadig" ? undefined : home.claimedBy(field, value);
    if (ours !== undefined) {
      report.error(file, `${claim}, which ${ours}: it is left out`);
      return false;
    }
    const all = claimants(field, value);
    const holder = untouchedHolders(field, value)[0] ?? all.find((each) => !isNew(each, field, value));
    if (holder === undefined && all.length === 1) return true;
    const backed = all.filter((each) => isBackedBy(each, field, value));
    const winner = holder ?? (backed.length === 1 ? backed[0] : undefined);
    if (winner === list) return true;
    if (winner === undefined) {
      const rival = all.find((each) => each !== list)?.name;
      report.error(file, `${claim}, as does ${rival}: neither gets it, so add it by hand to the right one`);
    } else {
      report.warning(file, `${claim}, which RealmList/${winner.name} has: it is left out`);
    }
    return false;
  }

  /** A list that was written by hand, perhaps for this very operator. A second would split it, so the user must say. */
  function forerunnerOf({ known: own, plmns }: Merged): KnownList | undefined {
    const holders = own === undefined ? plmns.flatMap((plmn) => untouchedHolders("plmns", plmn)) : [];
    return holders.find(
      (each) =>
        each.spec.network === "Foreign" && each.tadig.length === 0 && each.plmns.every((plmn) => plmns.includes(plmn)),
    );
  }

  /** Such a realm speaks only for its own list's PLMNs, but the other network's traffic would count as this partner's. */
  function warnOfBorrowedRealms(list: Merged): void {
    for (const realm of list.realms) {
      const owner = isBackedBy(list, "realms", realm) ? undefined : ownersByRealm.get(epcRealmOf(realm));
      if (owner !== undefined && isNew(list, "realms", realm))
        report.warning(
          list.declared.file,
          `${list.name} gets the realm ${realm}, which names a PLMN of RealmList/${owner}`,
        );
    }
  }

  return lists.flatMap((list) => {
    const { file, sender, organisation } = list.declared;
    const refused = entriesOf((field) =>
      list[field].filter((value) => isNew(list, field, value) && !mayTake(list, field, value)),
    );
    const without = (from: Entries) =>
      entriesOf((field) => from[field].filter((value) => !refused[field].includes(value)));
    // What was refused is not recorded as imported, so the next import asks for it again.
    const kept = { ...list, ...without(list), imported: { ...list.imported, ...without(list.imported) } };
    const forerunner = forerunnerOf(list);
    if (forerunner !== undefined) {
      const mark = sender === undefined ? `organisation: ${organisation}` : `tadig: [${sender}]`;
      report.error(
        file,
        `${list.name} is not imported: if RealmList/${forerunner.name} is the same operator, give it ${mark}`,
      );
      return [];
    }
    // With no PLMN of its own, a realm of its choosing would speak for every partner's.
    if (kept.plmns.length === 0) {
      report.error(file, `${list.name} is left with no PLMN, and is not imported`);
      return [];
    }
    warnOfBorrowedRealms(kept);
    return kept;
  });
}
