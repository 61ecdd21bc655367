import { Command, type Redis } from "ioredis";
import type { Client } from "./client.ts";

/** Something to ask of Redis. */
export interface Question<Reply> {
  send(client: Client): Promise<unknown>;
  /** Throws on a reply of the wrong form, as a broken proxy may give. */
  parse(reply: unknown): Reply;
}

/** What ends the argument before, and starts one of this length. Those of keys are made once. */
const headOf = (length: number): string => `\r\n$${length}\r\n`;
const HEADS = Array.from({ length: 256 }, (_, length) => headOf(length));

/** A string has a character for each byte. */
export type Argument = string | Uint8Array;

/** A command as RESP bulk strings. */
function encoded(name: string, args: readonly (readonly Argument[])[]): Buffer {
  const parts: Uint8Array[] = [];
  let text = `*${args.reduce((count, { length }) => count + length, 1)}${headOf(name.length)}${name}`;
  for (const some of args) {
    for (const each of some) {
      text += HEADS[each.length] ?? headOf(each.length);
      if (typeof each === "string") text += each;
      else {
        parts.push(Buffer.from(text, "latin1"), each);
        text = "";
      }
    }
  }
  const last = Buffer.from(`${text}\r\n`, "latin1");
  return parts.length === 0 ? last : Buffer.concat([...parts, last]);
}

class EncodedCommand extends Command {
  readonly #bytes: Buffer;

  constructor(name: string, bytes: Buffer) {
    super(name);
    this.#bytes = bytes;
  }

  override toWritable(): Buffer {
    return this.#bytes;
  }
}

/** A command that we encode ourselves, since ioredis spends more on each argument than Redis does on a record. */
export class Request<Reply> implements Question<Reply> {
  /** Steers it to its Cluster node. */
  readonly key: string;
  readonly parse: (reply: unknown) => Reply;
  /** Gets the same reply one key at a time, which is all that a Cluster allows in a slot that is moving. */
  keyByKey: ((client: Client) => Promise<unknown>) | undefined = undefined;
  readonly #name: string;
  readonly #bytes: Buffer;

  constructor(name: string, key: string, parse: (reply: unknown) => Reply, ...args: (readonly Argument[])[]) {
    this.key = key;
    this.parse = parse;
    this.#name = name;
    this.#bytes = encoded(name, args);
  }

  send(client: Client): Promise<unknown> {
    return client.send(this);
  }

  /** Strings in the reply are Buffers. */
  sendTo(server: Redis): Promise<unknown> {
    const command = new EncodedCommand(this.#name, this.#bytes);
    server.sendCommand(command);
    return command.promise;
  }
}

export const asItIs = (reply: unknown): unknown => reply;

export const script = <Reply>(
  lua: string,
  keys: readonly string[],
  args: readonly Argument[],
  parse: (reply: unknown) => Reply,
): Request<Reply> => new Request("eval", keys[0] ?? "", parse, [lua, `${keys.length}`], keys, args);

/** Redis has refused this one call, and may well serve the next: it is out of memory, say, but can still be read. */
export const isRefusal = (error: unknown): error is Error =>
  error instanceof Error &&
  error.name === "ReplyError" &&
  !/READONLY|LOADING|BUSY|CLUSTERDOWN|MASTERDOWN|NOAUTH|WRONGPASS|CROSSSLOT|MOVED/.test(error.message);
