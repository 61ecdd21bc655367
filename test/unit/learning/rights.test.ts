import fs from "node:fs";
import { describe, expect, test } from "vitest";
import { registeredAbroad } from "../../../engine/learning/registrations.ts";
import { RIGHTS, hasRight } from "../../../engine/learning/rights.ts";
import { ROOT } from "../../support/process.ts";
import { countermeasure, partner, resource, snapshotOf } from "../../support/site.ts";
import { DAY, HOUR, INITIAL_ATTACH, MINUTE, SGSN_UPDATE, Story, TOO_BUSY, WITHDRAWAL } from "../../support/story.ts";
import { attachUlr, gx, ofType, policy } from "../../support/story.ts";
import { PLMN, TGPP, VISITOR, air, avp, clr, dsr, idr, mmeOf, nor, pur, realmOf } from "../../support/wire.ts";
import { towardsMme, ulr, visitedPlmn, visitorHere } from "../../support/wire.ts";

const { fr, es, au, jp, home } = PLMN;
const [UTRAN, NR] = [1000, 1006];
const withSessions = (...more) => [...policy(), countermeasure("SessionIntegrity"), ...more];

test("the docs print the table of rights", () => {
  const MS = { "1 minute": MINUTE, "5 minutes": 5 * MINUTE, "6 hours": 6 * HOUR, "12 hours": 12 * HOUR };
  const periods = { ...MS, "a week": 7 * DAY, "two weeks": 14 * DAY, "as long as it holds": Infinity };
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

test.each([idr, dsr])("a %o goes only to a node that serves the visitor, or whose ULA we missed", async (request) => {
  const story = new Story();
  const second = mmeOf(home, 2);
  await story.sends(ulr(visitorHere));
  await story.isRejected(request({ toHost: second }), /not registered at mme2/);
  await story.passes(clr({ toHost: second }));
  await story.request(ulr({ ...visitorHere, host: second }), "egress");
  story.wait(HOUR);
  await story.passes(request({ toHost: second }));
});

test("an IDR may name an agent, but not an MME of another code", async () => {
  const story = new Story();
  const named = (code) => `mmec${code}.mmegi8001.mme.${realmOf(home)}`;
  await story.sends(ulr({ ...visitorHere, host: named("01") }));
  await story.passes(idr({ toHost: `dra.${realmOf(home)}` }));
  await story.isRejected(idr({ toHost: named("0a") }), /not registered at mmec0a/);
});

describe("an SGSN that our HSS never cancels", () => {
  async function leftOnSgsn(at, next) {
    const story = new Story(withSessions());
    await story.passes(air({ at }));
    await story.passes(ulr({ at, sgsn: true }));
    story.wait(2 * DAY);
    await story.attaches(next);
    return story;
  }

  test("keeps its rights, since the attach elsewhere may be forged", async () => {
    const story = await leftOnSgsn(fr, es);
    story.wait(20 * DAY);
    await story.passes(gx(fr), "internal");
    await story.passes(nor());
  });

  test("does not move the subscriber by a NOR, though they could have gone back", async () => {
    const story = await leftOnSgsn(au, fr);
    story.wait(DAY);
    await story.passes(nor({ at: au }));
    await story.attaches(es);
  });
});

describe("a node that has not had our CLR", () => {
  async function unconfirmed() {
    const story = new Story(withSessions());
    await story.attaches(au);
    story.wait(DAY);
    await story.isCancelledIn(au, WITHDRAWAL, TOO_BUSY);
    story.wait(7 * DAY - HOUR);
    return story;
  }

  test("serves on for a week, and purges within the next", async () => {
    const story = await unconfirmed();
    await story.passes(gx(au), "internal");
    story.wait(HOUR);
    await story.isRejected(gx(au), /not registered/, "internal");
    story.wait(6 * DAY);
    await story.passes(pur({ at: au }));
  });

  test.each([
    [11, "detect"],
    [12, "reject"],
  ])(
    "has no session once another network has the subscriber, and its ULR after %i hours: %s",
    async (hours, action) => {
      const story = await unconfirmed();
      await story.attaches(fr);
      await story.isRejected(gx(au), /not registered/, "internal");
      story.wait(hours * HOUR);
      await story.passes(air());
      expect((await story.exchange(ulr({ at: au }))).action).toBe(action);
    },
  );
});

describe("a foreign MME that says that it is combined", () => {
  const own = [avp(1032, 1004, TGPP), avp(1405, 0x12, TGPP), avp(1407, visitedPlmn(fr), TGPP)];
  const forSgsn = { extra: [avp(1638, 2, TGPP)] };
  const asSgsn = (story, host) => story.passes(ulr({ sgsn: true, host }));

  test.each([
    ["is cancelled by an initial attach", ofType(INITIAL_ATTACH), (story) => story.wait(HOUR), 0],
    ["is cancelled whatever the flags", forSgsn, (story) => story.wait(HOUR), 0],
    ["is spared the CLR that its own ULR causes", ofType(INITIAL_ATTACH), () => {}, 1],
    ["is spared if it is the SGSN too", forSgsn, (story) => asSgsn(story, mmeOf(fr)).then(() => story.wait(DAY)), 1],
    [
      "is spared if its SGSN side has just been replaced",
      ofType(SGSN_UPDATE),
      async (story) => {
        await asSgsn(story, mmeOf(fr));
        story.wait(DAY);
        await asSgsn(story, mmeOf(fr, 2));
      },
      1,
    ],
  ])("%s, also when the CLR is tried again", async (_, form, meanwhile, left) => {
    const story = new Story();
    await story.passes(air());
    await story.passes(ulr({ own }));
    await meanwhile(story);
    for (const session of ["a", "b"]) await story.sends(clr({ ...towardsMme(fr), ...form, session }));
    expect((await story.recordOf()).registrations.filter(({ node }) => node === "MME")).toHaveLength(left);
  });
});

test("a CLR in the session of an earlier one is no resend once the new registration is 5 minutes old", async () => {
  const story = new Story();
  for (const _stay of [1, 2]) {
    await story.attaches(fr);
    story.wait(5 * MINUTE);
    await story.sends(clr({ ...towardsMme(fr), session: "s" }));
    expect(await story.recordOf()).toMatchObject({ registrations: [], superseded: [] });
  }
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
