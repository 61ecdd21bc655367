import { describe, test } from "vitest";
import { COUNTRIES } from "../../../engine/geography/countries.ts";
import { countermeasure, exception } from "../../support/site.ts";
import { OURS, PLMN, air, clr, mmeOf, nor, pur, towardsMme, ulr } from "../../support/wire.ts";
import { DAY, HOUR, MINUTE, NOT_ALLOWED, Story, TOO_BUSY, WITHDRAWAL, attachUlr, policy } from "../../support/story.ts";

const { fr, es, au, jp, home } = PLMN;
const [NZ, NATIONAL, FR_TOO] = ["53001", "26202", "20810"];

async function silentIn(plmn, ...given) {
  const story = new Story(...given);
  await story.attaches(plmn);
  story.wait(2 * DAY);
  return story;
}

describe("a sign of the handset", () => {
  test.each([air, nor])("dates its position: %o", async (sign) => {
    const story = await silentIn(fr);
    await story.passes(sign());
    story.wait(3 * MINUTE);
    await story.cannotAttach(au);
  });

  test.each([
    ["a PUR", (story) => story.passes(pur())],
    ["an AIR that fails", (story) => story.passes(air(), "ingress", TOO_BUSY)],
    ["an AIR from a network that does not serve it", (story) => story.passes(air({ at: es }))],
    ["a NOR from another node", (story) => story.isRejected(nor({ host: mmeOf(fr, 66) }))],
    ["a withdrawal", (story) => story.isCancelledIn(fr, WITHDRAWAL)],
  ])("is not %s", async (_, send) => {
    const story = await silentIn(fr);
    await send(story);
    await story.attaches(au);
  });
});

describe("a cancellation that no ULR explains", () => {
  test("leaves the subscriber at home or where they were, as of then", async () => {
    const story = await silentIn(au);
    await story.isCancelledIn(au);
    story.wait(MINUTE);
    await story.cannotAttach("72405");
    for (const at of [au, fr, NATIONAL]) await story.passes(air({ at }));
  });

  test.each([{}, TOO_BUSY])(
    "frees a subscriber from a forged attach, whatever the forger answers: %#",
    async (answer) => {
      const story = new Story();
      await story.attaches(au);
      story.wait(MINUTE);
      await story.isCancelledIn(au, 0, answer);
      story.wait(HOUR);
      await story.exchange(nor({ at: au }));
      await story.passes(air({ at: au }));
      await story.contests(fr);
      await story.attaches(es);
    },
  );

  test("frees them from it also when they next turn up on a ship", async () => {
    const story = new Story();
    await story.attaches(NZ);
    story.wait(MINUTE);
    await story.isCancelledIn(NZ);
    await story.attaches("90112");
    await story.attaches(fr);
  });

  test("is not explained away by an AIR from elsewhere, nor by a ULR that our HSS refused", async () => {
    const story = await silentIn(fr);
    await story.passes(air({ at: es }));
    await story.passes(attachUlr({ at: es }), "ingress", NOT_ALLOWED);
    await story.isCancelledIn(fr);
    await story.cannotAttach(au);
  });

  test("says nothing new when it is sent again", async () => {
    const story = await silentIn(au);
    const cancel = clr({ ...towardsMme(au), session: "s" });
    await story.sends(cancel);
    await story.attaches(au);
    await story.sends(cancel);
    await story.cannotAttach(fr);
  });

  test("counts no more once a ULR has said where they are", async () => {
    const story = await silentIn(au);
    await story.isCancelledIn(au);
    await story.attaches(au);
    await story.cannotAttach(fr);
  });

  test.each(["before the ULA", "after the ULA", "with the ULA lost"])("is not one that passes %s", async (when) => {
    const story = await silentIn(fr);
    await story.passes(air({ at: au }));
    const update = await story.request(attachUlr({ at: au }));
    if (when === "after the ULA") await story.answer(update);
    await story.isCancelledIn(fr);
    if (when === "before the ULA") await story.answer(update);
    story.wait(6000);
    await story.passes(attachUlr({ at: au }));
    await story.cannotAttach(es);
  });
});

