import type { Finding } from "../../engine/inspection/inspection.ts";
import type { Entry } from "../../engine/telemetry/entry.ts";

/** A finding as it is read back. A CSV file lacks several of these, and so does the log of an earlier release. */
export interface Logged extends Partial<Omit<Entry, "countermeasure">> {
  readonly time: number;
  readonly engine?: string | undefined;
  /** A later release may have more. */
  readonly countermeasure: string;
  readonly action: Finding["action"];
  readonly applicationId: number;
  readonly commandCode: number;
  readonly request: boolean;
}

const ACTIONS = ["detect", "reject", "drop", "strip"] as const;

/** Gives the literal, which V8 takes as a key much faster than a piece of a line. */
export const actionOf = (value: unknown): Finding["action"] | undefined => ACTIONS.find((each) => each === value);

/** These have a rule for each command and AVP, and their reasons start with the AVP's name. */
export const AVP_RULES = new Set(["AvpAllowlist", "AvpValueDenylist", "AvpCount"]);
export const avpOf = ({ reason = "" }: Logged): string => reason.slice(0, Math.max(0, reason.indexOf(" ")));

/** What a finding says was done. A partner's harmless breach of one rule must not hide an attack under another. */
export function deedOf(finding: Logged): string {
  const { countermeasure, commandCode, applicationId } = finding;
  if (AVP_RULES.has(countermeasure)) return `${countermeasure} ${commandCode} ${avpOf(finding)}`;
  if (countermeasure === "CommandAllowlist") return `${countermeasure} ${commandCode}`;
  return countermeasure === "ApplicationAllowlist" ? `${countermeasure} ${applicationId}` : countermeasure;
}
