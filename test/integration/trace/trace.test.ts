import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { RESYNCHRONISATION, VECTORS, holdsKey } from "../../support/keys.ts";
import { startLab } from "../../support/lab.ts";
import { describeWith } from "../../support/needs.ts";
import { BIN, roamwall, scratchFolder, start, until } from "../../support/process.ts";
import { countermeasure, siteFile } from "../../support/site.ts";
import { OURS, TGPP, air, answerTo, avp, ulr } from "../../support/wire.ts";

const POLICY = [countermeasure("OriginHostInRealm")];
const engineIn = (folder, name = "fw-0") => startLab(POLICY, { name, flags: ["--trace-dir", folder] });

async function startTrace(folder, flags, engines = ["fw-0"]) {
  const child = start(process.execPath, [BIN, "trace", "--trace-dir", folder, ...flags]);
  let stdout = "";
  child.stdout.on("data", (data) => (stdout += data));
  await until("the trace to start", () => engines.every((name) => child.said().includes(`Tracing on ${name}`)));
  const lines = () => stdout.split("\n").slice(0, -1);
  return Object.assign(child, { lines: (count) => until(`${count} lines`, () => lines().length >= count && lines()) });
}

describeWith(["tshark"], "a roamer on two engines", () => {
  test("is shown with verdicts and answers, and the file holds no key", async () => {
    const folder = scratchFolder();
    const file = path.join(scratchFolder(), "roamer.pcapng");
    const [first, second] = await Promise.all(["fw-0", "fw-1"].map((name) => engineIn(folder, name)));
    const trace = await startTrace(folder, ["--subscriber", OURS, "-w", file], ["fw-0", "fw-1"]);

    first.core.answer = (request) => answerTo(request, { avps: [avp(268, 2001), VECTORS] });
    second.core.answer = (request) => answerTo(request, { avps: [avp(297, [avp(266, TGPP), avp(298, 5004)])] });
    await first.a.ask(air({ imsi: "262019999999999" }));
    const relayed = await first.a.ask(air({ extra: [RESYNCHRONISATION] }));
    await trace.lines(2);
    await second.a.ask(ulr());
    await second.b.ask(ulr({ host: "\u001b[2Jrogue.example" }));
    const ladder = (await trace.lines(7)).map((line) =>
      line
        .slice(15)
        .replace(/\.epc\S+/, "")
        .replace(/ +/g, " "),
    );
    trace.kill("SIGINT");

    expect(await trace.exited).toEqual([0, null]);
    expect(holdsKey(relayed.bytes)).toBe(true);
    expect(ladder).toEqual([
      `ipx-a -- AIR ---> fw-0 -- AIR ---> core ${OURS} in 20801 from mme1`,
      "ipx-a <-- AIA --- fw-0 <-- AIA --- core 2001 success from hss1",
      `ipx-a -- ULR ---> fw-1 -- ULR ---> core ${OURS} in 20801 from mme1`,
      "ipx-a <-- ULA --- fw-1 <-- ULA --- core 5004 roaming not allowed from hss1",
      `ipx-b -- ULR ---x fw-1 ${OURS} in 20801 from \\u{1b}[2jrogue.example, rejected`,
      expect.stringMatching(/^ OriginHostInRealm: .*\\u\{1b\}/),
      "ipx-b <-- ULA --- fw-1 5003 authorization rejected from the engine",
    ]);

    expect([holdsKey(fs.readFileSync(file)), fs.statSync(file).mode & 0o777]).toEqual([false, 0o600]);
    const fields = [
      "_ws.col.Source",
      "diameter.cmd.code",
      "diameter.answer_to",
      "diameter.KASME",
      "_ws.malformed",
      "frame.comment",
    ];
    const args = ["-r", file, "-N", "n", "-T", "fields", ...fields.flatMap((field) => ["-e", field])];
    const rows = execFileSync("tshark", args, { encoding: "utf8", stdio: "pipe" }).trim().split("\n");
    expect(rows.map((row) => row.split("\t").slice(0, 5).join(" ").trim())).toEqual([
      "ipx-a 318",
      `core 318 1 ${"00".repeat(16)}`,
      "ipx-a 316",
      "core 316 3",
      "ipx-b 316",
      "fw-1 316 5",
    ]);
    expect(rows[4]).toMatch(/ipx-b > fw-1: .*rejected; OriginHostInRealm/);
    expect(roamwall(["screen", file, "-f", siteFile(POLICY)]).stdout).toMatch(/6 messages[^]*1 rejected/);

    await until("both engines to log the end", () =>
      [first, second].every(({ child }) => child.said().includes("its client has gone")),
    );
    expect(first.child.said()).toMatch(/"subscriber":"26201\*{8}01".*"msg":"trace started"/);
    expect(first.child.said()).not.toContain(OURS);
  });
});

