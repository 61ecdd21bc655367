// The flags, and the kinds of value, that several commands have.
import { Argument, InvalidArgumentError, Option } from "commander";

export const captureArgument = (): Argument =>
  new Argument("<capture...>", "pcap or pcapng files, gzipped or not, folders of them, or - for standard input");

export const outputOption = (formats: readonly string[] = ["text", "json"]): Option =>
  new Option("-o, --output <format>", "the form of the report").choices(formats).default("text");

export const kubeconfigOption = (): Option =>
  new Option(
    "--kubeconfig <file>",
    "the site's cluster (default: as kubectl finds it, else the pod's service account)",
  );

export const namespaceOption = (when = "(default: that of the credentials)"): Option =>
  new Option("-n, --namespace <name>", `the site's namespace ${when}`);

export const matching =
  (pattern: RegExp, advice: string) =>
  (text: string): string => {
    if (!pattern.test(text)) throw new InvalidArgumentError(advice);
    return text;
  };

/** For a flag that repeats, and may hold several values with commas between. `parse` gives undefined for a bad one. */
export const listOf =
  (parse: (text: string) => string | undefined, advice: string) =>
  (text: string, earlier: readonly string[] = []): string[] => {
    const values = text.split(",").map(parse);
    if (!values.every((value) => value !== undefined)) throw new InvalidArgumentError(advice);
    return [...new Set([...earlier, ...values])];
  };

export const imsiOf = matching(/^\d{6,15}$/, "An IMSI is 6 to 15 digits.");

export const wholeNumberUpTo =
  (most: number) =>
  (text: string): number => {
    if (/^[1-9]\d*$/.test(text) && Number(text) <= most) return Number(text);
    throw new InvalidArgumentError(`Write a whole number from 1 to ${most}.`);
  };
