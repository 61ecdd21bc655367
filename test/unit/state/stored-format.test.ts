// These bytes are in operators' Redis servers. Every later release must go on reading them: add cases, change none.
import fc from "fast-check";
import { expect, test } from "vitest";
import * as codec from "../../../engine/state/codec.ts";
import { digestOf } from "../../../engine/learning/endings.ts";
import { NO_RECORD } from "../../../engine/state/record.ts";
import { Keys } from "../../../engine/state/redis/keys.ts";
import { MemoryStore } from "../../../engine/state/memory/memory-store.ts";
import { Imsi } from "../../../engine/wire/imsi.ts";
import { StateLab, bytesFrom, textFrom } from "../../support/state.ts";
import { pur } from "../../support/wire.ts";

const decodeRecord = (text) => codec.decodeRecord(bytesFrom(text));
const encodeRecord = (record) => textFrom(codec.encodeRecord(record));
const fromHex = (hex) => Buffer.from(hex.replaceAll(/\s/g, ""), "hex").toString("latin1");
const TIME = 0x01_9b_8d_99_35_00;

const FORMAT_1 = fromHex(`
  a7 01 01 01 01 02 01
  019b8d993500 05 3230383031
  019b8d993501 06 333131323830
  07 019b8d993502 05 3230383031 03 6d2e66 03 682e64 00
  00 019b8d993503 00 03 732e66 03 682e64 01 64
  08 00112233445566ff`);

const RECORD = {
  ...NO_RECORD,
  hasRegistered: true,
  authentications: [{ time: TIME, plmn: "20801" }],
  positions: [{ time: TIME + 1, plmn: "311280", doubted: false, displacedAt: 0 }],
  registrations: [
    {
      node: "MME",
      verified: true,
      combined: true,
      time: TIME + 2,
      plmn: "20801",
      host: "m.f",
      hss: "h.d",
      hssRealm: "",
      cancelledAt: 0,
      resetIds: [],
    },
    {
      node: "SGSN",
      verified: false,
      combined: false,
      time: TIME + 3,
      plmn: "",
      host: "s.f",
      hss: "h.d",
      hssRealm: "d",
      cancelledAt: 0,
      resetIds: [],
    },
  ],
  endings: [fromHex("00112233445566ff")],
};

test("a record of format 1 is read and written as it was released", () => {
  expect(decodeRecord(FORMAT_1)).toEqual(RECORD);
  expect(encodeRecord(RECORD)).toBe(FORMAT_1);
});

const WITH_NOTES = fromHex(`
  a7 01 01 00 02 01 07
  019b8d993501 05 3530353031  019b8d993500 05 3230383031
  0b 019b8d993502 05 3230383031 03 6d2e66 03 682e64 00
  07 02 019b8d993503
  14 01 01 000000000000 019b8d993501 05 3530353031
  14 01 00 019b8d993504 019b8d993500 05 3230383031
  15 03 02 01 019b8d993505 05 3230383031 03 732e66 01 64
  09 04 019b8d993506 01 64
  0c 05 01 01 019b8d993502 02 3766
  08 00112233445566ff`);

test("notes are read and written as they were released", () => {
  const record = {
    ...RECORD,
    authentications: [],
    positions: [
      { time: TIME + 1, plmn: "50501", doubted: true, displacedAt: 0 },
      { time: TIME, plmn: "20801", doubted: false, displacedAt: TIME + 4 },
    ],
    registrations: [],
    superseded: [{ ...RECORD.registrations[0], combined: false, cancelledAt: TIME + 5, resetIds: ["7f"] }],
    leftAt: TIME + 3,
    former: [{ cause: "purged", verified: true, time: TIME + 5, plmn: "20801", host: "s.f", realm: "d" }],
    pending: { time: TIME + 6, realm: "d" },
  };
  expect(decodeRecord(WITH_NOTES)).toEqual(record);
  expect(encodeRecord(record)).toBe(WITH_NOTES);
});

