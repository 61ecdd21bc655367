import { generateKeyPairSync } from "node:crypto";
import { once } from "node:events";
import http from "node:http";
import { expect, onTestFinished, test } from "vitest";
import { seal } from "../../../engine/snapshot/envelope.ts";
import { pack } from "../../../engine/snapshot/packing.ts";
import { reportPod } from "../../support/cluster-kubelet.ts";
import { conditionOf } from "../../support/cluster-site.ts";
import { KUBERNETES } from "../../support/cluster.ts";
import { describeWith } from "../../support/needs.ts";
import { until } from "../../support/process.ts";
import { snapshotOf } from "../../support/site.ts";
import { RULE, SITE, broken, runningSite, storedSnapshot, verdictOn } from "./support.ts";

async function push(engine, body) {
  const reply = await engine.get("/snapshot", { method: "PUT", body });
  return [reply.status, (await reply.json()).reason];
}

describeWith(KUBERNETES, "engines", () => {
  test("that cannot be reached are named, and do not hold up the others", async () => {
    const { site, links } = await runningSite();
    const frozen = await site.startEngine("fw-1");
    frozen.child.kill("SIGSTOP");
    const { address } = await site.addPod("fw-2");
    await site.edit(RULE, { mode: "Detect" });
    await until("the change", async () => (await verdictOn(links)) === "relayed");

    const behind = await site.reaches(RULE, "Programmed", "EnginesBehind");
    expect(conditionOf(behind, "Programmed").message).toMatch(/^Not confirmed by fw-1.*, fw-2 \(unreachable\)\./);
    expect(["Stalled", "Reconciling"].map((type) => conditionOf(behind, type).status)).toEqual(["False", "True"]);
    const status = await until("the frozen engine's error", async () => {
      const object = await site.get(SITE);
      return object.status.engines[1]?.error === "no answer in 5 s" && object.status;
    });
    expect(status).toMatchObject({
      programmedEngines: "1/3",
      engines: [{ ready: true }, { error: "no answer in 5 s" }, { error: expect.stringContaining("ECONNREFUSED") }],
    });

    frozen.child.kill("SIGCONT");
    await reportPod(site.cluster, { namespace: site.namespace, name: "fw-2", address, phase: "Failed" });
    await site.reaches(RULE, "Ready", "Programmed");
    expect(await verdictOn(await frozen.connect())).toBe("relayed");
  });

  test("that talk nonsense harm only themselves", async () => {
    const { site, engine, links } = await runningSite();
    const rollout = { namespace: site.namespace, trial: false, counter: Number.MAX_SAFE_INTEGER };
    const peers = [{ name: "ipx-a", state: "x".repeat(100), lastError: `\u001b[2J${"y".repeat(5000)}` }];
    const replies = [
      "<html>",
      " ".repeat(5_000_000),
      JSON.stringify({ ready: true, policyVersion: "v", peers, rollout }),
    ];
    for (const [n, reply] of replies.entries()) {
      const server = http.createServer((_, response) => response.end(reply)).listen(0, "127.0.0.1");
      onTestFinished(() => server.close().closeAllConnections());
      await once(server, "listening");
      await site.addPod(`odd-${n}`, { address: "127.0.0.1", admin: server.address().port });
    }
    await site.edit(RULE, { mode: "Detect" });
    await site.reaches(RULE, "Programmed", "EnginesBehind");
    expect(await verdictOn(links)).toBe("relayed");
    expect((await engine.status()).rollout.counter).toBeLessThan(10);
    expect((await site.reaches(SITE, "UpToDate", "EnginesBehind")).status.engines.slice(1, 3)).toMatchObject([
      { error: expect.stringContaining("not that of an engine") },
      { error: "its reply is over 4000000 bytes" },
    ]);
    const link = await until("its link", async () => (await site.get("DiameterPeer/ipx-a")).status.links[3]);
    expect(link).toEqual({ engine: "odd-2", state: "x".repeat(32), lastError: `?[2J${"y".repeat(508)}` });
  });

  test("refuse a snapshot that is forged, replayed or another site's, and two namespaces do not see each other", async () => {
    const [{ site, engine, links }, other] = await Promise.all([runningSite(), runningSite()]);
    await site.edit(RULE, { mode: "Detect" });
    await site.reaches(RULE, "Ready", "Programmed");
    expect([await verdictOn(links), await verdictOn(other.links)]).toEqual(["relayed", "rejected"]);
    const lenient = await storedSnapshot(site);

    await other.site.apply([broken()]);
    await other.site.reaches(SITE, "UpToDate", "Blocked");
    await site.edit(RULE, { mode: "Reject" });
    await site.reaches(RULE, "Ready", "Programmed");
    expect((await site.get(SITE)).status.programmedEngines).toBe("1/1");

    const header = { namespace: site.namespace, trial: false, counter: 1000 };
    const forged = seal(header, await pack(snapshotOf()), generateKeyPairSync("ed25519").privateKey);
    expect(await push(engine, forged)).toEqual([403, "BadSignature"]);
    expect(await push(engine, lenient)).toEqual([409, "Older"]);
    expect(await push(other.engine, lenient)).toEqual([403, "BadSignature"]);
    expect(await push(engine, JSON.stringify(snapshotOf()))).toEqual([415, "UnknownFormat"]);
    expect([await verdictOn(links), await verdictOn(other.links)]).toEqual(["rejected", "rejected"]);

    // A stale pod whose address has passed to the other site's engine.
    await site.addPod("stale", { address: other.engine.address, admin: other.engine.admin });
    const { status } = await site.reaches(SITE, "Programmed", "EnginesBehind");
    expect(status.engines[1].error).toContain(`namespace ${other.site.namespace}`);

    const may = async (...what) =>
      (await site.cluster.tryKubectl(["auth", "can-i", "--as", site.operatorUser, ...what])).stdout.trim();
    expect(await may("list", "realmlists", "-n", site.namespace)).toBe("yes");
    expect(await may("list", "realmlists", "-n", other.site.namespace)).toBe("no");
    expect(await may("list", "secrets", "-n", site.namespace)).toBe("no");
  });
});
