import type { IncomingMessage } from "node:http";
import type { AdminRoutes, Reply } from "../admin.ts";
import type { Log } from "../log.ts";
import { isReadToken, readSealed } from "../snapshot/envelope.ts";
import { Refusal, type RefusalReason } from "../snapshot/packing.ts";
import type { MountedFolder } from "./mounted-folder.ts";
import type { Receiver } from "./receiver.ts";

/** Each takes up to a megabyte before its signature can be checked. */
export const MAX_CONCURRENT_PUSHES = 8;
const REFUSAL_LOG_INTERVAL_MS = 10_000;

const HTTP_STATUS: Record<RefusalReason, number> = {
  Malformed: 400,
  BadSignature: 403,
  OtherSite: 403,
  Older: 409,
  TooLarge: 413,
  UnknownFormat: 415,
  NoHidingKey: 422,
  NoKey: 503,
};

export function snapshotRoutes(namespace: string, folder: MountedFolder, receiver: Receiver, log: Log): AdminRoutes {
  let pushes = 0;
  let quietUntil = 0;

  function refuse(error: unknown): Reply {
    if (!(error instanceof Refusal)) throw error;
    const body = { reason: error.reason, message: error.message };
    if (performance.now() >= quietUntil) {
      quietUntil = performance.now() + REFUSAL_LOG_INTERVAL_MS;
      log.warn({ reason: error.reason, error: error.message }, "refused a pushed snapshot");
    }
    return { status: HTTP_STATUS[error.reason], body };
  }

  async function accept(request: IncomingMessage): Promise<Reply> {
    if (pushes >= MAX_CONCURRENT_PUSHES)
      return { status: 503, body: { reason: "Busy", message: "too many snapshots are arriving at once" } };
    pushes++;
    try {
      const sealed = await readSealed(request.iterator({ destroyOnReturn: false }));
      const { counter, version } = await receiver.receive(sealed, await folder.publicKey());
      return { status: 200, body: { counter, policyVersion: version } };
    } finally {
      request.resume();
      pushes--;
    }
  }

  async function handBack({ headers }: IncomingMessage): Promise<Reply> {
    const token = headers.authorization?.replace(/^Bearer /, "") ?? "";
    const { held } = receiver;
    if (held === undefined) return { status: 404, body: "This engine has no policy.\n" };
    if (!isReadToken(token, namespace, await folder.publicKey()))
      return { status: 403, body: "Only this site's operator may read the policy.\n" };
    return { status: 200, body: held.sealed.toString("base64") };
  }

  return { "PUT /snapshot": (request) => accept(request).catch(refuse), "GET /snapshot": handBack };
}
