import { Redis, type RedisOptions } from "ioredis";
import { type ClientSettings, optionsFor } from "./client.ts";

type Options = ReturnType<typeof optionsFor>;

const RESUBSCRIBE_MS = 1000;
const ANNOUNCEMENT = /^(.+) \S+ \d+ (\S+) (\d+)$/;

/**
 * Hears the Sentinels announce a new master. ioredis's own detector drops the connection at every announcement, though
 * one may come when the new master is already in use: Sentinels name it sooner, and each announces in its own time.
 */
export class SentinelSwitches {
  readonly #master: string | undefined;
  readonly #sentinels: readonly Options[];
  /** The master and the other Sentinels, each as the "host:port" that a Sentinel gave. */
  readonly #named = new Set<string>();

  constructor(settings: ClientSettings) {
    this.#master = settings.address.master;
    this.#sentinels = settings.address.nodes.map((node) => ({ ...optionsFor(settings, node.host), ...node }));
  }

  /** Maps nothing, but is the one place where ioredis shows what it was told. */
  readonly natMap: RedisOptions["natMap"] = (address) => {
    this.#named.add(address);
    return null;
  };

  /** Closes the connection to `server` once another is the master. */
  watch(server: Redis): Redis {
    return server.on("connect", () => {
      const { stream } = server;
      const switched = () => stream.destroy(new Error("Sentinel has named another master"));
      const sentinels = this.#sentinels.map((options) => this.#subscribe(options, switched));
      stream.once("close", () => sentinels.forEach((sentinel) => sentinel.disconnect()));
    });
  }

  /** A Sentinel that is away is no fault while the master answers. */
  #subscribe(options: Options, switched: () => void): Redis {
    const sentinel = new Redis({
      ...options,
      username: undefined,
      password: options.sentinelPassword,
      enableReadyCheck: false,
      maxRetriesPerRequest: null,
      retryStrategy: () => RESUBSCRIBE_MS,
    });
    sentinel.on("error", () => {});
    sentinel.subscribe("+switch-master").catch(() => {});
    return sentinel.on("message", (_channel, message) => {
      const [, master, host, port] = ANNOUNCEMENT.exec(message) ?? [];
      if (master === this.#master && !this.#named.has(`${host}:${port}`)) switched();
    });
  }
}
