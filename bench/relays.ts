import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import type { Snapshot } from "../engine/snapshot/schema.ts";
import { compile } from "../operator/compiler/compile.ts";
import { describeProblem } from "../operator/compiler/problems.ts";
import { BIN, type CleanUp, ROOT, freePort, scratchFolder, start, until } from "../test/support/process.ts";
import { Pusher } from "../test/support/pusher.ts";
import { type Credentials, issueCredentials } from "./credentials.ts";
import { CARRIER, CORE, ENGINE_HOST, HOME } from "./site.ts";
import { type RunningStore, type Store, isListening, startStore } from "./stores.ts";

const TICKS_PER_SECOND = 100;
export const GO_RELAY = path.join(ROOT, "bench/go-relay");

/** A running relay. Its CPU is that of all its processes, Redis included; its memory is that of the first. */
export interface Relay {
  readonly port: number;
  readonly pids: readonly number[];
  /** Present when its port is for TLS. */
  readonly credentials?: Credentials | undefined;
}

export function cpuSeconds({ pids }: Pick<Relay, "pids">): number {
  const fields = pids.map((pid) => fs.readFileSync(`/proc/${pid}/stat`, "utf8").split(") ")[1]?.split(" ") ?? []);
  return fields.reduce((sum, stat) => sum + Number(stat[11]) + Number(stat[12]), 0) / TICKS_PER_SECOND;
}

/** `VmRSS` is what is resident now, and `VmHWM` the most that has been. */
export function residentMb({ pids: [pid] }: Pick<Relay, "pids">, field: "VmRSS" | "VmHWM"): number {
  const kilobytes = new RegExp(`${field}:\\s+(\\d+)`).exec(fs.readFileSync(`/proc/${pid}/status`, "utf8"))?.[1];
  return (Number(kilobytes) * 1024) / 1e6;
}

/** Runs `work`, and then stops whatever it started. */
export async function scoped<Result>(work: (cleanUp: CleanUp) => Promise<Result>): Promise<Result> {
  const undos: Parameters<CleanUp>[0][] = [];
  try {
    return await work((undo) => undos.unshift(undo));
  } finally {
    for (const undo of undos) await undo();
  }
}

export async function startFreeDiameter(cleanUp: CleanUp): Promise<Relay> {
  const [folder, port] = [scratchFolder(cleanUp), await freePort()];
  const { cert, key } = issueCredentials(folder);
  const settings = [
    `Identity = "${ENGINE_HOST}"; Realm = "${HOME}"; Port = ${port}; SecPort = 0; No_SCTP; No_IPv6;`,
    `TLS_Cred = "${cert}", "${key}"; TLS_CA = "${cert}";`,
    // It lets in only peers that it would dial. Nothing listens at port 1.
    ...[CARRIER, CORE].map(({ host }) => `ConnectPeer = "${host}" { ConnectTo = "127.0.0.1"; Port = 1; No_TLS; };`),
  ];
  fs.writeFileSync(path.join(folder, "relay.conf"), settings.join("\n"));
  const { pid = 0 } = start("freeDiameterd", ["-c", path.join(folder, "relay.conf"), "-qqq"], {
    cleanUp,
    stdio: "ignore",
  });
  await until("freeDiameter", () => isListening(port));
  return { port, pids: [pid] };
}

/** The tuned relay on go-diameter in ./go-relay. It has one thread, as an engine has. */
export async function startGoRelay(cleanUp: CleanUp): Promise<Relay> {
  const [program, port] = [path.join(scratchFolder(cleanUp), "go-relay"), await freePort()];
  execFileSync("go", ["-C", GO_RELAY, "build", "-buildvcs=false", "-o", program, "."]);
  const env = { GOMAXPROCS: "1", GOGC: "400" };
  const { pid = 0 } = start(program, ["-listen", `127.0.0.1:${port}`], { cleanUp, env });
  await until("the Go relay", () => isListening(port));
  return { port, pids: [pid] };
}

export function snapshotOf(resources: readonly object[]): Snapshot {
  const { snapshot, problems } = compile(resources, {});
  if (snapshot === undefined) throw new Error(problems.map(describeProblem).join("\n"));
  return snapshot;
}

export interface RunningEngine extends Relay {
  readonly pusher: Pusher;
  readonly admin: number;
  readonly readySeconds: number;
}

interface EngineOptions {
  readonly manifests?: string | undefined;
  readonly tls?: boolean;
  readonly nodeFlags?: readonly string[];
  /** Another build's executable. */
  readonly bin?: string;
  readonly env?: NodeJS.ProcessEnv;
}

/** For looking into any part's engines: --cpu-prof, --inspect. */
const NODE_FLAGS = process.env["BENCH_NODE_FLAGS"]?.match(/\S+/g) ?? [];

/** An engine as the chart runs it: from a mounted snapshot (or `manifests`), with its log and CSV files going to disk. */
export async function startEngine(
  snapshot: Snapshot,
  store: Store | RunningStore,
  cleanUp: CleanUp,
  { manifests, tls = false, nodeFlags = NODE_FLAGS, bin = BIN, env }: EngineOptions = {},
): Promise<RunningEngine> {
  const [folder, port, admin] = [scratchFolder(cleanUp), await freePort(), await freePort()];
  const redis = typeof store === "string" ? await startStore(store, cleanUp) : store;
  const credentials = tls ? issueCredentials(folder) : undefined;
  const pusher = new Pusher(folder);
  pusher.mount(await pusher.seal(snapshot));
  const log = fs.openSync(path.join(folder, "log"), "a");
  cleanUp(() => fs.closeSync(log));
  const flags = [
    ...(manifests === undefined ? pusher.flags : ["-f", manifests]),
    ...(redis ? ["--redis", redis.url] : []),
    ...(credentials
      ? ["--tls-cert", credentials.cert, "--tls-key", credentials.key, "--tls-ca", credentials.cert]
      : []),
    ...(tls ? ["--listen", `127.0.0.1:${await freePort()}`, "--listen-tls"] : ["--listen"]),
    ...`127.0.0.1:${port} --name fw --admin 127.0.0.1:${admin} --csv-dir`.split(" "),
    folder,
  ];

  const started = performance.now();
  const engine = start(process.execPath, [...nodeFlags, bin, "engine", ...flags], {
    cleanUp,
    env: { ...process.env, ...env },
    stdio: ["ignore", log, "inherit"],
  });
  await until("the engine", async () => (await fetch(`http://127.0.0.1:${admin}/readyz`).catch(() => undefined))?.ok);
  const readySeconds = (performance.now() - started) / 1000;
  cleanUp(async () => {
    engine.kill("SIGTERM");
    await engine.exited;
  });
  return { port, admin, pusher, readySeconds, credentials, pids: [engine.pid ?? 0, ...(redis?.pids ?? [])] };
}
