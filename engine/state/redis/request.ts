import { Command, type Redis } from "ioredis";
import { digitsIn, putDigits } from "../../wire/digits.ts";
import type { Client } from "./client.ts";
import type { Key } from "./keys.ts";

/** Something to ask of Redis. */
export interface Question<Reply> {
  send(client: Client): Promise<unknown>;
  /** Throws on a reply of the wrong form, as a broken proxy may give. */
  parse(reply: unknown): Reply;
}

/** Bytes that are put together only in the command that takes them. */
export interface Unwritten {
  readonly length: number;
  copyTo(target: Buffer, at: number): void;
}

/** A string has a character for each byte. */
export type Argument = string | Unwritten;

const [ARRAY, BULK_STRING, CR, LF] = [0x2a, 0x24, 0x0d, 0x0a];

function endLine(target: Buffer, at: number): number {
  target[at] = CR;
  target[at + 1] = LF;
  return at + 2;
}

/** A type and a count, on a line of their own. */
function putHead(target: Buffer, at: number, type: number, count: number): number {
  const end = at + 1 + digitsIn(count);
  target[at] = type;
  putDigits(target, at + 1, end, count);
  return endLine(target, end);
}

const headBytes = (count: number): number => digitsIn(count) + 3;

/** A command as RESP bulk strings. */
function encoded(args: readonly Argument[]): Buffer {
  let size = headBytes(args.length);
  for (const { length } of args) size += headBytes(length) + length + 2;
  const command = Buffer.allocUnsafe(size);
  let at = putHead(command, 0, ARRAY, args.length);
  for (const each of args) {
    at = putHead(command, at, BULK_STRING, each.length);
    if (typeof each === "string") command.write(each, at, "latin1");
    else each.copyTo(command, at);
    at = endLine(command, at + each.length);
  }
  return command;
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

  constructor(name: string, key: Key, parse: (reply: unknown) => Reply, ...args: (readonly Argument[])[]) {
    this.key = key.toString();
    this.parse = parse;
    this.#name = name;
    this.#bytes = encoded(Array.of<Argument>(name).concat(...args));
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
  keys: readonly Key[],
  args: readonly Argument[],
  parse: (reply: unknown) => Reply,
): Request<Reply> => new Request("eval", keys[0] ?? "", parse, [lua, `${keys.length}`], keys, args);

/** Redis has refused this one call, and may well serve the next: it is out of memory, say, but can still be read. */
export const isRefusal = (error: unknown): error is Error =>
  error instanceof Error &&
  error.name === "ReplyError" &&
  !/READONLY|LOADING|BUSY|CLUSTERDOWN|MASTERDOWN|NOAUTH|WRONGPASS|CROSSSLOT|MOVED/.test(error.message);
