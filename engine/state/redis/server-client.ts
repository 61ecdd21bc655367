import type { Redis } from "ioredis";
import { messageOf } from "../../text.ts";
import { type Client, type ClientListener, type ClientSettings, dial, never, silenceMsOf } from "./client.ts";
import type { Request } from "./request.ts";
import { SentinelSwitches } from "./sentinel-switches.ts";

function dialMaster(settings: ClientSettings): Redis {
  const { topology, nodes, master, database, tls } = settings.address;
  const common = { db: database, enableOfflineQueue: false };
  if (topology === "single") return dial(settings, { ...common, ...nodes[0] });
  // The files are read once, for the master and all the Sentinels.
  const credentials = settings.credentials();
  const attempt = { ...settings, credentials: () => credentials };
  const switches = new SentinelSwitches(attempt);
  const server = dial(attempt, {
    ...common,
    sentinels: nodes.map((node) => ({ ...node })),
    name: master,
    sentinelRetryStrategy: never,
    sentinelCommandTimeout: silenceMsOf(settings) / 2,
    enableTLSForSentinelMode: tls,
    natMap: switches.natMap,
  });
  return switches.watch(server);
}

/** One server, named or found through Sentinel. It ends when its connection does. */
export class ServerClient implements Client {
  readonly #server: Redis;
  readonly #listener: ClientListener;

  constructor(settings: ClientSettings, listener: ClientListener) {
    this.#listener = listener;
    // The first error is the cause. Those that follow only say that the connection is closed.
    let cause: string | undefined;
    this.#server = dialMaster(settings)
      .on("error", (error) => (cause ??= messageOf(error)))
      .on("end", () => listener.ended(cause ?? "the connection was closed"))
      .on("ready", () => {
        // ioredis would go on in database 0 when SELECT is refused.
        if (cause !== undefined && /DB index|select/i.test(cause)) return listener.ended(cause);
        cause = undefined;
        listener.ready();
      });
  }

  send(request: Request<unknown>): Promise<unknown> {
    return request.sendTo(this.#server);
  }

  together(send: () => void): void {
    const { stream } = this.#server;
    stream.cork();
    send();
    stream.uncork();
  }

  relocate(reason: string): void {
    if (reason.includes("READONLY")) this.#listener.ended(reason);
  }

  masters(): Redis[] {
    return [this.#server];
  }

  close(): void {
    this.#server.disconnect();
  }
}
