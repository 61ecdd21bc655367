import { expect, onTestFinished, test } from "vitest";
import { startLab } from "../../support/lab.ts";
import { describeWith } from "../../support/needs.ts";
import { until } from "../../support/process.ts";
import { startRedis } from "../../support/redis.ts";
import { firstRelease, today } from "../../support/released.ts";
import { countermeasure, peer, resource } from "../../support/site.ts";
import { HOME, PLMN, S6A, air, realmOf } from "../../support/wire.ts";

const LIMIT = 100;
const TICKS_A_SECOND = 50;
const WINDOW_SECONDS = 2;

/** Floods each engine at its entry of `rates`, which the test may change, and notes when each answer came. */
function flood(engines, rates) {
  const answers = [];
  const timer = setInterval(() => {
    for (const [engine, { a }] of engines.entries()) {
      for (let left = rates[engine] / TICKS_A_SECOND; left > 0; left--) {
        void a.resultOf(air()).then((result) => answers.push({ engine, result, at: performance.now() }));
      }
    }
  }, 1000 / TICKS_A_SECOND);
  onTestFinished(() => clearInterval(timer));

  /**
   * Waits for a stretch in which the number let through a second is within 15% of `expected`. A loaded machine only
   * delays that. A stretch counts only if each engine judged enough, all through it, to have used the limit alone.
   */
  return async function settlesAt(expected) {
    answers.length = 0;
    const began = performance.now();
    await until(`${expected} a second to be let through`, () => {
      const start = performance.now() - WINDOW_SECONDS * 1000;
      const recent = answers.filter(({ at }) => at >= start);
      const judged = (engine, half) =>
        recent.filter((each) => each.engine === engine && Math.floor((each.at - start) / 500) === half).length;
      const isFlooded = [0, 1].every((engine) => [0, 1, 2, 3].every((half) => judged(engine, half) >= LIMIT / 2));
      const rate = recent.filter(({ result }) => result === 2001).length / WINDOW_SECONDS;
      return start > began && isFlooded && Math.abs(rate - expected) <= 0.15 * expected;
    });
  };
}

describeWith(["redis"], "two engines on one Redis", () => {
  test("keep to a DiameterPeer's rate together, even with screening off", async () => {
    const flags = ["--redis", (await startRedis()).url];
    const hss = peer("core", "Home", `dra.${HOME}`, { routes: [{ realm: HOME }], maxRequestsPerSecond: LIMIT });
    const site = { screening: "Disabled" };
    const engines = await Promise.all(["fw-0", "fw-1"].map((name) => startLab([hss], { name, flags, site })));
    await flood(engines, [400, 400])(LIMIT);
    expect(await engines[0].metrics()).toMatch(/^roamwall_requests_shed_total\{peer="core",cause="rate"\} [1-9]/m);
  });

  test("share the limit however a flood is split, each have it while Redis is away, and share again", async () => {
    const redis = await startRedis();
    const rate = countermeasure("MessageRate", {
      limits: [{ applicationId: S6A, commandCode: 318, perSecond: LIMIT }],
    });
    const flags = ["--redis", redis.url];
    const engines = await Promise.all(["fw-0", "fw-1"].map((name) => startLab([rate], { name, flags })));
    for (const { core } of engines) core.keepsRequests = false;

    const rates = [400, 400];
    const settlesAt = flood(engines, rates);
    await settlesAt(LIMIT);
    rates.splice(0, 2, 1000, 200);
    await settlesAt(LIMIT);
    expect(await engines[0].b.resultOf(air())).toBe(2001);

    // Each engine exchanges counts twenty times a second, and checks on Redis about once.
    const scripts = [...(await redis.cli("info", "commandstats")).matchAll(/cmdstat_eval\w*:calls=(\d+)/g)];
    const calls = scripts.reduce((sum, [, count]) => sum + Number(count), 0);
    const uptime = Number(/uptime_in_seconds:(\d+)/.exec(await redis.cli("info", "server"))[1]) + 1;
    expect(calls).toBeLessThan(2 * 25 * uptime);

    await redis.kill();
    await settlesAt(2 * LIMIT);
    await redis.restart();
    await settlesAt(LIMIT);
  });
});

describeWith(["redis", "released"], "beside an engine of the first release", () => {
  test("the limit is shared, and today's engine spares a quiet partner", async () => {
    const redis = await startRedis();
    const site = [
      countermeasure("MessageRate", { limits: [{ applicationId: S6A, commandCode: 318, perSecond: LIMIT }] }),
      resource("RealmList", "quiet", { network: "Foreign", realms: [realmOf(PLMN.jp)], plmns: [PLMN.jp] }),
    ];
    const flags = ["--redis", redis.url];
    const engines = await Promise.all(
      [today, firstRelease].map(({ bin }, n) => startLab(site, { name: `fw-${n}`, flags, bin })),
    );
    for (const { core } of engines) core.keepsRequests = false;

    await flood(engines, [200, 1000])(LIMIT);
    const results = await Promise.all(Array.from({ length: 10 }, () => engines[0].a.resultOf(air({ at: PLMN.jp }))));
    expect(new Set(results)).toEqual(new Set([2001]));
  });
});
