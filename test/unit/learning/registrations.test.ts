import { describe, expect, test } from "vitest";
import { Imsi } from "../../../engine/wire/imsi.ts";
import { countermeasure, partner } from "../../support/site.ts";
import { OURS, PLMN, TGPP, VISITOR, avp, clr, dsr, hssOf, idr, mmeOf, nor, pur, realmOf } from "../../support/wire.ts";
import { rsr, towardsMme, ulr, visitedPlmn, visitorHere } from "../../support/wire.ts";
import {
  DAY,
  HOUR,
  INITIAL_ATTACH,
  MINUTE,
  MME_UPDATE,
  SGSN_UPDATE,
  Story,
  TOO_BUSY,
  WITHDRAWAL,
} from "../../support/story.ts";
import { NOT_ALLOWED, ofType, policy } from "../../support/story.ts";

const { fr, es } = PLMN;
const nodes = async (story, imsi?) => (await story.recordOf(imsi)).registrations.map(({ node }) => node);

async function roaming(...given) {
  const story = new Story(...given);
  await story.attaches(fr);
  await story.sends(ulr(visitorHere));
  return story;
}

describe("an ending", () => {
  test.each([
    ["a roamer's PUR", pur(), "ingress", nor()],
    ["our CLR", clr(towardsMme(fr)), "egress", nor()],
    ["a visitor's CLR", clr(), "ingress", idr()],
    ["our PUR", pur(visitorHere), "egress", idr()],
  ])("waits for its success: %s", async (_, ending, direction, later) => {
    const story = await roaming();
    await story.request(ending, direction);
    await story.passes(ending, direction, TOO_BUSY);
    story.wait(DAY);
    await story.passes(later);
    await story.passes(ending, direction);
    story.wait(HOUR);
    await story.isRejected(later, /no registration is left/);
  });

  test("spares a registration that was made while it waited", async () => {
    const story = await roaming();
    const purge = await story.request(pur());
    story.wait(1000);
    await story.attaches(fr);
    await story.answer(purge);
    expect(await nodes(story)).toEqual(["MME"]);
  });

  test.each([
    [MME_UPDATE, ["SGSN"]],
    [SGSN_UPDATE, ["MME"]],
    [WITHDRAWAL, []],
    [INITIAL_ATTACH, ["SGSN", "MME"]],
  ])("of Cancellation-Type %i leaves %j of a combined node, also when it is tried again", async (type, left) => {
    const story = await roaming();
    await story.sends(ulr({ ...visitorHere, sgsn: true }));
    for (const _ of [1, 2]) await story.passes(clr(ofType(type)));
    expect(await nodes(story, VISITOR)).toEqual(left);
  });

  test("of an update procedure ends a node that has only one side, whichever it names", async () => {
    const story = await roaming();
    await story.passes(clr(ofType(SGSN_UPDATE)));
    expect(await nodes(story, VISITOR)).toEqual([]);
  });
});

describe("after its end, a registration is heard", () => {
  const ENDS = {
    replaced: (story) => story.passes(ulr({ host: mmeOf(fr, 2) })),
    cancelled: (story) => story.isCancelledIn(fr),
    purged: (story) => story.passes(pur()),
    "cancelled here": (story) => story.passes(clr()),
    "purged here": (story) => story.sends(pur(visitorHere)),
  };
  test.each([
    ["replaced", "PUR", pur, 7 * DAY],
    ["replaced", "NOR", nor, 5 * MINUTE],
    ["cancelled", "PUR", pur, 6 * HOUR],
    ["cancelled", "NOR", nor, 5 * MINUTE],
    ["purged", "PUR", pur, 6 * HOUR],
    ["purged", "NOR", nor, 0],
    ["cancelled here", "CLR", clr, 7 * DAY],
    ["cancelled here", "IDR", idr, 0],
    ["purged here", "DSR", dsr, 5 * MINUTE],
  ])("when it was %s, with a %s, for its time and from its own host alone", async (end, _, request, ms) => {
    const story = await roaming();
    await ENDS[end](story);
    await story.isRejected(request({ at: es, of: es }));
    if (ms > 0) {
      story.wait(ms - 1);
      await story.passes(request(), "ingress", TOO_BUSY);
      story.wait(1);
    }
    await story.isRejected(request());
  });

  test("with a CLR on any day after our purge", async () => {
    const story = await roaming();
    await ENDS["purged here"](story);
    story.wait(20 * DAY);
    await story.passes(clr());
  });

  test("and the old node's PUR ends nothing of the new one", async () => {
    const story = await roaming();
    await ENDS.replaced(story);
    await story.passes(pur());
    expect(await nodes(story)).toEqual(["MME"]);
  });
});

