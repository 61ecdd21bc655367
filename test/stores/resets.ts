import { describe, expect, test } from "vitest";
import { MAX_RESETS_OF_RSR } from "../../engine/learning/learner.ts";
import { inStages } from "../../engine/stages.ts";
import { MAX_RESETS } from "../../engine/state/resets.ts";
import { countermeasure, partner } from "../support/site.ts";
import { PLMN, TGPP, air, avp, hssOf, idr, mmeOf, nor, realmOf, rsr, towardsMme, ulr } from "../support/wire.ts";
import { visitorHere } from "../support/wire.ts";

const userIds = (...prefixes) => prefixes.map((prefix) => avp(1444, prefix, TGPP));
const ourReset = (options = {}) => rsr({ ...towardsMme(PLMN.fr), imsi: null, ...options });
const heeding = countermeasure("SourceHostHss", { processReset: true });
const both = [heeding, countermeasure("PreviousLocation")];

/** More resets than the log holds, in the name of one network and from ever new hosts. */
export async function floodWithResets(lab, of, times = 1.1) {
  const extra = userIds(...Array.from({ length: MAX_RESETS_OF_RSR }, (_, index) => `${of}9${index}`));
  for (let n = 0; n < (times * MAX_RESETS) / MAX_RESETS_OF_RSR; n++)
    await lab.passes(rsr({ of, host: hssOf(of, 100 + n), extra }));
}

export const resets = (open) =>
  describe("resets", () => {
    test("one that comes in the same read as a ULA, and before it, leaves that registration", async () => {
      const lab = await open(both);
      const update = await lab.request(ulr());
      let screened;
      inStages(() => (screened = [lab.request(ourReset(), "egress"), lab.answer(update)]));
      await Promise.all(screened);
      await lab.passes(nor());
    });

    test.each([
      ["to the MME", {}, true],
      ["to no host", { toHost: null }, true],
      ["with one User-Id that fits", { extra: userIds("262019", "2620100") }, true],
      ["with User-Ids that do not", { extra: userIds("262019", "x") }, false],
      ["that changes shared data", { extra: [avp(1400, [], TGPP)] }, false],
      ["that deletes shared data", { extra: [avp(1685, [], TGPP)] }, false],
      ["to another MME", { toHost: mmeOf(PLMN.fr, 2) }, false],
      ["from another HSS", { host: hssOf(PLMN.home, 2) }, false],
    ])("our RSR %s", async (_title, options, ends) => {
      const lab = await open(both);
      await lab.passes(ulr());
      await lab.sends(ourReset(options));
      await (ends ? lab.isRejected(nor(), /no registration is left/) : lab.passes(nor()));
      expect((await lab.recordOf()).positions).toHaveLength(1);
    });

    test("both kinds can be ignored", async () => {
      const ignoring = [countermeasure("SourceHostHss"), countermeasure("PreviousLocation")];
      const lab = await open(ignoring, { resetEndsRegistrations: false });
      await lab.passes(ulr());
      await lab.sends(ulr(visitorHere));
      await lab.sends(ourReset());
      await lab.passes(rsr());
      await lab.passes(nor());
      await lab.passes(idr());
    });

    test("a partner's RSR ends nothing when flagged, and never our subscribers' registrations", async () => {
      const lab = await open([...both, countermeasure("OriginHostInRealm", undefined, { mode: "Detect" })]);
      await lab.passes(ulr());
      await lab.sends(ulr(visitorHere));
      await lab.isDetected(rsr({ realm: realmOf(PLMN.es) }));
      await lab.passes(rsr({ of: PLMN.home, toHost: null }));
      await lab.passes(nor());
      await lab.passes(idr());
      await lab.passes(rsr());
      await lab.isRejected(idr());
    });

    test("order holds within one millisecond, and within one tick", async () => {
      const lab = await open(both);
      for (let round = 0; round < 3; round++) {
        const [early, late] = [await lab.request(ulr(visitorHere), "egress"), await lab.request(ulr())];
        await lab.answer(early);
        const [before, , after] = await Promise.all([lab.request(idr()), lab.request(rsr()), lab.request(idr())]);
        expect([before.action, after.action]).toEqual(["pass", "reject"]);
        await Promise.all([lab.request(ourReset(), "egress"), lab.answer(late)]);
        await lab.passes(nor());
      }
    });

    test("a message that follows a reset in the same tick sees it", async () => {
      const lab = await open(both);
      await lab.sends(ulr(visitorHere));
      const [, after] = await Promise.all([lab.request(rsr()), lab.request(idr())]);
      expect(after.action).toBe("reject");
    });

    test("an RSR reads and writes no record", async () => {
      const lab = await open(both);
      await lab.passes(ulr());
      const [bytes, reads] = [await lab.bytesOf(), lab.tally.reads.ok];
      await lab.sends(ourReset());
      expect([await lab.bytesOf(), lab.tally.reads.ok, lab.tally.resets]).toEqual([bytes, reads, 1]);
    });

    test("a flood of partners' resets pushes out the oldest of theirs, and none of ours", async () => {
      const lab = await open(both);
      await lab.passes(ulr());
      await lab.sends(ulr(visitorHere));
      await lab.sends(ourReset());
      await lab.passes(rsr());
      await floodWithResets(lab, PLMN.fr);
      await lab.passes(idr());
      await lab.passes(air());
      await lab.isRejected(nor());
    });

    test("one partner's flood pushes out no reset of another's, not even one that it has repeated", async () => {
      const lab = await open([...both, partner("japan", PLMN.jp)]);
      await lab.sends(ulr(visitorHere));
      await lab.passes(rsr());
      await lab.passes(rsr({ realm: realmOf(PLMN.jp) }));
      await floodWithResets(lab, PLMN.jp);
      await lab.isRejected(idr());
    });

    test("a partner's resets still count after a flood in its name", async () => {
      const lab = await open(both);
      await lab.sends(ulr(visitorHere));
      await floodWithResets(lab, PLMN.fr);
      await lab.passes(rsr());
      await lab.isRejected(idr());
    });

    test("an RSR with too many User-Ids ends what the first ones name, and no more", async () => {
      const lab = await open(both);
      const others = Array.from({ length: MAX_RESETS_OF_RSR }, (_, index) => `208019${index}`);
      await lab.sends(ulr(visitorHere));
      await lab.passes(rsr({ extra: userIds(...others, "208010") }));
      await lab.passes(idr());
      await lab.passes(rsr({ extra: userIds("208010", ...others) }));
      await lab.isRejected(idr());
    });
  });