describe("a network that was displaced", () => {
  test("may attach the subscriber again for twelve hours, and so may its rival then", async () => {
    const story = await silentIn(fr);
    await story.attaches(au);
    for (const at of [fr, au, FR_TOO]) {
      story.wait(11 * HOUR);
      await story.passes(nor({ at: (await story.recordOf()).registrations[0].plmn }));
      await story.contests(at);
    }
  });

  test("may not after that, and lends its right to nobody", async () => {
    const story = await silentIn(fr);
    await story.attaches(au);
    await story.cannotAttach(es);
    story.wait(12 * HOUR);
    await story.passes(air({ at: au }));
    await story.cannotAttach(fr);
  });

  test("goes on from there when it has won, and a third place is still refused", async () => {
    const story = await silentIn(fr);
    await story.attaches(au);
    await story.contests(fr);
    await story.attaches(fr);
    await story.attaches(es);
    await story.cannotAttach(jp);
  });

  test("does not meet the loser again once a later position could be reached from it", async () => {
    const story = await silentIn(fr);
    await story.attaches(NZ);
    await story.contests(fr);
    story.wait(13 * HOUR);
    await story.attaches("25001");
    await story.attaches("26001");
  });

  test("is not pushed out by attaches in every other country", async () => {
    const story = await silentIn(fr, policy({ TimeDistance: { mode: "Detect" } }));
    await story.attaches(au);
    const elsewhere = [...COUNTRIES.keys()].filter((mcc) => mcc >= "300").slice(0, 150);
    for (const mcc of elsewhere)
      for (const request of [air, attachUlr]) await story.exchange(request({ at: `${mcc}01` }));
    story.apply(policy());
    await story.contests(fr);
  });

  test("is never refused while our HSS leaves its registration standing", async () => {
    const story = await silentIn(fr);
    await story.passes(air({ at: au }));
    await story.passes(ulr({ at: au, sgsn: true }));
    story.wait(5 * DAY);
    await story.passes(nor({ at: au }));
    await story.isDetected(air());
    await story.passes(attachUlr());
  });

  test.each([
    ["a ULR", (story) => story.attaches(NZ)],
    ["our HSS's CLR", (story) => story.isCancelledIn(fr, 4)],
    ["a withdrawal", (story) => story.isCancelledIn(fr, WITHDRAWAL)],
  ])("and has its twelve hours from when %s takes that", async (_, take) => {
    const story = await silentIn(fr);
    await story.passes(air({ at: au }));
    await story.passes(ulr({ at: au, sgsn: true }));
    story.wait(10 * DAY);
    await story.passes(nor({ at: au }));
    story.wait(2 * HOUR);
    await take(story);
    story.wait(HOUR);
    await story.isDetected(air());
  });

  test("but one whose node our HSS has told of the move is", async () => {
    const story = new Story();
    await story.passes(air());
    await story.passes(ulr({ sgsn: true }));
    story.wait(2 * DAY);
    await story.attaches(au);
    await story.isCancelledIn(fr, 4);
    story.wait(DAY);
    await story.passes(air({ at: au }));
    await story.cannotAttach(fr);
  });

  test("keeps its place when a network of the whole country comes between", async () => {
    const story = new Story();
    for (const at of ["310140", "310999"]) await story.attaches(at);
    story.wait(11 * HOUR);
    await story.attaches("311480");
    await story.contests("310140");
  });

  test("cannot take the subscriber back by a NOR", async () => {
    const story = new Story();
    await story.passes(air());
    await story.passes(ulr({ sgsn: true }));
    story.wait(2 * DAY);
    await story.attaches(au);
    story.wait(6 * DAY);
    await story.passes(air({ at: au }));
    await story.passes(nor());
    await story.cannotAttach(es);
  });

  test("does not take a contest past the later checks", async () => {
    const story = await silentIn(
      fr,
      policy({ TimeDistance: { continueIfVulnerable: false }, SourceHostMme: { sourceHostMme: {} } }),
    );
    await story.attaches(au);
    story.wait(7 * HOUR);
    await story.isRejected(attachUlr(), /not authenticated/);
  });
});

describe("a doubted position", () => {
  test.each([
    ["was only detected", policy({ TimeDistance: { mode: "Detect" } })],
    ["was exempt", [...policy(), exception("vip", ["TimeDistance"], { imsis: [{ from: OURS }] })]],
    ["was not judged", policy({ TimeDistance: { enabled: false } })],
  ])("refuses nobody where they were, if it %s", async (_, lenient) => {
    const story = new Story();
    await story.attaches(fr);
    story.apply(lenient);
    for (let hour = 0; hour < 9; hour++, story.wait(HOUR))
      for (const request of [air, attachUlr, nor]) await story.exchange(request({ at: au }));
    story.apply(policy());
    await story.cannotAttach(NZ);
    await story.attaches(fr);
    await story.cannotAttach(au);
  });

  test("by itself refuses what is near neither it nor home", async () => {
    const story = new Story(policy({ TimeDistance: { enabled: false } }));
    await story.attaches(au);
    story.apply(policy());
    await story.cannotAttach("72405");
    await story.attaches(fr);
  });

  const habit = countermeasure("OriginHostInRealm", undefined, { mode: "Detect" });
  async function attachesOutOfHabit(story, at) {
    for (const request of [air, attachUlr]) await story.isDetected(request({ at, host: "mme.example" }));
  }

  test("still protects the roamers of a partner whose every request has a finding", async () => {
    const story = await silentIn(fr, [...policy(), habit]);
    await attachesOutOfHabit(story, jp);
    await story.cannotAttach("72405");
    await story.attaches(es);
  });

  test("may come back each time that it is displaced, since it may be true", async () => {
    const story = new Story([...policy(), habit]);
    await attachesOutOfHabit(story, jp);
    story.wait(2 * DAY);
    for (let round = 0; round < 6; round++) {
      for (const request of [air, attachUlr]) await story.exchange(request({ at: "72405" }));
      story.wait(HOUR);
      await attachesOutOfHabit(story, jp);
      story.wait(4 * HOUR);
    }
  });
});

test("the probe settles a contest that a cancellation left open", async () => {
  let isHome = false;
  const locate = ({ time }, done) => done(isHome ? { position: { plmn: home, time } } : {});
  const prober = { apply() {}, isNeeded: (_, { leftAt }) => leftAt > 0, locate };
  const story = new Story(policy(), {}, { prober });
  await story.attaches(au);
  await story.isCancelledIn(au);
  isHome = true;
  await story.cannotAttach(au);
  await story.attaches(fr);
});
