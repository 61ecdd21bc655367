import { describe, expect, test, vi } from "vitest";
import { MAX_QUEUED_FOR_SUBSCRIBER } from "../../engine/state/records.ts";
import { countermeasure } from "../support/site.ts";
import { PLMN, air, clr, idr, nor, pur, towardsMme, ulr } from "../support/wire.ts";

const actions = async (pending) => (await Promise.all(pending)).map(({ action }) => action);

/** Probes everyone with no position, and leaves the outcomes to the test. */
function slowProber() {
  const asked = [];
  const isNeeded = (_inspection, { positions }) => positions.length === 0;
  return { asked, apply() {}, isNeeded, locate: (_inspection, done) => asked.push(done) };
}

export const ordering = (open) =>
  describe("one subscriber's messages", () => {
    test("take effect and are relayed in the order of their arrival", async () => {
      const lab = await open([countermeasure("PreviousLocation")]);
      const update = await lab.request(ulr());
      const finished = [];
      const pending = [
        lab.request(nor()),
        lab.answer(update),
        lab.request(nor()),
        lab.request(clr(towardsMme(PLMN.fr)), "egress"),
        lab.request(idr(towardsMme(PLMN.fr)), "egress"),
        lab.request(pur({ at: PLMN.es })),
      ].map((screened, index) => screened.finally(() => finished.push(index)));
      expect(await actions(pending)).toEqual(["reject", "pass", "pass", "pass", "pass", "reject"]);
      expect(finished).toEqual([0, 1, 2, 3, 4, 5]);
    });

    test("are all judged in a flood", async () => {
      const lab = await open([countermeasure("SourceHostMme")]);
      const forged = ulr();
      const flood = await actions(Array.from({ length: 8192 }, () => lab.request(forged)));
      expect(new Set(flood)).toEqual(new Set(["reject"]));
    });

    test("lose nothing when their answers cross", async () => {
      const lab = await open([countermeasure("PreviousLocation")]);
      const requests = [await lab.request(air()), await lab.request(ulr()), await lab.request(air({ at: PLMN.es }))];
      for (const request of requests.toReversed()) await lab.answer(request);
      expect(await lab.recordOf()).toMatchObject({ authentications: { length: 2 }, registrations: { length: 1 } });
    });

    test("wait for one probe, whose position is stored though it refuses them", async () => {
      const prober = slowProber();
      const lab = await open([countermeasure("TimeDistance")], {}, { prober });
      const pending = [air({ at: PLMN.au }), ulr({ at: PLMN.au }), air()].map((bytes) => lab.request(bytes));
      await vi.waitUntil(() => prober.asked.length > 0, 30_000);
      const position = { plmn: PLMN.home, time: lab.time - 60_000 };
      prober.asked[0]({ position });
      expect(await actions(pending)).toEqual(["reject", "reject", "pass"]);
      expect([prober.asked.length, (await lab.recordOf()).positions]).toMatchObject([1, [position]]);
      expect(lab.screener.tally.countermeasures.TimeDistance.screened).toBe(3);
    });

    test("share a probe's failure, and are bounded while they wait", async () => {
      const prober = slowProber();
      const lab = await open([countermeasure("TimeDistance")], { onFailure: { probe: "Drop" } }, { prober });
      const bytes = air();
      const first = lab.request(bytes);
      await vi.waitUntil(() => prober.asked.length > 0, 30_000);
      const queued = Array.from({ length: MAX_QUEUED_FOR_SUBSCRIBER - 1 }, () => lab.request(bytes));
      expect((await lab.request(bytes)).failure.reason).toMatch(/too many messages/);
      prober.asked[0]({ failure: "no answer" });
      expect(new Set(await actions([first, ...queued]))).toEqual(new Set(["drop"]));
      expect([prober.asked.length, lab.tally.overflows]).toEqual([1, 1]);
    });

    test("do not share the refusal of a probe to one partner", async () => {
      const refusal = ({ visitedPlmn }) => (visitedPlmn === PLMN.au ? { failure: "over its share" } : undefined);
      const prober = { ...slowProber(), refusal, locate: (_inspection, done) => done({}) };
      const lab = await open([countermeasure("TimeDistance")], { onFailure: { probe: "Drop" } }, { prober });
      expect(await actions([lab.request(air({ at: PLMN.au })), lab.request(air())])).toEqual(["drop", "pass"]);
    });

    test("go on when a probe ends at once", async () => {
      const prober = { ...slowProber(), locate: (_inspection, done) => done({}) };
      const lab = await open([countermeasure("TimeDistance")], {}, { prober });
      await lab.passes(ulr());
      await lab.isRejected(air({ at: PLMN.au }));
    });
  });
