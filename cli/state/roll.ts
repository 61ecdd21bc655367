import type { Attendance } from "../../engine/state/redis/attendance.ts";
import type { RedisStore } from "../../engine/state/redis/redis-store.ts";
import { formatDuration } from "../../engine/geography/duration.ts";
import { quote, suggestion } from "../../operator/compiler/problems.ts";
import { UserError } from "../errors.ts";
import { type SubscriberOptions, jsonOf, withStore } from "../subscriber/store.ts";

export interface RetireOptions extends SubscriberOptions {
  readonly lost?: boolean;
}

const STANDINGS: Readonly<Record<Attendance["standing"], (silence: string) => string>> = {
  storing: () => "storing",
  behind: () => "behind: it reaches Redis, and has changes still to store",
  silent: (silence) => `silent for ${silence}`,
};

const RECOVERY = "Changes were lost, so the other engines now recover from that.";
const WARNING =
  "Warning: an engine that carried traffic while it was silent kept changes that Redis lacks, and those roamers may " +
  "now be refused. If it did, and will not come back with them, run this command again with --lost.";

const reportOf = ({ engine, standing, silentMs }: Attendance) => ({
  engine,
  standing,
  silentSeconds: Math.floor(silentMs / 1000),
});

/** A command's store is never the memory one. */
const withRedis = (purpose: string, options: SubscriberOptions, work: (store: RedisStore) => Promise<string>) =>
  withStore(purpose, options, (store) => work(store as RedisStore));

export const listEngines = (options: SubscriberOptions): Promise<string> =>
  withRedis("list the engines", options, async (store) => {
    const all = await store.attendance();
    if (options.output === "json") return jsonOf({ engines: all.map(reportOf) });
    const width = Math.max(0, ...all.map(({ engine }) => engine.length));
    const lines = all.map(
      ({ engine, standing, silentMs }) => `${engine.padEnd(width)}  ${STANDINGS[standing](formatDuration(silentMs))}`,
    );
    return lines.join("\n") || "No engine is on the roll.";
  });

function matches(pattern: string, engine: string): boolean {
  const literals = pattern.split(/\*+/).map((text) => text.replace(/\W/g, "\\$&"));
  return new RegExp(`^${literals.join(".*")}$`, "i").test(engine);
}

/** The entries that `pattern` names. One whose engine still answers is left, so that no slip retires a live site. */
function silentOnes(pattern: string, all: readonly Attendance[]): Attendance[] {
  const named = all.filter(({ engine }) => matches(pattern, engine));
  const engines = all.map(({ engine }) => engine);
  if (named.length === 0)
    throw new UserError(`no engine on the roll is named ${quote(pattern)}${suggestion(pattern, engines)}`);
  const silent = named.filter(({ standing }) => standing === "silent");
  const running = named.find(({ engine }) => !silent.some((each) => each.engine === engine));
  if (running !== undefined)
    throw new UserError(
      `${running.engine} still reaches Redis, so nothing was retired. Stop it, and it leaves by itself`,
    );
  return silent;
}

export const retire = (patterns: readonly string[], options: RetireOptions): Promise<string> =>
  withRedis("retire the engines", options, async (store) => {
    const all = await store.attendance();
    // A loss may come to light only after its engine was retired.
    const earlier = options.lost === true ? await store.retired() : [];
    const isRetired = (pattern: string) =>
      earlier.some((engine) => matches(pattern, engine)) && !all.some(({ engine }) => matches(pattern, engine));
    const gone = patterns.flatMap((pattern) => (isRetired(pattern) ? [] : silentOnes(pattern, all)));
    const isLoss = options.lost === true || gone.some(({ isBehind }) => isBehind);
    await store.retire(new Set(gone.map(({ run }) => run)), isLoss);
    const retired = [...new Set(gone.map(({ engine }) => engine))];
    if (options.output === "json") return jsonOf({ retired, lost: isLoss });
    return [...retired.map((engine) => `Retired ${engine}.`), isLoss ? RECOVERY : WARNING].join("\n");
  });
