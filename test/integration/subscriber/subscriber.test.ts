import { afterAll, beforeAll, expect, test } from "vitest";
import { expectRefused, expectRelayed, startLab } from "../../support/lab.ts";
import { describeWith } from "../../support/needs.ts";
import { freePort, roamwall } from "../../support/process.ts";
import { patiently, startRedis } from "../../support/redis.ts";
import { REJECTED, countermeasure, partner, siteFile } from "../../support/site.ts";
import {
  PLMN,
  TGPP,
  VISITOR,
  air,
  avp,
  clr,
  hssOf,
  mmeOf,
  rsr,
  towardsMme,
  ulr,
  visitorHere,
} from "../../support/wire.ts";

const imsiOf = (n) => `2620100000001${n}0`;

describeWith(["redis"], "roamwall subscriber", () => {
  const cleanUps = [];
  const cleanUp = (step) => cleanUps.unshift(step);
  let redis, lab;

  beforeAll(async () => {
    redis = await startRedis({ cleanUp });
    const resources = [countermeasure("TimeDistance"), countermeasure("SourceHostMme", undefined, { mode: "Detect" })];
    const flags = patiently(redis.url);
    lab = await startLab(resources, { site: { statePrefix: "edge" }, flags, cleanUp });
  });
  afterAll(async () => {
    for (const step of cleanUps) await step();
  });

  const subscriber = (...args) => roamwall(["subscriber", ...args, "-f", lab.file, "--redis", redis.url]);
  const json = (...args) => JSON.parse(subscriber(...args, "-o", "json").stdout);
  const attach = async (imsi, options) => {
    for (const request of [air, ulr]) await expectRelayed(lab.a, lab.core, request({ imsi, ...options }));
  };

  test("show tells where our subscriber is, and until when a place is out of reach", async () => {
    const imsi = imsiOf(1);
    const before = new Date().toISOString();
    await attach(imsi);
    const report = json("show", imsi, "--visited-plmn", PLMN.au);
    const seen = { plmn: PLMN.fr, country: "France", time: expect.toSatisfy((time) => time >= before) };
    expect(report).toEqual({
      imsi,
      roamer: "outbound",
      statePrefix: "edge",
      found: true,
      expiresAt: expect.toSatisfy((time) => Math.round((Date.parse(time) - Date.now()) / 86_400_000) === 30),
      recoveringUntil: null,
      registrations: [
        { node: "MME", host: mmeOf(PLMN.fr), hss: hssOf(PLMN.home), verified: true, superseded: false, ...seen },
      ],
      endedRegistrations: [],
      pendingUpdate: null,
      leftAt: null,
      positions: [{ ...seen, standing: "believed", mayReturnUntil: null }],
      authentications: [{ ...seen, lapsed: false }],
      arrival: { plmn: PLMN.au, allowed: false, contest: false, from: expect.any(String), after: seen },
    });
    expect(Math.floor((Date.parse(report.arrival.from) - Date.parse(report.positions[0].time)) / 60_000)).toBe(1450);

    const { stdout, status } = subscriber("show", imsi, "--visited-plmn", PLMN.au);
    expect(status).toBe(0);
    expect(stdout).toMatch(
      /our subscriber[^]*MME mme1.*\n +in 20801 France, .* ago\)[^]*flags 50501 until .*\(in 24 h/,
    );
  });

  test("show tells of a visitor's HSS", async () => {
    await expectRelayed(lab.core, lab.a, ulr(visitorHere));
    expect(subscriber("show", VISITOR).stdout).toMatch(
      /a visitor[^]*SourceHostHss[^]*held by HSS hss1\.epc\.mnc001\.mcc208/,
    );
  });

  test("show leaves out a registration that a reset has ended", async () => {
    const imsi = imsiOf(2);
    await attach(imsi);
    await expectRelayed(lab.core, lab.a, rsr({ ...towardsMme(PLMN.fr), imsi: null, extra: [avp(1444, imsi, TGPP)] }));
    expect(json("show", imsi)).toMatchObject({ registrations: [], positions: [{ plmn: PLMN.fr }] });
  });

  test("show marks an unverified registration, and a sender's text stays text", async () => {
    const imsi = imsiOf(3);
    await expectRelayed(lab.a, lab.core, ulr({ imsi, host: "mme\u001b[2J\n\u009b.example" }));
    const [text, asJson] = [subscriber("show", imsi).stdout, subscriber("show", imsi, "-o", "json").stdout];
    expect(text).toMatch(/MME mme\\u\{1b\}\[2j\\u\{a\}[^]*not verified/);
    expect(JSON.parse(asJson).registrations[0].host).toContain("\u009b");
    expect((text + asJson).replaceAll("\n", "")).not.toMatch(/\p{Cc}/u);
  });

  test("forget lets a refused roamer in, and touches nobody else", async () => {
    const [imsi, other] = [imsiOf(4), imsiOf(5)];
    await Promise.all([attach(imsi), attach(other)]);
    await expectRefused(lab.a, lab.core, air({ imsi, at: PLMN.au }), REJECTED);
    expect([json("forget", imsi), json("forget", imsi).forgotten]).toEqual([{ imsi, forgotten: true }, false]);
    await expectRelayed(lab.a, lab.core, air({ imsi, at: PLMN.au }));
    await expectRefused(lab.a, lab.core, air({ imsi: other, at: PLMN.au }), REJECTED);
  });

  test("show explains a contest", async () => {
    const imsi = imsiOf(8);
    await attach(imsi, { at: PLMN.au });
    await expectRelayed(lab.core, lab.a, clr({ ...towardsMme(PLMN.au), imsi }));
    expect(subscriber("show", imsi).stdout).toMatch(/mme1\S+, cancelled[^]*At home, or still abroad/);
    await attach(imsi);
    expect(subscriber("show", imsi, "--visited-plmn", PLMN.au).stdout).toMatch(
      /France.*\n +believed.*\n.*Australia.*\n +contested.*\n +displaced.*in 11 h[^]*allows 50501, and reports a contest/,
    );
  });

  test("forget takes a list and a range, and can first count", async () => {
    const imsis = Array.from({ length: 6 }, (_, index) => `26201000000020${index}`);
    for (const imsi of imsis) await attach(imsi);
    const range = `${imsis[1]}-${imsis[3]}`;
    expect(json("forget", imsis[1], range, "--dry-run")).toEqual({ subscribers: 3, forgotten: false });
    expect(json("forget", imsis[1], range)).toEqual({ subscribers: 3, forgotten: true });
    const fromList = (input) =>
      roamwall(["subscriber", "forget", "-", "-f", lab.file, "--redis", redis.url], { input });
    expect(fromList(`${imsis[0]}\n2.6201E+14\n`)).toMatchObject({ status: 2, stderr: expect.stringContaining("E+14") });
    expect(fromList("\n").stderr).toMatch(/is empty/);
    expect(fromList(Buffer.from(`\ufeff"${imsis[4]}"\r\n${imsis[5]}\r\n`, "utf16le")).stdout).toMatch(
      /^Forgot 2 subscribers/,
    );
    expect(await redis.cli("keys", "edge:*26201000000020?")).toMatch(RegExp(`^\\S+${imsis[0]}$`));
  });

  test("forget drops the positions that one partner gave, and nothing else", async () => {
    const [victim, other, BR] = ["262010000000300", "262010000000301", "72405"];
    await Promise.all([attach(victim, { at: BR }), attach(other)]);
    await expectRefused(lab.a, lab.core, air({ imsi: victim }), REJECTED);
    const file = siteFile([partner("brazil", BR)], { statePrefix: "edge" });
    const forget = (name) => roamwall(["subscriber", "forget", "--partner", name, "-f", file, "--redis", redis.url]);
    expect(forget("brasil").stderr).toMatch(/did you mean "brazil"/);
    expect(forget("brazil").stdout).toBe("Forgot the positions that brazil gave for 1 subscriber.\n");
    expect(json("show", victim)).toMatchObject({ positions: [], registrations: [{ plmn: BR }] });
    await expectRelayed(lab.a, lab.core, air({ imsi: victim }));
    await expectRefused(lab.a, lab.core, air({ imsi: other, at: PLMN.au }), REJECTED);
  });

  test("a corrupt record is an error to show, and can be forgotten", async () => {
    const imsi = imsiOf(6);
    await attach(imsi);
    await redis.cli("set", await redis.cli("keys", `edge:*${imsi}`), "\u0001junk");
    expect(subscriber("show", imsi)).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/^roamwall: .*corrupt/),
    });
    expect(subscriber("forget", imsi)).toMatchObject({ status: 0, stdout: expect.stringContaining("Forgot") });
  });

  test("no record is no failure, and asking writes nothing", async () => {
    const file = siteFile([], { statePrefix: "unused" });
    const { status, stdout } = roamwall(["subscriber", "show", imsiOf(7), "-f", file, "--redis", redis.url]);
    expect([status, await redis.cli("keys", "unused*")]).toEqual([0, ""]);
    expect(stdout).toMatch(/There is no record under the prefix unused/);
  });
});

