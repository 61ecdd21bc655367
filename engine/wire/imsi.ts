import { randomInt } from "node:crypto";
import { ZERO, numberOf, putDigits } from "./digits.ts";

const [LEAST_DIGITS, MOST_DIGITS] = [6, 15];
const AT_SIGN = 0x40;
const POWERS_OF_TEN = Float64Array.from({ length: MOST_DIGITS + 1 }, (_, digits) => 10 ** digits);
const TRIPLES = Array.from({ length: 1000 }, (_, number) => `${number}`.padStart(3, "0"));
/** Secret, since senders choose the IMSIs. */
const SEED = randomInt(2 ** 31);

/** The last three digits. */
const triple = (number: number): string => TRIPLES[(number | 0) % 1000] ?? "";

/** An IMSI as numbers, by which it is compared and looked up. Most never need to be spelled out. */
export class Imsi {
  /** The first six digits, which hold the PLMN. */
  readonly head: number;
  /** The others. */
  readonly tail: number;
  readonly length: number;
  #digits: string | undefined;

  constructor(head: number, tail: number, length: number) {
    this.head = head;
    this.tail = tail;
    this.length = length;
  }

  /** `digits` are 6 to 15. */
  static of(digits: string): Imsi {
    return new Imsi(numberOf(digits, 0, LEAST_DIGITS), numberOf(digits, LEAST_DIGITS, digits.length), digits.length);
  }

  static ofKey(key: number): Imsi {
    return Imsi.of(`${key}`.slice(1));
  }

  /** Reads 6 to 15 digits, before any `@`. */
  static decode(buffer: Buffer, start: number, end: number): Imsi | undefined {
    let head = 0;
    let tail = 0;
    let at = start;
    for (; at < end; at++) {
      const digit = (buffer[at] ?? 0) - ZERO;
      if (digit >>> 0 > 9) break;
      if (at < start + LEAST_DIGITS) head = head * 10 + digit;
      else tail = (Math.imul(tail, 10) + digit) | 0;
    }
    const isWhole = at === end || buffer[at] === AT_SIGN;
    return isWhole && at - start >= LEAST_DIGITS && at - start <= MOST_DIGITS
      ? new Imsi(head, tail, at - start)
      : undefined;
  }

  get digits(): string {
    const { head, tail, length } = this;
    return (this.#digits ??=
      triple(head / 1000) +
      triple(head) +
      (triple(tail / 1e6) + triple(tail / 1000) + triple(tail)).slice(MOST_DIGITS - length));
  }

  copyTo(target: Uint8Array, at: number): void {
    putDigits(target, at, at + LEAST_DIGITS, this.head);
    putDigits(target, at + LEAST_DIGITS, at + this.length, this.tail);
  }

  /** Without any leading zeros. */
  get number(): number {
    return this.head * (POWERS_OF_TEN[this.length - LEAST_DIGITS] ?? 0) + this.tail;
  }

  /** One number for each IMSI: a leading 1 keeps the zeros. Sixteen such digits are exact in a double. */
  get key(): number {
    return this.number + (POWERS_OF_TEN[this.length] ?? 0);
  }

  /** Which of 2 ** `bits` buckets it belongs in. */
  bucket(bits: number): number {
    const mixed = Math.imul(Math.imul(this.head ^ SEED, 0x85eb_ca6b) ^ this.tail, 0x9e37_79b1);
    return Math.imul(mixed ^ (mixed >>> 15), 0xc2b2_ae35) >>> (32 - bits);
  }

  equals({ head, tail, length }: Imsi): boolean {
    return tail === this.tail && head === this.head && length === this.length;
  }

  startsWith(plmn: string): boolean {
    return numberOf(plmn, 0, plmn.length) === (plmn.length === LEAST_DIGITS ? this.head : (this.head / 10) | 0);
  }
}