test("what the engine answers itself is shown: no route, a broken request and a timeout", async () => {
  const folder = scratchFolder();
  const lab = await startLab(POLICY, { site: { answerTimeoutMs: 200 }, flags: ["--trace-dir", folder] });
  const trace = await startTrace(folder, ["--partner", "partners", "-o", "json"]);
  lab.core.answer = () => undefined;
  await lab.a.ask(air({ toRealm: "nowhere.example" }));
  await lab.a.ask(air({ extra: [Buffer.from("0000270f400000ff", "hex")] }));
  await lab.a.ask(air());
  const shown = (await trace.lines(6)).map((line) => JSON.parse(line));
  expect(shown.map(({ from, to, action, result }) => [from, to, action ?? result])).toEqual([
    ["ipx-a", undefined, "pass"],
    [undefined, "ipx-a", 3003],
    ["ipx-a", undefined, undefined],
    [undefined, "ipx-a", 5014],
    ["ipx-a", "core", "pass"],
    [undefined, "ipx-a", 3002],
  ]);
});

test("a frozen client holds up no traffic, and a killed one ends its trace", async () => {
  const folder = scratchFolder();
  const lab = await engineIn(folder);
  const trace = await startTrace(folder, ["--subscriber", OURS, "--rate", "1000"]);
  trace.kill("SIGSTOP");
  const extra = [avp(9999, "x".repeat(50_000))];
  for (let count = 0; count < 200; count++) expect(await lab.a.resultOf(air({ extra }))).toBe(2001);
  trace.kill("SIGKILL");
  await until("the trace to end", () => lab.child.said().includes("trace ended"));
  const { messages, overRate, unread } = JSON.parse(/.*"trace ended".*/.exec(lab.child.said())[0]);
  expect(messages).toBeLessThan(200);
  expect(overRate + unread).toBeGreaterThan(100);
});

test("an engine that starts again is traced again", async () => {
  const folder = scratchFolder();
  const lab = await engineIn(folder);
  const trace = await startTrace(folder, ["--subscriber", OURS]);
  lab.child.kill("SIGKILL");
  await lab.child.exited;
  const again = await engineIn(folder);
  await until("a second start", () => again.child.said().includes("trace started"));
  await again.a.ask(air());
  expect(await trace.lines(2)).toHaveLength(2);
  expect([trace.said().includes("fw-0 is not traced"), fs.readdirSync(folder).length]).toEqual([true, 1]);
});

test("a trace ends by itself, and says what silence means", async () => {
  const folder = scratchFolder();
  await engineIn(folder);
  const trace = (...flags) => roamwall(["trace", "--trace-dir", folder, "--seconds", "1", ...flags]);
  expect(trace("--subscriber", OURS)).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/time is up.\nNo message came/),
  });
  expect(trace("--partner", "nobody")).toMatchObject({ status: 1, stderr: expect.stringMatching(/no RealmList has/) });
  expect(trace()).toMatchObject({ status: 2 });
});

test("a file that others could read is made private before a trace is saved in it", () => {
  const file = path.join(scratchFolder(), "old.pcapng");
  fs.writeFileSync(file, "");
  fs.chmodSync(file, 0o644);
  roamwall(["trace", "--trace-dir", scratchFolder(), "--subscriber", OURS, "-w", file]);
  expect(fs.statSync(file).mode & 0o777).toBe(0o600);
});

test("there is no socket in a folder that others can enter, or with --no-trace, and the engine serves on", async () => {
  const [open, closed] = [scratchFolder(), scratchFolder()];
  fs.chmodSync(open, 0o755);
  const labs = await Promise.all([engineIn(open), startLab([], { flags: ["--trace-dir", closed, "--no-trace"] })]);
  expect(labs[0].child.said()).toMatch(/with mode 700.*"msg":"carrying on without tracing"/);
  expect([open, closed].flatMap((folder) => fs.readdirSync(folder))).toEqual([]);
  expect((await labs[0].get("/trace")).status).toBe(404);
  const { status, stderr } = roamwall(["trace", "--trace-dir", closed, "--subscriber", OURS]);
  expect([status, stderr]).toEqual([1, expect.stringContaining("no engine has a socket")]);
});

test("the command for a pod passes a request on, and the engine holds it to its bounds", async () => {
  const folder = scratchFolder();
  await engineIn(folder);
  const ask = (request) => roamwall(["trace", "--pipe", "--trace-dir", folder], { input: `${request}\n` }).stdout;
  const request = { subscriber: OURS, seconds: 60, rate: 1, by: "me" };
  expect(ask(JSON.stringify(request))).toMatch(/^\{"event":"started".*\n.*its client has gone/);
  expect(ask(JSON.stringify({ ...request, seconds: 86_400 }))).toMatch(/"refused".*seconds/);
  expect(ask(`{${OURS}`)).toMatch(/"refused".*it is not JSON"\}\n$/);
});
