import { figure } from "../words.ts";
import { IdSet, hashOf } from "./id-set.ts";

/** Over all the counts of one report. Past it, a count is a lower bound. */
const MAX_COUNTED_SUBSCRIBERS = 2_000_000;
/** For each group, even past the bound, so that a flood cannot make a later attack seem to have hit nobody. */
const ALWAYS_COUNTED = 16;

export interface Count {
  readonly size: number;
  /** There may be more. */
  readonly isPartial: boolean;
}

/** "1,200", or "1,200+". */
export const inWords = ({ size, isPartial }: Count): string => figure(size) + (isPartial ? "+" : "");

/** Counts distinct subscribers, for any number of groups, within one bound. */
export class Census {
  readonly #groups = new Map<unknown, { readonly ids: IdSet; isPartial: boolean }>();
  #entries = 0;

  /** `id` is an IMSI or its token. A mask may stand for several subscribers. */
  add(group: unknown, id: string | undefined, isMask = false): void {
    if (id === undefined) return;
    let members = this.#groups.get(group);
    if (members === undefined) this.#groups.set(group, (members = { ids: new IdSet(), isPartial: false }));
    members.isPartial ||= isMask;
    const { ids } = members;
    const isFull = this.#entries >= MAX_COUNTED_SUBSCRIBERS && ids.size >= ALWAYS_COUNTED;
    if (isFull) members.isPartial ||= !ids.has(hashOf(id));
    else if (ids.add(hashOf(id))) this.#entries++;
  }

  /** Those who are in any of the groups. */
  count(groups: readonly unknown[]): Count {
    const all = groups.flatMap((group) => this.#groups.get(group) ?? []);
    const union = new IdSet();
    for (const { ids } of all) union.addAll(ids);
    return { size: union.size, isPartial: all.some(({ isPartial }) => isPartial) };
  }

  of(group: unknown): string {
    return inWords(this.count([group]));
  }
}
