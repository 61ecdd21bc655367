import fs from "node:fs";
import { describe, expect, test } from "vitest";
import { registeredAbroad } from "../../../engine/learning/registrations.ts";
import { RIGHTS, hasRight } from "../../../engine/learning/rights.ts";
import { ROOT } from "../../support/process.ts";
import { countermeasure, partner, resource, snapshotOf } from "../../support/site.ts";
import { DAY, HOUR, MINUTE, SGSN_UPDATE, Story, TOO_BUSY, WITHDRAWAL } from "../../support/story.ts";
import { attachUlr, gx, ofType, policy } from "../../support/story.ts";
import { PLMN, TGPP, VISITOR, air, avp, clr, dsr, idr, mmeOf, nor, pur, realmOf } from "../../support/wire.ts";
import { towardsMme, ulr, visitorHere } from "../../support/wire.ts";

const { fr, es, au, jp, home } = PLMN;
const [UTRAN, NR] = [1000, 1006];
const withSessions = (...more) => [...policy(), countermeasure("SessionIntegrity"), ...more];

test("the docs print the table of rights", () => {
  const MS = { "1 minute": MINUTE, "5 minutes": 5 * MINUTE, "6 hours": 6 * HOUR, "12 hours": 12 * HOUR };
  const periods = { ...MS, "a week": 7 * DAY, "as long as it holds": Infinity };
  const [, table] = /### Rights\n[^]*?\| --.*\n((\|.*\n)+)/.exec(fs.readFileSync(`${ROOT}/docs/state.md`, "utf8"));
  const printed = {};
  let right;
  for (const row of table.trim().split("\n")) {
    const [, name, facts, period] = row.split("|").map((cell) => cell.trim());
    right = /`(\w+)`/.exec(name)?.[1] ?? right;
    for (const fact of facts.split(", ")) (printed[right] ??= {})[fact] = periods[period];
  }
  expect(printed).toEqual(RIGHTS);
});

describe("after a lost message", () => {
  test.each([
    ["no CLR was seen", (story) => story.attaches(es)],
    ["the CLR met an error", (story) => story.isCancelledIn(fr, 0, TOO_BUSY)],
    ["the CLR had no answer", (story) => story.request(clr(towardsMme(fr)), "egress")],
  ])("the old node has one late PUR, and may try that again: %s", async (_, leave) => {
    const story = new Story();
    await story.attaches(fr);
    await leave(story);
    story.wait(6 * DAY);
    for (const _try of [1, 2]) await story.passes(pur());
    await story.isRejected(nor());
    story.wait(5 * MINUTE);
    await story.isRejected(pur());
  });

  test("so has one whose ULR is stored only after a later one", async () => {
    const story = new Story();
    await story.attaches(fr);
    const record = await story.recordOf();
    const late = { ...record.registrations[0], host: "earlier.example", time: story.time - MINUTE };
    const after = registeredAbroad(record, late, true);
    expect(after.registrations).toEqual(record.registrations);
    expect(hasRight(after, "purge", story.time + DAY, ({ host }) => host === late.host)).toBe(true);
  });

  test("but not one that confirmed the CLR after the move", async () => {
    const story = new Story();
    for (const at of [fr, es]) await story.attaches(at);
    await story.isCancelledIn(fr);
    story.wait(6 * HOUR);
    await story.isRejected(pur());
  });

  test.each([
    ["its ULA", (story) => story.request(ulr(visitorHere), "egress")],
    ["our CLA", (story) => story.sends(ulr(visitorHere)).then(() => story.passes(clr()))],
  ])("a visitor's HSS has one late CLR, when %s was lost", async (_, lose) => {
    const story = new Story();
    await lose(story);
    story.wait(6 * DAY);
    await story.isRejected(idr());
    await story.isRejected(clr({ of: es }));
    for (const _try of [1, 2]) await story.passes(clr());
    story.wait(5 * MINUTE);
    await story.isRejected(clr());
  });
});

