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
  readonly #settings: () => ClientSettings;
  /** The master and the other Sentinels, each as the "host:port" that a Sentinel gave. */
  readonly #named = new Set<string>();

  /** `settings` are those of the present connection. */
  constructor(settings: () => ClientSettings) {
    this.#settings = settings;
  }

  /** Maps nothing, but is the one place where ioredis shows what it was told. */
  readonly natMap: RedisOptions["natMap"] = (address) => {
    this.#named.add(address);
    return null;
  };

  /** Closes the connection to `server` once another is the master. */
  watch(server: Redis): Redis {
    server.on("close", () => this.#named.clear());
    return server.on("connect", () => {
      const { stream } = server;
      const switched = () => stream.destroy(new Error("Sentinel has named another master"));
      const settings = this.#settings();
      const sentinels = settings.address.nodes.map((node) =>
        this.#subscribe({ ...optionsFor(settings, node.host), ...node }, switched),
      );
      stream.once("close", () => sentinels.forEach((sentinel) => sentinel.disconnect()));
    });
  }

  /** A Sentinel that is away is no fault while the master answers. */
  #subscribe(options: Options, switched: () => void): Redis {
    const sentinel = new Redis({
      ...options,
      username: undefined,
      password: options.sentinelPassword,
      maxRetriesPerRequest: null,
      retryStrategy: () => RESUBSCRIBE_MS,
    });
    sentinel.on("error", () => {});
    sentinel.subscribe("+switch-master").catch(() => {});
    return sentinel.on("message", (_channel, message) => {
      const [, master, host, port] = ANNOUNCEMENT.exec(message) ?? [];
      if (master === this.#settings().address.master && !this.#named.has(`${host}:${port}`)) switched();
    });
  }
}
