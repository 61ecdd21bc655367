import { describe, expect, test } from "vitest";
import { FadingCounts, MAX_COUNTS, MAX_REPORTED_COUNTS } from "../../../engine/rates/hourly/counts.ts";
import { Counted, hashOf, keyOf, subscriberOf } from "../../../engine/rates/hourly/keys.ts";
import { Imsi } from "../../../engine/wire/imsi.ts";
import { NOW, screening } from "../../support/screening.ts";
import { countermeasure, exception } from "../../support/site.ts";
import { OURS, PLMN, TGPP, air, answerTo, avp, idr, hssOf, mmeOf, pur, rsr, ulr } from "../../support/wire.ts";

const HOUR = 3_600_000;
const UNKNOWN = [avp(297, [avp(266, TGPP), avp(298, 5001)])];
const imsiOf = (serial) => `26201${String(serial).padStart(10, "0")}`;
const times = (count, make) => Array.from({ length: count }, (_, turn) => make(turn));
const passed = (verdicts) => verdicts.filter((each) => each === "pass").length;

/** Each request comes `everyMs` after the last, and is answered if it is relayed. */
function network(everyMs = 100, ...others) {
  const { inspect } = screening([countermeasure("LowAndSlow"), ...others]);
  const clock = { time: NOW };
  function send(bytes, avps?, peer = "ipx-a") {
    const time = (clock.time += everyMs);
    const request = inspect(bytes, { time, peer });
    if (request.isRelayed) inspect(answerTo(bytes, { avps }), { direction: "egress", time, request, peer });
    return request.findings[0]?.reason ?? "pass";
  }
  const attach = (options) => [send(air(options)), send(ulr(options))].join();
  const scan = (count, step = 1, peer?) =>
    times(count, (n) => send(air({ imsi: imsiOf(100 + n * step) }), UNKNOWN, peer));
  return { send, attach, scan, clock, inspect };
}

describe("a scan", () => {
  test("in order is stopped after its limit, and harms neither other blocks nor other partners", () => {
    const { scan, attach } = network();
    const verdicts = scan(1000);
    expect(passed(verdicts)).toBeGreaterThanOrEqual(100);
    expect(passed(verdicts)).toBeLessThan(105);
    expect(verdicts.at(-1)).toContain("IMSIs near this one are being scanned in this partner's name");
    expect([attach({ imsi: imsiOf(50_000) }), attach({ at: PLMN.es })]).toEqual(["pass,pass", "pass,pass"]);
  });

  test("that jumps about is stopped at twice the limit", () => {
    const verdicts = network().scan(1000, 77_777);
    expect(passed(verdicts)).toBeLessThan(210);
    expect(verdicts.at(-1)).toContain("IMSIs of ours are being scanned");
  });

  test("is not hidden by the partner's honest traffic, or by asking again and again for one known IMSI", () => {
    const { send, attach } = network();
    attach({});
    const verdicts = times(300, (n) => {
      send(air());
      for (const serial of [1, 2, 3]) send(air({ imsi: imsiOf(1e6 + 3 * n + serial) }));
      return send(air({ imsi: imsiOf(100 + n) }), UNKNOWN);
    });
    expect(passed(verdicts)).toBeLessThan(110);
  });

  test("leaves a registered roamer alone, lets a newcomer in at the second try, and is forgotten", () => {
    const { scan, attach, send, clock } = network();
    attach({});
    scan(1000);
    const newcomer = { imsi: imsiOf(2) };
    expect(send(air(newcomer))).toContain("scanned");
    expect([attach({}), attach(newcomer)]).toEqual(["pass,pass", "pass,pass"]);
    times(20, (n) => send(air({ imsi: imsiOf(5000 + n) }), UNKNOWN));
    clock.time += HOUR / 10;
    expect(attach({ imsi: imsiOf(3) })).toBe("pass,pass");
  });

  test("that tries each IMSI twice is stopped at ten times the limit", () => {
    const { send } = network(10);
    const seconds = times(3000, (n) => times(2, () => send(air({ imsi: imsiOf(n) }), UNKNOWN))[1]);
    expect(passed(seconds)).toBeLessThan(1020);
  });

  test("that retries too, and goes on, still lets in each newcomer who tries again after ten seconds", () => {
    const { send, attach } = network(200);
    let serial = 0;
    const forge = (count) =>
      times(count, () => times(2, () => send(air({ imsi: imsiOf(1e6 + 77_777 * (serial++ >> 1)) }), UNKNOWN)));
    forge(2500);
    for (const imsi of times(20, imsiOf)) {
      expect(send(air({ imsi }))).toContain("scanned");
      expect(passed(forge(24).flat())).toBeLessThan(10);
      expect(attach({ imsi })).toBe("pass,pass");
    }
  });

  test("over S6c is stopped too, and delays no attach", () => {
    const { send, attach } = network();
    const srr = (imsi) => pur({ app: 16777312, command: 8388647, imsi });
    expect(passed(times(600, (n) => send(srr(imsiOf(100 + n)), UNKNOWN)))).toBeLessThan(105);
    expect([send(srr(null)), attach({})]).toEqual(["pass", "pass,pass"]);
  });

  test("by ULR counts too", () => {
    const { send } = network();
    expect(passed(times(300, (n) => send(ulr({ imsi: imsiOf(n) }), UNKNOWN)))).toBeLessThan(105);
  });

  test("on a link where the partner is not expected, or under an exception, is not held against it", () => {
    const elsewhere = network();
    elsewhere.scan(300, 1, "ipx-b");
    const tested = network(100, exception("sims", ["LowAndSlow"], { imsis: [{ from: imsiOf(100), to: imsiOf(999) }] }));
    expect([elsewhere.attach({}), passed(tested.scan(300)), tested.attach({})]).toEqual([
      "pass,pass",
      300,
      "pass,pass",
    ]);
  });

  test("is not a fleet with dead SIMs among it, nor fifty dead SIMs that keep trying", () => {
    const { send } = network();
    expect(passed(times(3000, (n) => send(air({ imsi: imsiOf(n) }), n % 5 < 2 ? UNKNOWN : undefined)))).toBe(3000);
    expect(passed(times(1000, (n) => send(air({ imsi: imsiOf(1e6 + (n % 50)) }), UNKNOWN)))).toBe(1000);
  });
});

