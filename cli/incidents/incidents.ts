/** Joins the days into incidents. */
import { groupBy } from "../maps.ts";
import type { Census } from "../report/census.ts";
import { DAY_MS, HOUR_MS } from "../time.ts";
import type { Day } from "./day.ts";
import { Incident } from "./incident.ts";
import { type Context, type Judgement, SORTS, isStranger, judge } from "./judgement.ts";

/** More unlisted realms than this, doing the same on one link, are one sender that makes them up. */
const MAX_LONE_STRANGERS = 10;

export interface Judged extends Judgement {
  readonly incident: Incident;
}

/** A day's silence ends a stretch. */
function stretchesOf<Item>(items: readonly Item[], spanOf: (item: Item) => Pick<Day, "start" | "end">): Item[][] {
  let [stretch, end] = [0, -Infinity];
  const inOrder = items.toSorted((a, b) => spanOf(a).start - spanOf(b).start);
  return groupBy(inOrder, (item) => {
    const span = spanOf(item);
    if (span.start - end >= DAY_MS) stretch++;
    end = Math.max(end, span.end);
    return stretch;
  });
}

/** The steps of one attack trip different sets of checks. A habit is told from its neighbours by the very rule. */
function belongTogether({ sort, incident: a }: Judged, { sort: other, incident: b }: Judged): boolean {
  if (sort !== other || a.start > b.end + HOUR_MS || b.start > a.end + HOUR_MS) return false;
  if (sort === "habit") return [...a.deeds.keys()].some((deed) => b.deeds.has(deed));
  return a.countermeasures.some((type) => b.countermeasures.includes(type));
}

/** An attack that got through, and a habit that cuts roamers off, are what cannot wait. */
export const isUrgent = ({ sort, incident }: Judged): boolean =>
  sort === "attack" ? incident.gotThrough : incident.fates.stopped > 0;

export function incidentsOf(series: readonly Day[][], census: Census, context: Context): Judged[] {
  const judged = (days: readonly Day[]): Judged => {
    const incident = new Incident(days, census);
    return { incident, ...judge(incident, context) };
  };
  const joined = (parts: readonly Judged[]): Judged[] =>
    parts.slice(0, 1).map((first) => {
      const days = parts.flatMap(({ incident }) => incident.days);
      return parts.length === 1 ? first : { ...first, incident: new Incident(days, census) };
    });

  // A small partner's habit may skip a day or two.
  const stretches = series.flatMap((days) => {
    const whole = judged(days);
    const parts = whole.sort === "habit" ? [] : stretchesOf(days, (day) => day);
    return parts.length > 1 ? parts.map(judged) : [whole];
  });

  const bySender = groupBy(stretches, ({ incident }) => incident.sender).flatMap((ofSender) => {
    let clusters: Judged[][] = [];
    for (const each of ofSender) {
      const near = clusters.filter((cluster) => cluster.some((other) => belongTogether(each, other)));
      clusters = [...clusters.filter((cluster) => !near.includes(cluster)), [...near.flat(), each]];
    }
    return clusters.flatMap(joined);
  });

  const alike = groupBy(bySender, ({ sort, incident }) =>
    sort === "attack" &&
    isStranger(incident, context.site) &&
    context.site?.networks.listOf(incident.sender.realm) === undefined
      ? `${incident.first[0].peer} ${incident.countermeasures.join()}`
      : incident,
  );
  return alike
    .flatMap((group) => stretchesOf(group, ({ incident }) => incident))
    .flatMap((group) =>
      new Set(group.map(({ incident }) => incident.sender)).size > MAX_LONE_STRANGERS ? joined(group) : group,
    )
    .sort(
      (a, b) =>
        SORTS.indexOf(a.sort) - SORTS.indexOf(b.sort) ||
        Number(isUrgent(b)) - Number(isUrgent(a)) ||
        b.incident.fates.messages - a.incident.fates.messages ||
        a.incident.start - b.incident.start,
    );
}
