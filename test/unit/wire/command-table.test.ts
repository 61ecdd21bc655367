import { expect, test } from "vitest";
import { CommandTable } from "../../../engine/wire/command-table.ts";
import { S6A } from "../../support/wire.ts";

test("a full table makes room for a new command, and never forgets S6a's own", () => {
  const table = new CommandTable(10);
  table.set({ applicationId: S6A, commandCode: 316 }, "ULR");
  const codes = Array.from({ length: 1005 }, (_, index) => index);
  for (const commandCode of codes) table.set({ applicationId: 4, commandCode }, commandCode);
  expect(codes.filter((code) => table.get(4, code) === code)).toEqual([1000, 1001, 1002, 1003, 1004]);
  expect(table.get(S6A, 316)).toBe("ULR");
});
