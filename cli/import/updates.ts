import { dateOf } from "../time.ts";
import { type Declaration, type Entries, type Field, entriesOf, listNameOf } from "./declaration.ts";
import type { Imported, KnownList } from "./known-lists.ts";
import type { Report } from "./report.ts";

/** A declaration, and the list that it is a new revision of, if there is one. */
export interface Update {
  readonly name: string;
  readonly declared: Declaration;
  readonly known: KnownList | undefined;
}

/** A list as it is to be. */
export interface Merged extends Update, Entries {
  readonly organisation: string;
  readonly interfaces: readonly string[];
  readonly imported: Imported;
}

/** Why `known` must not be changed by this declaration. */
function objectionTo({ plmns }: Declaration, known: KnownList): string | undefined {
  if (known.spec.network === "Home") return "which is the home network";
  const isRelated = known.plmns.length === 0 || known.plmns.some((plmn) => plmns.includes(plmn));
  return isRelated ? undefined : "but has none of its PLMNs";
}

/** Pairs each declaration with its list: by TADIG code, by name, or else by organisation where no code says otherwise. */
export function updatesOf(
  declarations: readonly Declaration[],
  lists: ReadonlyMap<string, KnownList>,
  report: Report,
): Update[] {
  const all = [...lists.values()];
  const byTadig = new Map(all.flatMap((list) => list.tadig.map((code) => [code, list])));
  const byOrganisation = new Map(all.map((list) => [list.spec.organisation?.toLowerCase(), list]));
  const updates = new Map<string, Update>();

  function listOf(declared: Declaration): KnownList | undefined {
    const { sender, organisation, tadig, revision } = declared;
    // A spreadsheet is the user's own, and has no sender but the lowest of its codes, which may be a new one.
    const codes = revision === undefined ? tadig : [sender ?? ""];
    const namesake = byOrganisation.get(organisation.toLowerCase());
    const isUncontested = sender === undefined || namesake?.tadig.length === 0;
    const byCode = codes.map((code) => byTadig.get(code)).find(Boolean);
    return lists.get(listNameOf(declared)) ?? byCode ?? (isUncontested ? namesake : undefined);
  }

  for (const declared of declarations) {
    const { file, organisation, revision = Infinity } = declared;
    const known = listOf(declared);
    const name = known?.name ?? listNameOf(declared);
    const rival = updates.get(name)?.declared;
    const objection = rival ? `as does ${rival.organisation} in ${rival.file}` : known && objectionTo(declared, known);
    const held = Date.parse(known?.imported?.revision ?? "");
    if (objection) report.error(file, `${organisation} is not imported: it stands for RealmList/${name}, ${objection}`);
    else if (revision < held)
      report.warning(file, `is passed over: RealmList/${name} is from a newer revision, of ${dateOf(held)}`);
    else updates.set(name, { name, declared, known });
  }
  return [...updates.values()];
}

/**
 * A three-way merge: what the partner has changed since the last import is applied to the list as the user has it.
 * Until a revision takes effect it only adds, since the old realms are still in use.
 */
export function merged(update: Update, now: number): Merged {
  const { declared, known } = update;
  const before = known?.imported;
  const isPending = (declared.effective ?? 0) > now;
  const brought = entriesOf((field) => [...declared[field], ...((isPending && before?.[field]) || [])]);
  const valuesOf = (field: Field) => [
    ...(known?.[field] ?? []).filter((value) => brought[field].includes(value) || !before?.[field].includes(value)),
    ...brought[field].filter((value) => !before?.[field].includes(value)),
  ];
  const given = known?.spec.organisation;
  const organisation = given === undefined || given === before?.organisation ? declared.organisation : given;
  const revision = declared.revision ? new Date(declared.revision).toISOString() : before?.revision;
  // A document that is silent on an interface does not say that it has gone, so only the user takes one out.
  const offered = [...new Set([...(before?.interfaces ?? []), ...declared.interfaces])];
  const interfaces = [...new Set([...(known?.spec.interfaces ?? []), ...offered.slice(before?.interfaces?.length)])];
  const imported = {
    organisation: declared.organisation,
    ...brought,
    ...(offered.length > 0 && { interfaces: offered }),
    revision,
  };
  return { ...update, ...entriesOf(valuesOf), organisation, interfaces, imported };
}
