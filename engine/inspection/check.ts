import type { Sighting, SubscriberRecord } from "../state/record.ts";
import type { CommandKey } from "../wire/command-table.ts";
import type { Inspection } from "./inspection.ts";

/** What a check has against a message. */
export interface Objection {
  /** `unknown` rests only on a missing record, and `failed` is a check that could not run. */
  readonly kind: "vulnerable" | "unknown" | "contest" | "failed";
  readonly reason: string;
  /** When the record learned what this rests on, if a later write that was lost could have made the message right. */
  readonly learnedAt?: number;
  /** Where the AVPs at fault are, if the rest of the message may go on without them. */
  readonly avps?: readonly number[];
}

/**
 * Judges one message. A check that reads a doubled or malformed identity from the inspection finds the message
 * vulnerable whatever it returns, so it reads one only after it knows that the message is its business.
 */
export type Check = (inspection: Inspection, record: SubscriberRecord) => Objection | undefined;

/** A check that depends on the command. It is asked ahead of the messages, and gives none for a command that is not its business. */
export interface ByCommand {
  checkFor(command: CommandKey, traffic: number): Check | undefined;
}

/** A check, and the classes of `Traffic` that it screens. */
export interface TrafficCheck {
  readonly traffic: number;
  readonly check: Check | ByCommand;
}

export const checkFor = (check: Check | ByCommand, command: CommandKey, traffic: number): Check | undefined =>
  typeof check === "function" ? check : check.checkFor(command, traffic);

/** The check, for the commands that it `concerns`. */
export const only = (concerns: (command: CommandKey) => boolean, check: Check): ByCommand => ({
  checkFor: (command) => (concerns(command) ? check : undefined),
});

export const finding = (reason: string): Objection => ({ kind: "vulnerable", reason });

/** A finding that is enforced by taking `avps` out. */
export const excess = (reason: string, avps: readonly number[]): Objection => ({ kind: "vulnerable", reason, avps });

/** A finding that an emptied store would also give. */
export const findingOnMissingRecord = (reason: string): Objection => ({ kind: "unknown", reason });

/** A finding that a record from an old snapshot would also give. `facts` are what it goes by. */
export const findingOnOldRecord = (reason: string, facts: readonly Sighting[]): Objection => ({
  kind: "vulnerable",
  reason,
  learnedAt: Math.max(0, ...facts.map(({ time }) => time)),
});

/** Either this message or an earlier one is forged. It is reported and never stopped, since it may be the true one. */
export const contest = (reason: string): Objection => ({ kind: "contest", reason });

/** Returned, not thrown: the sender chooses how often this happens. */
export const failure = (reason: string): Objection => ({ kind: "failed", reason });

export const lacks = (avp: string): Objection => failure(`${avp} is missing`);

/** The classes of traffic, as bits of a mask. */
export const Traffic = {
  IngressRequest: 1,
  IngressAnswer: 2,
  EgressRequest: 4,
  EgressAnswer: 8,
  InternalRequest: 16,
  InternalAnswer: 32,
} as const;
