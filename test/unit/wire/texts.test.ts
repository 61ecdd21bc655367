import { expect, test } from "vitest";
import { decodeIdentity, decodeText, encodeText, shared } from "../../../engine/wire/texts.ts";
import { viewOf } from "../../../engine/wire/view.ts";

test("a remembered name is never given for another, at any length, offset or differing byte", () => {
  const wrong = [];
  // Far more names than slots, each seen twice, and each one byte away from many others.
  for (let length = 0; length <= 100; length++) {
    for (let changed = 0; changed < Math.max(1, length); changed++) {
      for (const byte of [0, 0x2e, 0x41, 0x42, 0x61, 0x62, 0xc9, 0xff, 0x41]) {
        const offset = (length + changed) % 7;
        const buffer = Buffer.alloc(offset + length + 3, "A");
        buffer[offset + changed] = byte;
        const text = buffer.toString("latin1", offset, offset + length);
        if (decodeIdentity(viewOf(buffer), offset, offset + length) !== text.toLowerCase()) wrong.push(text);
        if (decodeText(buffer, viewOf(buffer).words, offset, offset + length) !== text) wrong.push(text);
        if (!buffer.subarray(offset, offset + length).equals(encodeText(text))) wrong.push(text);
      }
    }
  }
  expect(wrong).toEqual([]);
});

test.each(["", "20801", "Epc.Example", "\u0100 is no byte", "x".repeat(200)])("%j is itself when shared", (text) => {
  expect(shared(text)).toBe(text);
});
