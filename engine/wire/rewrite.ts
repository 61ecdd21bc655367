import { dataEnd, dataStart, padded, putInt32, soundLength } from "./avp.ts";
import { VERSION } from "./encode.ts";
import { Message } from "./message.ts";
import { copyBytes, viewOf } from "./view.ts";

/** A change to the AVP whose header is at `at` in the message's buffer, however deep in groups it lies. */
export interface Edit {
  readonly at: number;
  /** Its new data, where a string has one character for each byte. Without any, the AVP is taken out. */
  readonly data?: Uint8Array | string | undefined;
}

/**
 * A copy of the message with the edits made, `appended` AVPs last, and the lengths of the groups around them put right.
 * Every other byte stays as it was, and with nothing to do the message itself is returned. Edits may come in any order.
 * One that lies inside an AVP that is itself edited has no effect, and of two for one AVP the first counts.
 */
export function rewrite(message: Message, edits: readonly Edit[], appended?: Uint8Array): Message {
  if (edits.length === 0 && appended === undefined) return message;
  let room = message.length + (appended?.length ?? 0);
  let sorted = true;
  let previous = 0;
  for (const { at, data } of edits) {
    room += padded(data?.length ?? 0);
    sorted &&= at >= previous;
    previous = at;
  }

  const copy = new Copy(message.buffer, sorted ? edits : edits.toSorted((a, b) => a.at - b.at), room);
  copy.avps(message.start, message.firstAvp, message.end);
  if (copy.nextEdit !== NO_EDIT) throw noAvpAt(copy.nextEdit);
  if (appended !== undefined) copy.add(appended);
  const { target, start, end } = copy;
  putInt32(target, start, (VERSION << 24) | (end - start));
  if (target === slab) slabUsed = end;
  return new Message(target, start, end);
}

// Copies share a slab, as the messages of a read do, since a buffer for each costs more than the copying.
const SLAB_BYTES = 32 * 1024;
let slab = Buffer.alloc(0);
let slabUsed = 0;

/** Beyond any message. Infinity would make V8 reckon in doubles. */
const NO_EDIT = 2 ** 30 - 1;

const noAvpAt = (at: number): RangeError => new RangeError(`no AVP of the message starts at ${at}`);

class Copy {
  readonly target: Buffer;
  readonly start: number;
  end: number;
  /** Where the first edit that is not yet made lies. */
  nextEdit: number;
  readonly #source: Buffer;
  readonly #edits: readonly Edit[];
  #done = 0;

  constructor(source: Buffer, edits: readonly Edit[], room: number) {
    this.#source = source;
    this.#edits = edits;
    this.nextEdit = edits[0]?.at ?? NO_EDIT;
    const isLarge = room > SLAB_BYTES / 4;
    if (!isLarge && slabUsed + room > slab.length) {
      slab = Buffer.allocUnsafeSlow(SLAB_BYTES);
      slabUsed = 0;
    }
    this.target = isLarge ? Buffer.allocUnsafeSlow(room) : slab;
    this.start = this.end = isLarge ? 0 : slabUsed;
  }

  /** Copies a header that lies from `start`, and the AVPs from `first` to `end`. Unedited neighbours go in one piece. */
  avps(start: number, first: number, end: number): void {
    const { words } = viewOf(this.#source);
    let copied = start;
    for (let at = first, length; this.nextEdit < end; at += padded(length)) {
      length = soundLength(words, at, end);
      if (this.nextEdit < at || length === 0) throw noAvpAt(this.nextEdit);
      if (this.nextEdit >= at + length) continue;
      this.#copy(copied, at);
      this.#edited(at);
      copied = at + padded(length);
    }
    this.#copy(copied, end);
  }

  add(data: Uint8Array | string): void {
    if (typeof data === "string") this.target.write(data, this.end, "latin1");
    else this.target.set(data, this.end);
    this.end += data.length;
  }

  #edited(at: number): void {
    const source = this.#source;
    const header = this.end;
    const edit = this.#edits[this.#done];
    if (edit?.at !== at) this.avps(at, dataStart(source, at), dataEnd(source, at));
    else {
      const end = dataEnd(source, at);
      while (this.nextEdit < end) this.nextEdit = this.#edits[++this.#done]?.at ?? NO_EDIT;
      if (edit.data === undefined) return;
      this.#copy(at, dataStart(source, at));
      this.add(edit.data);
    }
    putInt32(this.target, header + 4, ((source[at + 4] ?? 0) << 24) | (this.end - header));
    while ((this.end - this.start) % 4 !== 0) this.target[this.end++] = 0;
  }

  #copy(start: number, end: number): void {
    const source = this.#source;
    const { target, end: to } = this;
    // An AVP's header is not worth a call.
    if (end - start > 12) copyBytes(viewOf(source), start, end, target, to);
    else for (let at = start; at < end; at++) target[to + at - start] = source[at] ?? 0;
    this.end += Math.max(0, end - start);
  }
}
