import type { Server } from "node:net";
import type { AdminRoutes } from "../../engine/admin.ts";
import { Engine } from "../../engine/engine.ts";
import { followKeys } from "../../engine/hiding/keys.ts";
import type { HostAddresses } from "../../engine/snapshot/envelope.ts";
import type { Log } from "../../engine/log.ts";
import { Telemetry } from "../../engine/telemetry/telemetry.ts";
import type { StateStore } from "../../engine/state/store.ts";
import { UserError } from "../errors.ts";
import { hidingKeysOf } from "../flags/hiding.ts";
import { messageOf } from "../../engine/text.ts";
import { defaultTraceDir, serveTraces } from "../../engine/relay/trace/socket.ts";
import { readImsiKey } from "../flags/on-call.ts";
import { openStore } from "../flags/store.ts";
import { openAdminPort, signalled, starting } from "../service.ts";
import { type EngineFlags, endpointsOf, tlsFilesOf } from "./flags.ts";
import type { Follow, PolicySource } from "./policy-source.ts";
import { lowerHelperThreads, tuneV8 } from "./tuning.ts";
import { followWitness, witnessOf } from "./witness.ts";

function adminRoutes(engine: Engine, telemetry: Telemetry, source: PolicySource): AdminRoutes {
  return {
    "GET /readyz": () => (engine.isReady ? { status: 200, body: "ready\n" } : { status: 503, body: "not ready\n" }),
    "GET /metrics": telemetry.metricsOf(engine),
    "GET /status": () => ({
      status: 200,
      body: { ...engine.status(), ...source.status(), alarms: telemetry.alarms(), stateWitness: witnessOf(engine) },
    }),
    ...source.routes,
  };
}

/** Traffic matters more than the means to watch it. */
async function openTraceSocket({ name, traceDir = defaultTraceDir() }: EngineFlags, { relay }: Engine, log: Log) {
  try {
    return await serveTraces(traceDir, name, relay.tracer);
  } catch (error) {
    log.warn({ error: messageOf(error) }, "carrying on without tracing");
    return undefined;
  }
}

/** The other engines cannot allow for one that they have never heard of. */
function requireRedis(flags: EngineFlags, { health }: StateStore): void {
  if (flags.requireRedis && (health.kind !== "redis" || !health.up))
    throw new UserError("--require-redis is given, and there is no Redis that takes writes");
}

export async function runEngine(flags: EngineFlags, follow: Follow): Promise<void> {
  const { name, csvDir, admin } = flags;
  const tls = tlsFilesOf(flags);
  const hidingKeys = hidingKeysOf(flags);
  tuneV8();
  lowerHelperThreads();
  const stopping = signalled();
  const telemetry = await starting(() => Telemetry.start({ name, csvDir, imsiKey: readImsiKey(flags.imsiKeyFile) }));
  const { log, observer } = telemetry;
  const store = openStore(flags, log, flags.traceDir ?? defaultTraceDir());
  const engine = await starting(
    () =>
      new Engine({
        name,
        log,
        observer,
        store,
        tls,
        hidingKeys,
        sctpAddresses: flags.listenSctp?.addresses,
        peerWaitMs: flags.peerWaitSeconds * 1000,
      }),
  );
  if (flags.hidingKeyFile !== undefined) followKeys(flags.hidingKeyFile, (keys) => engine.pseudonyms.rekey(keys), log);
  const own = flags.hostIpAddress && { TCP: flags.hostIpAddress };
  const advertise = (given?: HostAddresses) => engine.links.advertise({ ...given, ...own });
  advertise();

  let traces: Server | undefined;
  let saveWitness: (() => Promise<void>) | undefined;

  async function serve(): Promise<void> {
    saveWitness = await followWitness(flags, engine, log);
    // A policy makes the engine dial its peers, whose first messages already need the store.
    await store.ready;
    requireRedis(flags, store);
    let hasPolicy: () => void;
    const firstPolicy = new Promise<void>((resolve) => (hasPolicy = resolve));
    const source = await follow(
      async (snapshot) => {
        await engine.swap(snapshot);
        telemetry.apply(snapshot);
        hasPolicy();
      },
      log,
      ({ hostAddresses }) => advertise(hostAddresses?.[name]),
      (refusal) => telemetry.edited(refusal),
    );
    await openAdminPort(admin, adminRoutes(engine, telemetry, source), log);
    // A peer that is refused its connection tries another engine at once.
    await firstPolicy;
    await store.enrolment?.join();
    requireRedis(flags, store);
    if (flags.trace) traces = await openTraceSocket(flags, engine, log);
    await engine.listen(...endpointsOf(flags));
    await stopping;
  }

  try {
    await Promise.race([starting(serve), stopping]);
  } finally {
    await engine.stop(flags.drainSeconds * 1000);
    traces?.close();
    await store.enrolment?.leave();
    await saveWitness?.();
    store.close();
    await telemetry.close();
  }
}
