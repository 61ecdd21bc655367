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
import type { Roamer, SubscriberRecord } from "../../state/record.ts";
import { type CommandKey, s6aCommandOf } from "../../wire/command-table.ts";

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
