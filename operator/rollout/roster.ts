import { MAX_ENGINES_IN_STATUS } from "../../crds/status.ts";
import type { KubeObject, Pod, StatefulSet } from "../kube/objects.ts";
import { TRIAL_LABEL } from "../names.ts";
import type { Engine } from "./engine.ts";
import { isRunning, whyAbsent, whyLost } from "./pods.ts";

/** An engine that runs, or should. When it does not, `error` says why. */
export interface Member extends Pick<Engine, "name" | "isCurrent" | "report" | "error"> {
  readonly trial: boolean;
  readonly isRunning: boolean;
}

export const isTrialPod = ({ labels }: Pick<KubeObject["metadata"], "labels">): boolean =>
  labels?.[TRIAL_LABEL] === "true";

export const byName = (a: { name: string }, b: { name: string }): number =>
  a.name.localeCompare(b.name, "en", { numeric: true });

/** By name, whether each is a trial engine. A pending pod counts even when no StatefulSet is known to own it. */
function wanted(sets: readonly StatefulSet[], pods: readonly Pod[]): Map<string, boolean> {
  const ofSets = sets.flatMap(({ metadata, spec: { replicas, ordinals, template } }) =>
    Array.from({ length: Math.min(replicas, MAX_ENGINES_IN_STATUS) }, (_, n) => ({
      ...template.metadata,
      name: `${metadata.name}-${n + (ordinals?.start ?? 0)}`,
    })),
  );
  const pending = pods.filter(({ metadata, status }) => status?.phase === "Pending" && !metadata.deletionTimestamp);
  return new Map([...ofSets, ...pending.map(({ metadata }) => metadata)].map((each) => [each.name, isTrialPod(each)]));
}

/** Kubernetes 1.37 updates at once every pod that has not yet been ready for `minReadySeconds`. */
export const areSettled = (sets: readonly StatefulSet[]): boolean =>
  sets.every(
    ({ spec, status }) =>
      isTrialPod(spec.template.metadata) || !spec.minReadySeconds || (status?.availableReplicas ?? 0) >= spec.replicas,
  );

/** An engine that is no longer wanted is listed for as long as it has to confirm. */
export function rosterOf(engines: readonly Engine[], sets: readonly StatefulSet[], pods: readonly Pod[]): Member[] {
  const members = new Map<string, Member>();
  const lingering = engines.map(({ name, track }) => [name, track.audience.trial] as const);
  for (const [name, trial] of [...wanted(sets, pods), ...lingering]) {
    const pod = pods.find(({ metadata }) => metadata.name === name);
    const error = whyLost(pod) ?? whyAbsent(pod);
    members.set(name, { name, trial, isRunning: false, isCurrent: false, report: undefined, error });
  }
  for (const { name, pod, track, isCurrent, report, error } of engines.filter((engine) => isRunning(engine.pod))) {
    const { trial } = track.audience;
    members.set(name, { name, trial, isRunning: true, isCurrent, report, error: whyLost(pod) ?? error });
  }
  return [...members.values()].sort(byName);
}