test("the note of a re-registration is read and written as it was released", () => {
  const bytes = fromHex("a7 01 01 00 00 00 01  0e 06 019b8d993501 03 6d2e68 02 3766");
  expect(decodeRecord(bytes).reregistration).toEqual({ time: TIME + 1, host: "m.h", naming: "7f" });
  expect(encodeRecord(decodeRecord(bytes))).toBe(bytes);
});

test("the time of a CLR and the origin of a journey are notes", () => {
  const bytes = fromHex(`
    a7 01 01 00 01 01 02
    019b8d993501 05 3530353031
    0b 019b8d993502 05 3230383031 03 6d2e66 03 682e64 00
    20 01 00 000000000000 019b8d993501 05 3530353031 019b8d993500 05 3230383031
    0e 07 01 019b8d993502 019b8d993509`);
  expect(decodeRecord(bytes)).toMatchObject({
    positions: [{ plmn: "50501", origin: { plmn: "20801", time: TIME } }],
    registrations: [],
    superseded: [{ host: "m.f", cancelledAt: TIME + 9 }],
  });
  expect(encodeRecord(decodeRecord(bytes))).toBe(bytes);
});

test("a position with no note was displaced by the next, and a note of a later release is passed over", () => {
  const bytes = fromHex("a7 01 01 00 02 00 01  019b8d993509 05 3530353031  019b8d993500 05 3230383031  03 7f0102");
  expect(decodeRecord(bytes)).toMatchObject({
    positions: [{ displacedAt: 0 }, { displacedAt: TIME + 9 }],
    endings: [],
  });
});

test("a note may be longer than this release knows it to be, and not shorter", () => {
  const noted = (note) => decodeRecord(fromHex(`a7 01 01 00 00 00 02  ${note}  08 00112233445566ff`));
  expect(noted("09 02 019b8d993503 aabb")).toMatchObject({ leftAt: TIME + 3, endings: RECORD.endings });
  expect(noted("03 02 019b")).toBe("corrupt");
});

test("a note that is too long is left out, and the others are kept", () => {
  const former = ["x".repeat(250), "s.f"].map((host) => ({
    ...RECORD.authentications[0],
    cause: "purged",
    verified: true,
    host,
    realm: "",
  }));
  expect(decodeRecord(encodeRecord({ ...RECORD, former }))).toEqual({ ...RECORD, former: former.slice(1) });
});

test("keys are as they were released", () => {
  const keys = new Keys("site");
  expect(
    ["262010000000000", "262010000000001", "001019876543215"].map((imsi) => keys.record(Imsi.of(imsi)).toString()),
  ).toEqual(["site:{u0}:262010000000000", "site:{qp}:262010000000001", "site:{ha}:001019876543215"]);
  expect(keys.group(2, true)).toMatchObject({
    marker: "site:{dj}:marker",
    progress: "site:{dj}:progress",
    logs: ["site:{dj}:resets:outbound", "site:{dj}:resets:inbound"],
  });
});

test("the digest of an ending is as it was released", async () => {
  const request = await new StateLab(new MemoryStore(), []).request(pur({ session: "s;1", host: "m.f" }));
  expect(digestOf(request)).toBe(fromHex("2400527dd5952784"));
});

test("a record that is cut short or runs on is corrupt", () => {
  for (let length = 1; length < FORMAT_1.length; length++)
    expect(decodeRecord(FORMAT_1.slice(0, length))).toBe("corrupt");
  expect(decodeRecord(`${FORMAT_1}\0`)).toBe("corrupt");
  expect(decodeRecord("")).toBe(NO_RECORD);
});

test("any time and name survive, and no bytes make the reader throw", () => {
  const bytes = fc.uint8Array({ maxLength: 255 }).map((array) => Buffer.from(array).toString("latin1"));
  fc.assert(
    fc.property(fc.integer({ min: 0, max: 2 ** 48 - 1 }), bytes, (time, host) => {
      const record = { ...RECORD, registrations: [{ ...RECORD.registrations[0], time, host }] };
      expect(decodeRecord(encodeRecord(record))).toEqual(record);
      expect(() => decodeRecord(`\xa7\x01${host}`)).not.toThrow();
    }),
  );
});
