import { expect, onTestFinished, test } from "vitest";
import { startLab } from "../../support/lab.ts";
import { describeWith } from "../../support/needs.ts";
import { until } from "../../support/process.ts";
import { documentedRules, patiently, startRedisCluster } from "../../support/redis.ts";
import { REJECTED, countermeasure } from "../../support/site.ts";
import { PLMN, air, mmeOf, nor, ulr } from "../../support/wire.ts";

const CHECKS = ["TimeDistance", "PreviousLocation", "SourceHostMme"].map((type) => countermeasure(type));
/** The first node's lowest slots, which hold the first two groups. */
const SLOTS = 1600;

/** Every other roamer is in a group that moves. */
const imsiOf = (n) => `26201${String(n % 2 === 0 ? 8 * n + (n % 4) / 2 : 8 * n).padStart(10, "0")}`;

/** New roamers attach, and earlier ones register anew. Each message takes the other engine, and forgeries come between. */
function traffic(engines) {
  const load = { roamers: 0, visits: 0, wrong: [] };
  let isStopping = false;
  async function visit(imsi, host) {
    const steps = [
      [air({ imsi, host }), 2001],
      [ulr({ imsi, host }), 2001],
      [nor({ imsi, host }), 2001],
      [nor({ imsi, host: mmeOf(PLMN.fr, 66) }), REJECTED],
      [air({ imsi, at: PLMN.au }), REJECTED],
      [nor({ imsi: imsi.replace("262010", "262019") }), REJECTED],
    ];
    for (const [step, [request, expected]] of steps.entries()) {
      const result = await engines[step % 2].a.resultOf(request);
      if (result !== expected) load.wrong.push({ imsi, step, result });
    }
    load.visits++;
  }
  async function roam() {
    const own = [];
    while (!isStopping) {
      own.push(imsiOf(load.roamers++));
      await visit(own.at(-1), mmeOf(PLMN.fr, 1));
      await visit(own[own.length >> 1], mmeOf(PLMN.fr, 2 + (own.length % 2)));
    }
  }
  const running = Promise.all(Array.from({ length: 16 }, roam));
  onTestFinished(() => void (isStopping = true));
  return Object.assign(load, { stop: () => ((isStopping = true), running) });
}

describeWith(["redis"], "redis-cli --cluster reshard", () => {
  test("to a new node and back, under load on two engines, changes no verdict", async () => {
    const cluster = await startRedisCluster();
    const [first, added] = [cluster.nodes[0], await cluster.addMaster()];
    for (const node of cluster.nodes) {
      await node.cli("acl", "setuser", "roamwall", ...documentedRules("secret"));
      await node.cli("config", "set", "cluster-allow-replica-migration", "no");
    }
    const flags = patiently(cluster.url.replace("//", "//roamwall:secret@"));
    const engines = await Promise.all(["fw-0", "fw-1"].map((name) => startLab(CHECKS, { name, flags })));
    for (const { core } of engines) core.keepsRequests = false;
    const load = traffic(engines);
    const onAll = (...command) => Promise.all(cluster.nodes.map((node) => node.cli(...command)));

    async function reshard(...ends) {
      const [visits, entry] = [load.visits, `127.0.0.1:${first.port}`];
      await until("more roamers", () => load.visits > visits + 500);
      await until("the nodes to agree", () => first.cli("--cluster", "check", entry).catch(() => false));
      const [from, to] = await Promise.all(ends.map((node) => node.cli("cluster", "myid")));
      const plan = `--cluster-from ${from} --cluster-to ${to} --cluster-slots ${SLOTS} --cluster-pipeline 1 --cluster-yes`;
      await first.cli("--cluster", "reshard", entry, ...plan.split(" "));
      expect(await ends[0].cli("info", "errorstats")).toMatch(/errorstat_ASK.*errorstat_TRYAGAIN/s);
    }
    await reshard(first, added);
    expect(Number(await added.cli("dbsize"))).toBeGreaterThan(100);
    await reshard(added, first);
    await load.stop();

    expect(load.wrong).toEqual([]);
    expect(await added.cli("dbsize")).toBe("0");
    expect((await onAll("keys", "*:26201*")).join("\n").match(/\S+/g)).toHaveLength(load.roamers);
    expect((await onAll("acl", "log")).join("")).toBe("");
    for (const engine of engines) {
      expect(await engine.metrics()).not.toMatch(/roamwall_state_(losses_total|operations_total.*"failed".*) [1-9]/);
    }
  });
});
