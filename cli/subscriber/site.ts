import { z } from "zod";
import { API_VERSION, KINDS, KIND_NAMES, type Kind } from "../../crds/resources.ts";
import { MountedFolder } from "../../engine/rollout/mounted-folder.ts";
import { isEmpty } from "../../engine/snapshot/empty.ts";
import { unseal } from "../../engine/snapshot/envelope.ts";
import { unpack } from "../../engine/snapshot/packing.ts";
import type { Site, Snapshot } from "../../engine/snapshot/schema.ts";
import { messageOf } from "../../engine/text.ts";
import { compile } from "../../operator/compiler/compile.ts";
import type { KubeApi } from "../../operator/kube/api.ts";
import type { ClusterFlags } from "../cluster.ts";
import { UserError } from "../errors.ts";
import { loadSnapshot } from "../manifests/load.ts";

export interface SiteSource extends ClusterFlags {
  readonly filename?: string[];
  readonly policyDir?: string;
}

export interface KnownSite {
  readonly site: Pick<Site, "statePrefix" | "stateTtlSeconds" | "stateRecoverySeconds">;
  /** Undefined when only the ScreeningSite could be used. */
  readonly policy: Snapshot | undefined;
}

async function list(api: KubeApi, kind: Kind): Promise<unknown[]> {
  const { items } = await api.list(`/apis/${API_VERSION}`, KINDS[kind].plural);
  return items;
}

/** A roamer's complaint will not wait for the site to be valid, nor for the right to read all of it. */
async function readNamespace(api: KubeApi): Promise<KnownSite> {
  const sites = await list(api, "ScreeningSite");
  if (sites.length !== 1) throw new Error(`it has ${sites.length || "no"} ScreeningSites, where there must be one`);
  const others = KIND_NAMES.filter((kind) => kind !== "ScreeningSite").map((kind) => list(api, kind));
  const policy = await Promise.all(others).then(
    (lists) => compile([...sites, ...lists.flat()]).snapshot,
    () => undefined,
  );
  const { statePrefix, stateTtlSeconds, stateRecoverySeconds } = KINDS.ScreeningSite.spec.shape;
  const needed = z.object({ spec: z.object({ statePrefix, stateTtlSeconds, stateRecoverySeconds }) });
  return { site: needed.parse(sites[0]).spec, policy };
}

/** An engine's pod has no token for the API server, but it has the operator's ConfigMap. */
async function readMounted(folder: string): Promise<Snapshot> {
  const mounted = new MountedFolder(folder);
  try {
    const { packed } = await unseal(await mounted.snapshot(), await mounted.publicKey(), "any");
    const policy = await unpack(packed);
    if (isEmpty(policy)) throw new Error("it holds no site yet. The kubelet may take a minute or two to bring one");
    return policy;
  } catch (error) {
    throw new UserError(`cannot read the policy in ${folder}: ${messageOf(error)}`);
  }
}

const whole = (policy: Snapshot): KnownSite => ({ site: policy.site, policy });

/** The site in the files or the folder given, or else in the cluster. */
export async function readSite({ filename, policyDir, kubeconfig, namespace }: SiteSource): Promise<KnownSite> {
  if (filename !== undefined) return whole(await loadSnapshot(filename));
  if (policyDir !== undefined && kubeconfig === undefined) return whole(await readMounted(policyDir));
  const { connect } = await import("../../operator/kube/api.ts");
  let api;
  try {
    api = connect({ kubeconfig, namespace });
    return await readNamespace(api);
  } catch (error) {
    throw new UserError(
      api === undefined
        ? `${messageOf(error)}\nWithout a cluster, name the site's files with -f.`
        : `cannot read the site in the namespace ${api.namespace}: ${messageOf(error)}`,
    );
  }
}
