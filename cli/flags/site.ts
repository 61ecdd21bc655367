import { Option } from "commander";

/** Gives `options.filename`, a list of paths. */
export const filenameOption = (): Option =>
  new Option(
    "-f, --filename <path>",
    "the site's resources: a file, a folder, or - for standard input; may be repeated",
  ).argParser((path, earlier: readonly string[] | undefined) => [...(earlier ?? []), path]);

export const trialOption = (): Option =>
  new Option("--trial", "use the policy of trial engines, which adds the resources with trial: true");
