/** The sentences of a report. None holds a sender's text, though a warning may name a file. */
import type { CountermeasureType } from "../../crds/countermeasure-types.ts";
import { clockTime } from "../time.ts";
import { counted, figure } from "../words.ts";
import type { Totals } from "./totals.ts";

/** These object to a subscriber of whom nothing is known. */
const NEED_HISTORY: readonly CountermeasureType[] = ["PreviousLocation", "SourceHostHss", "SourceHostMme"];

const subscribers = (count: string): string => `${count} subscriber${count === "1" ? "" : "s"}`;

export function trafficSentence({ fates, directions: { ingress, egress, internal }, start, end }: Totals): string {
  if (fates.messages === 0) return "No messages.";
  const split = `${figure(ingress)} ingress, ${figure(egress)} egress, ${figure(internal)} internal`;
  return `${counted(fates.messages, "message")} (${split}), from ${clockTime(start)} to ${clockTime(end)} UTC.`;
}

export function verdictSentence({ run, fates, changed, census }: Totals): string {
  if (run.former === undefined) {
    if (fates.flagged === 0) return "No findings.";
    const counts = `${figure(fates.reject)} rejected, ${figure(fates.drop)} dropped, ${figure(fates.detect)} only detected`;
    return `${counted(fates.flagged, "message")} flagged (${subscribers(census.of(fates))}): ${counts}.`;
  }
  if (changed.changed === 0) return "The change alters the fate of no message.";
  const part = (name: "stopped" | "released", what: string) =>
    `${figure(changed[name])} ${what} (${subscribers(census.of(name))})`;
  const parts = `${part("stopped", "newly stopped")}, ${part("released", "no longer stopped")}`;
  return `The change alters the fate of ${counted(changed.changed, "message")}: ${parts}.`;
}

/** What a reader should know before trusting the figures. */
export function notesOf({ run, fates, directions, unattributed, countermeasures }: Totals): string[] {
  const { screening } = run.replay.snapshot.site;
  const { evictions } = run.replay.screener.store.health;
  const needHistory = NEED_HISTORY.filter((type) => countermeasures.has(type));
  return [
    screening !== "Enforce" && `The site's screening is ${screening}, so no countermeasure stops anything.`,
    fates.messages > 0 &&
      directions.ingress === 0 &&
      "Nothing came from a foreign network. Check that the capture is of the interconnect.",
    unattributed > 0 &&
      `No DiameterPeer fits the sender of ${counted(unattributed, "ingress message")}, so conditions on peers counted as met.`,
    needHistory.length > 0 &&
      `Subscriber state starts empty, so a roamer who attached before the capture began can trip ${new Intl.ListFormat("en-GB", { type: "disjunction" }).format(needHistory)}.`,
    evictions > 0 &&
      `The state store was full and forgot ${counted(evictions, "subscriber")}, which can cause findings of its own.`,
  ].filter((note) => note !== false);
}

export function warningsOf({ run: { capture }, quoting }: Totals): string[] {
  const damage = capture.damage?.message.split("\n") ?? [];
  return [...damage, ...capture.warnings].map((warning) => quoting.warning(warning));
}
