export const HOUR_MS = 3_600_000;
export const DAY_MS = 24 * HOUR_MS;

/** "2026-01-05 10:00:00", in UTC. */
export const clockTime = (time: number): string => new Date(time).toISOString().slice(0, 19).replace("T", " ");

/** "2026-01-05", in UTC. */
export const dateOf = (time: number): string => clockTime(time).slice(0, 10);

/** A date, with or without a time. Without a zone it is in UTC, so that every machine reads it alike. NaN if it is none. */
export function parseTime(text: string): number {
  const [, date, time = "00:00", zone = "Z"] = /^(\d{4}-\d\d-\d\d)(?:[T ]([\d:.]+))?(Z|[+-][\d:]+)?$/.exec(text) ?? [];
  return date === undefined ? NaN : Date.parse(`${date}T${time}${zone}`);
}