describe("a visitor's HSS", () => {
  test.each(["Host", "Realm"])("is heard while its ULA is awaited, with match: %s", async (match) => {
    const story = new Story([countermeasure("SourceHostHss", { match })]);
    const update = await story.request(ulr(visitorHere), "egress");
    await story.passes(idr());
    await story.isRejected(idr({ of: es }));
    await story.answer(update, TOO_BUSY);
    await story.passes(idr());
    await story.sends(ulr(visitorHere), NOT_ALLOWED);
    await story.isRejected(idr());
    await story.request(ulr(visitorHere), "egress");
    story.wait(MINUTE);
    await story.isRejected(idr());
  });

  test("speaks from any realm of its organisation", async () => {
    const [gb, second] = ["23430", "hss.operator.example"];
    const imsi = `${gb}0000000001`;
    const story = new Story([...policy(), partner("gb", gb, { realms: [realmOf(gb), second] })]);
    await story.sends(ulr({ ...visitorHere, toRealm: realmOf(gb), imsi }));
    await story.passes(idr({ imsi, host: `fe9.${second}`, realm: second }));
    await story.isRejected(idr({ imsi }));
  });
});

test("an RSR with a Reset-ID ends only the registrations that were given it", async () => {
  const story = new Story([countermeasure("SourceHostHss", { processReset: true })]);
  const resetId = (id) => avp(1670, id, TGPP);
  await story.sends(ulr(visitorHere), { host: hssOf(fr), avps: [avp(268, 2001), resetId("a"), resetId("b")] });
  for (const id of ["c", "x".repeat(300)]) await story.passes(rsr({ extra: [resetId(id)] }));
  await story.passes(idr());
  await story.passes(rsr({ extra: [resetId("b")] }));
  await story.isRejected(idr());
});

test("a registration outlasts a year's silence, and a record without one does not", async () => {
  const story = await roaming();
  story.wait(390 * DAY);
  await story.passes(idr());
  await story.passes(nor());
  story.wait(390 * DAY);
  await story.passes(idr());
  await story.passes(pur());
  expect(await story.store.secondsLeft(Imsi.of(OURS), story.time)).toBeCloseTo(30 * 86_400, -1);
});

test("an IDR of our own renews a roamer's registration, as a meter's HSS may send one", async () => {
  const story = await roaming();
  story.wait(390 * DAY);
  await story.sends(idr({ ...towardsMme(fr), imsi: OURS }));
  story.wait(390 * DAY);
  await story.passes(nor());
});

test.each([
  ["in order", 200, [0, 1]],
  ["out of order", 200, [1, 0]],
  ["in order", 0, [0, 1]],
  ["out of order", 0, [1, 0]],
])("of two ULRs the later one stands, with the ULAs %s, when they are %i ms apart", async (_, apart, order) => {
  const story = await roaming();
  const asked = [];
  for (const number of [2, 3]) {
    story.wait(apart);
    asked.push(await story.request(ulr({ host: mmeOf(fr, number) })));
  }
  for (const index of order) {
    story.wait(200);
    await story.answer(asked[index]);
  }
  story.wait(HOUR);
  await story.passes(nor({ host: mmeOf(fr, 3) }));
  await story.isRejected(nor({ host: mmeOf(fr, 2) }), /not registered at mme2/);
  await story.passes(pur({ host: mmeOf(fr, 2) }));
});

test("a node that says that it is combined keeps its MME side when its SGSN side is cancelled", async () => {
  const story = new Story();
  const own = [avp(1032, 1004, TGPP), avp(1405, 0x12, TGPP), avp(1407, visitedPlmn(PLMN.home), TGPP)];
  await story.sends(ulr({ ...visitorHere, own }));
  await story.passes(clr(ofType(SGSN_UPDATE)));
  story.wait(DAY);
  await story.passes(idr());
});
