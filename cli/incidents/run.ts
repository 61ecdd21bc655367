import { Networks } from "../../engine/inspection/networks.ts";
import type { Snapshot } from "../../engine/snapshot/schema.ts";
import { messageOf } from "../../engine/text.ts";
import type { ClusterFlags } from "../cluster.ts";
import { UsageError, requireOneStandardInput, warn } from "../errors.ts";
import { readImsiKey } from "../flags/on-call.ts";
import { type Input, findInputs } from "../input.ts";
import { loadSnapshot } from "../manifests/load.ts";
import { Output } from "../output.ts";
import { Progress } from "../progress.ts";
import { FORMS } from "./forms.ts";
import { Logs } from "./logs.ts";
import { Review } from "./review.ts";
import { Subscriber } from "./subscriber.ts";

export interface ReportOptions extends ClusterFlags {
  readonly filename?: readonly string[];
  readonly since?: number;
  readonly until?: number;
  readonly partner?: string;
  readonly subscriber?: string;
  readonly imsiKeyFile?: string;
  readonly output: keyof typeof FORMS;
  readonly showImsis?: true;
}

interface Sources {
  readonly inputs: readonly Input[];
  readonly snapshot: Snapshot | undefined;
  readonly key: Buffer | undefined;
}

/** The cluster gives whatever the command line does not. Only the logs are needed, so the rest may be out of reach. */
async function fromCluster(given: Sources, options: ReportOptions): Promise<Sources> {
  const { clusterOf, enginePods } = await import("../cluster.ts");
  const { imsiKeyOf, logsOf } = await import("./cluster-logs.ts");
  const { readSite } = await import("../subscriber/site.ts");
  const { kubeconfig, namespace, subscriber } = options;
  const api = clusterOf({ kubeconfig, namespace });
  const without = (error: unknown): undefined => {
    warn(messageOf(error));
  };
  const pods = given.inputs.length === 0 ? await enginePods(api) : undefined;
  const key = async () => imsiKeyOf(api, pods ?? (await enginePods(api)));
  return {
    key: given.key ?? (subscriber === undefined ? undefined : await key().catch(without)),
    snapshot: given.snapshot ?? (await readSite({ kubeconfig, namespace }).catch(without))?.policy,
    inputs: pods === undefined ? given.inputs : logsOf(api, pods),
  };
}

export async function report(paths: readonly string[], options: ReportOptions): Promise<void> {
  const { filename, since = -Infinity, until = Infinity, partner, subscriber: imsi, imsiKeyFile } = options;
  const hasCluster = (options.namespace ?? options.kubeconfig) !== undefined;
  if (paths.length === 0 && !hasCluster)
    throw new UsageError("name the logs, - for standard input, or a site's namespace with -n");
  requireOneStandardInput({ "a log": paths, "-f": filename });
  if (since >= until) throw new UsageError("--since must come before --until");

  const given = {
    inputs: paths.length === 0 ? [] : await findInputs(paths),
    snapshot: filename && (await loadSnapshot(filename)),
    key: readImsiKey(imsiKeyFile),
  };
  const { inputs, snapshot, key } = hasCluster ? await fromCluster(given, options) : given;
  const logs = new Logs(inputs, { since, until });
  const review = new Review({
    logs,
    site: snapshot && { snapshot, networks: new Networks(snapshot) },
    partner,
    subscriber: imsi === undefined ? undefined : new Subscriber(imsi, key),
    showImsis: options.showImsis ?? false,
  });
  const progress = new Progress(logs);
  await review.run(() => progress.draw()).finally(() => progress.clear());

  await new Output().write(FORMS[options.output](review));
  logs.warnings.forEach(warn);
  if (options.output === "json") review.notes.forEach(warn);
}
