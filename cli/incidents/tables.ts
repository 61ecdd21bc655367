import { commandName } from "../../engine/wire/protocol.ts";
import { entryOf } from "../maps.ts";
import { inWords } from "../report/census.ts";
import { Fates } from "../report/fates.ts";
import { type Table, numbers, quoted, word } from "../report/tables.ts";
import { DAY_MS, HOUR_MS, clockTime } from "../time.ts";
import { figure } from "../words.ts";
import type { Account } from "./account.ts";
import type { Day } from "./day.ts";
import type { Review } from "./review.ts";

export const subscribersOf = ({ subscribers: size, subscribersAreLowerBound: isPartial }: Account): string =>
  size === 0 ? "-" : inWords({ size, isPartial });

export const whoOf = ({ organisation, partner, realms }: Account): string =>
  organisation ?? partner ?? (realms.length > 1 ? "(many realms)" : realms.join());

const minuteOf = (time: string): string => time.slice(5, 16).replace("T", " ");

function lengthOf(ms: number): string {
  const [unit, size] = Object.entries({ d: DAY_MS, h: HOUR_MS, min: 60_000 }).find(([, each]) => ms >= 2 * each) ?? [
    "s",
    1000,
  ];
  return `${Math.round(ms / size)} ${unit}`;
}

/** A country in brackets is only what a realm claims. */
export const overview = (accounts: readonly Account[]): Table => ({
  title: "Incidents",
  columns: [
    ...numbers("no."),
    word("looks like"),
    quoted("sender"),
    word("country"),
    quoted("carrier"),
    word("found by"),
    word("first"),
    word("lasted"),
    ...numbers("messages", "stopped", "subscribers"),
  ],
  rows: accounts.map((account, index) => {
    const { sort, partner, country, peers, countermeasures, first, last, messages, stopped } = account;
    const who = [whoOf(account), country === null ? "" : partner === null ? `(${country})` : country, peers.join(", ")];
    const what = `${countermeasures[0]}${countermeasures.length > 1 ? ` +${countermeasures.length - 1}` : ""}`;
    const counts = [figure(messages), figure(stopped), subscribersOf(account)];
    return {
      cells: [
        String(index + 1),
        sort,
        ...who,
        what,
        minuteOf(first.time),
        lengthOf(Date.parse(last.time) - Date.parse(first.time)),
        ...counts,
      ],
    };
  }),
});

/** A message counts under each of its findings, and as stopped only under the last. */
export function byCountermeasure({ incidents, days: { census } }: Review): Table {
  const groups = new Map<string, { fates: Fates; days: Day[] }>();
  for (const day of incidents.flatMap(({ incident }) => incident.days)) {
    day.first.forEach(({ countermeasure }, index) => {
      const group = entryOf(groups, countermeasure, () => ({ fates: new Fates(), days: [] }));
      group.days.push(day);
      if (index === day.first.length - 1) group.fates.add(day.fates);
      else group.fates.detect += day.fates.messages;
    });
  }
  const rows = [...groups]
    .sort(([, a], [, b]) => b.fates.messages - a.fates.messages)
    .map(([name, { fates, days }]) => ({
      cells: [name, ...[fates.detect, fates.drop, fates.reject].map(figure), inWords(census.count(days))],
      fates,
    }));
  const columns = [word("countermeasure"), ...numbers("detected", "dropped", "rejected", "subscribers hit")];
  return { title: "By countermeasure", columns, rows };
}

export function ofSubscriber({ question: { subscriber }, quoting }: Review): Table {
  const rows = subscriber?.latest.flat().map((finding) => {
    const { time, commandCode, request, originHost = "", peer = "", action, countermeasure, reason = "" } = finding;
    const [host = "", via = "", why = ""] = [originHost, peer, reason].map((text) =>
      quoting.text(text, subscriber.imsi),
    );
    return { cells: [clockTime(time), commandName(commandCode, request), host, via, action, countermeasure, why] };
  });
  const columns = [word("time (UTC)"), word("message"), quoted("Origin-Host"), quoted("carrier"), word("fate")];
  return {
    title: "The subscriber's findings",
    columns: [...columns, word("countermeasure"), quoted("reason")],
    rows: rows ?? [],
  };
}
