import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { parseKeys, readKeys } from "../../../engine/hiding/keys.ts";
import { MAX_REMEMBERED, Pseudonyms } from "../../../engine/hiding/pseudonyms.ts";
import { KEY, MME, OTHER_KEY, keysOf, pseudonymOf } from "../../support/hiding.ts";
import { scratchFolder } from "../../support/process.ts";
import { HOME } from "../../support/wire.ts";

function fileOf(content) {
  const file = path.join(scratchFolder(), "keys");
  fs.writeFileSync(file, content);
  return file;
}

test.each([
  ["lines", `${KEY}\n${OTHER_KEY}\n`],
  ["commas, and one twice", `${KEY}, ${OTHER_KEY},${KEY}`],
  ["a mark and line ends from Windows", `\ufeff${KEY}\r\n\r\n${OTHER_KEY}\r\n`],
  ["UTF-16", Buffer.from(`\ufeff${KEY}\r\n${OTHER_KEY}`, "utf16le")],
])("a key file with %s is read", (_, content) => {
  expect(readKeys(fileOf(content)).map(({ bytes }) => [bytes.length, bytes[0]])).toEqual([
    [32, 1],
    [32, 2],
  ]);
});

test.each([
  ["\n", "the test holds no key"],
  [KEY.slice(4), "key 1 in the test is not 32 bytes in base64; make one with: openssl rand -base64 32"],
  [`${KEY} ${"ab".repeat(32)}`, "key 2 in the test is not 32 bytes in base64; make one with: openssl rand -base64 32"],
  [`${KEY} `.repeat(9), "the test holds 9 words, and at most 8 keys are taken"],
])("bad keys are refused without being quoted (%#)", (text, message) => {
  expect(() => parseKeys(text, "the test")).toThrow(new Error(message));
});

test("a file that is missing or far too long is named", () => {
  const long = fileOf("x".repeat(5000));
  expect(() => readKeys(long)).toThrow(`${long} is over 4096 bytes`);
  expect(() => readKeys(`${long}.absent`)).toThrow(/cannot read the hiding key file .*keys\.absent/);
});

test("the first key hides, every key turns back, and one that is removed no longer does", () => {
  const pseudonyms = new Pseudonyms(keysOf(KEY));
  const old = pseudonyms.of(MME, HOME).text;
  pseudonyms.rekey(keysOf(OTHER_KEY, KEY));
  expect(pseudonyms.meaningOf(old)).toEqual({ name: MME, key: 1 });
  expect(pseudonyms.of(MME, HOME).text).toBe(pseudonymOf(MME, OTHER_KEY));
  pseudonyms.rekey(keysOf(OTHER_KEY));
  expect([pseudonyms.meaningOf(old), pseudonyms.meaningOf(pseudonymOf(MME, OTHER_KEY))?.key]).toEqual([undefined, 0]);
});

test("a name is made again, and the same, once the memory of it has been given up", () => {
  const pseudonyms = new Pseudonyms(keysOf(KEY));
  const long = `${"a.".repeat(70)}${HOME}`;
  const first = [pseudonyms.of(long, HOME), pseudonyms.of(long, HOME), pseudonyms.tally.oneWay];
  for (let node = 0; node < MAX_REMEMBERED; node++) pseudonyms.of(`n${node}`, HOME);
  expect([pseudonyms.of(long, HOME), pseudonyms.tally.oneWay]).toEqual([first[0], first[2] + 1]);
  expect(first[2]).toBe(1);
});
