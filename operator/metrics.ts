import { Counter, Gauge, Histogram, Registry } from "prom-client";

export function createMetrics() {
  const registry = new Registry();
  const about = (name: string, help: string, ...labelNames: string[]) => ({
    name: `roamwall_operator_${name}`,
    help,
    labelNames,
    registers: [registry],
  });
  /** What only the leader knows. On a standby these have no series, so that none can mislead an alert. */
  const site = {
    programmed: new Gauge(about("policy_programmed", "1 when every production change is in force on every engine.")),
    invalidResources: new Gauge(about("invalid_resources", "Resources that are not Accepted.")),
    engines: new Gauge(about("engines", "Engines that may be relaying: programmed, behind or unreachable.", "state")),
    engineAvailable: new Gauge(about("engine_available", "1 when an engine that there should be is ready.", "engine")),
    nodeLost: new Gauge(about("node_lost", "1 for each node with a pod of the site that is dead or cut off.", "node")),
    snapshotBytes: new Gauge(about("snapshot_bytes", "The compressed size of the stored policy.", "track")),
  };
  function forgetSite(): void {
    for (const gauge of Object.values(site)) gauge.reset();
    site.programmed.remove();
    site.invalidResources.remove();
  }
  forgetSite();
  return {
    registry,
    ...site,
    forgetSite,
    leader: new Gauge(about("leader", "1 while this replica holds the lease.")),
    rollouts: new Counter(about("rollouts_total", "New policy versions stored.", "track")),
    apiErrors: new Counter(about("api_errors_total", "Calls to the API server that failed.")),
    watchRestarts: new Counter(
      about("watch_restarts_total", "Watches that were cut, silent, expired or throttled.", "cause"),
    ),
    reconcileSeconds: new Histogram(about("reconcile_duration_seconds", "The time that one reconcile takes.")),
  };
}

export type Metrics = ReturnType<typeof createMetrics>;
