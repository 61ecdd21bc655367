import { isIP } from "node:net";
import type { ConnectionOptions } from "node:tls";
import { Cluster, Redis } from "ioredis";
import type { RedisAddress } from "./address.ts";
import { PooledConnector } from "./pooled-connector.ts";
import { closedWhenSilent } from "./silence.ts";

export type Client = Redis | Cluster;

export interface Credentials {
  readonly username?: string | undefined;
  readonly password?: string | undefined;
  readonly sentinelPassword?: string | undefined;
  readonly tls?: Pick<ConnectionOptions, "ca" | "cert" | "key">;
}

/** A connection that owes an answer, or is not made, for this long (or four deadlines) is given up. */
const MIN_SILENCE_MS = 2000;
const SLOTS_REFRESH_MS = 5000;

const never = (): null => null;

/** A client for one attempt. It sends nothing twice, and ends when its connection does. */
export function createClient(address: RedisAddress, credentials: Credentials, timeoutMs: number): Client {
  const { topology, nodes, master, database } = address;
  const silenceMs = Math.max(MIN_SILENCE_MS, 4 * timeoutMs);
  const host = nodes[0]?.host ?? "";
  // Services that share an address tell their customers apart by this name.
  const servername = topology === "single" && isIP(host) === 0 ? host : undefined;
  const tls = address.tls ? { ...credentials.tls, servername } : undefined;
  const common = {
    username: credentials.username,
    password: credentials.password,
    tls,
    protocol: 2,
    connectTimeout: silenceMs,
    disconnectTimeout: 0,
    disableClientInfo: true,
    maintNotifications: "disabled",
    autoResendUnfulfilledCommands: false,
    maxRetriesPerRequest: 0,
  } as const;

  if (topology === "cluster") {
    return new Cluster([...nodes], {
      redisOptions: common,
      // A node is dialled at its first command, and those that follow must wait for it. The breaker bounds them.
      enableOfflineQueue: true,
      clusterRetryStrategy: never,
      retryDelayOnFailover: 0,
      retryDelayOnClusterDown: 0,
      retryDelayOnTryAgain: 10,
      maxRedirections: 4,
      slotsRefreshInterval: SLOTS_REFRESH_MS,
      // A certificate is checked against the name, so the name must not be replaced with its address.
      dnsLookup: (name, found) => found(null, name),
    }).on("+node", (node: Redis) => closedWhenSilent(node, silenceMs));
  }
  const direct = { ...common, db: database, enableOfflineQueue: false, retryStrategy: never };
  if (topology === "single") {
    const Connector = tls === undefined ? PooledConnector : undefined;
    return closedWhenSilent(new Redis({ ...direct, ...nodes[0], Connector }), silenceMs);
  }
  const behindSentinels = new Redis({
    ...direct,
    sentinels: nodes.map((node) => ({ ...node })),
    name: master,
    sentinelPassword: credentials.sentinelPassword,
    sentinelRetryStrategy: never,
    sentinelCommandTimeout: silenceMs / 2,
    failoverDetector: true,
    enableTLSForSentinelMode: address.tls,
    sentinelTLS: tls,
  });
  return closedWhenSilent(behindSentinels, silenceMs);
}
