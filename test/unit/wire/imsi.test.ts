import fc from "fast-check";
import { expect, test } from "vitest";
import { Imsi } from "../../../engine/wire/imsi.ts";

const digits = (least, most) =>
  fc.string({ unit: fc.constantFrom("0", "0", "1", "2", "9"), minLength: least, maxLength: most });
const decoded = (text) => Imsi.decode(Buffer.from(`1${text}1`, "latin1"), 1, 1 + text.length);

test("an IMSI says as numbers what it does as text, leading zeros included", () => {
  fc.assert(
    fc.property(digits(6, 15), digits(6, 15), digits(5, 6), (text, other, plmn) => {
      const imsi = decoded(text);
      expect([imsi.digits, Imsi.ofKey(imsi.key).digits, imsi.number]).toEqual([text, text, Number(text)]);
      expect([imsi.equals(Imsi.of(text)), imsi.equals(Imsi.of(other))]).toEqual([true, text === other]);
      for (const start of [plmn, text.slice(0, 5), text.slice(0, 6)])
        expect(imsi.startsWith(start)).toBe(text.startsWith(start));
    }),
    { numRuns: 2000 },
  );
});

test.each(["", "12345", "12345@realm", "1234567890123456", "1".repeat(500), "123456 ", "12345:", "12345/6", "+123456"])(
  "%j is no IMSI",
  (text) => expect(decoded(text)).toBeUndefined(),
);

test("a realm may follow", () => expect(decoded("001010@realm").digits).toBe("001010"));
