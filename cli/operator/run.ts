import { pino } from "pino";
import { collectDefaultMetrics } from "prom-client";
import type { AdminRoutes } from "../../engine/admin.ts";
import { connect } from "../../operator/kube/api.ts";
import { Operator, type OperatorOptions } from "../../operator/operator.ts";
import type { ClusterFlags } from "../cluster.ts";
import type { Listener } from "../flags/listener.ts";
import { openAdminPort, signalled, starting } from "../service.ts";

export interface OperatorFlags extends Omit<OperatorOptions, "api" | "log">, ClusterFlags {
  readonly admin: Listener;
}

function adminRoutes(operator: Operator): AdminRoutes {
  const { registry } = operator.metrics;
  collectDefaultMetrics({ register: registry });
  // These are gauges with a counter's suffix, which promtool refuses.
  for (const what of ["handles", "requests", "resources"]) registry.removeSingleMetric(`nodejs_active_${what}_total`);
  return {
    "GET /readyz": () => ({ status: operator.trouble ? 503 : 200, body: `${operator.trouble ?? "ready"}\n` }),
    "GET /metrics": async () => ({ status: 200, body: await registry.metrics(), contentType: registry.contentType }),
  };
}

export async function runOperator(flags: OperatorFlags): Promise<void> {
  const stop = new AbortController();
  void signalled().then(() => stop.abort());
  const api = await starting(() => connect(flags));
  const log = pino({
    base: { operator: flags.name, namespace: api.namespace },
    timestamp: pino.stdTimeFunctions.isoTime,
    formatters: { level: (level) => ({ level }) },
  });
  const operator = new Operator({ ...flags, api, log });
  const server = await starting(() => openAdminPort(flags.admin, adminRoutes(operator), log));
  await operator.run(stop.signal);
  server.close().closeAllConnections();
}
