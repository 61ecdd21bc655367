import { describe, expect, test } from "vitest";
import { expectRefused, expectRelayed, startLab } from "../../support/lab.ts";
import { countermeasure, peer } from "../../support/site.ts";
import {
  HOME,
  PLMN,
  TGPP,
  air,
  answerTo,
  avp,
  avpsIn,
  idr,
  parse,
  realmOf,
  ulr,
  visitorHere,
} from "../../support/wire.ts";

const hex = (text) => Buffer.from(text.replaceAll(" ", ""), "hex");
// Unknown, with the old P flag and reserved flags, and padded with 0xff.
const ODD_AVP = hex("0000fa00 3f000009 41ffffff");

test("a request and its answer pass unchanged, but for the Hop-by-Hop id and a Route-Record", async () => {
  const engine = await startLab();
  const { core } = engine;
  engine.a.socket.destroy();
  await expect.poll(async () => (await engine.peerStatus("ipx-a")).state, { timeout: 60_000 }).toBe("Closed");
  const a = await engine.open("IPX-A.ipx.example");
  let sent;
  core.answer = (request) =>
    (sent = answerTo(request, { flags: 0x07, avps: [ODD_AVP, avp(282, "not a host!"), avp(268, 2001)] }));

  const request = ulr({ flags: 0xdf, end: 0, extra: [ODD_AVP, avp(282, "a route record"), avp(1405, "", TGPP)] });
  const { forwarded, answer } = await expectRelayed(a, core, request);

  const routeRecord = avp(282, "IPX-A.ipx.example");
  expect(forwarded.bytes.subarray(16)).toEqual(Buffer.concat([request.subarray(16), routeRecord]));
  expect(forwarded.bytes.subarray(4, 12)).toEqual(request.subarray(4, 12));
  expect(answer.bytes).toEqual(Buffer.concat([sent.subarray(0, 12), request.subarray(12, 16), sent.subarray(16)]));
});

test("two senders may use the same ids at once", async () => {
  const { core, a, b } = await startLab();
  const [fromA, fromB] = ["a;1", "b;1"].map((session) => air({ session, hop: 7, end: 0 }));
  const answers = await Promise.all([a.ask(fromA), b.ask(fromB)]);
  expect(answers.map((answer) => answer.text(263))).toEqual(["a;1", "b;1"]);
  expect(new Set(core.requests.map(({ hop }) => hop)).size).toBe(2);
});

test("many messages in one write, and one message a byte at a time", async () => {
  const { core, a } = await startLab();
  const many = Array.from({ length: 2000 }, () => air());
  const answers = many.map((request) => a.answerTo(request));
  a.socket.write(Buffer.concat(many));
  expect(new Set((await Promise.all(answers)).map(({ result }) => result))).toEqual(new Set([2001]));
  expect(core.requests.map(({ end }) => end)).toEqual(many.map((request) => parse(request).end));

  const slow = air();
  const answer = a.answerTo(slow);
  for (const byte of slow) await new Promise((written) => a.socket.write(Buffer.of(byte), written));
  expect((await answer).result).toBe(2001);
});

test("a Destination-Host that names the engine is taken out, so that the realm's routes choose", async () => {
  const { core, a, host } = await startLab([countermeasure("DestinationFormat")]);
  const request = (toHost) => air({ toHost, session: "s;1", end: 7 });
  const { forwarded } = await expectRelayed(a, core, request(host.toUpperCase()));
  expect(forwarded.bytes.subarray(16)).toEqual(Buffer.concat([request(undefined).subarray(16), avp(282, a.host)]));
  expect((await expectRelayed(core, a, air({ ...visitorHere, toHost: host }))).forwarded.get(293)).toBeUndefined();
});

test("so is one that names another of the site's engines, but not a peer whose name is like theirs", async () => {
  const alike = `fw-9.${HOME}`;
  const { core, a } = await startLab([
    peer("alike", "Home", alike, { routes: [{ realm: HOME, applicationIds: [4] }] }),
  ]);
  const arrivesFor = async (toHost) => (await expectRelayed(a, core, air({ toHost }))).forwarded.text(293);
  for (const host of [`fw-12.${HOME}`, `fw-0.${HOME}.`]) expect(await arrivesFor(host)).toBeUndefined();
  for (const host of [alike, `fw-a.${HOME}`, `fw-1.x.${HOME}`]) expect(await arrivesFor(host)).toBe(host);
});

describe("the engine's own answers", () => {
  test("3003 for no route, and never from one Foreign peer to another", async () => {
    const { core, a, b, host } = await startLab();
    const answer = await expectRefused(core, a, air({ ...visitorHere, toRealm: "nowhere.example" }), 3003);
    expect([answer.flags, answer.text(264), answer.text(296), answer.get(277).readUInt32BE()]).toEqual([
      0x60,
      host,
      HOME,
      1,
    ]);
    await expectRefused(b, a, air({ toRealm: realmOf(PLMN.au) }), 3003);
    await expectRefused(b, a, idr({ toHost: a.host, toRealm: realmOf(PLMN.au) }), 3003);
  });

  test("3005 for its own identity in any Route-Record, in any case", async () => {
    const { core, a, host } = await startLab();
    await expectRefused(a, core, air({ extra: [avp(282, "before.example"), avp(282, host.toUpperCase())] }), 3005);
    await expectRelayed(a, core, air({ extra: [avp(282, `other-${host}`), avp(282, host, TGPP)] }));
  });

  test.each([
    ["of length zero", "00000063 40000000", [99, 0]],
    ["shorter than its vendor header", "0000057f c0000008 000028af", [1407, TGPP]],
    ["that runs past the end", "00000063 40000010 00000000", [99, 0]],
    ["cut off inside its header", "00000063", [99, 0]],
  ])("5014 for an AVP %s, and the link stays", async (_, broken, failed) => {
    const { core, a } = await startLab();
    const request = air({ extra: [hex(broken)] });
    const answer = await expectRefused(a, core, request, 5014);
    expect([answer.flags, answer.avps[0]]).toEqual([0x40, parse(request).avps[0]]);
    expect(avpsIn(answer.get(279)).map(({ code, vendor }) => [code, vendor])).toEqual([failed]);
    await expectRelayed(a, core, air());
  });

  test("5012 for too many AVPs", async () => {
    const { core, a } = await startLab();
    const answer = await expectRefused(a, core, air({ extra: Array(4096).fill(avp(99, "")) }), 5012);
    expect(answer.text(281)).toBe("more than 4096 AVPs");
  });

  test("a rejection, even with no route", async () => {
    const answer = { resultCode: 5004, vendorId: TGPP, errorMessage: "not here" };
    const { core, a } = await startLab([countermeasure("OriginHostInRealm", undefined, { answer })]);
    const sent = await expectRefused(a, core, air({ host: "evil.example", toRealm: "nowhere.example" }), undefined);
    expect(avpsIn(sent.get(297)).map(({ code, data }) => [code, data.readUInt32BE()])).toEqual([
      [266, TGPP],
      [298, 5004],
    ]);
    expect(sent.text(281)).toBe("not here");
  });
});
