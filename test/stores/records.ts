import { describe, expect, test } from "vitest";
import { Imsi } from "../../engine/wire/imsi.ts";
import { countermeasure } from "../support/site.ts";
import { OURS, PLMN, air, avp, idr, nor, towardsMme, ulr } from "../support/wire.ts";

const NEWER = "\xa7\x02from a later release";

export const records = (open) =>
  describe("a record", () => {
    test.each([
      ["corrupt", "garbage"],
      ["corrupt", "\xa7\x01\x00\x01\x00\x00\x00cut"],
      ["newer", NEWER],
    ])("that is %s is a counted failure, which onFailure.state decides", async (kind, bytes) => {
      const checks = [countermeasure("PreviousLocation")];
      const lab = await open(checks);
      await lab.plant(bytes);
      expect(await lab.exchange(nor())).toMatchObject({ action: "pass", failure: { reason: RegExp(kind) } });
      lab.apply(checks, { onFailure: { state: "Drop" } });
      expect((await lab.exchange(nor())).action).toBe("drop");
      expect([lab.tally.unreadable[kind], lab.screener.tally.countermeasures.PreviousLocation.failed]).toEqual([2, 2]);
      await expect(lab.recordOf()).rejects.toThrow(kind);
    });

    test("that cannot be read is nothing to a check that does not need it, nor to a doubled AVP", async () => {
      const lab = await open([countermeasure("PreviousLocation")], { onFailure: { state: "Drop" } });
      await lab.plant(NEWER);
      await lab.passes(air());
      await lab.isRejected(nor({ extra: [avp(264, "other.example")] }), /more than once/);
    });

    test("that is corrupt is replaced at the next registration", async () => {
      const lab = await open([countermeasure("PreviousLocation")]);
      await lab.plant("x".repeat(70_000));
      await lab.passes(ulr());
      await lab.passes(nor());
    });

    test("of a newer format is never written over, even when it appears between request and answer", async () => {
      const lab = await open([countermeasure("PreviousLocation")]);
      const update = await lab.request(ulr());
      await lab.plant(NEWER);
      expect((await lab.answer(update)).isRelayed).toBe(true);
      await lab.passes(ulr());
      expect(await lab.bytesOf()).toBe(NEWER);
      expect(lab.tally).toMatchObject({ writes: { ok: 0, failed: 3 }, lateChanges: 0 });
    });

    test.each([
      ["a NOR", (lab) => lab.passes(nor()), 5000],
      ["our IDR", (lab) => lab.sends(idr(towardsMme(PLMN.fr))), 5000],
      ["an AIR that the HSS refuses", (lab) => lab.passes(air(), "ingress", { avps: [avp(268, 5012)] }), 5000],
      ["a rejected NOR", (lab) => lab.isRejected(nor({ at: PLMN.es })), 1000],
    ])("lives on from the last accepted message: %s", async (_title, send, seconds) => {
      const checks = [countermeasure("PreviousLocation")];
      const lab = await open(checks, { stateTtlSeconds: 1000 });
      await lab.passes(ulr());
      lab.apply(checks, { stateTtlSeconds: 5000 });
      await send(lab);
      await lab.recordOf();
      expect(await lab.store.secondsLeft(Imsi.of(OURS), lab.time)).toBeCloseTo(seconds, -3);
    });

    test("has a lifetime of its own, which a message that changes nothing never shortens", async () => {
      const lab = await open([countermeasure("PreviousLocation")], { stateTtlSeconds: 1000 });
      await lab.passes(ulr());
      await lab.plant(await lab.bytesOf(), OURS, 90_000);
      lab.store.touch(Imsi.of(OURS), lab.time);
      await lab.recordOf();
      expect(await lab.store.secondsLeft(Imsi.of(OURS), lab.time)).toBeCloseTo(90_000, -3);
    });

    test("is listed among its site's, whatever the prefix", async () => {
      const lab = await open([countermeasure("PreviousLocation")], { statePrefix: `[*]\\${Math.random()}` });
      const imsis = Array.from({ length: 2500 }, (_, index) => `00101${index}0`.padEnd(6 + (index % 10), "0"));
      await Promise.all([...new Set(imsis)].map((imsi) => lab.plant("x".repeat(200), imsi)));
      const listed = new Set();
      for await (const imsi of lab.store.subscribers()) listed.add(imsi);
      expect(listed).toEqual(new Set(imsis));
    });

    test("can be removed", async () => {
      const lab = await open([countermeasure("PreviousLocation")]);
      await lab.passes(ulr());
      expect([await lab.store.remove(Imsi.of(OURS)), await lab.store.remove(Imsi.of(OURS))]).toEqual([true, false]);
      expect(await lab.store.secondsLeft(Imsi.of(OURS), lab.time)).toBeUndefined();
      await lab.isRejected(nor());
    });
  });
