import type { Condition } from "../../crds/status.ts";
import { type Problem, describeProblem } from "../compiler/problems.ts";
import type { Pod } from "../kube/objects.ts";
import { type Obstacle, type Plan, isError } from "../plan.ts";
import { type SiteResource, isTrial } from "../resources.ts";
import type { Engine } from "../rollout/engine.ts";
import { cureFor, lostNodeOf, lostNodesOf } from "../rollout/pods.ts";
import type { Member } from "../rollout/roster.ts";
import type { TrackName, Tracks } from "../rollout/track.ts";
import { listSome } from "./wording.ts";

/** How far the plan has got. */
export interface Progress {
  readonly plan: Plan;
  readonly tracks: Tracks;
  readonly obstacles: Readonly<Partial<Record<TrackName, Obstacle>>>;
  /** The engines that have to confirm a policy. */
  readonly engines: readonly Engine[];
  /** Those, and the ones that should run. */
  readonly roster: readonly Member[];
  /** The site's pods of every kind. */
  readonly pods: readonly Pod[];
  readonly areSettled: boolean;
}

/** Without its generation and its time. */
export type BareCondition = Pick<Condition, "type" | "status" | "reason" | "message">;
type Answer = Omit<BareCondition, "type">;

const yes = (reason: string, message: string): Answer => ({ status: "True", reason, message });
const no = (reason: string, message: string): Answer => ({ status: "False", reason, message });

const NEEDS_AN_EDIT = new Set(["Invalid", "Blocked", "Suspended", "PolicyTooLarge"]);
const IN_THE_POLICY = new Set(["Programmed", "NoEngines", "EnginesBehind"]);

const tell = (problems: readonly Problem[]): string =>
  listSome(
    problems.map((problem) => describeProblem({ ...problem, resource: undefined })),
    "; ",
  );

function accepted(problems: readonly Problem[]): Answer {
  if (problems.some(isError)) return no("Invalid", tell(problems.filter(isError)));
  if (problems.length > 0) return yes("ValidWithWarnings", tell(problems));
  return yes("Valid", "The resource is valid, and its references resolve");
}

/** The message leaves out what changes often, since it may stand on thousands of resources. */
function lagging(engines: readonly Engine[], isBehind: (engine: Engine) => boolean, label: string): Answer | undefined {
  if (engines.length === 0) return no("NoEngines", `No ${label} pod is running in this namespace`);
  const behind = engines.filter(isBehind).map(({ name, report }) => (report ? name : `${name} (unreachable)`));
  if (behind.length === 0) return undefined;
  return no("EnginesBehind", `Not confirmed by ${listSome(behind, ", ")}. See the ScreeningSite's status.engines`);
}

function hasConfirmed({ report, track, isCurrent }: Engine, resource: SiteResource): boolean {
  const since = track.generations.since(resource);
  if (report === undefined || since === undefined) return false;
  return isCurrent || (report.rollout.counter >= since && report.rollout.counter < (track.current?.counter ?? 0));
}

function programmed(resource: SiteResource, { tracks, obstacles, engines }: Progress): Answer {
  const track = isTrial(resource) ? tracks.trial : tracks.production;
  const obstacle = obstacles[track.name];
  if (obstacle !== undefined && !track.generations.holds(resource)) return no(obstacle.reason, obstacle.message);
  const concerned = isTrial(resource) ? engines.filter((engine) => engine.track === track) : engines;
  return (
    lagging(concerned, (engine) => !hasConfirmed(engine, resource), isTrial(resource) ? "trial engine" : "engine") ??
    yes("Programmed", "Every running engine has confirmed a policy that holds this generation")
  );
}

/** Unlike Programmed, this speaks for the whole namespace, deleted resources included. */
export function upToDate({ tracks, obstacles, engines }: Progress): Answer {
  const obstacle = obstacles.production;
  if (obstacle !== undefined) return no(obstacle.reason, obstacle.message);
  return (
    lagging(engines, ({ isCurrent }) => !isCurrent, "engine") ??
    yes("RolledOut", `Policy ${tracks.production.current?.snapshot.version} is in force`)
  );
}

