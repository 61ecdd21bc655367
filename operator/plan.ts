import { moment } from "../crds/moment.ts";
import { Refusal, pack } from "../engine/snapshot/packing.ts";
import { type Compilation, compile } from "./compiler/compile.ts";
import { type Problem, describeProblem } from "./compiler/problems.ts";
import type { SiteResource } from "./resources.ts";
import type { Policy } from "./rollout/track.ts";
import { listSome } from "./status/wording.ts";

/** What keeps changes from the engines. */
export interface Obstacle {
  readonly reason: "Blocked" | "Suspended" | "PolicyTooLarge" | "StoreFailed";
  readonly message: string;
}

/** The policy that the resources ask for, or why there is none. */
export type Desired = { policy: Policy; obstacle?: never } | { policy?: never; obstacle: Obstacle };

/** All that follows from the resources alone, as they were at one moment. */
export interface Plan extends Pick<Compilation, "members" | "controls"> {
  readonly resources: readonly SiteResource[];
  readonly problems: ReadonlyMap<SiteResource | undefined, readonly Problem[]>;
  readonly production: Desired;
  readonly trial: Desired;
  /** When the next exception expires, and so earns a warning. Epoch milliseconds. */
  readonly staleAt: number;
}

export const isError = ({ severity }: Problem): boolean => severity === "error";

async function desiredOf({ snapshot, problems }: Compilation, what: string): Promise<Desired> {
  if (snapshot === undefined) {
    const errors = listSome(problems.filter(isError).map(describeProblem), "; ");
    return { obstacle: { reason: "Blocked", message: `${what} is not rolled out until this is fixed: ${errors}` } };
  }
  try {
    return { policy: { snapshot, packed: await pack(snapshot) } };
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    const advice = "Merge or remove IMSI ranges, realms or rules";
    return {
      obstacle: { reason: "PolicyTooLarge", message: `${what} is not rolled out: ${error.message}. ${advice}` },
    };
  }
}

/** A trial resource has its problems on trial. Any other has those of both policies, since a trial can mend one. */
function problemsByResource(resources: readonly SiteResource[], production: Compilation, trial: Compilation) {
  const ownerOf = ({ resource }: Problem) => resource && resources[resource.index];
  const all = [...production.problems.filter((problem) => !ownerOf(problem)?.spec?.trial), ...trial.problems];
  const byResource = new Map<SiteResource | undefined, Problem[]>();
  for (const problem of new Map(all.map((each) => [describeProblem(each), each])).values()) {
    const own = byResource.get(ownerOf(problem)) ?? [];
    own.push(problem);
    byResource.set(ownerOf(problem), own);
  }
  return byResource;
}

export async function makePlan(resources: readonly SiteResource[], now: number): Promise<Plan> {
  const forProduction = compile(resources, { now });
  const forTrial = forProduction.hasTrial ? compile(resources, { now, trial: true }) : forProduction;
  const production = await desiredOf(forProduction, "The site");

  const expiries = resources
    .map(({ spec }) => Date.parse(moment.safeParse(spec?.expiresAt).data ?? ""))
    .filter((time) => time > now);
  return {
    resources,
    problems: problemsByResource(resources, forProduction, forTrial),
    members: forProduction.members,
    controls: forProduction.controls,
    production,
    trial: forProduction.hasTrial ? await desiredOf(forTrial, "The trial policy") : production,
    staleAt: Math.min(...expiries),
  };
}
