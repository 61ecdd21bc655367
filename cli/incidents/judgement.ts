/**
 * Whether an incident looks like an attack or like a partner's habit. A habit is in a partner's equipment, so it lasts,
 * and hits its roamers as they come. docs/subscriber.md has these rules as a table.
 */
import { is3gppRealm } from "../../engine/inspection/realm-plmn.ts";
import { DAY_MS, HOUR_MS, clockTime } from "../time.ts";
import { type Site, THE_REST } from "./days.ts";
import type { Incident } from "./incident.ts";
import type { Logged } from "./logged.ts";

export const SORTS = ["attack", "habit", "unclear"] as const;
export type Sort = (typeof SORTS)[number];

export interface Judgement {
  readonly sort: Sort;
  /** Holds no text of a sender's. */
  readonly why: string;
}

export interface Context {
  readonly site: Site | undefined;
  /** The time that the logs cover. */
  readonly logs: { readonly start: number; readonly end: number };
}

const LASTING_HOURS = 8;
/** Fewer subscribers than this are targets, and not a network's roamers. */
const MANY_SUBSCRIBERS = 6;
/** An hour stands out with this many times the messages of the usual one, and this many at least. */
const SURGE = { times: 20, messages: 50 };

/** Honest equipment gets these wrong, and an attacker gains little by it. */
const SLIPS = new Set([
  "OriginFormat",
  "DestinationFormat",
  "SessionIdFirst",
  "OriginHostInRealm",
  "VisitedPlmnMatchesRealm",
  "AvpAllowlist",
  "AvpCount",
  "CommandGrammar",
]);
export const isSlip = ({ countermeasure, reason = "" }: Logged): boolean =>
  SLIPS.has(countermeasure) && !/ occurs more than once$|^(User-Name|Origin-Realm|Visited-PLMN-Id) occurs/.test(reason);

const restsOnNoRecord = ({ reason = "" }: Logged): boolean => reason.endsWith(" is on record");

function surgeOf(hours: ReadonlyMap<number, number>): number | undefined {
  const sorted = [...hours].sort(([, a], [, b]) => b - a);
  const [[time, busiest] = [0, 0]] = sorted;
  const [, usual = 0] = sorted[sorted.length >> 1] ?? [];
  return busiest >= Math.max(SURGE.messages, SURGE.times * usual) ? time : undefined;
}

const attack = (why: string): Judgement => ({ sort: "attack", why });
const unclear = (why: string): Judgement => ({ sort: "unclear", why });

/** Without the site, only RealmAllowlist's finding shows that a sender is no partner. */
export const isStranger = ({ sender, countermeasures }: Incident, site: Site | undefined): boolean =>
  sender.partner === undefined && (site !== undefined || countermeasures.includes("RealmAllowlist"));

export function judge(incident: Incident, { site, logs }: Context): Judgement {
  const { sender, start, end, hours, subscribers, fates } = incident;
  if (sender === THE_REST) return unclear("These did not fit the report. Ask for a shorter time, or for one partner.");
  if (sender.isOurs) return unclear("Our own core sent these.");

  const findings = [...incident.deeds.values()];
  const isLasting = end - start >= DAY_MS && hours.size >= LASTING_HOURS;
  // A CSV file names no subscriber, and neither does a reset.
  const isWide = (subscribers.size || fates.messages) >= MANY_SUBSCRIBERS;
  const isHome = site?.networks.networkOf(sender.realm) === "Home" || incident.deeds.has("DistinctRealms");
  if (isHome) return attack("It claims our own realm, from outside.");

  if (isStranger(incident, site)) {
    const isOnlyUnlisted = findings.every(({ countermeasure }) =>
      /^(RealmAllowlist|KnownSubscriberNetwork)$/.test(countermeasure),
    );
    return isLasting && isWide && isOnlyUnlisted && is3gppRealm(sender.realm ?? "")
      ? unclear(
          "No partner is expected to send this on this link, but it is as steady as a real network. Ask the roaming team.",
        )
      : attack("No partner is expected to send from this realm on this link.");
  }

  const areSlips = findings.every(isSlip);
  if (isLasting) {
    const surge = surgeOf(hours);
    if (!isWide && !areSlips) return attack("It keeps coming back to the same few subscribers.");
    if (incident.deeds.has("LowAndSlow"))
      return unclear("It is steady, but so is the slow attack that LowAndSlow looks for.");
    if (!areSlips && findings.every(({ reason }) => reason === undefined)) {
      return unclear("It is steady, but a CSV file does not say whether it keeps to a few subscribers.");
    }
    if (surge !== undefined)
      return unclear(`It is steady, but the surge at ${clockTime(surge)} may be an attack under its cover.`);
    return { sort: "habit", why: "It is steady, day after day, as a network's own traffic is." };
  }

  const isGoingOn = logs.end - end < HOUR_MS;
  const fillsTheLogs = isGoingOn && start - logs.start < HOUR_MS;
  if (fillsTheLogs && isWide) return unclear("It runs through all of these logs, which cover too little time to tell.");
  if (areSlips && (isWide || isGoingOn))
    return unclear("Honest equipment makes this mistake, but this has not lasted a day.");
  if (fates.messages < MANY_SUBSCRIBERS) {
    return findings.every(restsOnNoRecord)
      ? unclear("It rests on a missing record, which an honest roamer may lack too.")
      : attack("It is too rare for a habit, though an honest roamer's odd journey can look the same.");
  }
  return attack("It came in a burst, where a fault in a network's equipment would be steady.");
}
