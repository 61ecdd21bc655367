import { expect, test } from "vitest";
import { Imsi } from "../../../engine/wire/imsi.ts";
import { describeWith } from "../../support/needs.ts";
import { until } from "../../support/process.ts";
import { documentedRules, startMoving, startRedisCluster } from "../../support/redis.ts";
import { countermeasure } from "../../support/site.ts";
import { StateLab, openRedis, bytesFrom, textFrom } from "../../support/state.ts";
import { PLMN, mmeOf, nor, rsr, towardsMme, ulr } from "../../support/wire.ts";

const CHECKS = [countermeasure("PreviousLocation")];
/** All have the tag {qp}, whose slot is on the first node. */
const [STAYED, MOVED, NEW, NEVER] = [1, 17, 33, 49].map((n) => `2620100000${10_000 + n}`);
const key = (name) => `roamwall:{qp}:${name}`;
const forged = (imsi) => nor({ imsi, host: mmeOf(PLMN.fr, 66) });

/** Two engines, and a slot on its way to a new node, with one of two records there. */
async function halfWay({ rules = documentedRules("secret"), log } = {}) {
  const cluster = await startRedisCluster();
  const [from, to] = [cluster.nodes[0], await cluster.addMaster()];
  for (const node of cluster.nodes) expect(await node.cli("acl", "setuser", "roamwall", ...rules)).toBe("OK");
  const join = async () =>
    new StateLab(await openRedis(cluster.url.replace("//", "//roamwall:secret@"), {}, log), CHECKS);
  const [lab, other] = [await join(), await join()];
  for (const imsi of [STAYED, MOVED]) await lab.passes(ulr({ imsi }));
  const slot = await startMoving("qp", from, to);
  await slot.move(key(MOVED));
  return { from, to, slot, join, lab, other };
}

describeWith(["redis"], "while a slot moves", () => {
  test.each([[[]], [["marker"]], [["progress"]]])("all is screened and learned, with %j moved too", async (moved) => {
    const { from, to, slot, join, lab, other } = await halfWay();
    for (const name of moved) await slot.move(key(name));
    const all = (imsis, work) => Promise.all(imsis.map(work));
    await all([STAYED, MOVED, NEW], (imsi) => other.isRejected(forged(imsi)));
    await all([STAYED, MOVED, NEW], (imsi) => lab.passes(ulr({ imsi, at: PLMN.es })));
    await all([STAYED, MOVED, NEW], (imsi) => other.passes(nor({ imsi, at: PLMN.es })));

    await lab.passes(ulr({ imsi: MOVED }));
    await other.sends(rsr({ ...towardsMme(PLMN.fr), imsi: null }));
    for (const each of [lab, await join()]) await each.isRejected(nor({ imsi: MOVED }));
    const recordsOn = async (node) => (await slot.keysOn(node)).filter((name) => /\d$/.test(name)).toSorted();
    expect([await recordsOn(from), await recordsOn(to)]).toEqual([[key(STAYED)], [key(MOVED), key(NEW)]]);

    await slot.finish();
    await other.passes(nor({ imsi: STAYED, at: PLMN.es }));
    await all([MOVED, NEVER], (imsi) => lab.isRejected(nor({ imsi })));
    for (const { tally, store } of [lab, other])
      expect([tally.reads.failed, tally.writes.failed, store.health.losses]).toEqual([0, 0, 0]);
    for (const node of [from, to]) expect(await node.cli("acl", "log")).toBe("");
  });

  test("two engines that write one record at once lose neither write", async () => {
    const { lab, other } = await halfWay();
    const outcomeOf = ({ store }, bytes) =>
      new Promise((done) => {
        const writer = { written: () => done("written"), conflicted: (found) => done(textFrom(found)) };
        store.write(Imsi.of(NEW), undefined, bytesFrom(bytes), 0, 1000, writer);
      });
    const outcomes = await Promise.all([outcomeOf(lab, "a"), outcomeOf(other, "b")]);
    expect(["written,a", "b,written"]).toContain(outcomes.join());
  });

  test("an ACL user without +asking is told so, screens those who have not moved, and catches up", async () => {
    const errors = [];
    const log = { error: ({ reason }) => errors.push(reason), warn() {}, info() {} };
    const rules = documentedRules("secret").filter((rule) => !["+asking", "+scan"].includes(rule));
    const { slot, lab, other } = await halfWay({ rules, log });
    await slot.move(key("marker"), key("progress"));
    const [, { failure }] = await Promise.all([lab.isRejected(forged(STAYED)), lab.exchange(forged(MOVED))]);
    expect(failure.reason).toMatch(/NOPERM.*asking/);
    expect(errors[0]).toMatch(/needs \+asking/);
    for (const imsi of [STAYED, NEW]) await lab.exchange(ulr({ imsi, at: PLMN.es }));
    await other.passes(nor({ imsi: STAYED, at: PLMN.es }));

    await slot.finish();
    // While the roll moves too, a renewal is refused and Redis counts as down.
    await until("the late write", () => other.recordOf(NEW).catch(() => undefined));
    await other.untilWhole();
    await other.isRejected(forged(MOVED));
  });

  test.each(["from", "to"])("the loss of the node that it moves %s is a loss", async (end) => {
    const { lab, ...nodes } = await halfWay();
    if (end === "from") await nodes.slot.move(key("marker"), key("progress"));
    await lab.passes(nor({ imsi: MOVED }));
    await nodes[end].kill();
    await until("the outage", () => !lab.store.health.up);
    await nodes[end].restart();
    await until("the Cluster", async () => (await nodes[end].cli("cluster", "info")).includes("state:ok"));
    await nodes.to.cli("acl", "setuser", "roamwall", ...documentedRules("secret"));
    await nodes.from.cli("acl", "setuser", "roamwall", ...documentedRules("secret"));
    await until("the end of the outage", () => lab.store.health.up);
    await lab.isDetected(nor({ imsi: end === "to" ? MOVED : STAYED }));
  });
});
