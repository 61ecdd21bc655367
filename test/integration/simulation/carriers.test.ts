// One script, three carriers: they must agree.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { pcapOf } from "../../../cli/capture/writer.ts";
import { loadSnapshot } from "../../../cli/manifests/load.ts";
import { InProcess } from "../../../cli/simulation/carriers/in-process.ts";
import { Loopback } from "../../../cli/simulation/carriers/loopback.ts";
import { ATTACKS } from "../../../cli/simulation/catalogue/attacks.ts";
import { JOURNEYS } from "../../../cli/simulation/catalogue/journeys.ts";
import { stage } from "../../../cli/simulation/catalogue/stage.ts";
import { AVP } from "../../../cli/simulation/messages/avps.ts";
import { isStopped, play } from "../../../cli/simulation/play.ts";
import { MINUTE, Script } from "../../../cli/simulation/script.ts";
import { worldOf } from "../../../cli/simulation/selftest/world.ts";
import { Message } from "../../../engine/wire/message.ts";
import { AVP as ENGINE_AVP } from "../../../engine/wire/protocol.ts";
import { describeWith } from "../../support/needs.ts";
import { ROOT, scratchFolder } from "../../support/process.ts";

const example = await loadSnapshot([`${ROOT}/examples/site`]);
const world = worldOf(example);
const script = new Script();
const stories = [...JOURNEYS, ...ATTACKS].filter(({ name }) => name !== "flood");
for (const story of stories) {
  const start = (script.scenes.at(-1)?.time ?? Date.now()) + MINUTE;
  world.partners.some((partner) => !(stage(script, story, world, partner, start) instanceof Error));
}

const told = (verdicts) => [...verdicts].map(([{ scene }, verdict]) => ({ story: scene.name, ...verdict }));

test.for(["Reject", "Drop", "Detect"])("a real engine in %s decides as the self-test says it will", async (mode) => {
  const snapshot = { ...example, countermeasures: example.countermeasures.map((each) => ({ ...each, mode })) };
  const loopback = new Loopback(snapshot);
  onTestFinished(() => loopback.close());
  await loopback.open();
  const verdicts = await play(script, loopback);

  expect(script.scenes).toHaveLength(stories.length);
  expect(told(verdicts)).toEqual(told(await play(script, new InProcess(snapshot))));
  for (const [exchange, verdict] of verdicts) {
    const { resultCode } = new Message(loopback.nodes.answer(exchange));
    const expected = !isStopped(verdict) ? resultCode : mode === "Reject" ? 5003 : undefined;
    expect(loopback.results.get(exchange), exchange.scene.name).toBe(expected);
  }
});

describeWith(["tshark"], "an independent decoder", () => {
  test("knows every AVP of every simulated message, and finds none malformed", async () => {
    const carrier = new InProcess({
      ...example,
      countermeasures: example.countermeasures.map((each) => ({ ...each, mode: "Detect" })),
    });
    const answers = [];
    for (const method of ["answer", "answerProbe"]) {
      const real = carrier.nodes[method].bind(carrier.nodes);
      carrier.nodes[method] = (...args) => answers[answers.push(real(...args)) - 1];
    }
    await play(script, carrier);
    const WRONG_ON_PURPOSE = ["overlong-flags", "vendorless-flags", "split-imsi", "overlong-imei", "newer-release"];
    const requests = script.scenes
      .filter(({ name }) => !WRONG_ON_PURPOSE.includes(name))
      .flatMap(({ exchanges }) => exchanges.map(({ request }) => request.bytes));
    const [from, to] = [40_000, 3868].map((port) => ({ address: "192.0.2.1", port }));
    const file = path.join(scratchFolder(), "all.pcap");
    fs.writeFileSync(
      file,
      Buffer.concat([...pcapOf([...requests, ...answers].map((bytes) => ({ time: 0, from, to, bytes })))]),
    );

    const decoded = execFileSync("tshark", ["-r", file, "-O", "diameter"], {
      encoding: "utf8",
      maxBuffer: 1 << 28,
      stdio: "pipe",
    });
    expect(decoded.match(/^Diameter Protocol/gm)).toHaveLength(requests.length + answers.length);
    expect(decoded.match(/.*Malformed.*/g)).toBeNull();
    // But for the vendor's own AVP of one journey.
    expect(new Set(decoded.match(/AVP: Unknown.*/g).map((line) => line.includes("vnd=32473")))).toEqual(
      new Set([true]),
    );
    const codes = new Set(decoded.match(/(?<=AVP: [\w-]+\()\d+/g).map(Number));
    const ownKeys = Object.entries(AVP).filter(([name]) => !(name in ENGINE_AVP));
    expect(ownKeys.filter(([, { code }]) => !codes.has(code))).toEqual([]);
    expect(codes).toContain(AVP.AgeOfLocationInformation.code);
  });
});
