import { z } from "zod";
import { type Request, script } from "./request.ts";

/** One process on the roll. Times are by Redis's clock. */
export interface Entry {
  readonly run: string;
  readonly engine: string;
  readonly renewedAt: number;
  /** Until then it relays no message whose change it has not stored. */
  readonly leasedUntil: number;
  /** It said that it has relayed some. */
  readonly isBehind: boolean;
}

/** The roll's hash, as it was before the call changed it. */
export interface RollCall {
  readonly time: number;
  readonly fields: ReadonlyMap<string, string>;
}

export interface Renewal extends Omit<Entry, "renewedAt"> {
  /** From Redis's present time, which `leasedUntil` is only a guess at. */
  readonly mostMs: number;
}

/** Made only if the field holds what is expected. An empty value is no field. */
export type Edit = readonly [field: string, expected: string, value: string];

/**
 * A full Redis lets a script go on once it has deleted something. So the renewal comes first, and each edit deletes first.
 * ARGV: the run to renew, or nothing; the end of its lease; the lease's greatest length; the rest of its entry; the
 * caller's time, for a server that has no TIME; the edits.
 */
const CALL = `local key, clock = KEYS[1], redis.pcall('TIME')
local now = clock.err and tonumber(ARGV[5]) or clock[1] * 1000 + math.floor(clock[2] / 1000)
local fields = redis.call('HGETALL', key)
if ARGV[1] ~= '' then
  redis.call('HSET', key, ARGV[1], string.format('%.0f %.0f ', now, math.min(ARGV[2], now + ARGV[3])) .. ARGV[4])
end
local found = {}
for at = 1, #fields, 2 do found[fields[at]] = fields[at + 1] end
for at = 6, #ARGV, 3 do
  if (found[ARGV[at]] or '') == ARGV[at + 1] then
    redis.call('HDEL', key, ARGV[at])
    if ARGV[at + 2] ~= '' then redis.call('HSET', key, ARGV[at], ARGV[at + 2]) end
  end
end
return {now, fields}`;

const reply = z.tuple([z.int(), z.array(z.instanceof(Buffer))]);

function parse(raw: unknown): RollCall {
  const [time, all] = reply.parse(raw);
  const fields = new Map<string, string>();
  for (let at = 0; at < all.length; at += 2) fields.set(String(all[at]), String(all[at + 1]));
  return { time, fields };
}

/** With neither a renewal nor edits it writes nothing, so any Redis answers it. */
export function rollCall(key: string, edits: readonly Edit[] = [], renewal?: Renewal): Request<RollCall> {
  const own = renewal
    ? [renewal.run, `${renewal.leasedUntil}`, `${renewal.mostMs}`, `${Number(renewal.isBehind)} ${renewal.engine}`]
    : ["", "", "", ""];
  return script(CALL, [key], [...own, `${Date.now()}`, ...edits.flat()], parse);
}

const RUN = /^[\da-f]{16}$/;
const ENTRY = /^(\d+) (\d+) ([01]) ([\w.@-]{1,400})(?: |$)/;

/** A field of another form is passed over, and so is what a later release may add to an entry. */
export function entriesIn(fields: RollCall["fields"]): Entry[] {
  return [...fields].flatMap(([run, value]) => {
    const [, renewedAt, leasedUntil, behind, engine] = ENTRY.exec(value) ?? [];
    if (engine === undefined || !RUN.test(run)) return [];
    return { run, engine, renewedAt: Number(renewedAt), leasedUntil: Number(leasedUntil), isBehind: behind === "1" };
  });
}

const TOMBSTONE = /^gone (\d+) ([\w.@-]{1,400})(?: |$)/;

/** Takes the place of an entry that another removes, so that its absence is not mistaken for a loss and undone. */
export const tombstoneOf = ({ engine }: Entry, time: number): string => `gone ${time} ${engine}`;

/** The newest first. */
export function tombstonesIn(fields: RollCall["fields"]): { run: string; engine: string; time: number }[] {
  const all = [...fields].flatMap(([run, value]) => {
    const [, time, engine] = TOMBSTONE.exec(value) ?? [];
    return engine === undefined ? [] : { run, engine, time: Number(time) };
  });
  return all.sort((a, b) => b.time - a.time);
}
