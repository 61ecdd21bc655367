/** Some stacks find an AVP in whichever group it lies, so a check on what they will act on must look as deep. */
import { ABSENT, avpCode, avpVendor, dataEnd, dataStart, padded, soundLength, vendorIn } from "../../wire/avp.ts";
import type { Message } from "../../wire/message.ts";
import { viewOf } from "../../wire/view.ts";
import { AVPS, MAX_GROUP_DEPTH, idOf } from "./rules.ts";

export interface Found {
  /** Undefined for a group that nests too deep to be read. */
  readonly name: string | undefined;
  readonly at: number;
  /** The group that holds it. `ABSENT` at the top, and where it has no name. */
  readonly parent: number;
}

const [ENTER, WANTED] = [1, 2];
const NOTHING: readonly Found[] = [];

/** Finds some AVPs of the grammar. It enters the known groups, and whatever is unknown and reads as a group. */
export class Search {
  /** By `idOf`. */
  readonly #steps: Uint8Array;
  #found: Found[] | undefined;

  constructor(names: readonly string[]) {
    const steps = AVPS.map(({ name, type }) => (type === "Grouped" ? ENTER : 0) | (names.includes(name) ? WANTED : 0));
    this.#steps = Uint8Array.of(ENTER, ...steps);
  }

  inMessage({ buffer, firstAvp, end }: Message): readonly Found[] {
    return this.#between(buffer, firstAvp, end, ABSENT, 0);
  }

  /** The AVP need not be a group. */
  inside(buffer: Buffer, at: number): readonly Found[] {
    const step = this.#steps[idOf(avpCode(buffer, at), avpVendor(buffer, at))] ?? 0;
    return step & ENTER ? this.#between(buffer, dataStart(buffer, at), dataEnd(buffer, at), at, 1) : NOTHING;
  }

  #between(buffer: Buffer, start: number, end: number, parent: number, depth: number): readonly Found[] {
    this.#walk(buffer, viewOf(buffer).words, start, end, parent, depth);
    const found = this.#found ?? NOTHING;
    this.#found = undefined;
    return found;
  }

  #walk(buffer: Buffer, words: DataView, start: number, end: number, parent: number, depth: number): void {
    for (let at = start, length; (length = soundLength(words, at, end)) > 0; at += padded(length)) {
      if (depth > MAX_GROUP_DEPTH)
        return void (this.#found ??= []).push({ name: undefined, at: parent, parent: ABSENT });
      const id = idOf(words.getUint32(at), vendorIn(words, at));
      const step = this.#steps[id] ?? 0;
      if (step & WANTED) (this.#found ??= []).push({ name: AVPS[id - 1]?.name, at, parent });
      if (step & ENTER) this.#walk(buffer, words, dataStart(buffer, at), at + length, at, depth + 1);
    }
  }
}