test.each([WITHDRAWAL, 3])("Cancellation-Type %i ends both sides of a node, whatever its CLR-Flags", async (type) => {
  const story = new Story();
  for (const sgsn of [false, true]) await story.sends(ulr({ ...visitorHere, sgsn }));
  await story.passes(clr({ ...ofType(type), extra: [avp(1638, 2, TGPP)] }));
  expect((await story.recordOf(VISITOR)).registrations).toEqual([]);
});

test.each([idr, dsr])("a %o goes only to a node that serves the visitor, or has just asked to", async (request) => {
  const story = new Story();
  const second = mmeOf(home, 2);
  await story.sends(ulr(visitorHere));
  await story.isRejected(request({ toHost: second }), /not registered at mme2/);
  await story.passes(clr({ toHost: second }));
  await story.request(ulr({ ...visitorHere, host: second }), "egress");
  await story.passes(request({ toHost: second }));
});

test("an SGSN that our HSS never cancels has a week once the subscriber is in another country", async () => {
  const story = new Story(withSessions());
  await story.passes(air({ at: au }));
  await story.passes(ulr({ at: au, sgsn: true }));
  story.wait(2 * DAY);
  await story.attaches(fr);
  story.wait(6 * DAY);
  await story.passes(gx(au), "internal");
  story.wait(DAY);
  await story.passes(air());
  await story.isRejected(gx(au), /not registered/, "internal");
  await story.cannotAttach(au);
  await story.passes(pur({ at: au }));
});

test.each([
  [6, "detect"],
  [7, "reject"],
])("a country in which the subscriber was purged %i days ago: %s", async (days, action) => {
  const story = new Story();
  await story.attaches(au);
  story.wait(30 * DAY);
  await story.passes(pur({ at: au }));
  story.wait(days * DAY);
  await story.attaches(fr);
  expect((await story.exchange(air({ at: au }))).action).toBe(action);
});

describe.each(["MAP", "N32"])("a partner with %s", (name) => {
  const japan = partner("jp", jp, { interfaces: ["SGd", name] });
  async function leftFrance(after = 2 * DAY) {
    const story = new Story(withSessions(japan));
    await story.attaches(fr);
    story.wait(after);
    await story.isCancelledIn(fr, SGSN_UPDATE);
    return story;
  }

  test("opens a session that is not on LTE, and registers the roamer with no AIR, as no other may", async () => {
    const story = await leftFrance();
    for (const rat of [UTRAN, NR]) await story.passes(gx(jp, rat), "internal");
    for (const forged of [gx(jp), gx(au, UTRAN)]) await story.isRejected(forged, /not registered/, "internal");
    await story.isRejected(ulr({ at: au }));
    await story.isRejected(ulr({ at: jp, realm: realmOf(au) }), /not authenticated/);
    await story.passes(ulr({ at: jp }));
    await story.passes(pur({ at: jp }));
  });

  test("is still held to the journey, with an SGSN too", async () => {
    const story = await leftFrance(HOUR);
    await story.isRejected(gx(jp, UTRAN), /not registered/, "internal");
    for (const sgsn of [false, true]) await story.isRejected(ulr({ at: jp, sgsn }), /takes at least/);
  });

  test("gets a roamer who was hijacked in flight, once our HSS has cancelled the forger", async () => {
    const story = new Story(withSessions(japan));
    await story.attaches(fr);
    story.wait(2 * DAY);
    await story.attaches("72405");
    story.wait(HOUR);
    await story.cannotAttach(jp);
    await story.isCancelledIn("72405");
    await story.isDetected(attachUlr({ at: jp }));
  });

  test("has it apart in the snapshot, where a released engine passes it over", () => {
    const lists = [japan, resource("RealmList", "gb", { network: "Foreign", plmns: ["23430"] })];
    expect(snapshotOf(lists).realmLists.filter(({ registersOver }) => registersOver)).toMatchObject([
      { interfaces: ["SGd"], registersOver: [name] },
    ]);
  });
});
