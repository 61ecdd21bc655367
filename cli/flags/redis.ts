import { type Command, Option } from "commander";
import { wholeNumberUpTo } from "./common.ts";

export const DEFAULT_REDIS_TIMEOUT_MS = 250;
const MAX_REDIS_TIMEOUT_MS = 60_000;

export interface RedisFlags {
  readonly redis?: string | undefined;
  readonly redisTimeoutMs?: number | undefined;
  readonly redisUsername?: string | undefined;
  readonly redisPasswordFile?: string | undefined;
  readonly redisSentinelPasswordFile?: string | undefined;
  readonly redisCaFile?: string | undefined;
  readonly redisCertFile?: string | undefined;
  readonly redisKeyFile?: string | undefined;
}

/** The chart sets these variables, so that a command in an engine's pod reaches Redis as the engine does. */
const fileOption = (what: string, description: string): Option =>
  new Option(`--redis-${what}-file <file>`, description).env(
    `ROAMWALL_REDIS_${what.toUpperCase().replace("-", "_")}_FILE`,
  );

export function addRedisFlags(command: Command, timeoutMs = DEFAULT_REDIS_TIMEOUT_MS): Command {
  const urls = "redis://HOST, redis+sentinel://HOST,.../MASTER or redis+cluster://HOST,...; rediss for TLS";
  return command
    .addOption(new Option("--redis <url>", `where subscriber state is kept: ${urls}`).env("ROAMWALL_REDIS_URL"))
    .option(
      "--redis-timeout-ms <ms>",
      "the deadline of a call to Redis",
      wholeNumberUpTo(MAX_REDIS_TIMEOUT_MS),
      timeoutMs,
    )
    .addOption(new Option("--redis-username <name>", "the ACL user").env("ROAMWALL_REDIS_USERNAME"))
    .addOption(fileOption("password", "a file with the password (or set ROAMWALL_REDIS_PASSWORD)"))
    .addOption(fileOption("sentinel-password", "the same for Sentinel (or set ROAMWALL_REDIS_SENTINEL_PASSWORD)"))
    .addOption(fileOption("ca", "the authorities to trust for TLS to Redis, in place of the public ones"))
    .addOption(fileOption("cert", "a client certificate for TLS to Redis"))
    .addOption(fileOption("key", "that certificate's key"));
}
