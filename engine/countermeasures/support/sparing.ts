import type { Check } from "../../inspection/check.ts";

/** The check, but for the partners that a rule or a setting spares in its `exemptRealmLists`. */
export function sparing(exemptRealmLists: readonly string[] | undefined, check: Check): Check {
  if (exemptRealmLists === undefined || exemptRealmLists.length === 0) return check;
  const spared = new Set<string | undefined>(exemptRealmLists);
  return (inspection, record) => (spared.has(inspection.partner?.name) ? undefined : check(inspection, record));
}
