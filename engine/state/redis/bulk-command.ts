import { Command } from "ioredis";
import type { Client } from "./client.ts";

/** One argument, as a RESP bulk string. `bytes` has a character for each byte. */
export const bulk = (bytes: string): string => `$${bytes.length}\r\n${bytes}\r\n`;

/** A command that comes with its arguments encoded, since ioredis spends more on each than Redis does on a record. */
export class BulkCommand<Reply> extends Command {
  readonly #key: string;
  readonly #bytes: Buffer;

  /** `key` steers it to its Cluster node. `pieces` hold `count` arguments, and are copied only once. */
  constructor(name: string, key: string, count: number, ...pieces: string[]) {
    super(name);
    this.#key = key;
    const start = `*${count + 1}\r\n${bulk(name)}`;
    this.#bytes = Buffer.allocUnsafe(pieces.reduce((sum, { length }) => sum + length, start.length));
    let at = this.#bytes.write(start, "latin1");
    for (const piece of pieces) at += this.#bytes.write(piece, at, "latin1");
  }

  override getKeys(): string[] {
    return [this.#key];
  }

  override toWritable(): Buffer {
    return this.#bytes;
  }

  /** Strings in the reply are Buffers. */
  sendOn(client: Client): Promise<Reply> {
    client.sendCommand(this);
    return this.promise as Promise<Reply>;
  }
}
