import { gunzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { starterResources } from "../../../cli/starter/site.ts";
import { Screener } from "../../../engine/pipeline/screener.ts";
import { MessageRates } from "../../../engine/rates/message-rates.ts";
import { pack, unpack } from "../../../engine/snapshot/packing.ts";
import { MemoryStore } from "../../../engine/state/memory/memory-store.ts";
import { Message } from "../../../engine/wire/message.ts";
import { NOW } from "../../support/screening.ts";
import { compiled } from "../../support/site.ts";
import { PLMN, TGPP, air, answerTo, avp, mmeOf, pur, ulr } from "../../support/wire.ts";

const [SECOND, MINUTE, HOUR] = [1000, 60_000, 3_600_000];
const [FRANCE, SPAIN, OTHER_SPAIN, AUSTRALIA, JAPAN, BRAZIL] = "20801 21401 21403 50501 44010 72405".split(" ");
const refusal = (code) => [avp(297, [avp(266, TGPP), avp(298, code)])];
const [UNKNOWN, STEERED, SILENCE] = [refusal(5001), refusal(5004), null];
const inOrder = (serial) => `26201${String(serial).padStart(10, "0")}`;
const scattered = (serial) => inOrder(1e6 + serial * 77_777);
const times = (count, make) => Array.from({ length: count }, (_, turn) => make(turn));
const refused = (verdicts) => verdicts.flat(Infinity).filter((each) => each !== "pass").length;

/** LowAndSlow alone, as `init` writes it but for `settings`. */
function policy(settings?) {
  const partners = [FRANCE, SPAIN, OTHER_SPAIN, AUSTRALIA, JAPAN, BRAZIL];
  const resources = starterResources({ plmns: [PLMN.home], partners, mode: "Reject" })
    .filter(({ kind, spec }) => kind !== "SecurityCountermeasure" || spec.type === "LowAndSlow")
    .map((each) => (settings && each.spec.type ? { ...each, spec: { ...each.spec, lowAndSlow: settings } } : each));
  return compiled(resources);
}

/** Engines on one store. Each request comes `everyMs` after the last. */
function network(everyMs = SECOND, { snapshot = policy(), engines = 1, lostAt = 0 } = {}) {
  const store = new MemoryStore();
  const read = store.read.bind(store);
  store.read = (imsi, now, reader) =>
    read(imsi, now, { loaded: (bytes, version, history) => reader.loaded(bytes, version, { ...history, lostAt }) });
  const rates = times(engines, () => new MessageRates());
  const screeners = rates.map((each) => new Screener({ store, rates: each }));
  for (const screener of screeners) screener.apply(snapshot);
  let time = NOW;
  const wait = (ms) => void (time += ms);

  function screen(screener, bytes, hop) {
    const inspection = screener.inspect(new Message(bytes), { peer: "ipx", time, ...hop });
    screener.screen(inspection, () => {});
    return inspection;
  }
  function send(bytes, avps?, engine = 0) {
    wait(everyMs);
    const request = screen(screeners[engine], bytes, { direction: "ingress" });
    if (request.isRelayed && avps !== SILENCE)
      screen(screeners[engine], answerTo(bytes, { avps }), { direction: "egress", request });
    return request.isRelayed ? "pass" : request.findings[0].reason;
  }
  function share() {
    const tables = rates.map(({ hourly }) => hourly.tables);
    for (const each of tables) each.advance(time);
    const reports = tables.map((each, engine) => each.report(`fw-${engine}`) ?? "");
    tables.forEach((each, engine) => each.hear(reports.toSpliced(engine, 1)));
  }
  const attach = (options) => [send(air(options)), send(ulr(options))];
  const series =
    (build) =>
    (count, from = 0, avps?) =>
      times(count, (n) => send(build({ imsi: scattered(from + n) }), avps));
  return { send, attach, wait, share, harvest: series(air), handOver: series(ulr) };
}

describe.each([
  ["vectors that nobody uses", "harvest", air, 300, 130, "were given vectors, and sent no ULR"],
  ["handovers", "handOver", ulr, 500, 330, "were handed over with no AIR"],
])("%s", (_what, abuse, build, limit, lag, reason) => {
  test("are limited, and only where the site asks for it", () => {
    const verdicts = network()[abuse](1000);
    expect(verdicts.findIndex((each) => each !== "pass")).toBeGreaterThan(limit);
    expect(refused(verdicts)).toBeGreaterThan(1000 - limit - lag);
    expect(verdicts.at(-1)).toContain(reason);
    expect(refused(network(SECOND, { snapshot: policy({}) })[abuse](1000))).toBe(0);
  });

  test("cost other partners and the partner's own roamers nothing, and a newcomer one try", () => {
    const net = network();
    const [roamer, returning, newcomer] = [1, 2, 3].map((serial) => ({ imsi: inOrder(serial) }));
    for (const each of [roamer, returning]) net.attach(each);
    net.send(pur(returning));
    net.wait(72 * HOUR);
    net[abuse](1000);
    expect(refused([net.send(build(roamer)), net.send(build(returning)), net.send(build({ at: SPAIN }))])).toBe(0);
    expect(net.send(build(newcomer))).toContain(reason);
    net[abuse](10, 1000);
    expect(net.send(build(newcomer))).toBe("pass");
  });

  test("are limited in a burst that waits for no answer, and while the store recovers", () => {
    for (const lostAt of [0, NOW])
      for (const answer of [SILENCE, undefined])
        expect(refused(network(0, { lostAt })[abuse](2000, 0, answer))).toBe(2000 - limit - 900);
  });

  test("may be roamers whose records were lost, and pass at their usual pace during recovery", () => {
    expect(refused(network(SECOND / 5, { lostAt: NOW })[abuse](2000))).toBe(0);
  });

  test("are not counted while our HSS is down, whether it says so or not", () => {
    for (const answer of [[avp(268, 3002)], SILENCE]) {
      const net = network(25);
      expect(refused(times(3, () => net[abuse](1000, 0, answer)))).toBe(0);
      expect(refused(times(1000, (n) => net.attach({ imsi: scattered(n) })))).toBe(0);
    }
  });

  test("are not hidden by as many attaches of one subscriber", () => {
    const { send, attach } = network();
    const verdicts = times(1000, (n) => [attach({}), send(pur()), send(build({ imsi: scattered(n) }))]);
    expect(refused(verdicts)).toBeGreaterThan(50);
  });

  test("are counted over all engines", () => {
    const { send, share } = network(SECOND, { engines: 3 });
    const verdicts = times(1000, (n) => (share(), send(build({ imsi: scattered(n) }), undefined, n % 3)));
    expect(refused(verdicts)).toBeGreaterThan(1000 - limit - lag);
  });
});

describe("no newcomer is refused", () => {
  test("when an aircraft lands, and all have their vectors before the first registers", () => {
    const { harvest, handOver, wait } = network(0);
    const verdicts = times(3, (flight) => {
      const asked = harvest(850, 1000 * flight);
      wait(25 * SECOND);
      return [asked, handOver(850, 1000 * flight)];
    });
    expect(refused(verdicts)).toBe(0);
  });

  test("when a train takes minutes to cross the border, though more than a train is refused", () => {
    expect(refused(network((4 * MINUTE) / 700).handOver(700))).toBe(0);
    const verdicts = network(SECOND / 10).handOver(2000);
    expect(refused(verdicts.slice(0, 1400))).toBe(0);
    expect(refused(verdicts)).toBeGreaterThan(500);
  });

  test("when our HSS steers all of them away, or a carrier does before their ULRs reach us", () => {
    const { send, attach } = network();
    const verdicts = times(1000, (n) => {
      const imsi = scattered(n);
      const steered = [send(air({ imsi })), send(ulr({ imsi }), STEERED)];
      const other = scattered(2000 + n);
      return [steered, send(air({ imsi: other, at: OTHER_SPAIN })), attach({ imsi: other, at: SPAIN })];
    });
    expect(refused(verdicts)).toBe(0);
  });

  test("when one in six never gets as far as a ULR, and two in three arrivals are handovers", () => {
    const { send, attach } = network(50);
    let serial = 0;
    const next = () => ({ imsi: scattered(serial++) });
    const verdicts = times(500, () => [
      send(air(next())),
      times(5, () => attach(next())),
      times(10, () => send(ulr(next()))),
    ]);
    expect(refused(verdicts)).toBe(0);
  });

  test("when all roamers register and authenticate again, as after a reset of our HSS", () => {
    const { attach, handOver, harvest, wait } = network(100);
    times(1500, (n) => attach({ imsi: scattered(n) }));
    wait(30 * 24 * HOUR);
    expect(refused([handOver(1500), harvest(1500), handOver(1, 1500), harvest(1, 1501)])).toBe(0);
  });

  test("when every AIR takes one engine and every ULR another", () => {
    const { send, share } = network(SECOND, { engines: 2 });
    const verdicts = times(600, (n) => {
      share();
      return [send(air({ imsi: scattered(n) })), send(ulr({ imsi: scattered(n) }), undefined, 1)];
    });
    expect(refused(verdicts)).toBe(0);
  });
});

describe("one subscriber's vectors", () => {
  test("are limited in a burst, but not while our HSS is silent", () => {
    const [burst, outage] = [network(0), network(10 * SECOND)];
    expect(refused(times(1000, (n) => burst.send(air({ host: mmeOf(FRANCE, n) }), SILENCE)))).toBe(900);
    expect(refused(times(1000, () => outage.send(air(), SILENCE)))).toBe(0);
  });

  test("are limited however many invented nodes try again", () => {
    const { send, wait } = network(0);
    const round = () => times(400, (n) => send(air({ host: mmeOf(FRANCE, n) })));
    expect(refused(round())).toBe(400 - 100);
    wait(10 * SECOND);
    expect(refused(times(3, round))).toBe(1200 - 30);
  });

  test("cannot be used up by a forger at a few other nodes", () => {
    const { send, attach } = network();
    const forge = (count) => times(count, (n) => send(air({ host: mmeOf(FRANCE, 10 + (n % 3)) })));
    expect(refused(forge(300))).toBeGreaterThan(180);
    expect(send(air())).toContain("over 100 AIRs an hour");
    forge(10);
    expect(attach({})).toEqual(["pass", "pass"]);
  });

  test.each([
    ["minutes apart", 2 * MINUTE, undefined],
    ["in one write", 0, SILENCE],
  ])("go to two continents and not to a third, %s", (_when, everyMs, answer) => {
    const { send, attach, wait } = network(everyMs);
    expect([AUSTRALIA, JAPAN, BRAZIL].map((at) => send(air({ at }), answer))).toEqual([
      "pass",
      "pass",
      expect.stringContaining("Asia, Oceania, SouthAmerica: "),
    ]);
    expect(send(air({ at: SPAIN }))).toBe("pass");
    wait(10 * SECOND);
    expect(attach({ at: BRAZIL })).toEqual(["pass", "pass"]);
  });

  test("go to a third continent that there was time to reach, or that of the last stay", () => {
    const [traveller, victim] = [network(30 * HOUR), network(MINUTE)];
    victim.attach({ at: BRAZIL });
    victim.send(pur({ at: BRAZIL }));
    victim.wait(10 * 24 * HOUR);
    for (const { send } of [traveller, victim])
      expect(refused([AUSTRALIA, JAPAN, BRAZIL].map((at) => send(air({ at }))))).toBe(0);
  });
});

describe("a fleet of cancelled SIMs", () => {
  test.each([
    ["in one block", (n) => inOrder(n), 20 * MINUTE],
    ["in six blocks, once a day", (n) => inOrder((n % 6) * 10_000 + n), 24 * HOUR],
  ])("%s hears the refusal from its second round on, and delays no traveller", (_what, imsiOf, periodMs) => {
    const { send, attach, wait } = network();
    const travellers = [];
    const [, ...later] = times(4, (round) => {
      wait(periodMs);
      return times(900, (n) => {
        if (n % 30 === 0) travellers.push(attach({ imsi: scattered(1000 * round + n) }));
        return send(air({ imsi: imsiOf(n) }), UNKNOWN);
      });
    });
    expect([refused(later), refused(travellers)]).toEqual([0, 0]);
  });

  test("that is scattered is no scan when each keeps trying, though a scan that asks twice is one", () => {
    const tries = (count) => {
      const { send } = network((10 * SECOND) / count);
      return times(600, (n) => times(count, (back) => send(air({ imsi: scattered(10 + n - back) }), UNKNOWN)));
    };
    expect(refused(tries(5))).toBe(0);
    expect(refused(tries(2))).toBeGreaterThan(50);
  });

  test("that has roamed is no scan from its first try on", () => {
    const { attach, send } = network();
    times(400, (n) => attach({ imsi: scattered(n), at: SPAIN }));
    expect(refused(times(400, (n) => send(air({ imsi: scattered(n) }), UNKNOWN)))).toBe(0);
  });
});

test("a scan is stopped while the store recovers", () => {
  expect(refused(network(100, { lostAt: NOW }).harvest(500, 0, UNKNOWN))).toBeGreaterThan(290);
});

test("a stored policy has the newer limits where an earlier release does not look", async () => {
  const packed = await pack(policy());
  const [{ settings }] = JSON.parse(gunzipSync(packed).toString()).countermeasures;
  expect(Object.keys(settings)).toEqual(["unknownImsis", "authentications", "queries", "resets"]);
  expect((await unpack(packed)).countermeasures[0].settings).toMatchObject({ unusedVectors: 300, handovers: 500 });
});
