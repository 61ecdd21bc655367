import { expect, test, vi } from "vitest";
import { MAX_LATE_CHANGES, MAX_LATE_CHANGES_FOR_SUBSCRIBER } from "../../../engine/state/late-changes.ts";
import { MemoryStore } from "../../../engine/state/memory/memory-store.ts";
import { countermeasure, partner } from "../../support/site.ts";
import { StateLab } from "../../support/state.ts";
import { OURS, PLMN, air, clr, mmeOf, nor, pur, towardsMme, ulr } from "../../support/wire.ts";

const CHECKS = [countermeasure("PreviousLocation"), countermeasure("SourceHostMme")];

/** Two engines on one store, of which the first can be cut off from it. */
function twoEngines(resources = CHECKS) {
  const store = new MemoryStore();
  const link = {
    isCut: true,
    ttlSeconds: 1000,
    configure() {},
    touch() {},
    read: (imsi, now, reader) => (link.isCut ? reader.readFailed("cut") : store.read(imsi, now, reader)),
    write: (...args) => (link.isCut ? args.at(-1).writeFailed() : store.write(...args)),
  };
  return { link, cut: new StateLab(link, resources), other: new StateLab(store, resources) };
}

async function storeAll(link, { tally }) {
  link.isCut = false;
  link.onAnswering();
  await vi.waitUntil(() => tally.lateChanges === 0, 30_000);
}

test("what could not be stored is stored before the subscriber's next message is judged", async () => {
  const { link, cut, other } = twoEngines();
  await cut.exchange(air());
  link.isCut = false;
  await cut.passes(ulr());
  await other.passes(nor());
  expect(cut.tally).toMatchObject({ writes: { ok: 2, failed: 1 }, lateChanges: 0 });
});

test("a late change gives way to what another engine has learned since", async () => {
  const { link, cut, other } = twoEngines();
  for (const bytes of [air(), ulr(), pur({ at: PLMN.es })]) await cut.exchange(bytes);
  other.time = cut.time + 1000;
  for (const bytes of [air({ at: PLMN.es }), ulr({ at: PLMN.es })]) await other.passes(bytes);
  await storeAll(link, cut);
  expect(await other.recordOf()).toMatchObject({
    authentications: [{ plmn: PLMN.es }, { plmn: PLMN.fr }],
    registrations: [{ host: mmeOf(PLMN.es) }],
  });
});

test("two ULRs that overlap in an outage both stand, until the next", async () => {
  const { link, cut, other } = twoEngines();
  const [first, second, third] = [1, 2, 3].map((n) => ({ host: mmeOf(PLMN.fr, n) }));
  const overtaken = await cut.request(ulr(first));
  await cut.exchange(ulr(second));
  cut.time += 100;
  await cut.answer(overtaken);
  await storeAll(link, cut);
  for (const node of [first, second]) await other.passes(nor(node));
  await other.passes(ulr(third));
  expect((await other.recordOf()).registrations).toMatchObject([third]);
});

test("a CLR is no journey home once the ULR that caused it is stored", async () => {
  const { link, cut, other } = twoEngines([countermeasure("TimeDistance")]);
  for (const request of [air, ulr]) await other.passes(request());
  cut.time = other.time += 2 * 86_400_000;
  for (const request of [air, ulr]) await cut.exchange(request({ at: PLMN.au }));
  other.time += 100;
  await other.sends(clr({ ...towardsMme(PLMN.fr), imsi: OURS }));
  await storeAll(link, cut);
  await other.passes(air({ at: PLMN.au }));
});

test("one partner's flood about a subscriber pushes out no change of another's", async () => {
  const { link, cut, other } = twoEngines([...CHECKS, partner("partners", PLMN.fr), partner("es", PLMN.es)]);
  for (const request of [air, ulr]) await cut.exchange(request());
  for (let n = 0; n < 100; n++) await cut.exchange(air({ at: PLMN.es }));
  await storeAll(link, cut);
  await other.passes(nor());
});

test("late changes are bounded, for one subscriber and in all, and all that were kept are stored", async () => {
  const { link, cut } = twoEngines();
  const bytes = air();
  for (let n = 0; n < 100; n++) await cut.exchange(bytes);
  expect(cut.tally.lateChanges).toBe(MAX_LATE_CHANGES_FOR_SUBSCRIBER);
  const imsiAt = bytes.indexOf("262010000000001");
  for (let n = 0; n < MAX_LATE_CHANGES; n++) {
    bytes.write(`262011${String(n).padStart(9, "0")}`, imsiAt);
    await cut.exchange(bytes);
  }
  expect(cut.tally).toMatchObject({ lateChanges: MAX_LATE_CHANGES, lostChanges: 100 });
  await storeAll(link, cut);
  expect(cut.tally.writes.ok).toBeGreaterThan(MAX_LATE_CHANGES - MAX_LATE_CHANGES_FOR_SUBSCRIBER);
});
