import { plmnSlip, realmSlip } from "../../operator/compiler/rules/spellings.ts";
import { dateOf } from "../time.ts";
import { FIELDS, NOUNS } from "./declaration.ts";
import type { Report } from "./report.ts";
import type { Merged } from "./updates.ts";

const missingFrom = (values: readonly string[], others: readonly string[] = []): string[] =>
  values.filter((value) => !others.includes(value));

/** One line for each thing that the import changes in a list. */
export function changesOf(list: Merged): string[] {
  const { known, organisation } = list;
  const renamed = known !== undefined && known.spec.organisation !== organisation;
  return [
    ...(renamed ? [`~ organisation ${organisation}, was ${known.spec.organisation ?? "not given"}`] : []),
    ...FIELDS.flatMap((field) => [
      ...missingFrom(list[field], known?.[field]).map((value) => `+ ${NOUNS[field]} ${value}`),
      ...missingFrom(known?.[field] ?? [], list[field]).map((value) => `- ${NOUNS[field]} ${value}`),
    ]),
    ...missingFrom(list.interfaces, known?.spec.interfaces).map((name) => `+ interface ${name}`),
  ];
}

/** One line for each way in which the list is not what its document says, and stays so. */
export function differencesOf(list: Merged): string[] {
  const { declared, imported } = list;
  const ofEntries = FIELDS.flatMap((field) => {
    const noted = (why: string) => (value: string) => `= ${NOUNS[field]} ${value} ${why}`;
    return [
      ...missingFrom(list[field], imported[field]).map(noted("stays, as it was added by hand")),
      ...missingFrom(imported[field], list[field]).map(noted("stays out, as it was removed by hand")),
      ...missingFrom(imported[field], declared[field]).map(
        noted(`stays until the revision takes effect: import it again from ${dateOf(declared.effective ?? 0)}`),
      ),
    ];
  });
  const ofName = `= organisation stays, as it was given by hand, though the document has ${declared.organisation}`;
  return list.organisation === declared.organisation ? ofEntries : [ofName, ...ofEntries];
}

/** What is taken as it was written, though it will hardly work. */
export function warnOfSlips({ name, declared, plmns, realms }: Merged, report: Report): void {
  const slips = [...plmns.map(plmnSlip), ...realms.map(realmSlip)];
  if (realms.length === 0) slips.push("it has no realm, so RealmAllowlist finds all of its requests vulnerable");
  for (const slip of slips) if (slip !== undefined) report.warning(declared.file, `${name}: ${slip}`);
}
