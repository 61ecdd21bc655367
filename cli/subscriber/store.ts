import type { StateStore } from "../../engine/state/store.ts";
import { inertJson } from "../../engine/telemetry/escaping.ts";
import { messageOf } from "../../engine/text.ts";
import { UsageError, UserError } from "../errors.ts";
import type { RedisFlags } from "../flags/redis.ts";
import { openStore } from "../flags/store.ts";
import { type KnownSite, type SiteSource, readSite } from "./site.ts";

export interface SubscriberOptions extends SiteSource, RedisFlags {
  readonly output: "text" | "json";
}

type Work = (store: StateStore, known: KnownSite) => Promise<string>;

export async function withStore(purpose: string, options: SubscriberOptions, work: Work): Promise<string> {
  if (!options.redis) throw new UsageError("--redis is needed: an engine's own memory cannot be read from outside");
  const known = await readSite(options);
  const store = openStore(options);
  try {
    store.configure(known.site, false);
    await store.ready;
    return await work(store, known);
  } catch (error) {
    throw error instanceof UserError ? error : new UserError(`cannot ${purpose}: ${messageOf(error)}`);
  } finally {
    store.close();
  }
}

export const jsonOf = (value: unknown): string => inertJson(JSON.stringify(value, null, 2));
