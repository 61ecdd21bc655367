// The forms that real nodes give their names.
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { MME, UNLISTED, fromMme, inner, leaksIn, pseudonymOf as P } from "../../support/hiding.ts";
import { LONG, ccr, sessions } from "../../support/session-ids.ts";
import { resource } from "../../support/site.ts";
import { HOME, PLMN, avp, clr, hssOf, realmOf, ulr } from "../../support/wire.ts";
import { ASR, GY, RAR, edge, members, tgpp } from "./edge.ts";

const PGW = inner("pgw7");
const routing = edge();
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

  test("has no name in its id, keeps it at a twin, and gets it back letter for letter in an RAR or ASR", () => {
    fc.assert(
      fc.property(sessions, fc.constantFrom(RAR, ASR), ({ id, host, twin }, command) => {
        fc.pre(!id.includes(`${LONG}-`)); // a host as long as that is one-way
        const session = one.out(ccr(id, [], host)).text(263);
        expect(session).not.toMatch(/rack-3/i);
        expect(other.out(ccr(id, [], twin)).text(263)).toBe(session);
        const { request, answer } = routing.in(clr({ app: GY, command, session, toHost: P(twin) }));
        expect([request.text(263), answer.text(263)]).toEqual([id, session]);
      }),
      { seed: 4006, numRuns: 1000 },
    );
  });

  test.each([`${PGW};1;pgw7.rack-3;pgw7-card3`, "blade9.internal;1", `gy;${PGW};1`])(
    "has one id for %s, whichever node sends it",
    (id) => {
      const [first, second] = [PGW, `smf.${HOME}`].map((host) => one.out(ccr(id, [], host)).text(263));
      expect(first).not.toMatch(/rack-3|blade9/);
      expect(second).toBe(first);
    },
  );

  test.each([`gy;${UNLISTED};1`, `${UNLISTED};1;mme7`, `gy;${LONG}-${PGW};1`])(
    "%s is found by an RAR that names no host",
    (id) => {
      const session = one.out(ccr(id, [], UNLISTED)).text(263);
      expect(other.in(clr({ app: GY, command: RAR, session, toHost: null })).request.text(263)).toBe(id);
    },
  );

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
    [`${PGW}-${hssOf(PLMN.fr)}`, "hidden"],
    [`${inner("as")}.${realmOf(PLMN.fr)}`, "hidden"],
    [`gy@${PGW}`, "gy@hidden"],
    ["on pgw7.rack-3", "on hidden"],
    ["on pgw7", "on hidden", "pgw7"],
    ["pgw9.operator.co.uk www.bbc.co.uk", "hidden www.bbc.co.uk", "pgw7.operator.co.uk"],
    ["pgw7.co.uk www.co.uk", "hidden www.co.uk", "pgw7.co.uk"],
    ["node pgw8.rack-3.internal", "node hidden", "pgw7.rack-3.internal"],
  ])("loses the name in %s", (text, left, host) => expect(members(leaving(text, host))).toEqual([left]));

  test.each([
    HOME,
    "pgw7",
    "pgw7-card3",
    `meter17@iot.${HOME}`,
    `pgw7.rack-3.${realmOf(PLMN.fr)}`,
    `0262@nai.${HOME}`,
    "sip:+49@ims.mnc001.mcc262.3gppnetwork.org",
    `internet.apn.${HOME}`,
    "internet.mnc001.mcc262.gprs",
    "8.32251@3gpp.org",
    "permit out ip from 10.0.0.1 to any",
    hssOf(PLMN.fr),
  ])("keeps %s", (text) => expect(members(leaving(text))).toEqual([text]));

  test("keeps a name whose realm only starts like ours", () => {
    const list = (network, realm) =>
      resource("RealmList", network.toLowerCase() + "-com", { network, realms: [realm] });
    const site = edge({}, [list("Home", "example.com"), list("Foreign", "example.com.br")]);
    const text = "ocs1.example.com.br www.example.community";
    expect(site.out(ccr("1", [avp(9, `${text} as.example.com`, 99)])).text(9)).toBe(`${text} hidden`);
  });

  test("keeps a 64-bit number that has the form of a group", () => {
    for (const code of [32n, 280n, 281n, 294n]) {
      const number = Buffer.alloc(8);
      number.writeBigUInt64BE((code << 32n) + 8n);
      expect(leaving(number)).toEqual(avp(10, number, 99));
    }
  });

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

test("an identifier that the other side compares is kept, in a request and in an answer from the node that it names", () => {
  const identifiers = [
    avp(25, `ocs1;${PGW};77`),
    avp(461, `32251@${PGW}`),
    ...[505, 1004, 1005, 1670].map((code) => tgpp(code, PGW)),
    tgpp(1400, [tgpp(3111, `meter17@${PGW}`)]),
  ];
  const { answer } = one.in(ulr({ toHost: P(PGW) }), { host: PGW, avps: identifiers });
  for (const { bytes } of [one.out(ccr("1", identifiers)), answer])
    expect(bytes.includes(Buffer.concat(identifiers))).toBe(true);
});

test("a final dot hides no name of ours, and makes none of a partner's", () => {
  const theirs = `${hssOf(PLMN.fr)}.`;
  const sent = one.out(ulr({ ...fromMme, extra: [tgpp(3125, `${inner("scef")}.`), avp(282, theirs)] }));
  expect([sent.text(3125), sent.text(282)]).toEqual([P(`${inner("scef")}.`), theirs]);
});
