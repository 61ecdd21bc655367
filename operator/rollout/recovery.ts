import type { Logger } from "pino";
import { readToken } from "../../engine/snapshot/envelope.ts";
import { messageOf } from "../../engine/text.ts";
import { emptyPolicy } from "../compiler/translate.ts";
import type { Report } from "./engine-client.ts";
import type { Engine } from "./engine.ts";
import type { SigningKey } from "./secrets.ts";
import type { Track } from "./track.ts";

export const hasRealPolicy = ({ policyVersion }: Report): boolean =>
  Boolean(policyVersion) && policyVersion !== emptyPolicy().version;

/**
 * When the ConfigMap was lost or turned back, and the resources give no policy, the last good one is only in the
 * engines. It still has the operator's signature, so taking it back needs no trust in them.
 */
export async function recoverFromEngines(track: Track, engines: readonly Engine[], key: SigningKey, log: Logger) {
  for (const { name, report, client } of engines) {
    if (report === undefined || !hasRealPolicy(report)) continue;
    if (track.lastGood !== undefined && !track.isOvertakenBy(report)) continue;
    try {
      const sealed = await client.fetchSnapshot(readToken(track.audience.namespace, key.privateKey));
      await track.adopt(sealed, key.publicPem);
      log.info({ engine: name }, "read the last good policy back from an engine");
    } catch (error) {
      log.warn({ engine: name, error: messageOf(error) }, "cannot read the last good policy back from an engine");
    }
  }
}
