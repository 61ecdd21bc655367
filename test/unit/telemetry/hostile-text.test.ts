import fc from "fast-check";
import { expect, test } from "vitest";
import { entryOf } from "../../../engine/telemetry/entry.ts";
import { JsonLog } from "../../../engine/telemetry/json-log.ts";
import { scratchFolder } from "../../support/process.ts";
import { HOSTILE, expectHarmless } from "../../support/hostile.ts";
import { avp, message } from "../../support/wire.ts";
import { csvFiles, logsOf, reporting } from "./reporting.ts";

const withText = (text) =>
  message({ command: 318 }, [
    avp(263, text),
    avp(264, text),
    avp(296, Buffer.concat([Buffer.from(text), Buffer.from("x")])),
    avp(293, text),
    avp(283, text),
  ]);

test.each(HOSTILE)("%j stays one harmless field", async (text) => {
  const { text: json, csv } = await logsOf(withText(text));
  expectHarmless({ json, csv }, 1);
});

test("so do any bytes", async () => {
  const csvDir = scratchFolder();
  const { send, close } = await reporting({ csvDir });
  const piece = fc.oneof(
    fc.constantFrom(...HOSTILE, ";", " ", "=").map((text) => Buffer.from(text)),
    fc.uint8Array(),
  );
  for (const pieces of fc.sample(fc.array(piece), { numRuns: 500, seed: 1 })) send(withText(Buffer.concat(pieces)));
  expectHarmless({ json: (await close()).text, csv: Object.values(csvFiles(csvDir)).join("") }, 500);
});

test("a finding's line is the very one that pino makes of its entry", async () => {
  const text = fc.oneof(fc.constantFrom(...HOSTILE), fc.string(), fc.string({ unit: "binary" }));
  const field = fc.option(text, { nil: undefined });
  const inspection = (await reporting()).send();
  const entry = entryOf(inspection, inspection.findings[0], true);
  const texts = "peer imsi visitedPlmn originHost originRealm destinationHost destinationRealm sessionId".split(" ");
  const changes = fc.record({ reason: text, ...Object.fromEntries(texts.map((name) => [name, field])) });
  await fc.assert(
    fc.asyncProperty(text, changes, async (engine, changed) => {
      let written = "";
      const log = new JsonLog(engine, async (lines) => void (written += lines));
      log.finding({ ...entry, ...changed });
      log.warn({ ...entry, ...changed }, "finding");
      await log.close();
      const [own, pinos] = written.split("\n");
      expect(own).toBe(pinos);
    }),
  );
});

test("the text can still be read", async () => {
  const { findings, csv } = await logsOf(withText('=cmd|"a",<b>\n'));
  expect(findings[0].sessionId).toBe('=cmd|"a",<b>\\u{a}');
  expect(csv.split(",")[10]).toBe(String.raw`'=cmd|\u{22}a\u{22}\u{2c}\u{3c}b\u{3e}\u{a}`);
});

test("the engine's own events are as harmless, and lose nothing", async () => {
  const { telemetry, close } = await reporting();
  telemetry.log.warn({ host: HOSTILE.join("") }, "connection refused");
  const { text, entries } = await close();
  expect(text).toMatch(/^[ -%'-;=?-~]+\n$/);
  expect(entries[0].host).toBe(HOSTILE.join(""));
});
