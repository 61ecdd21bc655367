import fc from "fast-check";
import { expect, test } from "vitest";
import { BLOCK_BYTES } from "../../../engine/state/memory/blocks.ts";
import { MemoryStore } from "../../../engine/state/memory/memory-store.ts";
import { RecordTable } from "../../../engine/state/memory/record-table.ts";
import { Screener } from "../../../engine/pipeline/screener.ts";
import { Imsi } from "../../../engine/wire/imsi.ts";
import { Message } from "../../../engine/wire/message.ts";
import { countermeasure, snapshotOf } from "../../support/site.ts";
import { StateLab, bytesFrom, textFrom } from "../../support/state.ts";
import { nor, ulr } from "../../support/wire.ts";

const imsiOf = (n) => `26201${String(n).padStart(10, "0")}`;
const get = (table, imsi, now) => textFrom(table.get(Imsi.of(imsi), now).bytes);
const set = (table, imsi, text, now, expires) =>
  table.replace(Imsi.of(imsi), table.get(Imsi.of(imsi), now).version, bytesFrom(text), now, expires);

test("the table behaves as a Map, for records of one block or many", () => {
  const imsi = fc.constantFrom("001010", "0001010", "01010000", ...Array.from({ length: 40 }, (_, n) => imsiOf(n)));
  const length = fc.oneof(fc.constantFrom(0, 159, 160, 161, 320, 321), fc.nat(500));
  fc.assert(
    fc.property(fc.array(fc.tuple(imsi, length), { maxLength: 300, size: "max" }), (steps) => {
      const [table, model] = [new RecordTable(180 * BLOCK_BYTES, () => expect.unreachable()), new Map()];
      steps.forEach(([key, size], step) => {
        const bytes = `${step}\xff\x00`.repeat(200).slice(0, size);
        if (size === 0) table.delete(Imsi.of(key));
        else set(table, key, bytes, 0, 1);
        model.set(key, bytes);
      });
      expect([...model.keys()].map((key) => get(table, key, 0))).toEqual([...model.values()]);
    }),
  );
});

test("a write that names an older version is refused, even if the record has come back to the same bytes", () => {
  const table = new RecordTable(10 * BLOCK_BYTES, () => {});
  const imsi = Imsi.of(imsiOf(1));
  const first = set(table, imsi.digits, "a", 0, 1);
  table.delete(imsi);
  set(table, imsi.digits, "a", 0, 1);
  expect([first, undefined].map((version) => table.replace(imsi, version, bytesFrom("b"), 0, 1))).toEqual([
    undefined,
    undefined,
  ]);
  expect(get(table, imsi.digits, 0)).toBe("a");
});

test("a full table gives up old records, counts the live ones, and keeps those in use", () => {
  let evictions = 0;
  const table = new RecordTable(1000 * BLOCK_BYTES, () => evictions++);
  set(table, imsiOf(0), "expired", 0, 1);
  set(table, imsiOf(1), "in use", 1, 1e6);
  for (let n = 2; n < 5000; n++) {
    set(table, imsiOf(n), "passing through", n, 1e6 + n);
    table.extend(Imsi.of(imsiOf(1)), n, 1e6 + n);
  }
  expect(evictions).toBe(3999);
  expect([1, 2, 4999].map((n) => get(table, imsiOf(n), 5000))).toEqual(["in use", "", "passing through"]);
});

test("a record expires by the messages' clock", async () => {
  const lab = new StateLab(new MemoryStore(), [countermeasure("PreviousLocation")], { stateTtlSeconds: 100 });
  lab.time = 1_000_000.25;
  await lab.passes(ulr());
  for (let times = 0; times < 2; times++) {
    lab.time += 99_000;
    await lab.passes(nor());
  }
  lab.time += 100_000;
  await lab.isRejected(nor(), /no registration is on record/);
});

test("a screener with no options calls back before it returns", () => {
  const screener = new Screener();
  screener.apply(snapshotOf([countermeasure("PreviousLocation")]));
  let action;
  const inspection = screener.inspect(new Message(nor()), { direction: "ingress", peer: undefined, time: 0 });
  screener.screen(inspection, (screened) => (action = screened.action));
  expect(action).toBe("reject");
});
