/** The report for a person, before it takes a form. */
import { basename } from "node:path";
import { nameOf } from "../input.ts";
import type { Table } from "../report/tables.ts";
import { clockTime } from "../time.ts";
import { counted, figure } from "../words.ts";
import { type Account, accountOf } from "./account.ts";
import { isUrgent } from "./incidents.ts";
import { SORTS, type Sort } from "./judgement.ts";
import type { Review } from "./review.ts";
import { MAX_LISTED_MESSAGES } from "./subscriber.ts";
import { byCountermeasure, ofSubscriber, overview, subscribersOf, whoOf } from "./tables.ts";

/** `isQuoted` marks a sender's text. */
type Fact = readonly [label: string, text: string, isQuoted?: boolean];

export interface Card {
  readonly number: number;
  readonly sort: Sort;
  readonly title: string;
  /** A sender's text. */
  readonly who: string;
  readonly facts: readonly Fact[];
  readonly changes: Account["changes"];
}

const TITLES = { attack: "Attack", habit: "Habit", unclear: "Unclear" } as const;
const list = (parts: readonly (string | false | null)[], between = ", "): string => parts.filter(Boolean).join(between);

function outcomeOf({ messages, stopped }: Pick<Account, "messages" | "stopped">, stripped = 0): string {
  const counts = { stopped, "stripped of the AVPs at fault": stripped, "let through": messages - stopped - stripped };
  const parts = Object.entries(counts).map(
    ([what, count]) => count > 0 && `${count === messages ? "all" : figure(count)} ${what}`,
  );
  return list(parts, " and ");
}

/** Enough for a carrier to find the message in its own records, and so the link on which it entered. */
function forCarrier(which: string, sample: Account["first"]): Fact {
  const { time, engine, peer, peerHost, originHost, destination, sessionId, routeRecords } = sample;
  const path = list(
    [originHost ?? "no Origin-Host", ...routeRecords.filter((host) => host !== originHost), peerHost ?? peer, engine],
    " → ",
  );
  return [which, list([time, path, destination && `for ${destination}`, sessionId && `Session-Id ${sessionId}`]), true];
}

function cardOf(account: Account, index: number): Card {
  const { sort, why, partner, country, realms, originHosts, peers, commands, messages, first, last, changes } = account;
  const [from, to] = [first, last].map(({ time }) => clockTime(Date.parse(time)));
  const facts: Fact[] = [
    ["why", why],
    ["when", `${from === to ? from : `${from} to ${to}`} UTC`],
    ["what", `${counted(messages, "message")} (${commands.join(", ")}), ${outcomeOf(account, account.stripped)}`],
    ["subscribers", account.subscribers === 0 ? "" : subscribersOf(account)],
    ["partner", partner ?? "", true],
    [partner === null ? "claims to be in" : "country", country ?? ""],
    ["realm", realms.join(", "), true],
    ["hosts", originHosts.join(", "), true],
    ["carrier", peers.join(", "), true],
    ...account.findings.map(({ countermeasure, reason }): Fact => [
      "finding",
      list([countermeasure, reason], ": "),
      true,
    ]),
    ...(sort === "habit" ? [] : [forCarrier("first message", first)]),
    ...(sort === "habit" || messages === 1 ? [] : [forCarrier("last message", last)]),
  ];
  const title = `${TITLES[sort]}: ${account.countermeasures.join(", ")}`;
  return {
    number: index + 1,
    sort,
    title,
    who: whoOf(account),
    facts: facts.filter(([, text]) => text !== ""),
    changes,
  };
}

function verdictOf({ incidents, fates, question: { subscriber } }: Review): string {
  const count = (sort: Sort) => incidents.filter((each) => each.sort === sort).length;
  const urgent = (sort: Sort) => incidents.filter((each) => each.sort === sort && isUrgent(each)).length;
  const [through, cutting] = [urgent("attack"), urgent("habit")];
  const attacks = `${counted(count("attack"), "attack")}${through > 0 ? ` (${figure(through)} not fully stopped)` : ""}`;
  const habits = `${counted(count("habit"), "habit")}${cutting > 0 ? ` (${figure(cutting)} cutting roamers off)` : ""}`;
  const sorts = `${attacks}, ${habits} and ${counted(count("unclear"), "unclear incident")}.`;
  if (subscriber === undefined) return incidents.length === 0 ? "No incidents." : sorts;
  if (fates.messages === 0)
    return "No countermeasure objected to this subscriber. To see what the networks answer, use roamwall trace.";
  return `This subscriber had ${counted(fates.messages, "message")} flagged, ${outcomeOf(fates)}, in ${sorts}`;
}

function notesOf({ question: { logs, site, subscriber }, incidents, notes }: Review, leftOut: number): string[] {
  const isPartial = incidents.some(({ incident }) => incident.subscribers.isPartial);
  return [
    leftOut > 0 && `The details of ${counted(leftOut, "incident")} are left out. Use --partner, or -o json for all.`,
    site === undefined &&
      incidents.length > 0 &&
      "With -f and the site, the report names operators and fits its changes to the policy.",
    logs.lines.csv > 0 && "CSV files hold no IMSIs and no reasons. The JSON log has both.",
    isPartial &&
      "A count that ends in + is a lower bound. Masked IMSIs can be told apart only when the engines have an IMSI key.",
    (subscriber?.messages ?? 0) > MAX_LISTED_MESSAGES &&
      `Only the subscriber's last ${MAX_LISTED_MESSAGES} messages are listed.`,
    ...notes,
  ].filter((note) => note !== false);
}

export const accountsOf = ({ incidents, question, quoting }: Review): Account[] =>
  incidents.map((judged) => accountOf(judged, question.site, quoting));

/** `mostCards` is for each sort of incident. */
export function storyOf(review: Review, mostCards: number) {
  const { question, quoting, fates } = review;
  const { logs, subscriber } = question;
  const accounts = accountsOf(review);
  const all = accounts.map(cardOf);
  const cards = SORTS.flatMap((sort) => all.filter((card) => card.sort === sort).slice(0, mostCards));
  const drawn = (tables: Table[]) => tables.filter(({ rows }) => rows.length > 0);
  const span = `The logs cover ${logs.start > logs.end ? "none of that time" : `${clockTime(logs.start)} to ${clockTime(logs.end)} UTC`}`;
  return {
    name: quoting.text(basename(nameOf(logs.inputs))),
    verdict: verdictOf(review),
    extent: subscriber ? `${span}.` : `${span}, with ${counted(fates.messages, "flagged message")}.`,
    leading: drawn([ofSubscriber(review), overview(accounts)]),
    cards,
    trailing: drawn(subscriber ? [] : [byCountermeasure(review)]),
    notes: notesOf(review, all.length - cards.length),
    warnings: logs.warnings.map((warning) => quoting.warning(warning)),
  };
}
