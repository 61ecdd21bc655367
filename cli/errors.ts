import { printable } from "../engine/text.ts";

/** The input is invalid or the work failed: the message is printed without a stack trace, and the exit status is 1. */
export class UserError extends Error {}

/** The call is wrong: exit status 2. */
export class UsageError extends UserError {}

export const warn = (warning: string): void => console.error(`roamwall: warning: ${printable(warning)}`);

/** `paths` has what each flag or argument names, under the words for it. */
export function requireOneStandardInput(paths: Readonly<Record<string, readonly string[] | undefined>>): void {
  if (Object.values(paths).filter((each) => each?.includes("-")).length < 2) return;
  throw new UsageError(`only one of ${new Intl.ListFormat("en-GB").format(Object.keys(paths))} can be standard input`);
}
