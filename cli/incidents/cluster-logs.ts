/** What `report` reads from a cluster when it is given no file. */
import { PassThrough } from "node:stream";
import { pipeline } from "node:stream/promises";
import { messageOf } from "../../engine/text.ts";
import { CORE, type KubeApi } from "../../operator/kube/api.ts";
import type { DataObject } from "../../operator/kube/objects.ts";
import { ENGINE_CONTAINER, type EnginePod } from "../cluster.ts";
import { UserError } from "../errors.ts";
import { imsiKeyFrom } from "../flags/on-call.ts";
import type { Input } from "../input.ts";

const LOG_DEADLINE_MS = 600_000;

function logOf(api: KubeApi, pod: string, isPrevious: boolean): Input {
  const query = { container: ENGINE_CONTAINER, previous: String(isPrevious) };
  function read() {
    const log = new PassThrough();
    const call = { query, deadlineMs: LOG_DEADLINE_MS };
    api
      .stream("GET", api.path(CORE, "pods", pod, "log"), call, (response) => pipeline(response, log))
      .catch((error: Error) => log.destroy(error));
    return log[Symbol.asyncIterator]();
  }
  const name = `${pod}${isPrevious ? " before its restart" : ""}`;
  return { name, size: undefined, chunks: { [Symbol.asyncIterator]: read }, isImplied: true };
}

export function logsOf(api: KubeApi, pods: readonly EnginePod[]): Input[] {
  if (pods.length === 0) throw new UserError(`there is no engine in the namespace ${api.namespace}`);
  return pods.flatMap(({ name, restarts }) => [
    logOf(api, name, false),
    ...(restarts > 0 ? [logOf(api, name, true)] : []),
  ]);
}

/** The content of the Secret that the engines mount as their IMSI key, if they do. */
export async function imsiKeyOf(api: KubeApi, pods: readonly EnginePod[]): Promise<Buffer | undefined> {
  const secret = pods.find(({ imsiKeySecret }) => imsiKeySecret !== undefined)?.imsiKeySecret;
  if (secret === undefined) return undefined;
  try {
    const { data } = await api.call<DataObject>("GET", api.path(CORE, "secrets", secret));
    return imsiKeyFrom(Buffer.from(data?.["key"] ?? "", "base64"), "it");
  } catch (error) {
    throw new UserError(`cannot read the IMSI key in the Secret ${secret}: ${messageOf(error)}`);
  }
}
