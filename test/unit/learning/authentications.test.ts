import { describe, expect, test } from "vitest";
import { countermeasure, partner } from "../../support/site.ts";
import { PLMN, air, mmeOf, pur, rsr, towardsMme, ulr } from "../../support/wire.ts";
import { DAY, HOUR, INITIAL_ATTACH, Story, TOO_BUSY, attachUlr, policy } from "../../support/story.ts";

const { fr, es, au } = PLMN;
const [NZ, SHIP] = ["53001", "90112"];
const only = (settings, site = {}) => new Story([countermeasure("SourceHostMme", settings)], site);
const strangers = (count) => Array.from({ length: count }, (_, index) => `214${10 + index}`);

describe("an authentication", () => {
  test("lasts as long as its stay, whoever else asks", async () => {
    const story = only({});
    await story.attaches(fr);
    story.wait(200 * DAY);
    for (const at of strangers(8)) await story.passes(air({ at }));
    await story.passes(attachUlr({ host: mmeOf(fr, 2) }));
  });

  test.each([5, 40])("is not pushed out between the AIR and its ULR by %i other networks", async (count) => {
    const story = only({});
    await story.passes(air());
    for (const at of strangers(count)) await story.passes(air({ at }));
    await story.passes(attachUlr());
    expect((await story.recordOf()).authentications.length).toBeLessThanOrEqual(16);
  });

  test.each([
    ["a purge", 6, (story) => story.passes(pur())],
    ["a cancellation", 6, (story) => story.isCancelledIn(fr)],
    ["a cancellation that the node refuses", 7 * 24, (story) => story.isCancelledIn(fr, 0, TOO_BUSY)],
    ["a move", 6, (story) => story.attaches(es)],
  ])("lapses after %s in %i hours", async (_, lasts, end) => {
    for (const hours of [lasts - 1, lasts]) {
      const story = only({});
      await story.attaches(fr);
      story.wait(2 * DAY);
      await end(story);
      story.wait(hours * HOUR);
      expect((await story.exchange(attachUlr())).action).toBe(hours < lasts ? "pass" : "reject");
    }
  });

  test("lapses when no registration follows", async () => {
    const story = only({});
    await story.passes(air());
    story.wait(6 * HOUR);
    await story.isRejected(attachUlr(), /has lapsed/);
  });

  test("is not kept alive by a node that was left behind", async () => {
    const story = only({});
    await story.passes(air());
    await story.passes(ulr({ sgsn: true }));
    await story.attaches(au);
    await story.isCancelledIn(fr, INITIAL_ATTACH);
    story.wait(DAY);
    await story.isRejected(attachUlr(), /but in 50501/);
  });

  test("survives our HSS's reset, but not the end of the stay after it", async () => {
    const story = only({}, { resetEndsRegistrations: true });
    await story.attaches(fr);
    for (const isOver of [false, true]) {
      story.wait(100 * DAY);
      await story.sends(rsr({ ...towardsMme(fr), imsi: null }));
      if (isOver) await story.isCancelledIn(fr);
      story.wait(DAY);
      expect((await story.exchange(ulr())).action).toBe(isOver ? "reject" : "pass");
    }
  });

  test("holds for its organisation's other networks in that country", async () => {
    const story = new Story([
      countermeasure("SourceHostMme"),
      partner("gb", "23430", { plmns: ["23430", "23433", "72405"] }),
    ]);
    await story.passes(air({ at: "23430" }));
    await story.isRejected(ulr({ at: "72405" }));
    await story.passes(ulr({ at: "23433" }));
  });
});

describe("a handover with no AIR", () => {
  const handovers = () => only({ match: "Country", handovers: true });

  test("may lead from home through one neighbour after another, and once abroad as an attach too, but never in a leap", async () => {
    const story = handovers();
    await story.isRejected(attachUlr());
    await story.isRejected(ulr({ at: es }));
    await story.passes(ulr());
    for (const at of [es, "26801"]) await story.passes(attachUlr({ at }));
    await story.passes(pur({ at: "26801" }));
  });

  test("may be marked as an attach from home too, with attachFromHome", async () => {
    await only({ handovers: true, attachFromHome: true }).passes(attachUlr());
  });

  test("leads neither onto a ship nor off it", async () => {
    const story = handovers();
    await story.isRejected(ulr({ at: SHIP }));
    await story.attaches(SHIP);
    await story.isRejected(ulr({ at: au }));
  });

  test("does not start from a registration that was only detected", async () => {
    const story = new Story(policy({ SourceHostMme: { mode: "Detect" } }));
    for (const _ of [1, 2, 3]) await story.isDetected(ulr({ at: au }));
    await story.passes(ulr());
  });

  test("may start from home only when the subscriber can be there", async () => {
    const story = handovers();
    await story.attaches(au);
    for (const at of [fr, NZ]) await story.isRejected(ulr({ at }));
    await story.isCancelledIn(au);
    await story.passes(ulr());
  });

  test.each([
    [6, "pass"],
    [7, "reject"],
  ])("after %i days on 3G: %s", async (days, action) => {
    const story = handovers();
    await story.attaches(au);
    story.wait(30 * DAY);
    await story.isCancelledIn(au);
    story.wait(days * DAY);
    expect((await story.exchange(ulr({ at: au }))).action).toBe(action);
  });
});
