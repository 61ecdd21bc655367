import { uint24 } from "./avp.ts";
import { VERSION } from "./encode.ts";
import { HEADER_BYTES, Message } from "./message.ts";

/** The version and the length, which are all that framing needs. */
const PREFIX_BYTES = 4;
/** What is kept of a message that is too long: enough to say whose it is, and to answer it. */
export const KEPT_BYTES = 4096;

function lengthFault(length: number, most: number): string | undefined {
  if (length < HEADER_BYTES) return "is shorter than the header";
  if (length % 4 !== 0) return "is not a multiple of 4";
  return length > most ? `is over the limit of ${most}` : undefined;
}

/** Why no message can start at `at`, if none can. */
export function framingFault(buffer: Buffer, at: number, maxMessageBytes: number): string | undefined {
  const length = uint24(buffer, at + 1);
  if (buffer[at] !== VERSION) return `a message has version ${buffer[at]}`;
  const fault = lengthFault(length, maxMessageBytes);
  return fault && `a message length of ${length} ${fault}`;
}

/** Cuts a byte stream into messages. Only a message that spans reads is copied. */
export class Framer {
  maxMessageBytes: number;
  /** Whether a longer message is delivered as its start alone, with a defect. Otherwise it is a fault. */
  cutsLongMessages = false;
  readonly #deliver: (message: Message) => void;
  /** Room for the message that spans reads: at first for its prefix alone. */
  #partial: Buffer | undefined;
  /** How much of it has come, and of how much. That is more than the room for one that is cut. */
  #filled = 0;
  #length = 0;

  constructor(maxMessageBytes: number, deliver: (message: Message) => void) {
    this.maxMessageBytes = maxMessageBytes;
    this.#deliver = deliver;
  }

  /** How much of an unfinished message is held. */
  get heldBytes(): number {
    return Math.min(this.#partial?.length ?? 0, this.#filled);
  }

  /** Delivers each message that `chunk` completes. Returns a fault when the stream can no longer be trusted. */
  push(chunk: Buffer): string | undefined {
    for (let at = 0; at < chunk.length;) {
      const partial = this.#partial;
      if (partial === undefined) {
        const whole = at + PREFIX_BYTES <= chunk.length;
        const fault = whole ? this.#faultAt(chunk, at) : undefined;
        if (fault !== undefined) return fault;
        const length = whole ? uint24(chunk, at + 1) : PREFIX_BYTES;
        if (at + length <= chunk.length && length <= this.maxMessageBytes)
          this.#deliver(new Message(chunk, at, (at += length)));
        else this.#hold(length);
        continue;
      }

      const taken = Math.min(chunk.length - at, this.#length - this.#filled);
      if (this.#filled < partial.length) chunk.copy(partial, this.#filled, at);
      at += taken;
      this.#filled += taken;
      if (this.#filled < this.#length) break;
      this.#partial = undefined;
      if (partial.length > PREFIX_BYTES) {
        this.#deliver(new Message(partial, 0, partial.length, partial.length < this.#length));
        continue;
      }
      const fault = this.#faultAt(partial, 0);
      if (fault !== undefined) return fault;
      this.#filled = partial.copy(this.#hold(uint24(partial, 1)));
    }
    return undefined;
  }

  #faultAt(buffer: Buffer, at: number): string | undefined {
    return framingFault(buffer, at, this.cutsLongMessages ? Infinity : this.maxMessageBytes);
  }

  #hold(length: number): Buffer {
    const most = this.maxMessageBytes;
    this.#filled = 0;
    this.#length = length;
    return (this.#partial = Buffer.allocUnsafe(length > most ? Math.min(most, KEPT_BYTES) : length));
  }
}