test("vectors are limited for each partner and subscriber, but never where they are registered", () => {
  const { send, attach } = network();
  const verdicts = times(300, () => send(air({ at: PLMN.es })));
  expect([passed(verdicts), verdicts.at(-1)]).toEqual([103, expect.stringContaining("over 100 AIRs an hour")]);
  expect([send(air({ at: PLMN.es, imsi: imsiOf(2) })), attach({ imsi: OURS })]).toEqual(["pass", "pass,pass"]);
  expect(passed(times(300, () => send(air())))).toBe(300);
});

test("AIRs that get no vectors, or are for a roamer who is registered there, harvest nothing", () => {
  const { send, attach } = network(10_000);
  expect(passed(times(360, () => send(air(), [avp(268, 3004)])))).toBe(360);
  attach({});
  times(360, () => send(air()));
  send(pur());
  expect(send(air())).toBe("pass");
});

describe("IDRs", () => {
  const asking = (flags, ...parts) => idr({ extra: [avp(1400, parts, TGPP), avp(1490, flags, TGPP)] });
  const TARIFF = avp(1435, [], TGPP);
  const monitoring = (code) => avp(3122, [avp(code, 7, TGPP), avp(3127, 1, TGPP)], TGPP);
  const [REACHABILITY, NO_MORE_REPORTS] = [monitoring(3124), monitoring(3126)];

  test.each([
    ["ask for the state", asking(4)],
    ["ask for voice support beside a change", asking(2, TARIFF)],
    ["change nothing", asking(0)],
    ["have only an unknown flag", asking(1 << 20)],
    ["order reports of reachability", asking(0, REACHABILITY)],
    ["order them at the top, beside a change", idr({ extra: [avp(1400, [TARIFF], TGPP), REACHABILITY] })],
  ])("that %s are limited, while changes and restoration go on", (_what, request) => {
    const { send } = network();
    expect(passed(times(100, () => send(request)))).toBe(50);
    expect([send(asking(0, TARIFF)), send(asking(256))]).toEqual(["pass", "pass"]);
  });

  test("past the limit lose their questions, and still change the profile", () => {
    const { send, inspect, clock } = network();
    times(60, () => send(asking(4)));
    const of = (...extra) => idr({ hop: 1, session: "s", extra });
    const barring = avp(1424, 1, TGPP);
    const request = of(avp(1400, [barring, REACHABILITY], TGPP), avp(1490, 1, TGPP));
    const { isRelayed, outgoing } = inspect(request, { time: clock.time });
    expect([isRelayed, outgoing.bytes]).toEqual([true, of(avp(1400, [barring], TGPP))]);
    expect(send(asking(0, NO_MORE_REPORTS))).toBe("pass");
  });

  test("that only restore a P-CSCF have a limit of their own", () => {
    const { send } = network();
    expect([passed(times(100, () => send(asking(256)))), send(asking(4))]).toEqual([50, "pass"]);
  });

  test("at a steady rate under the limit pass all day", () => {
    const { send } = network(HOUR / 45);
    expect(passed(times(45 * 24, () => send(asking(2))))).toBe(45 * 24);
  });
});