function complete({ roster }: Progress): Answer | undefined {
  const missing = roster.filter(({ trial, isRunning }) => !trial && !isRunning);
  const told = missing.map(({ name, error }) => `${name} is missing: ${error}`);
  return missing.length === 0 ? undefined : no("EnginesMissing", listSome(told, "; "));
}

/** Whether the site can spare an engine. */
function available({ roster, areSettled }: Progress): Answer {
  const production = roster.filter(({ trial }) => !trial);
  const unready = production
    .filter(({ report }) => !report?.ready)
    .map(({ name, report }) =>
      report?.awaitedPeers?.length ? `${name} (waiting for ${listSome(report.awaitedPeers, ", ")})` : name,
    );
  if (production.length === 0) return no("NoEngines", "No engine pod is running in this namespace");
  if (unready.length > 0) return no("EnginesUnready", `Not ready: ${listSome(unready, ", ")}. See status.engines`);
  if (!areSettled) return no("EnginesNew", "An engine has not yet been ready for its StatefulSet's minReadySeconds");
  return yes("EnginesReady", "Every engine that there should be is ready");
}

/** Kubernetes does not replace a StatefulSet's pod on a silent node until someone tells it that the node is off. */
function nodeLost({ pods }: Progress): BareCondition[] {
  const told = lostNodesOf(pods).map((node) => {
    const names = pods.filter((pod) => lostNodeOf(pod) === node).map(({ metadata }) => metadata.name);
    return `Node ${node} is dead or cut off, with ${listSome(names.sort(), ", ")}. ${cureFor(node)}`;
  });
  return told.length === 0 ? [] : [{ type: "NodeLost", ...yes("KubeletSilent", listSome(told, "; ")) }];
}

export function conditionsOf(resource: SiteResource, progress: Progress): BareCondition[] {
  const { problems } = progress.plan;
  const isSite = resource.kind === "ScreeningSite";
  const ofTheWholeSite = isSite ? (problems.get(undefined) ?? []) : [];
  const isAccepted = accepted([...(problems.get(resource) ?? []), ...ofTheWholeSite]);
  const isProgrammed = programmed(resource, progress);
  // People wait on the ScreeningSite for the namespace as a whole.
  const ofTheNamespace = isSite ? [upToDate(progress), complete(progress)] : [];
  const isReady =
    [isAccepted, isProgrammed, ...ofTheNamespace].find((each) => each?.status === "False") ?? isProgrammed;
  const isStalled = NEEDS_AN_EDIT.has(isReady.reason);
  const isUnderWay = isReady.status === "False" && !isStalled;
  return [
    { type: "Accepted", ...isAccepted },
    { type: "Programmed", ...isProgrammed },
    { type: "Ready", ...isReady },
    { type: "Stalled", ...(isStalled ? yes(isReady.reason, isReady.message) : no("NotStalled", "No edit is needed")) },
    ...(isUnderWay ? [{ type: "Reconciling", ...yes(isReady.reason, isReady.message) }] : []),
    ...(isSite
      ? [
          { type: "UpToDate", ...upToDate(progress) },
          { type: "Available", ...available(progress) },
          ...nodeLost(progress),
        ]
      : []),
  ];
}

const KEPT_BY_AN_OPERATOR = new Set(["Ready", "UpToDate", "Available"]);

/** A ScreeningSite's conditions, for when nobody will keep them true. */
export const asStale = (conditions: readonly BareCondition[]): BareCondition[] =>
  conditions.map((condition) =>
    KEPT_BY_AN_OPERATOR.has(condition.type)
      ? {
          ...condition,
          status: "Unknown",
          reason: "NoOperator",
          message: "The operator has stopped, and no other has taken over. Engines screen on",
        }
      : condition,
  );

/** What an earlier operator left in status is how a new one knows which generations the stored policy holds. */
export const wasInThePolicy = ({ metadata, status }: SiteResource): boolean =>
  (status?.conditions ?? []).some(
    ({ type, reason, observedGeneration }) =>
      type === "Programmed" && observedGeneration === metadata.generation && IN_THE_POLICY.has(reason),
  );
