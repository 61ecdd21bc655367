import { putInt32 } from "../../wire/avp.ts";
import type { Client } from "./client.ts";
import { Request, isRefusal, script } from "./request.ts";
import { WRITE } from "./scripts.ts";

/** A key's bytes, or none. Only in a slot that is moving can one key of a batch be refused. */
export type Value = Buffer | null | Error;

const isValue = (value: unknown): value is Value =>
  value === null || value instanceof Uint8Array || value instanceof Error;

export const textOf = (bytes: Buffer | null | undefined): string => bytes?.toString("latin1") ?? "";

function valuesIn(reply: unknown, least: number, most: number): Value[] {
  if (Array.isArray(reply) && reply.length >= least && reply.length <= most && reply.every(isValue)) return reply;
  throw new TypeError("not the values that were asked for");
}

/** The last value of a command about one key. */
const alone = (client: Client, request: Request<Value[]>): Promise<Value | undefined> =>
  client.send(request).then(
    (reply) => request.parse(reply).at(-1),
    (error: unknown) => (isRefusal(error) ? error : Promise.reject(error)),
  );

export function readOf(keys: readonly string[]): Request<Value[]> {
  const request = new Request("mget", keys[0] ?? "", (reply) => valuesIn(reply, keys.length, keys.length), keys);
  if (keys.length > 1) request.keyByKey = (client) => Promise.all(keys.map((key) => alone(client, readOf([key]))));
  return request;
}

export const NO_BYTES = Buffer.alloc(0);

export interface Write {
  readonly expected: Uint8Array;
  readonly bytes: Uint8Array;
  readonly lifetimeSeconds: number;
}

/** As `WRITE` unpacks them. */
function packed(writes: readonly Write[]): Buffer {
  const all = Buffer.allocUnsafe(
    writes.reduce((sum, { expected, bytes }) => sum + 12 + expected.length + bytes.length, 0),
  );
  let at = 0;
  for (const { expected, bytes, lifetimeSeconds } of writes) {
    putInt32(all, at, expected.length);
    all.set(expected, (at += 4));
    putInt32(all, (at += expected.length), bytes.length);
    all.set(bytes, (at += 4));
    putInt32(all, (at += bytes.length), lifetimeSeconds);
    at += 4;
  }
  return all;
}

/** What one run of the script `WRITE` is to do. */
export class WriteBatch {
  readonly renewals: string[] = [];
  readonly writes: Write[] = [];
  readonly #keys: string[] = [];

  add(key: string, write: Write): void {
    this.#keys.push(key);
    this.writes.push(write);
  }

  /** Its reply is the script's. A batch that only renews is not counted, since losing it harms nobody. */
  request(ttlSeconds: number, progressKey: string, lane: number): Request<Value[]> {
    const [keys, writes, renewals] = [this.#keys, this.writes, this.renewals];
    const isCounted = keys.length > 0;
    function run(some: readonly string[], made: readonly Write[], counts: boolean): Request<Value[]> {
      const args = [`${ttlSeconds}`, packed(made), `${made.length}`, counts ? `${lane}` : ""];
      return script(WRITE, some, args, (reply) => valuesIn(reply, 1, made.length + 1));
    }

    const whole = run(isCounted ? [...keys, progressKey, ...renewals] : renewals, writes, isCounted);
    whole.keyByKey = async (client) => {
      const [outcomes] = await Promise.all([
        Promise.all(keys.map((key, index) => alone(client, run([key], writes.slice(index, index + 1), false)))),
        ...renewals.map((key) => alone(client, run([key], [], false))),
      ]);
      return [isCounted ? await alone(client, run([progressKey], [], true)) : null, ...outcomes];
    };
    return whole;
  }
}
