import { randomBytes } from "node:crypto";
import { seal } from "../engine/hiding/cipher.ts";
import { KEY_VARIABLE } from "../engine/hiding/keys.ts";
import type { CleanUp } from "../test/support/process.ts";
import { loadOf } from "./engine.ts";
import { type Row, against, carried, forBothStores, inTurns, standingBy } from "./measure.ts";
import { snapshotOf, startEngine } from "./relays.ts";
import { HOME, SMALL, type Size, benchSite } from "./site.ts";
import { STORES, type Store } from "./stores.ts";
import { roaming } from "./traffic.ts";

const KEY = randomBytes(32);

export type Hiding = "keyless" | "off" | "on";

/** What an engine is started with, and a load that uses the names that it would be given. */
export const withHiding = (hiding: Hiding, size: Size) => ({
  snapshot: snapshotOf(benchSite(size, { topologyHiding: { enabled: hiding === "on" } })),
  env: { [KEY_VARIABLE]: hiding === "keyless" ? "" : KEY.toString("base64") },
  load: { ...loadOf(size), traffic: roaming(size, hiding === "on" ? (host) => seal(KEY, host, HOME) : undefined) },
});

async function engine(hiding: Hiding, store: Store, cleanUp: CleanUp) {
  const { snapshot, env, load } = withHiding(hiding, SMALL);
  return standingBy(await startEngine(snapshot, store, cleanUp, { env }), load, cleanUp);
}

export const hiding = (): Promise<Row[]> =>
  forBothStores(async (store, cleanUp) => {
    const { keyless, off, on } = await inTurns(`topology hiding, ${STORES[store]}`, {
      keyless: await engine("keyless", store, cleanUp),
      off: await engine("off", store, cleanUp),
      on: await engine("on", store, cleanUp),
    });
    return [
      [`Topology hiding on, ${STORES[store]}`, carried(on), against(on, keyless, "an engine's with no key")],
      ["The same with a key, but off", carried(off), against(off, keyless, "an engine's with no key")],
    ];
  });
