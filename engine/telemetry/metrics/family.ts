import type { Histogram } from "../../histogram.ts";

export type Labels = Readonly<Record<string, string | number>>;
export type Sample = readonly [labels: Labels, value: number];

/** A metric as it stands at one scrape. */
export interface Family {
  readonly name: string;
  readonly help: string;
  readonly type: "counter" | "gauge" | "histogram";
  /** May be worked out as it is read, which is once. A histogram's samples each have a name of their own. */
  readonly samples: Iterable<readonly [labels: Labels, value: number, name?: string]>;
}

const family =
  (type: Family["type"]) =>
  (name: string, help: string, samples: number | Iterable<Sample>): Family => ({
    name: `roamwall_${name}`,
    help,
    type,
    samples: typeof samples === "number" ? [[{}, samples]] : samples,
  });

export const counter = family("counter");
export const gauge = family("gauge");

/** A sample for each key of `counts`, with the key in snake case as the value of `label`. */
export const byKey = (label: string, counts: Readonly<Record<string, number>>, more: Labels = {}): Sample[] =>
  Object.entries(counts).map(([key, count]) => [
    { ...more, [label]: key.replace(/[A-Z]/g, (capital) => `_${capital.toLowerCase()}`) },
    count,
  ]);

/** `counts` has one for each bound, not cumulative, and a last one for all beyond them. */
export function histogram(shortName: string, help: string, { upperBounds, counts, sum }: Histogram): Family {
  const name = `roamwall_${shortName}`;
  let total = 0;
  const buckets = [...upperBounds, "+Inf"].map(
    (le, index) => [{ le }, (total += counts[index] ?? 0), `${name}_bucket`] as const,
  );
  return {
    name,
    help,
    type: "histogram",
    samples: [...buckets, [{}, sum, `${name}_sum`], [{}, total, `${name}_count`]],
  };
}
