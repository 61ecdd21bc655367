// What a pod's status tells of its process and its node. The operator has no right to read nodes.
import type { Pod } from "../kube/objects.ts";
import { ADMIN_PORT_NAME } from "../names.ts";

/** For a pod that names no port `admin`. */
const DEFAULT_ADMIN_PORT = 9868;
/** How long after a pod's grace period a kubelet that is there has reported its end. */
const OVERDUE_MS = 60_000;

const OUT_OF_SERVICE = "node.kubernetes.io/out-of-service=nodeshutdown:NoExecute";

const conditionOf = ({ status }: Pod, wanted: string) => status?.conditions?.find(({ type }) => type === wanted);

export function adminPortOf({ spec }: Pod): number {
  const ports = spec.containers.flatMap((container) => container.ports ?? []);
  return ports.find(({ name }) => name === ADMIN_PORT_NAME)?.containerPort ?? DEFAULT_ADMIN_PORT;
}

export const hasEnded = ({ status }: Pod): boolean => status?.phase === "Succeeded" || status?.phase === "Failed";

export const isRunning = ({ metadata, status }: Pod): boolean =>
  status?.phase === "Running" && metadata.deletionTimestamp === undefined;

/** A pod is Pending until its last container starts, and the engine's may be the first. */
export const hasStarted = ({ status }: Pod): boolean =>
  status?.phase !== "Pending" || (status.containerStatuses ?? []).some(({ state }) => state?.running);

/**
 * The pod's node, if its kubelet has fallen silent. The node controller then marks the pod unready, but not its containers.
 * A pod that was unready already shows it only later, by outliving its deletion.
 */
export function lostNodeOf(pod: Pod): string | undefined {
  const [ready, containersReady] = [conditionOf(pod, "Ready"), conditionOf(pod, "ContainersReady")];
  const isMarked =
    ready?.status === "False" && ready.reason !== "ReadinessGatesNotReady" && containersReady?.status === "True";
  const isOverdue = Date.now() > Date.parse(pod.metadata.deletionTimestamp ?? "") + OVERDUE_MS;
  return (isMarked || isOverdue) && !hasEnded(pod) ? pod.spec.nodeName : undefined;
}

export const lostNodesOf = (pods: readonly Pod[]): string[] =>
  [...new Set(pods.flatMap((pod) => lostNodeOf(pod) ?? []))].sort();

export const cureFor = (node: string): string =>
  `Bring the node back, or power it off and then run: kubectl taint node ${node} ${OUT_OF_SERVICE}`;

export function whyLost(pod: Pod | undefined): string | undefined {
  const node = pod && lostNodeOf(pod);
  return node && `its node ${node} is dead or cut off. ${cureFor(node)}`;
}

export function whyAbsent(pod: Pod | undefined): string {
  if (pod === undefined) return "it has no pod";
  if (pod.metadata.deletionTimestamp !== undefined) return "its pod is stopping";
  const { phase = "Pending", containerStatuses = [] } = pod.status ?? {};
  const scheduled = conditionOf(pod, "PodScheduled");
  const unscheduled = scheduled?.status === "False" ? scheduled.message : undefined;
  const cause = unscheduled ?? containerStatuses.find(({ state }) => state?.waiting)?.state?.waiting?.reason;
  return `its pod is ${phase}${cause ? ` (${cause})` : ""}`;
}
