/** The subscribers that a command line names. */
import { readAtMost } from "../../engine/snapshot/transfer.ts";
import type { StateStore } from "../../engine/state/store.ts";
import { quote } from "../../operator/compiler/problems.ts";
import { UsageError } from "../errors.ts";
import { textOf } from "../manifests/decode.ts";

const MAX_LIST_BYTES = 32 * 1024 * 1024;
const ENTRY = /^(\d{6,15})(?:-(\d{6,15}))?$/;

export interface Selection {
  readonly imsis: ReadonlySet<string>;
  readonly ranges: readonly { from: string; to: string }[];
}

async function listOnStandardInput(): Promise<string[]> {
  const bytes = await readAtMost(process.stdin, MAX_LIST_BYTES);
  if (bytes === undefined) throw new UsageError(`the list is longer than ${MAX_LIST_BYTES} bytes`);
  const entries = textOf(bytes)?.match(/[^\s,;"']+/g);
  // An empty list must not come to mean everyone.
  if (!entries) throw new UsageError("the list on standard input is empty, or is not text");
  return entries;
}

/** Each word is an IMSI, a range `FROM-TO`, or `-` for a list of those on standard input. */
export async function select(words: readonly string[]): Promise<Selection> {
  const imsis = new Set<string>();
  const ranges = [];
  const listed = words.includes("-") ? await listOnStandardInput() : [];
  for (const entry of words.filter((word) => word !== "-").concat(listed)) {
    const [, from, to] = ENTRY.exec(entry) ?? [];
    if (from === undefined)
      throw new UsageError(`${quote(entry)} is neither an IMSI of 6 to 15 digits nor a range FROM-TO`);
    if (to === undefined) imsis.add(from);
    else if (from.length === to.length && from <= to) ranges.push({ from, to });
    else throw new UsageError(`the range ${entry} must run upward, between IMSIs of one length`);
  }
  return { imsis, ranges };
}

/** An empty selection is every record. A range may be vast, so the store is searched for it. */
export async function* subscribersIn({ imsis, ranges }: Selection, store: StateStore): AsyncIterable<string> {
  yield* imsis;
  if (ranges.length === 0 && imsis.size > 0) return;
  for await (const imsi of store.subscribers()) {
    const isInRange = ranges.some(({ from, to }) => imsi.length === from.length && imsi >= from && imsi <= to);
    if (ranges.length === 0 || (isInRange && !imsis.has(imsi))) yield imsi;
  }
}
