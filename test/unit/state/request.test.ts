import fc from "fast-check";
import { expect, test } from "vitest";
import { Keys } from "../../../engine/state/redis/keys.ts";
import { Request, asItIs } from "../../../engine/state/redis/request.ts";
import { Imsi } from "../../../engine/wire/imsi.ts";

function bytesOf(request) {
  let sent;
  void request.sendTo({ sendCommand: (command) => (sent = command.toWritable()) });
  return sent.toString("latin1");
}

test("a command is an array of bulk strings, at every number of digits in a count", () => {
  for (const size of [0, 1, 8, 9, 10, 98, 99, 100, 999, 1000, 10_000]) {
    const text = "\xff".repeat(size);
    expect(bytesOf(new Request("get", "", asItIs, [text]))).toBe(`*2\r\n$3\r\nget\r\n$${size}\r\n${text}\r\n`);
    expect(bytesOf(new Request("mget", "", asItIs, [], text.split("")))).toBe(
      `*${size + 1}\r\n$4\r\nmget\r\n${"$1\r\n\xff\r\n".repeat(size)}`,
    );
  }
});

test("a record's key goes into a command as it is spelled", () => {
  const imsi = fc.string({ unit: fc.constantFrom("0", "0", "1", "9"), minLength: 6, maxLength: 15 });
  fc.assert(
    fc.property(fc.stringMatching(/^[!-z]{1,128}$/), imsi, (prefix, digits) => {
      const key = new Keys(prefix).record(Imsi.of(digits));
      const request = new Request("get", key, asItIs, [key]);
      expect(request.key.replace(/:\{..\}:/, " ")).toBe(`${prefix} ${digits}`);
      expect(bytesOf(request)).toBe(`*2\r\n$3\r\nget\r\n$${request.key.length}\r\n${request.key}\r\n`);
    }),
  );
});
