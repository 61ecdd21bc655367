// The forms that real nodes give their names.
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { MME, UNLISTED, fromMme, inner, leaksIn, pseudonymOf as P } from "../../support/hiding.ts";
import { HOME, PLMN, avp, clr, hssOf, message, realmOf, ulr } from "../../support/wire.ts";
import { ASR, CCR, GY, RAR, edge, members, tgpp } from "./edge.ts";

const PGW = inner("pgw7");
const ccr = (session, avps = [], host = PGW) =>
  message({ command: CCR, app: GY }, [
    avp(263, session),
    avp(264, host),
    avp(296, HOME),
    avp(283, realmOf(PLMN.fr)),
    ...avps,
  ]);
const [one, other] = [edge({ realNames: "Refuse" }), edge({ realNames: "Refuse" })];

describe("a node's spelling", () => {
  test.each([inner("MME7"), MME.toUpperCase(), `${MME}.`, "Mme7.Rack-3.Internal."])(
    "%s comes back from another engine, whatever the partner does to the pseudonym",
    (host) => {
      const sent = one.out(ulr({ ...fromMme, host }));
      const pseudonym = sent.text(264);
      expect([leaksIn(sent.bytes), sent.text(263).split(";")[0]]).toEqual([[], pseudonym]);
      for (const toHost of [pseudonym, pseudonym.toUpperCase(), `${pseudonym}.`])
        expect(other.in(clr({ toHost })).request.text(293)).toBe(host);
    },
  );

  test("is given up where it would make the name too long to be reached", () => {
    const host = `${"LONG.".repeat(15)}${HOME.toUpperCase()}`;
    const toHost = one.out(ulr({ ...fromMme, host })).text(264);
    expect(other.in(clr({ toHost })).request.text(293)).toBe(host.toLowerCase());
  });
});

describe("a Gy session", () => {
  test("keeps the id that the releases gave it, if it starts with the host", () => {
    const ids = [`${PGW};1;app_gy`, `${inner("PGW7")};1`, `gy@${PGW};1`, "12345;678"];
    expect(ids.map((id) => one.out(ccr(id)).text(263))).toEqual([
      `${P(PGW)};1;app_gy`,
      `${P(PGW)};1;=${P(inner("PGW7"))}`,
      `${P(`gy@${PGW}`)};1`,
      "12345;678",
    ]);
  });

  test("has no name in its id, and the partner's RAR and ASR get that back letter for letter", () => {
    const names = [
      PGW,
      PGW.toUpperCase(),
      `${PGW}.`,
      `${PGW}-17`,
      `aaa://${PGW}:3868`,
      `user@${PGW}`,
      "pgw7",
      "0001-proxy.PGW7",
    ];
    const fields = fc.constantFrom(...names, "gy", "1", "", "=", "=x", "1.2", "\x7f");
    fc.assert(
      fc.property(fc.array(fields, { minLength: 1, maxLength: 5 }), fc.constantFrom(RAR, ASR), (each, command) => {
        const id = each.join(";");
        const session = one.out(ccr(id)).text(263);
        expect(session).not.toMatch(/pgw7|rack-3/i);
        expect(other.out(ccr(id)).text(263)).toBe(session);
        const { request, answer } = other.in(clr({ app: GY, command, session, toHost: P(PGW) }));
        expect([request.text(263), answer.text(263)]).toEqual([id, session]);
      }),
      { seed: 4006, numRuns: 500 },
    );
  });

  test("hides a name that nothing lists, in an id that does not start with the host", () => {
    expect(one.out(ccr(`blade9;${UNLISTED};1`)).text(263)).toBe(`${P("blade9")};${P(UNLISTED)};1`);
  });

  test.each([`gy;${UNLISTED};1`, `${UNLISTED};1;mme7`])("%s is found by an RAR that names no host", (id) => {
    const session = one.out(ccr(id, [], UNLISTED)).text(263);
    expect(other.in(clr({ app: GY, command: RAR, session, toHost: null })).request.text(263)).toBe(id);
  });

  test.each([PGW, "pgw7", "Berlin 2"])("has the gateway's pseudonym for the Node-Id %s", (name) => {
    const sent = one.out(ccr(`${PGW};1`, [tgpp(874, [tgpp(2064, name)]), avp(32, name)]));
    expect([members(sent.get(874)), sent.text(32)]).toEqual([[P(PGW)], P(PGW)]);
  });
});

describe("an AVP that no table knows", () => {
  const leaving = (text, host?) => one.out(ccr("1", [avp(9, [avp(10, text, 99)], 99)], host)).get(9);

  test.each([
    [`from ${PGW.toUpperCase()}., slot 2`, "from hidden, slot 2"],
    [`sip:${inner("as")}:5060`, "sip:hidden:5060"],
    [`${inner("hss")}_0042`, "hidden"],
    ["pgw7", "hidden"],
    ["node pgw8.rack-3.internal", "node hidden", "pgw7.rack-3.internal"],
  ])("loses the name in %s", (text, left, host) => expect(members(leaving(text, host))).toEqual([left]));

  test.each([
    HOME,
    `0262@nai.${HOME}`,
    "sip:+49@ims.mnc001.mcc262.3gppnetwork.org",
    `internet.apn.${HOME}`,
    "internet.mnc001.mcc262.gprs",
    "8.32251@3gpp.org",
    "permit out ip from 10.0.0.1 to any",
    hssOf(PLMN.fr),
  ])("keeps %s", (text) => expect(members(leaving(text))).toEqual([text]));

  test("keeps binary data", () => {
    const byte = fc.oneof(fc.nat(255), fc.constantFrom(0, 8, 0x2e, 0x61));
    fc.assert(
      fc.property(fc.array(byte, { maxLength: 48, size: "max" }), (bytes) => {
        expect(leaving(Buffer.from(bytes))).toEqual(avp(10, Buffer.from(bytes), 99));
      }),
      { seed: 33401, numRuns: 1000 },
    );
  });
});

test("what a partner needs is kept, even where it spells a name of ours", () => {
  const needed = [avp(30, PGW), avp(493, "pgw7"), tgpp(1413, [tgpp(1450, PGW)]), avp(486, [avp(348, [avp(293, PGW)])])];
  expect(one.out(ccr("1", needed)).bytes.includes(Buffer.concat(needed))).toBe(true);
});

test("a final dot hides no name of ours, and makes none of a partner's", () => {
  const theirs = `${hssOf(PLMN.fr)}.`;
  const sent = one.out(ulr({ ...fromMme, extra: [tgpp(3125, `${inner("scef")}.`), avp(282, theirs)] }));
  expect([sent.text(3125), sent.text(282)]).toEqual([P(`${inner("scef")}.`), theirs]);
});
