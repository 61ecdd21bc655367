import { describe, expect, test } from "vitest";
import { screeningBy } from "../../support/screening.ts";
import { HOME, TGPP, air, answerTo, avp, idr, message, visitorHere } from "../../support/wire.ts";

const OUR_REQUEST = air(visitorHere);
const INVALID_NAMES = [
  "",
  "a..b",
  "a.b.",
  "-a.b",
  "a-.b",
  "a b",
  "a\nb",
  "é.example",
  "x".repeat(64),
  `${"a.".repeat(127)}ab`,
];
const VALID_NAMES = [
  "string",
  "MME-1.Example",
  "_diameter._sctp.example",
  "mme_east_.core_1.example",
  "x".repeat(63),
  `${"a.".repeat(127)}a`,
  "10.0.0.1",
];

describe("OriginFormat", () => {
  const { verdict, answerVerdict } = screeningBy("OriginFormat");

  test.each(VALID_NAMES)("%j is a name", (name) => expect(verdict(air({ host: name, realm: name }))).toBe("pass"));

  test.each(INVALID_NAMES)("%j is not", (name) => {
    expect(verdict(air({ host: name }))).toMatch(/^Origin-Host ".*" is not a valid name$/s);
    expect(verdict(air({ realm: name }))).toMatch(/^Origin-Realm ".*" is not a valid name$/s);
  });

  test.each([
    [air({ host: null }), "Origin-Host is missing"],
    [air({ realm: null }), "Origin-Realm is missing"],
    [air({ extra: [avp(264, "b.example")] }), "Origin-Host occurs more than once"],
    [air({ extra: [avp(296, "b.example")] }), "Origin-Realm occurs more than once"],
  ])("missing or repeated (%#)", (bytes, expected) => expect(verdict(bytes)).toBe(expected));

  test("an answer", () => {
    expect(answerVerdict(OUR_REQUEST)).toBe("pass");
    expect(answerVerdict(OUR_REQUEST, answerTo(OUR_REQUEST, { host: "a b" }))).toBe(
      'Origin-Host "a b" is not a valid name',
    );
  });
});

describe("DestinationFormat", () => {
  const { verdict } = screeningBy("DestinationFormat");

  test.each([
    ["a host and a realm", idr(), "pass"],
    ["neither", air({ toRealm: null }), "pass"],
    ["an IPX agent as the host", idr({ toHost: "dea.ipx.example" }), "pass"],
    ["a bad host", idr({ toHost: "a..b" }), 'Destination-Host "a..b" is not a valid name'],
    ["a bad realm", idr({ toRealm: "" }), 'Destination-Realm "" is not a valid name'],
    ["two hosts", idr({ extra: [avp(293, "b.example")] }), "Destination-Host occurs more than once"],
    ["two realms", idr({ extra: [avp(283, HOME)] }), "Destination-Realm occurs more than once"],
  ])("%s", (_, bytes, expected) => expect(verdict(bytes)).toBe(expected));

  test("hostInRealm", () => {
    const strict = screeningBy("DestinationFormat", { hostInRealm: true }).verdict;
    expect([idr(), air(), idr({ toHost: "dea.ipx.example" })].map((bytes) => strict(bytes))).toEqual([
      "pass",
      "pass",
      `dea.ipx.example is outside ${HOME}`,
    ]);
  });
});

describe("SessionIdFirst", () => {
  const { verdict, answerVerdict } = screeningBy("SessionIdFirst");

  test.each([
    ["first, with any printable text", air({ session: "mme;1;2;grüße € \u00a0©" }), "pass"],
    ["missing", air({ session: null }), "Session-Id is missing"],
    ["late", air({ session: null, extra: [avp(263, "a;1")] }), "Session-Id is not the first AVP"],
    ["repeated", air({ extra: [avp(263, "a;1")] }), "Session-Id occurs more than once"],
    ...["\0", "\n", "\x1b", "\x1f", "\x7f", "\u0080", "\u009b", "\u009f"].map((control) => [
      "a control",
      air({ session: `a${control}b` }),
      "Session-Id holds a control character",
    ]),
  ])("%s", (_, bytes, expected) => expect(verdict(bytes)).toBe(expected));

  test.each([
    ["a protocol error", 0x60, avp(268, 3002), "pass"],
    ["a permanent failure", 0x40, avp(268, 5012), "pass"],
    ["an experimental failure", 0x40, avp(297, [avp(266, TGPP), avp(298, 5001)]), "pass"],
    ["a success", 0x40, avp(268, 2001), "Session-Id is missing"],
    ["a success with the E flag", 0x60, avp(268, 2001), "Session-Id is missing"],
  ])("an answer without it: %s", (_, flags, result, expected) => {
    expect(answerVerdict(OUR_REQUEST, message({ flags, command: 318 }, [result]))).toBe(expected);
  });

  test("every byte is judged alike at every place in it", () => {
    for (let at = 0; at < 10; at++) {
      const refused = Array.from({ length: 256 }, (_, byte) => byte).filter(
        (byte) => verdict(air({ session: Buffer.from("~ ~ ~~  ~ ").fill(byte, at, at + 1) })) !== "pass",
      );
      expect(refused).toEqual([...Array(0x20).keys(), 0x7f]);
    }
  });

  test("an error answer that has it may have it anywhere", () => {
    expect(answerVerdict(OUR_REQUEST, message({ flags: 0x60, command: 318 }, [avp(268, 3002), avp(263, "a;1")]))).toBe(
      "pass",
    );
  });
});
