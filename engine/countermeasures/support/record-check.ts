import {
  type Check,
  type Objection,
  Traffic,
  type TrafficCheck,
  findingOnMissingRecord,
  findingOnOldRecord,
  lacks,
  only,
} from "../../inspection/check.ts";
import type { Inspection } from "../../inspection/inspection.ts";
import { isResend } from "../../learning/endings.ts";
import { CROSSING_MS, LAPSE_MS } from "../../learning/periods.ts";
import type { FormerRegistration, Roamer, SubscriberRecord } from "../../state/record.ts";
import { type CommandKey, s6aCommandOf } from "../../wire/command-table.ts";
import { Command } from "../../wire/protocol.ts";

/** A check that reads subscriber state. */
export interface RecordCheck extends TrafficCheck {
  /** Where it does not, `check` is given an empty record, and a failed read is nothing to it. */
  readonly needsRecord: (inspection: Inspection) => boolean;
}

export const amongS6a =
  (commands: readonly (number | undefined)[]) =>
  (command: CommandKey): boolean =>
    commands.includes(s6aCommandOf(command));

/** Judges the ingress S6a `commands` that are about one kind of roamer. */
export const aboutRoamers = (roamer: Roamer, commands: readonly number[], judge: Check): RecordCheck => ({
  traffic: Traffic.IngressRequest,
  needsRecord: (inspection) => inspection.roamer === roamer,
  check: only(amongS6a(commands), (inspection, record) => {
    if (inspection.subscriber === undefined) return lacks("User-Name");
    return inspection.roamer === roamer ? judge(inspection, record) : undefined;
  }),
});

/** For how long after the end of a registration its foreign end may send `command`. */
function graceMs({ cause }: FormerRegistration, command: number | undefined): number {
  if (cause === "reset") return 0;
  // An HSS cancels a purged visitor when they next attach, which may be any day.
  if (command === Command.CancelLocation) return cause === "purged" ? Infinity : LAPSE_MS;
  if (command === Command.PurgeUe) return LAPSE_MS;
  // Anything else can only have crossed an ending that was not the sender's own.
  return cause === (command === Command.Notify ? "purged" : "cancelled") ? 0 : CROSSING_MS;
}

/** Whether the sender held a registration that has ended, and this is what an honest node still sends. */
export const isStillHeard = (
  request: Inspection,
  record: SubscriberRecord,
  isSender: (former: FormerRegistration) => boolean,
): boolean =>
  record.former.some(
    (each) => isSender(each) && Math.max(0, request.time - each.time) < graceMs(each, request.s6aCommand),
  ) || isResend(request, record);

/** An objection to a sender that holds no registration. `holders` are those that do. */
export function unregistered(claim: string, holders: readonly string[], record: SubscriberRecord): Objection {
  if (!record.hasRegistered) return findingOnMissingRecord(`${claim}: no registration is on record`);
  const names = [...new Set(holders)].filter((name) => name !== "");
  return findingOnOldRecord(
    names.length === 0 ? `${claim}: no registration is left` : `${claim}: the record names ${names.join(" and ")}`,
    [...record.registrations, ...record.positions],
  );
}

/** A record holds an empty name where a message gave none, and that is nobody's. */
export const isNamed = (stored: string, name: string): boolean => stored === name && name !== "";
