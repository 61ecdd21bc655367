import type { Redis, RedisOptions } from "ioredis";
import { messageOf } from "../../text.ts";
import {
  type Client,
  type ClientListener,
  type ClientSettings,
  RECONNECT_MS,
  dial,
  never,
  optionsFor,
  silenceMsOf,
} from "./client.ts";
import type { Request } from "./request.ts";
import { SentinelSwitches } from "./sentinel-switches.ts";

/** Reads the files now, once for the master and all the Sentinels. */
function withSecrets(settings: ClientSettings): ClientSettings {
  const credentials = settings.credentials();
  return { ...settings, credentials: () => credentials };
}

/** ioredis makes the connection again, and each time asks the next Sentinel, since one may name a master that is gone. */
function dialBySentinel(settings: ClientSettings, common: RedisOptions): Redis {
  const { nodes, master, tls } = settings.address;
  let attempt = withSecrets(settings);
  const switches = new SentinelSwitches(() => attempt);
  const server = dial(attempt, {
    ...common,
    sentinels: nodes.map((node) => ({ ...node })),
    name: master,
    sentinelRetryStrategy: never,
    sentinelCommandTimeout: silenceMsOf(settings) / 2,
    enableTLSForSentinelMode: tls,
    natMap: switches.natMap,
    retryStrategy() {
      try {
        Object.assign(server.options, optionsFor((attempt = withSecrets(settings)), undefined));
        return RECONNECT_MS;
      } catch {
        // The next client reports the file that cannot be read.
        return null;
      }
    },
  });
  return switches.watch(server);
}

function dialMaster(settings: ClientSettings): Redis {
  const { topology, nodes, database } = settings.address;
  const common = { db: database, enableOfflineQueue: false };
  return topology === "single" ? dial(settings, { ...common, ...nodes[0] }) : dialBySentinel(settings, common);
}

/** One server, named or found through Sentinel. */
export class ServerClient implements Client {
  readonly #server: Redis;
  /** The first error is the cause. Those that follow only say that the connection is closed. */
  #cause: string | undefined;

  constructor(settings: ClientSettings, listener: ClientListener) {
    const why = (): string => this.#cause ?? "the connection was closed";
    this.#server = dialMaster(settings)
      .on("error", (error) => (this.#cause ??= messageOf(error)))
      .on("end", () => listener.ended(why()))
      .on("reconnecting", () => {
        listener.lost(why());
        this.#cause = undefined;
      })
      .on("ready", () => {
        // ioredis would go on in database 0 when SELECT is refused.
        if (/DB index|select/i.test(why())) return listener.ended(why());
        this.#cause = undefined;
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
    if (!/READONLY|NOAUTH/.test(reason) || this.#server.status !== "ready") return;
    this.#cause = reason;
    this.#server.disconnect(true);
  }

  masters(): Redis[] {
    return [this.#server];
  }

  close(): void {
    this.#server.disconnect();
  }
}
