import { type ByCommand, type Objection, finding } from "../inspection/check.ts";
import type { Settings } from "../snapshot/schema.ts";
import { ABSENT, dataEnd, dataStart, uint32 } from "../wire/avp.ts";
import { inEachParent, pathName } from "./support/avp-path.ts";
import { eachRule } from "./support/rules-by-message.ts";

type Rule = Settings<"AvpValueDenylist">["rules"][number];

/** Some values have no place on the interconnect, such as the IDR-Flags that ask where a subscriber is. */
export function avpValueDenylist({ rules }: Settings<"AvpValueDenylist">): ByCommand {
  return eachRule(rules, judgeOf);
}

function judgeOf(rule: Rule) {
  const judgeData = dataJudgeOf(rule);
  return inEachParent(rule.path, (parent, leaf) => {
    const { buffer } = parent;
    for (let at = parent.find(leaf); at !== ABSENT; at = parent.find(leaf, at)) {
      const objection = judgeData(buffer, dataStart(buffer, at), dataEnd(buffer, at));
      if (objection !== undefined) return objection;
    }
    return undefined;
  });
}

function dataJudgeOf({ path, values, ignoreCase, anyBits, fixedBytes = Infinity }: Rule) {
  const name = pathName(path);
  // Most values are four bytes long, and are looked up as numbers without making a string.
  const keyOf = (buffer: Buffer, start: number, end: number): string | number => {
    if (ignoreCase) return buffer.toString("latin1", start, end).toLowerCase();
    return end - start === 4 ? uint32(buffer, start) : buffer.toString("latin1", start, end);
  };
  const denied = new Map(values.map(({ text, hex }) => [keyOf(Buffer.from(hex, "hex"), 0, hex.length / 2), text]));

  return (buffer: Buffer, start: number, stop: number): Objection | undefined => {
    // A lenient node reads an overlong number from its first bytes.
    const end = Math.min(stop, start + fixedBytes);
    const text = denied.size === 0 ? undefined : denied.get(keyOf(buffer, start, end));
    if (text !== undefined) return finding(`${name} has the denied value ${text}`);
    if (anyBits === 0) return undefined;
    const bits = BigInt(anyBits) & lowBits(buffer, start, end);
    return bits === 0n ? undefined : finding(`${name} has the denied bits 0x${bits.toString(16)} set`);
  };
}

/** The data's last 64 bits, so that a mask also fits an Unsigned64. */
function lowBits(buffer: Buffer, start: number, end: number): bigint {
  if (end - start === 4) return BigInt(uint32(buffer, start));
  return start === end ? 0n : BigInt(`0x${buffer.toString("hex", Math.max(start, end - 8), end)}`);
}
