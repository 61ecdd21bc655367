import type { Writable } from "node:stream";
import { flushSoon } from "../sockets/flushing.ts";
import type { Message } from "../wire/message.ts";
import type { Channel } from "./transport/channel.ts";

const SLAB_BYTES = 64 * 1024;
const EMPTY = Buffer.alloc(0);

/** Gathers one link's messages until the next flush, and hands them to the socket in one write. */
export class Outbox {
  /** Where the room last reserved lies. */
  buffer = EMPTY;
  readonly #socket: Writable;
  readonly #flushed: () => void;
  readonly #announce: Channel["announce"];
  #sent = 0;
  #used = 0;
  #writtenBytes = 0;
  #scheduled = false;

  /** `flushed` runs after each scheduled write, when no caller is halfway through a message. */
  constructor(socket: Writable, flushed: () => void = () => {}, announce?: Channel["announce"]) {
    this.#announce = announce;
    this.#socket = socket;
    this.#flushed = flushed;
  }

  /** What the peer has not taken yet. */
  get queuedBytes(): number {
    return this.#socket.writableLength + this.#used - this.#sent;
  }

  /** What it has taken so far. */
  get takenBytes(): number {
    return this.#writtenBytes - this.#socket.writableLength;
  }

  /** Gives the offset in `buffer` of room that the caller fills at once with one message: `request`, or its answer. */
  reserve(length: number, request?: Message): number {
    this.#announce?.(request);
    if (this.#used + length > this.buffer.length) {
      this.flush();
      // The socket holds on to a slab only for as long as it has not written all of it.
      const isReusable = this.#socket.writableLength === 0 && this.buffer.length === SLAB_BYTES && length <= SLAB_BYTES;
      if (!isReusable) this.buffer = Buffer.allocUnsafeSlow(Math.max(SLAB_BYTES, length));
      this.#sent = this.#used = 0;
    }
    if (!this.#scheduled) {
      this.#scheduled = true;
      flushSoon(this.#flushScheduled);
    }
    return (this.#used += length) - length;
  }

  send(bytes: Uint8Array): void {
    const at = this.reserve(bytes.length);
    this.buffer.set(bytes, at);
  }

  flush(): void {
    if (this.#used > this.#sent && this.#socket.writable)
      this.#socket.write(this.buffer.subarray(this.#sent, this.#used));
    this.#writtenBytes += this.#used - this.#sent;
    this.#sent = this.#used;
  }

  readonly #flushScheduled = (): void => {
    this.#scheduled = false;
    this.flush();
    this.#flushed();
  };
}
