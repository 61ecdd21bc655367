import { randomInt } from "node:crypto";
import { Framer } from "../wire/framer.ts";
import type { Message } from "../wire/message.ts";
import { LINGER_MS, MAX_CAPABILITIES_BYTES, QUEUE_MARKS, TURN_BYTES } from "./bounds.ts";
import { type Channel, reasonOf } from "./transport/channel.ts";
import { Outbox } from "./outbox.ts";
import type { CloseCause, Fault } from "./tally.ts";

export interface ConnectionOwner {
  /** Absent: messages wait for the next owner. */
  receive?(message: Message): void;
  /** It has been given all the messages of a read. */
  readEnded?(): void;
  /** The connection failed, or the peer closed it. Not called for `close` and `end`. */
  lost(fault: Fault<CloseCause>): void;
}

/** Messages in and out of one channel, with flow control. It passes from owner to owner as the handshake goes on. */
export class Connection {
  readonly channel: Channel;
  readonly outbox: Outbox;
  readonly framer = new Framer(MAX_CAPABILITIES_BYTES, (message) => this.#deliver(message));
  marks = QUEUE_MARKS.Foreign;
  reads = 0;
  #owner: ConnectionOwner | undefined;
  /** At most the rest of one read, since reading stops while they wait. */
  readonly #waiting: Message[] = [];
  #hopByHop = randomInt(2 ** 31);
  #turnBytes = 0;
  #backedUp = false;

  constructor(channel: Channel, owner: ConnectionOwner) {
    const { socket } = channel;
    this.channel = channel;
    this.#owner = owner;
    this.outbox = new Outbox(socket, () => this.#checkQueue(), channel.announce);
    socket.on("data", (chunk: Buffer) => this.#read(chunk));
    socket.on("drain", () => this.#checkQueue());
    socket.on("error", (error) => this.#fail("transport", reasonOf(error)));
    for (const event of ["end", "close"])
      socket.on(event, () => this.#fail("transport", "the peer closed the connection"));
  }

  nextHopByHop(): number {
    return (this.#hopByHop = (this.#hopByHop + 1) | 0);
  }

  handTo(owner: ConnectionOwner): void {
    this.#owner = owner;
    for (const message of this.#waiting.splice(0)) this.#deliver(message);
    this.#owner?.readEnded?.();
    this.#regulate();
  }

  close(): void {
    this.#owner = undefined;
    this.channel.socket.destroy();
  }

  /** Closes after what is queued. Closing with unread input would reset the connection, and might lose our last words. */
  end(): void {
    const { socket } = this.channel;
    this.#owner = undefined;
    if (socket.destroyed) return;
    this.outbox.flush();
    socket.end();
    this.#regulate();
    const linger = setTimeout(() => socket.destroy(), LINGER_MS).unref();
    socket.once("close", () => clearTimeout(linger));
  }

  #read(chunk: Buffer): void {
    this.reads = (this.reads + 1) | 0;
    const fault = this.#owner === undefined ? undefined : this.framer.push(chunk);
    this.#owner?.readEnded?.();
    if (fault !== undefined) return this.#fail("framing", fault);
    // Left alone, Node reads up to 2 MiB from one socket before it looks at the next.
    if ((this.#turnBytes += chunk.length) < TURN_BYTES) return;
    this.#regulate();
    setImmediate(this.#nextTurn);
  }

  readonly #nextTurn = (): void => {
    this.#turnBytes = 0;
    this.#regulate();
  };

  #deliver(message: Message): void {
    const owner = this.#owner;
    if (owner?.receive !== undefined) owner.receive(message);
    else if (owner !== undefined) this.#waiting.push(message);
  }

  #checkQueue(): void {
    const queued = this.outbox.queuedBytes;
    if (queued > this.marks.closed) return this.#fail("queue_full", `the peer left ${queued} bytes unread`);
    if (queued > this.marks.paused === this.#backedUp) return;
    this.#backedUp = !this.#backedUp;
    this.#regulate();
  }

  #regulate(): void {
    const owner = this.#owner;
    const mustWait = owner !== undefined && (owner.receive === undefined || this.#backedUp);
    if (mustWait || this.#turnBytes >= TURN_BYTES) this.channel.socket.pause();
    else this.channel.socket.resume();
  }

  #fail(cause: CloseCause, reason: string): void {
    const owner = this.#owner;
    if (owner === undefined) return;
    // What came before a framing fault was sound, and the answers to it are still sent.
    if (cause === "framing") this.end();
    else this.close();
    owner.lost({ cause, reason });
  }
}
