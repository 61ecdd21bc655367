import { readFileSync } from "node:fs";
import { type Log, SILENT } from "../../engine/log.ts";
import { MemoryStore } from "../../engine/state/memory/memory-store.ts";
import { type RedisAddress, parseRedisUrl } from "../../engine/state/redis/address.ts";
import type { Credentials } from "../../engine/state/redis/client.ts";
import { RedisStore } from "../../engine/state/redis/redis-store.ts";
import type { StateStore } from "../../engine/state/store.ts";
import { messageOf } from "../../engine/text.ts";
import { UsageError, UserError } from "../errors.ts";
import { DEFAULT_REDIS_TIMEOUT_MS, type RedisFlags } from "./redis.ts";

function contentOf(flag: string, path: string | undefined): string | undefined {
  try {
    // Editors add a byte order mark and a line end, which are no part of a secret.
    return path === undefined ? undefined : readFileSync(path, "utf8").replace(/^\uFEFF|[\r\n]+$/g, "");
  } catch (error) {
    throw new UserError(`cannot read ${flag}: ${messageOf(error)}`);
  }
}

function tlsOf(flags: RedisFlags): NonNullable<Credentials["tls"]> {
  const pem = (flag: string, path: string | undefined) => {
    const text = contentOf(flag, path);
    if (text === undefined || text.includes("-----BEGIN ")) return text;
    throw new UserError(`${flag} ${path} is not in PEM form`);
  };
  return {
    ca: pem("--redis-ca-file", flags.redisCaFile),
    cert: pem("--redis-cert-file", flags.redisCertFile),
    key: pem("--redis-key-file", flags.redisKeyFile),
  };
}

/** A file comes before the environment, and that before the URL. */
function credentialsOf(flags: RedisFlags, address: RedisAddress): Credentials {
  const { ROAMWALL_REDIS_PASSWORD, ROAMWALL_REDIS_SENTINEL_PASSWORD } = process.env;
  return {
    username: flags.redisUsername || address.username,
    password:
      contentOf("--redis-password-file", flags.redisPasswordFile) || ROAMWALL_REDIS_PASSWORD || address.password,
    sentinelPassword:
      contentOf("--redis-sentinel-password-file", flags.redisSentinelPasswordFile) || ROAMWALL_REDIS_SENTINEL_PASSWORD,
    tls: tlsOf(flags),
  };
}

function addressOf(url: string, { redisCaFile, redisCertFile, redisKeyFile }: RedisFlags): RedisAddress {
  let address;
  try {
    address = parseRedisUrl(url);
  } catch (error) {
    throw new UsageError(`the URL of --redis ${messageOf(error)}`);
  }
  if (!address.tls && (redisCaFile ?? redisCertFile ?? redisKeyFile) !== undefined)
    throw new UsageError("a certificate for Redis is given, but its URL does not ask for TLS: start it with rediss");
  if ((redisCertFile === undefined) !== (redisKeyFile === undefined))
    throw new UsageError("--redis-cert-file and --redis-key-file go together");
  return address;
}

/**
 * The store that the flags name: memory, unless they name Redis. A password file may come later, as a mounted Secret
 * does, so the lack of one is only a reason why Redis is not available.
 */
export function openStore(flags: RedisFlags, log: Log = SILENT, folder?: string): StateStore {
  if (flags.redis === undefined) return new MemoryStore();
  const address = addressOf(flags.redis, flags);
  // A certificate that cannot be read is an error now, and not at each connection.
  tlsOf(flags);
  const timeoutMs = flags.redisTimeoutMs ?? DEFAULT_REDIS_TIMEOUT_MS;
  return new RedisStore({ address, credentials: () => credentialsOf(flags, address), timeoutMs }, log, folder);
}
