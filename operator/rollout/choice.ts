// Which policy each track should have, given the plan and what the track has now.
import { pack } from "../../engine/snapshot/packing.ts";
import { emptyPolicy } from "../compiler/translate.ts";
import { underSwitches } from "../compiler/version.ts";
import type { Obstacle, Plan, Desired } from "../plan.ts";
import type { SiteResource } from "../resources.ts";
import type { Policy, Track, Tracks } from "./track.ts";

export interface Choice {
  readonly policy: Policy;
  /** Whether the policy holds this generation of a resource. */
  readonly holds: (resource: SiteResource) => boolean;
  /** Absent when the policy is all that the resources ask for. */
  readonly obstacle?: Obstacle;
}

const SUSPENDED: Obstacle = {
  reason: "Suspended",
  message: "Changes are held back until spec.suspend is false on the ScreeningSite",
};

/** The last good policy, under the site's and the partners' `screening` as they are now. */
async function hold(held: Policy | undefined, { controls }: Plan): Promise<Policy> {
  if (held === undefined) return { snapshot: emptyPolicy(), packed: await pack(emptyPolicy()) };
  const { snapshot, lastGoodScreening } = underSwitches(held, controls);
  if (snapshot === held.snapshot) return held;
  return { snapshot, packed: await pack(snapshot), lastGoodScreening, productionVersion: held.productionVersion };
}

async function choose(desired: Desired, track: Track, plan: Plan): Promise<Choice> {
  const holds = track.takes;
  if (desired.policy !== undefined && !plan.controls.suspend) return { policy: desired.policy, holds };
  const policy = await hold(track.lastGood, plan);
  // A suspended site with no change pending is in force as it is written.
  if (policy.snapshot.version === desired.policy?.snapshot.version) return { policy, holds };
  return { policy, holds: (resource) => track.generations.holds(resource), obstacle: desired.obstacle ?? SUSPENDED };
}

export const chooseForProduction = (plan: Plan, { production }: Tracks): Promise<Choice> =>
  choose(plan.production, production, plan);

/**
 * Trial engines carry real traffic, so a broken trial must not keep production changes from them. They keep their
 * last good policy only while production's stays the same, and then take production's.
 */
export async function chooseForTrial(plan: Plan, tracks: Tracks, production: Choice): Promise<Choice> {
  const { trial } = tracks;
  const productionVersion = production.policy.snapshot.version;
  const isProductionHeld = production.obstacle !== undefined;
  const choice = await choose(production.obstacle ? { obstacle: production.obstacle } : plan.trial, trial, plan);
  if (choice.obstacle === undefined) return { ...choice, policy: { ...choice.policy, productionVersion } };

  const isInStep = trial.lastGood?.productionVersion === productionVersion;
  if (trial.lastGood === undefined || !(isInStep || isProductionHeld || plan.controls.suspend))
    return { ...production, policy: { ...production.policy, productionVersion }, obstacle: choice.obstacle };
  return {
    ...choice,
    holds: (resource) => choice.holds(resource) || (!isProductionHeld && production.holds(resource)),
  };
}
