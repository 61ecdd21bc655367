import { emptyList } from "../../lists.ts";
import { putInt32 } from "../../wire/avp.ts";
import type { Client } from "./client.ts";
import type { Key } from "./keys.ts";
import { Request, type Unwritten, isRefusal, script } from "./request.ts";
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

export function readOf(keys: readonly Key[]): Request<Value[]> {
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
class PackedWrites implements Unwritten {
  readonly length: number;
  readonly #writes: readonly Write[];

  constructor(writes: readonly Write[]) {
    this.length = writes.reduce((sum, { expected, bytes }) => sum + 12 + expected.length + bytes.length, 0);
    this.#writes = writes;
  }

  copyTo(target: Buffer, start: number): void {
    let at = start;
    for (const { expected, bytes, lifetimeSeconds } of this.#writes) {
      putInt32(target, at, expected.length);
      target.set(expected, (at += 4));
      putInt32(target, (at += expected.length), bytes.length);
      target.set(bytes, (at += 4));
      putInt32(target, (at += bytes.length), lifetimeSeconds);
      at += 4;
    }
  }
}

/** What one run of the script `WRITE` is to do. */
export class WriteBatch {
  readonly renewals: Key[] = emptyList();
  readonly writes: Write[] = emptyList();
  readonly #keys: Key[] = emptyList();

  add(key: Key, write: Write): void {
    this.#keys.push(key);
    this.writes.push(write);
  }

  /** Its reply is the script's. A batch that only renews is not counted, since losing it harms nobody. */
  request(ttlSeconds: number, progressKey: string, lane: number): Request<Value[]> {
    const [keys, writes, renewals] = [this.#keys, this.writes, this.renewals];
    const isCounted = keys.length > 0;
    function run(some: readonly Key[], made: readonly Write[], counts: boolean): Request<Value[]> {
      const args = [`${ttlSeconds}`, new PackedWrites(made), `${made.length}`, counts ? `${lane}` : ""];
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