test.each([
  ["the same, again and again", 50, 10, () => ({})],
  ["from each of 16 front ends", 16, 16, (n) => ({ host: hssOf(PLMN.fr, n) })],
  ["for each of 200 ranges", 200, 200, (n) => ({ extra: [avp(1444, `20801${n}`, TGPP)] })],
  ["to each of 400 nodes", 400, 400, (n) => ({ toHost: mmeOf(PLMN.home, n) })],
  ["from invented hosts", 600, 300, (n) => ({ host: hssOf(PLMN.fr, n) })],
  ["to invented hosts", 600, 500, (n) => ({ toHost: mmeOf(PLMN.home, n) })],
])("of resets %s, %i are sent and %i pass", (_what, sent, passing, optionsOf) => {
  const { send } = network(1);
  expect(passed(times(sent, (n) => send(rsr(optionsOf(n)))))).toBe(passing);
});

describe("the table of counts", () => {
  const key = (serial) => keyOf(Counted.Airs, hashOf("partner"), subscriberOf(Imsi.of(imsiOf(serial))));

  test("gives the same keys in every release, since engines exchange them", () => {
    expect(key(1)).toMatchInlineSnapshot(`32225369889492`);
  });

  test("keeps a high count, and invents none, while four times its size goes through it", () => {
    const counts = new FadingCounts();
    counts.add(key(0), 5);
    let invented = 0;
    for (let serial = 1; serial <= 4 * MAX_COUNTS; serial++) {
      invented += counts.get(key(serial));
      counts.add(key(serial), 1);
    }
    expect([invented, Math.round(counts.get(key(0)))]).toEqual([0, 5]);
  });

  test("keeps one partner's low counts while another brings high ones by the million", () => {
    const counts = new FadingCounts();
    for (let serial = 0; serial < 100; serial++) counts.add(key(serial), 1, "quiet");
    for (let serial = 100; serial < 4 * MAX_COUNTS; serial++) counts.add(key(serial), 10, "flooder");
    // A few may be the lowest of a full bucket before the flood is turned aside.
    expect(times(100, (serial) => counts.get(key(serial))).filter(Boolean).length).toBeGreaterThan(80);
    expect(counts.get(key(4 * MAX_COUNTS - 1))).toBeCloseTo(10);
  });

  test("reports one partner's counts beside any number of higher ones of another's", () => {
    const counts = new FadingCounts();
    for (let serial = 1; serial < 10_000; serial++) counts.add(key(serial), 50, "flooder");
    counts.add(key(0), 5.5, "quiet");
    const report = counts.report();
    expect([report.length, report.at(-1)]).toEqual([MAX_REPORTED_COUNTS, [key(0), 5]]);
  });

  test("fades by the hour, and not by disorder or by a clock that is set back", () => {
    const counts = new FadingCounts();
    counts.advance(NOW);
    counts.add(key(0), 100);
    for (let turn = 0; turn < 1000; turn++) counts.advance(NOW - (turn % 2) * 30_000);
    counts.advance(NOW - 24 * HOUR);
    expect(counts.get(key(0))).toBeCloseTo(100);
    counts.advance(NOW - 23 * HOUR);
    expect(counts.get(key(0))).toBeCloseTo(100 / Math.E);
  });

  test("reports its own highest counts, and adds up the others' without echoing them", () => {
    const [one, other] = [new FadingCounts(), new FadingCounts()];
    for (let serial = 0; serial < 2000; serial++) one.add(key(serial), 4.5 + serial);
    const report = one.report();
    expect([report.length, report[0]]).toEqual([MAX_REPORTED_COUNTS, [key(1999), 2003]]);
    for (const reports of [[report, report], [report], []]) other.hear(reports);
    expect([Math.round(other.get(key(1999))), other.report()]).toEqual([4006, []]);
  });
});
