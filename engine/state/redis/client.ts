import { isIP } from "node:net";
import { type ConnectionOptions, checkServerIdentity } from "node:tls";
import { Redis, type RedisOptions } from "ioredis";
import type { RedisAddress } from "./address.ts";
import { PooledConnector } from "./pooled-connector.ts";
import type { Request } from "./request.ts";
import { closedWhenSilent } from "./silence.ts";

export interface Credentials {
  readonly username?: string | undefined;
  readonly password?: string | undefined;
  readonly sentinelPassword?: string | undefined;
  readonly tls?: Pick<ConnectionOptions, "ca" | "cert" | "key">;
}

export interface ClientSettings {
  readonly address: RedisAddress;
  /** Asked for at every attempt, so that a secret can arrive late or change. */
  readonly credentials: () => Credentials;
  readonly timeoutMs: number;
}

/** A way to Redis. It never repeats a command that Redis may have carried out. */
export interface Client {
  send(request: Request<unknown>): Promise<unknown>;
  /** Hands the commands that `send` gives to the kernel in one write. */
  together(send: () => void): void;
  /** A call failed in a way that suggests that its keys are now served elsewhere. */
  relocate(reason: string): void;
  /** The masters that may hold `key`, or any key. */
  masters(key?: string): Redis[];
  close(): void;
}

export interface ClientListener {
  ready(): void;
  /** The connection is gone, and the client is making another. */
  lost(reason: string): void;
  ended(reason: string): void;
  refused(reason: string): void;
  /** A node was lost while keys were moving to it or from it. */
  interrupted(isAffected: (key: string) => boolean): void;
}

export const RECONNECT_MS = 200;
export const never = (): null => null;

/** A connection that owes an answer, or is not made, for this long is given up. */
export const silenceMsOf = ({ timeoutMs }: ClientSettings): number => Math.max(2000, 4 * timeoutMs);

/** The name that is asked for, since services that share an address tell their customers apart by it. */
function serverNameOf({ topology, nodes }: RedisAddress, host: string | undefined): ConnectionOptions {
  if (host === undefined) return {};
  if (isIP(host) === 0) return { servername: host };
  const servername = nodes.find((node) => isIP(node.host) === 0)?.host;
  if (topology !== "cluster" || servername === undefined) return {};
  // A managed Cluster announces addresses, and has one certificate for the name in its URL.
  return {
    servername,
    checkServerIdentity: (name, certificate) =>
      checkServerIdentity(name, certificate) && checkServerIdentity(host, certificate),
  };
}

/** What every connection has, to a server or a Sentinel. */
export function optionsFor(settings: ClientSettings, host: string | undefined) {
  const { username, password, sentinelPassword, tls: certificates } = settings.credentials();
  const tls = settings.address.tls ? { ...certificates, ...serverNameOf(settings.address, host) } : undefined;
  return {
    username,
    password,
    sentinelPassword,
    tls,
    sentinelTLS: tls,
    protocol: 2,
    replyMapping: "legacy",
    connectTimeout: silenceMsOf(settings),
    disconnectTimeout: 0,
    // It needs INFO, which some services lack. The store's own first check tells as much.
    enableReadyCheck: false,
    disableClientInfo: true,
    maintNotifications: "disabled",
  } as const;
}

/** One connection, which is not made again when it ends unless `options` say so. */
export function dial(settings: ClientSettings, options: RedisOptions): Redis {
  const server = new Redis({
    retryStrategy: never,
    ...options,
    ...optionsFor(settings, options.host),
    Connector: settings.address.tls || options.sentinels !== undefined ? undefined : PooledConnector,
    autoResendUnfulfilledCommands: false,
    maxRetriesPerRequest: 0,
  });
  return closedWhenSilent(server, silenceMsOf(settings));
}
