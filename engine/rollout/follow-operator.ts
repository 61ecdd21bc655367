import { setTimeout as sleep } from "node:timers/promises";
import type { AdminRoutes } from "../admin.ts";
import type { Log } from "../log.ts";
import type { Audience } from "../snapshot/envelope.ts";
import { Refusal } from "../snapshot/packing.ts";
import { messageOf } from "../text.ts";
import { MountedFolder } from "./mounted-folder.ts";
import { type Apply, type OnHeader, Receiver } from "./receiver.ts";
import { snapshotRoutes } from "./routes.ts";

const FOLDER_POLL_MS = 1000;

export interface RolloutOptions extends Audience {
  readonly folder: string;
  readonly apply: Apply;
  readonly onHeader?: OnHeader;
  readonly log: Log;
}

export interface Rollout {
  readonly routes: AdminRoutes;
  /** `counter` is 0 until there is a policy. */
  status(): Audience & { counter: number };
  stop(): void;
}

/**
 * Takes policy from an operator, by push or through the mounted folder, whichever brings it first. Resolves when the
 * snapshot that is in the folder now, if there is a good one, is in force.
 */
export async function followOperator({
  folder,
  namespace,
  trial,
  apply,
  onHeader,
  log,
}: RolloutOptions): Promise<Rollout> {
  const mounted = new MountedFolder(folder);
  const receiver = new Receiver({ namespace, trial }, apply, onHeader);
  let settled: string | undefined;
  let reported: string | undefined;
  let isStopped = false;

  async function readFolder(): Promise<void> {
    const revision = await mounted.revision();
    if (revision === undefined || revision === settled) return;
    try {
      await receiver.receive(await mounted.snapshot(), await mounted.publicKey());
      settled = revision;
    } catch (error) {
      const reason = error instanceof Refusal ? error.reason : undefined;
      // A read that failed, or a hiding key that is not mounted yet, can come right while the folder stays the same.
      if (reason !== undefined && reason !== "NoHidingKey") settled = revision;
      // The folder usually lags behind the pushes.
      if (reason === "Older" || revision === reported) return;
      reported = revision;
      log.warn({ folder, error: messageOf(error) }, "refused the mounted snapshot");
    }
  }

  async function follow(): Promise<void> {
    while (await sleep(FOLDER_POLL_MS, undefined, { ref: false }).then(() => !isStopped)) await readFolder();
  }

  await readFolder();
  if (receiver.held === undefined) log.info({ folder }, "waiting for a policy from the operator");
  void follow();
  return {
    routes: snapshotRoutes(namespace, mounted, receiver, log),
    status: () => ({ namespace, trial, counter: receiver.held?.counter ?? 0 }),
    stop: () => void (isStopped = true),
  };
}
