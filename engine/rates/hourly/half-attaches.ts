import { type Objection, finding, findingOnMissingRecord } from "../../inspection/check.ts";
import type { Arrivals, Tally } from "./arrivals.ts";

/** More than an aircraft or a train brings at once. */
const CROWD = 900;

/** An attach is an AIR and then a ULR. Either comes alone now and then, in proportion to the attaches. */
export interface Half {
  readonly field: "vectors" | "handovers";
  /** How many of them each attach accounts for. */
  readonly perAttach: number;
  /** The tally that leaves out an honest crowd which is still arriving. */
  readonly beforeCrowd: "settled" | "earlier";
  readonly what: string;
}

/** One in five may fail to authenticate, or lose the signal. */
export const UNUSED_VECTORS: Half = {
  field: "vectors",
  perAttach: 1.25,
  beforeCrowd: "settled",
  what: "were given vectors, and sent no ULR",
};
/** At a border, most arrivals are handovers, and a train takes minutes to cross. */
export const HANDOVERS: Half = {
  field: "handovers",
  perAttach: 3,
  beforeCrowd: "earlier",
  what: "were handed over with no AIR",
};

/**
 * The latest arrivals count only when they are more than a crowd, and the last minute's with those that are `unanswered`.
 * Roamers whose records were lost look like newcomers, but do not come so thick, so only that holds during recovery.
 */
export function outOfProportion(
  { field, perAttach, beforeCrowd, what }: Half,
  arrivals: Arrivals,
  unanswered: number,
  limit: number,
): Objection | undefined {
  const { all, settled } = arrivals;
  const sudden = all[field] - settled[field] - perAttach * (all.attaches - settled.attaches) + unanswered;
  if (sudden >= limit + CROWD) return finding(`over ${limit + CROWD} subscribers at once ${what}`);
  const unexplained = (tally: Tally) => tally[field] - perAttach * all.attaches;
  const isCrowd = unexplained(arrivals[beforeCrowd]) < limit && unexplained(all) < limit + CROWD;
  return !isCrowd && unexplained(settled) >= limit
    ? findingOnMissingRecord(`over ${limit} subscribers an hour ${what}, beyond what this partner's attaches explain`)
    : undefined;
}
