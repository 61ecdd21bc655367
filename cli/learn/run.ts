import type { Mode } from "../../crds/vocabulary.ts";
import { rereading } from "../capture/rereadable.ts";
import { requireOneStandardInput, warn } from "../errors.ts";
import { type HidingFlags, hidingKeysOf } from "../flags/hiding.ts";
import { findInputs } from "../input.ts";
import { manifestsOf } from "../manifests/write.ts";
import { Output } from "../output.ts";
import { counted } from "../words.ts";
import { type HomeOptions, homeOf } from "./home.ts";
import { learn } from "./learn.ts";

export interface LearnOptions extends HomeOptions, HidingFlags {
  readonly mode: Mode;
  readonly minRequests: number;
}

/** The resources go to standard output, and all else to standard error, so that no suspect's text is in the policy. */
export async function runLearn(paths: readonly string[], options: LearnOptions): Promise<void> {
  requireOneStandardInput({ "the capture": paths, "-f": options.filename });
  const hidingKeys = hidingKeysOf(options);
  const home = await homeOf(options);
  const { entries, suspects, capture } = await rereading(await findInputs(paths), (inputs) =>
    learn(inputs, { ...options, home }, hidingKeys),
  );
  await new Output().write(manifestsOf(entries));

  const resources = entries.map(({ resource }) => resource);
  const peers = resources.flatMap(({ kind, spec }) => (kind === "DiameterPeer" ? spec : []));
  const lists = resources.flatMap(({ kind, spec }) => (kind === "RealmList" && spec.network === "Foreign" ? spec : []));
  const partnerRealms = lists.flatMap(({ realms = [] }) => realms).length;
  const learned = `${counted(peers.length, "peer")} and ${counted(partnerRealms, "partner realm")}`;
  console.error(`Learned ${learned} from ${counted(capture.messages, "message")}.`);
  const homeHosts = peers.filter(({ network }) => network === "Home").map(({ host }) => host);
  if (homeHosts.length > 0)
    console.error(`Check that these are yours, since they go unscreened: ${homeHosts.join(", ")}.`);
  console.error(suspects.toString());
  capture.warnings.forEach(warn);
  if (partnerRealms === 0)
    warn("no partner was found: check the home realms, and that the capture is of the interconnect");
  if (capture.damage !== undefined) throw capture.damage;
}
