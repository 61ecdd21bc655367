import type { Settings } from "../../snapshot/schema.ts";
import { avpData, dataEnd, dataStart, padded, soundLength, vendorIn } from "../../wire/avp.ts";
import type { Message } from "../../wire/message.ts";
import { TGPP } from "../../wire/protocol.ts";
import { viewOf } from "../../wire/view.ts";
import { MAX_GROUP_DEPTH, type Rule, STRAYS, type Slot, UNKNOWN, idOf, nameOf } from "./rules.ts";

/** Below this, a code that 3GPP uses means something else to the IETF. */
const FIRST_TELLING_CODE = 500;
const BROKEN = "is not a well-formed group";

let walks = 0;

/** Holds one message after another to its rule, and says what is first wrong with it. */
export class Walker {
  readonly #settings: Settings<"CommandGrammar">;

  constructor(settings: Settings<"CommandGrammar">) {
    this.#settings = settings;
  }

  faultOf(message: Message, rule: Rule): string | undefined {
    const { buffer, firstAvp, end, isRequest } = message;
    return this.#walk(buffer, viewOf(buffer).words, firstAvp, end, rule, isRequest, true);
  }

  #walk(
    buffer: Buffer,
    words: DataView,
    from: number,
    end: number,
    rule: Rule,
    isRequest: boolean,
    isTop: boolean,
  ): string | undefined {
    const walk = ++walks;
    const isStrict = isRequest && isTop;
    let required = 0;
    for (let at = from, length = 0; at < end; at += padded(length)) {
      length = soundLength(words, at, end);
      if (length === 0) return BROKEN;
      const code = words.getUint32(at);
      const vendorId = vendorIn(words, at);
      const id = idOf(code, vendorId);
      const slot = rule.slots[id];
      if (slot === undefined) {
        const name = vendorId === 0 && id === UNKNOWN && code >= FIRST_TELLING_CODE && nameOf(idOf(code, TGPP));
        if (name) return `${name} lacks its Vendor-Id`;
        const fault = strayFault(buffer, words, at, isRequest, isTop ? 0 : 1);
        if (fault !== undefined) return fault;
        continue;
      }

      if (slot.walk !== walk) {
        slot.walk = walk;
        slot.firstAt = at;
        slot.count = 1;
        if (slot.isRequired) required++;
      } else if (++slot.count > slot.max && (isStrict || !isCopy(buffer, at, slot))) {
        return `${slot.name} occurs more than ${slot.max === 1 ? "once" : `${slot.max} times`}`;
      }
      if (length <= slot.mostBytes && slot.bytes === 0 && slot.inner === undefined && slot.value === undefined)
        continue;
      const start = dataStart(buffer, at);
      const stop = at + length;
      if (slot.bytes !== 0 && stop - start !== slot.bytes)
        return `${slot.name} has ${stop - start} bytes, not ${slot.bytes}`;

      if (slot.inner !== undefined) {
        const fault = this.#walk(buffer, words, start, stop, slot.inner, isRequest, false);
        if (fault !== undefined) return `${slot.name}${fault === BROKEN ? " " : "/"}${fault}`;
      } else if (isRequest && slot.value !== undefined) {
        const fault = slot.value(buffer, start, stop, this.#settings);
        if (fault !== undefined) return `${slot.name} ${fault}`;
      }
      if (stop - start > slot.mostBytes) return tooLong(slot, stop - start);
    }
    return required === rule.required.length ? undefined : missing(rule, walk);
  }
}

const tooLong = ({ name, mostBytes }: Pick<Slot, "name" | "mostBytes">, bytes: number): string =>
  `${name} has ${bytes} bytes, and never needs more than ${mostBytes}`;

/** Of an AVP that its rule has no place for, and of all inside it. `depth` is 0 at the top of the message. */
function strayFault(
  buffer: Buffer,
  words: DataView,
  avp: number,
  isRequest: boolean,
  depth: number,
): string | undefined {
  const stray = STRAYS[idOf(words.getUint32(avp), vendorIn(words, avp))];
  if (stray === undefined) return undefined;
  // To refuse an answer for a muddled profile would cut its visitor off.
  if (isRequest && depth > 0 && stray.isDecisive) return `${stray.name} has no place in this group`;
  const [start, end] = [dataStart(buffer, avp), dataEnd(buffer, avp)];
  if (!stray.isGroup) return end - start > stray.mostBytes ? tooLong(stray, end - start) : undefined;
  if (depth === MAX_GROUP_DEPTH) return `${stray.name} is nested too deep`;
  for (let at = start, length; (length = soundLength(words, at, end)) > 0; at += padded(length)) {
    const fault = strayFault(buffer, words, at, isRequest, depth + 1);
    if (fault !== undefined) return `${stray.name}/${fault}`;
  }
  return undefined;
}

/** A repeat that says the same cannot make two nodes read different things. */
const isCopy = (buffer: Buffer, at: number, { firstAt }: Slot): boolean =>
  avpData(buffer, at).equals(avpData(buffer, firstAt));

const missing = ({ required }: Rule, walk: number): string =>
  `${required.find((slot) => slot.walk !== walk)?.name} is missing`;
