import fc from "fast-check";
import { expect, test } from "vitest";
import { MAX_HIDDEN_REALM_LENGTH, MAX_NAME_LENGTH, NAME_PATTERN } from "../../../crds/names.ts";
import { isOneWay, seal, unseal } from "../../../engine/hiding/cipher.ts";
import { HOME } from "../../support/wire.ts";

const SEEDED = { seed: 5297, numRuns: 300 };
const KEY = Uint8Array.from({ length: 32 }, (_, index) => index);

const keys = fc.uint8Array({ minLength: 32, maxLength: 32 });
const labels = fc.stringMatching(/^[a-z0-9_]([a-z0-9-]{0,61}[a-z0-9])?$/, { size: "+1" });
const names = (most) =>
  fc
    .array(labels, { minLength: 1, maxLength: 6 })
    .map((each) => each.join("."))
    .filter((name) => name.length <= most && NAME_PATTERN.test(name));
const realms = fc.oneof(fc.constant(HOME), names(MAX_HIDDEN_REALM_LENGTH));
/** A valid host, inside its realm or not. */
const hosts = fc
  .tuple(names(MAX_NAME_LENGTH), realms, fc.boolean())
  .map(([name, realm, isInside]) => ({ realm, name: isInside ? `${name}.${realm}` : name }))
  .filter(({ name }) => name.length <= MAX_NAME_LENGTH);

// Partners keep these for as long as a registration lasts, so they must never change. They were worked out with
// the AES-SIV of Python's `cryptography`.
test.each([
  [`mmec01.mmegi8001.mme.${HOME}`, "h1p5yq5r32yqu2k23jbftrw6fls3ge3szjowz5ywjtrchy4uvfozhc5c2gtohsw"],
  [
    "hss-front-end-7.core.internal",
    "h2ljiwybyshp7zvuni7qjhtwyqyxyhexba4hzj652dwjvdjzwevysyorxq7c644.dm4ghb2ozy7k6jchdav4hvzmz7wc3uiqrgwrln4cxdsqljwxovcl54powworh",
  ],
])("the pseudonym of %s stays as it was released", (name, labels) => {
  expect(seal(KEY, name, HOME)).toBe(`${labels}.${HOME}`);
});

test("any valid name gets a valid one in the realm, which turns back unless it says that it cannot", () => {
  const kinds = new Set();
  fc.assert(
    fc.property(keys, hosts, (key, { name, realm }) => {
      const pseudonym = seal(key, name, realm);
      kinds.add(pseudonym.slice(0, 2));
      expect(pseudonym).toMatch(NAME_PATTERN);
      expect(pseudonym.length).toBeLessThanOrEqual(MAX_NAME_LENGTH);
      expect(pseudonym.endsWith(`.${realm}`)).toBe(true);
      expect(unseal(key, pseudonym)).toBe(isOneWay(pseudonym) ? undefined : name);
      expect(isOneWay(pseudonym) && realm === HOME && name.length < 98).toBe(false);
    }),
    SEEDED,
  );
  expect(kinds).toEqual(new Set(["h0", "h1", "h2", "h3"]));
});

test("a label carries 22 characters, two 60 and three 98, and longer names still differ", () => {
  const ofLength = (length, last = "a") => seal(KEY, `${"a.".repeat(60).slice(0, length - 1)}${last}.${HOME}`, HOME);
  const kinds = [1, 22, 23, 60, 61, 98, 99].map((length) => ofLength(length).slice(0, 2));
  expect(kinds).toEqual(["h1", "h1", "h2", "h2", "h3", "h3", "h0"]);
  expect(ofLength(120, "a")).not.toBe(ofLength(120, "b"));
});

test("bytes that are no name at all turn back too", () => {
  const pieces = fc.array(fc.constantFrom("", ".", "\0", "\xff", "a", "A", ";", HOME), { maxLength: 5 });
  fc.assert(
    fc.property(pieces, (each) => {
      const name = each.join("");
      fc.pre(name.length < 98);
      expect(unseal(KEY, seal(KEY, name, HOME))).toBe(name);
    }),
    SEEDED,
  );
});

test("an altered pseudonym never turns into any name", () => {
  const letters = fc.constantFrom("", ...Array.from("abcdefghijklmnopqrstuvwxyz0123456789.-_"));
  fc.assert(
    fc.property(hosts, fc.nat(), fc.nat(1), letters, ({ name, realm }, place, removed, added) => {
      const pseudonym = seal(KEY, name, realm);
      const at = place % pseudonym.length;
      const altered = pseudonym.slice(0, at) + added + pseudonym.slice(at + removed);
      fc.pre(altered !== pseudonym);
      expect(unseal(KEY, altered)).toBeUndefined();
    }),
    { ...SEEDED, numRuns: 1000 },
  );
});

test("nor does any other spelling of its first or last letter", () => {
  const pseudonym = seal(KEY, `mme1.${HOME}`, HOME);
  const spellings = [1, 2, 62].flatMap((at) =>
    Array.from(
      "abcdefghijklmnopqrstuvwxyz01234567",
      (letter) => pseudonym.slice(0, at) + letter + pseudonym.slice(at + 1),
    ),
  );
  expect(new Set(spellings.filter((each) => unseal(KEY, each) !== undefined))).toEqual(new Set([pseudonym]));
});

test("nor one that was made with another key, or of the labels of two", () => {
  fc.assert(
    fc.property(keys, hosts, (key, { name, realm }) => unseal(KEY, seal(key, name, realm)) === undefined),
    SEEDED,
  );
  const [one, other] = ["a", "b"].map((letter) => seal(KEY, letter.repeat(40), HOME).split("."));
  expect(unseal(KEY, [one[0], ...other.slice(1)].join("."))).toBeUndefined();
});
