import { UserError } from "../errors.ts";
import { DAY_MS } from "../time.ts";
import { type Declaration, FIELDS, Unusable, listNameOf } from "./declaration.ts";
import { type Document, documentsIn } from "./documents.ts";
import { readIr21 } from "./ir21.ts";
import { MAX_ENTRIES } from "./limits.ts";
import type { Report } from "./report.ts";
import { readSpreadsheet } from "./spreadsheet.ts";
import { decoded } from "./text.ts";

interface ReadOptions {
  /** The code page of files that are not Unicode, and do not name theirs. */
  readonly encoding?: string;
  readonly now: number;
}

function declarationsIn({ file, bytes }: Document, { encoding }: ReadOptions, report: Report): Declaration[] {
  try {
    const { text, guessed } = decoded(bytes, encoding);
    if (text.trim() === "") throw new Unusable("is empty");
    const found = /^\s*</.test(text) ? [readIr21(file, text, report)] : readSpreadsheet(file, text, report);
    const accented = guessed && found.find(({ organisation }) => /[^ -~]/.test(organisation));
    if (accented)
      report.warning(
        file,
        `is not UTF-8, and was read as ${guessed}: if "${accented.organisation}" is misspelt, give --encoding`,
      );
    return found;
  } catch (error) {
    if (!(error instanceof Unusable)) throw error;
    report.error(file, error.message, error.line);
    return [];
  }
}

const sizeOf = (declaration: Declaration | undefined): number =>
  FIELDS.reduce((sum, field) => sum + (declaration?.[field].length ?? 0), 0);

/** An operator's own document counts for more than a spreadsheet, which has no date. Of equals, the later one wins. */
function newerOf(held: Declaration, next: Declaration, report: Report): Declaration {
  const [older, newer] = (held.revision ?? -1) > (next.revision ?? -1) ? [next, held] : [held, next];
  const isSame = FIELDS.every((field) => older[field].join() === newer[field].join());
  // Anyone can write another's TADIG code and a later date.
  if (!older.plmns.some((plmn) => newer.plmns.includes(plmn)))
    report.error(
      newer.file,
      `replaces ${older.file} as ${listNameOf(newer)}, but has none of its PLMNs: are both genuine?`,
    );
  else if (!isSame && (older.revision === newer.revision || older.revision === undefined))
    report.warning(
      older.file,
      `differs from ${newer.file} on ${listNameOf(newer)}, and is not newer, so it is passed over`,
    );
  return newer;
}

/** The newest declaration of each operator, in order of name. */
export async function newestIn(paths: readonly string[], options: ReadOptions, report: Report): Promise<Declaration[]> {
  const newest = new Map<string, Declaration>();
  const byTadig = new Map<string, string>();
  let size = 0;

  /** An operator may send under another of its codes. Merely to list another's code replaces nothing. */
  function earlierOf(next: Declaration): Declaration | undefined {
    const sibling = newest.get(byTadig.get(next.sender ?? "") ?? "");
    const isMutual = next.tadig.includes(sibling?.sender ?? "") && sibling?.tadig.includes(next.sender ?? "");
    return newest.get(listNameOf(next)) ?? (isMutual ? sibling : undefined);
  }

  for await (const document of documentsIn(paths, report)) {
    for (const next of declarationsIn(document, options, report)) {
      if ((next.revision ?? 0) > options.now + DAY_MS)
        report.warning(next.file, "is dated in the future, so it wins over every revision until then");
      const held = earlierOf(next);
      const kept = held === undefined ? next : newerOf(held, next, report);
      if (held !== undefined) newest.delete(listNameOf(held));
      newest.set(listNameOf(kept), kept);
      for (const code of kept.tadig) byTadig.set(code, listNameOf(kept));
      size += sizeOf(kept) - sizeOf(held);
      if (Math.max(size, byTadig.size) > MAX_ENTRIES)
        throw new UserError(`nothing was imported: ${next.file} takes the partners past ${MAX_ENTRIES} entries`);
    }
  }
  return [...newest.keys()].sort().flatMap((name) => newest.get(name) ?? []);
}
