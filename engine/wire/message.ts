import {
  ABSENT,
  avpText,
  avpUnsigned32,
  dataEnd,
  dataStart,
  findAvp,
  findMember,
  findNextAvp,
  isAvpIn,
  padded,
  soundLength,
} from "./avp.ts";
import { AVP, type AvpKey, Flag } from "./protocol.ts";
import { decodeIdentity } from "./texts.ts";
import { type View, copyBytes, viewOf } from "./view.ts";

export const HEADER_BYTES = 20;
export const MAX_TOP_LEVEL_AVPS = 4096;

/** The AVPs that say who a message is from, to and about, as bits of a mask. */
export const Identity = {
  UserName: 1,
  VisitedPlmnId: 2,
  OriginHost: 4,
  OriginRealm: 8,
  DestinationHost: 16,
  DestinationRealm: 32,
} as const;

/** One of 32 classes for an AVP's code. This factor gives different ones to the AVPs that most S6a messages have. */
const classOf = (code: number): number => Math.imul(code, 0x9eb3_7909) >>> 27;

// The latest messages each have a row here, with the offset of their first AVP of each class. A message is read mostly
// as it arrives, and is searched once its row is another's. A table for each would cost more than it saves.
const ROWS = 512;
const firstOffsets = new Int32Array(ROWS * 32);
const timesUsed = new Uint32Array(ROWS);
let lastRow = 0;

const IDENTITY_AVPS = Object.entries(Identity).map(([name, bit]) => ({ bit, key: AVP[name as keyof typeof Identity] }));
const IDENTITY_CLASSES = IDENTITY_AVPS.reduce((classes, { key }) => classes | (1 << classOf(key.code)), 0);

/** Why a message's top level cannot be read, and the offset (from its start) of the first AVP that cannot. */
export interface Defect {
  readonly kind: "InvalidAvpLength" | "TooManyAvps" | "TooLong";
  readonly offset: number;
}

/** One framed message, indexed where it lies in the received buffer. Nothing is decoded until it is asked for. */
export class Message {
  start: number;
  end: number;
  readonly flags: number;
  readonly commandCode: number;
  readonly applicationId: number;
  /** Signed, as `endToEnd` is: ids are only compared, and V8 keeps signed 32-bit integers unboxed. */
  readonly hopByHop: number;
  readonly endToEnd: number;
  readonly defect: Defect | undefined;
  /** The `Identity` AVPs that occur more than once. */
  readonly doubled: number;

  #view: View;
  readonly #row: number;
  readonly #use: number;
  // As bits, the classes of its top-level AVPs, and those that two of them have.
  readonly #classes: number;
  readonly #repeatedClasses: number;
  // Decoded when first read; null until then.
  #resultCode: number | undefined | null = null;
  #originHostName: string | undefined | null = null;
  #originRealmName: string | undefined | null = null;
  #destinationHostName: string | undefined | null = null;
  #destinationRealmName: string | undefined | null = null;