test.each(["show", "forget"])("%s says when Redis cannot be reached, without its password", async (action) => {
  const url = `redis://:hunter2@127.0.0.1:${await freePort()}`;
  const { status, stdout, stderr } = roamwall(["subscriber", action, imsiOf(1), "-f", siteFile(), "--redis", url]);
  expect([status, stdout]).toEqual([1, ""]);
  expect(stderr).toMatch(/^roamwall: cannot .*ECONNREFUSED.*\n$/);
  expect(stderr).not.toContain("hunter2");
});

test.each([
  [/An IMSI is 6 to 15 digits/, ["show", "26201*", "-f", "site.yaml"]],
  [/name an IMSI/, ["forget", "-f", "site.yaml"]],
  [/must run upward/, ["forget", "262019-262011", "-f", "site.yaml"]],
  [/--redis is needed/, ["forget", imsiOf(1), "-f", "site.yaml"]],
  [/cannot be used with/, ["show", imsiOf(1), "-f", "site.yaml", "-n", "edge"]],
])("a wrong call says %s", (said, args) => {
  const env = { ...process.env, ROAMWALL_REDIS_URL: undefined };
  expect(roamwall(["subscriber", ...args], { env })).toMatchObject({ status: 2, stderr: expect.stringMatching(said) });
});