  /** `isCut` when this is only the start of a message that was too long to keep. */
  constructor(buffer: Buffer, start = 0, end = buffer.length, isCut = false) {
    this.start = start;
    this.end = end;
    const { words } = (this.#view = viewOf(buffer));
    this.flags = words.getUint8(start + 4);
    this.commandCode = words.getInt32(start + 4) & 0xff_ffff;
    this.applicationId = words.getUint32(start + 8);
    this.hopByHop = words.getInt32(start + 12);
    this.endToEnd = words.getInt32(start + 16);

    const row = (this.#row = lastRow = (lastRow + 1) & (ROWS - 1));
    this.#use = timesUsed[row] = (timesUsed[row] ?? 0) + 1;
    let classes = 0;
    let repeatedClasses = 0;
    let at = start + HEADER_BYTES;
    let room = MAX_TOP_LEVEL_AVPS;
    for (let length; room > 0 && (length = soundLength(words, at, end)) > 0; at += padded(length), room--) {
      const avpClass = classOf(words.getInt32(at));
      if (classes & (1 << avpClass)) repeatedClasses |= 1 << avpClass;
      else firstOffsets[(row << 5) | avpClass] = at - start;
      classes |= 1 << avpClass;
    }
    const kind = isCut ? "TooLong" : room === 0 ? "TooManyAvps" : "InvalidAvpLength";
    this.defect = isCut || at < end ? { kind, offset: at - start } : undefined;
    this.#classes = classes;
    this.#repeatedClasses = repeatedClasses;
    this.doubled = repeatedClasses & IDENTITY_CLASSES ? this.#findDoubled() : 0;
  }

  #findDoubled(): number {
    let doubled = 0;
    for (const { bit, key } of IDENTITY_AVPS)
      if (this.#repeatedClasses & (1 << classOf(key.code)) && this.findAll(key).length > 1) doubled |= bit;
    return doubled;
  }

  get buffer(): Buffer {
    return this.#view.buffer;
  }

  get length(): number {
    return this.end - this.start;
  }

  get bytes(): Buffer {
    return this.buffer.subarray(this.start, this.end);
  }

  get isRequest(): boolean {
    return (this.flags & Flag.Request) !== 0;
  }

  get firstAvp(): number {
    return this.start + HEADER_BYTES;
  }

  get originHost(): string | undefined {
    if (this.#originHostName === null) this.#originHostName = this.#identity(AVP.OriginHost);
    return this.#originHostName;
  }

  get originRealm(): string | undefined {
    if (this.#originRealmName === null) this.#originRealmName = this.#identity(AVP.OriginRealm);
    return this.#originRealmName;
  }

  get destinationHost(): string | undefined {
    if (this.#destinationHostName === null) this.#destinationHostName = this.#identity(AVP.DestinationHost);
    return this.#destinationHostName;
  }

  get destinationRealm(): string | undefined {
    if (this.#destinationRealmName === null) this.#destinationRealmName = this.#identity(AVP.DestinationRealm);
    return this.#destinationRealmName;
  }

  get sessionId(): string | undefined {
    return this.text(AVP.SessionId);
  }

  get resultCode(): number | undefined {
    if (this.#resultCode === null) this.#resultCode = this.unsigned32(AVP.ResultCode);
    return this.#resultCode;
  }

  get experimentalResultCode(): number | undefined {
    const { buffer } = this;
    return avpUnsigned32(buffer, findMember(buffer, this.find(AVP.ExperimentalResult), AVP.ExperimentalResultCode));
  }

  /** A 2xxx Result-Code. An Experimental-Result is never a success. */
  get isSuccess(): boolean {
    const code = this.resultCode ?? 0;
    return code >= 2000 && code < 3000;
  }

  /** The offset in `buffer` of the first top-level `key`, or of the next after the one at `after`. */
  find(key: AvpKey, after = ABSENT): number {
    const avpClass = classOf(key.code);
    if (((after === ABSENT ? this.#classes : this.#repeatedClasses) & (1 << avpClass)) === 0) return ABSENT;
    const { start, end } = this;
    if (after !== ABSENT) return findNextAvp(this.buffer, after, end, key);
    const { words } = this.#view;
    const first = timesUsed[this.#row] === this.#use ? firstOffsets[(this.#row << 5) | avpClass] : undefined;
    const at = start + (first ?? HEADER_BYTES);
    if (isAvpIn(words, at, key)) return at;
    // Proxy-Info shares its class with Session-Id, and is looked for in every request whose answer is rewritten.
    const isOnlyOne = classOf(words.getInt32(at)) === avpClass && (this.#repeatedClasses & (1 << avpClass)) === 0;
    return isOnlyOne ? ABSENT : findAvp(words, at, end, key);
  }

  findAll(key: AvpKey): number[] {
    const found = [];
    for (let at = this.find(key); at !== ABSENT; at = this.find(key, at)) found.push(at);
    return found;
  }

  text(key: AvpKey): string | undefined {
    return avpText(this.buffer, this.find(key));
  }

  unsigned32(key: AvpKey): number | undefined {
    return avpUnsigned32(this.buffer, this.find(key));
  }

  #identity(key: AvpKey): string | undefined {
    const at = this.find(key);
    const view = this.#view;
    return at === ABSENT ? undefined : decodeIdentity(view, dataStart(view.buffer, at), dataEnd(view.buffer, at));
  }

  /** Whether this has the command, application and End-to-End id of `request`. */
  answers(request: Message): boolean {
    return (
      this.commandCode === request.commandCode &&
      this.applicationId === request.applicationId &&
      this.endToEnd === request.endToEnd
    );
  }

  copyTo(target: Buffer, at: number): void {
    copyBytes(this.#view, this.start, this.end, target, at);
  }

  /** Moves the message into a buffer of its own, so that keeping it does not keep the whole read that brought it. */
  detach(): void {
    const { length } = this;
    if (this.buffer.length === length && this.buffer.buffer.byteLength === length) return;
    const own = Buffer.allocUnsafeSlow(length);
    this.copyTo(own, 0);
    this.#view = viewOf(own);
    this.start = 0;
    this.end = length;
  }
}
