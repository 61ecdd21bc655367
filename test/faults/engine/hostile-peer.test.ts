import fs from "node:fs";
import net from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, onTestFinished, test } from "vitest";
import { startLab } from "../../support/lab.ts";
import { samplesIn } from "../../support/metrics.ts";
import { until } from "../../support/process.ts";
import { countermeasure, peer } from "../../support/site.ts";
import { HOME, air, answerTo, avp, ulr, visitorHere } from "../../support/wire.ts";

const MB = 1e6;
// The kernel refuses the engine any writable memory past this, buffers and thread stacks included.
const CAPPED = ["prlimit", `--data=${512 * MB}`, process.execPath, "--max-old-space-size=128"];
const COLLECTS_ON_SIGNAL = ["--expose-gc", "--import", "data:text/javascript,process.on('SIGUSR2', () => gc())"];
const HOSTILE_SOURCE = "127.0.0.66";
const MAX_FLOOD_BYTES = 300 * MB;

/** Runs `attack` from peer b while peer a's requests go on, and expects every one of those to be answered by the core. */
async function withstands(attack) {
  const hostile = peer("ipx-b", "Foreign", "ipx-b.ipx.example", { sourceCidrs: ["127.0.0.0/8"] });
  const site = { answerTimeoutMs: 30_000, messageLog: { enabled: true } };
  const lab = await startLab([hostile, countermeasure("DistinctRealms"), countermeasure("SourceHostMme")], {
    launcher: [...CAPPED, ...COLLECTS_ON_SIGNAL],
    site,
  });
  const residentMb = () =>
    Number(/VmRSS:\s+(\d+)/.exec(fs.readFileSync(`/proc/${lab.child.pid}/status`, "utf8"))[1]) / 1000;
  async function inUseMb() {
    lab.child.kill("SIGUSR2");
    await sleep(100);
    const { sum } = samplesIn(await lab.metrics());
    return (sum("nodejs_heap_size_used_bytes") + sum("nodejs_external_memory_bytes")) / MB;
  }
  lab.core.keepsRequests = lab.b.keepsRequests = false;
  const before = { residentMb: residentMb(), inUseMb: await inUseMb() };

  const results = [];
  let isOver = false;
  const honest = (async () => {
    for (; !isOver || results.length < 20; await sleep(5))
      results.push(await lab.a.resultOf(air()), await lab.a.resultOf(ulr()));
  })();
  await attack(lab).finally(() => (isOver = true));
  await honest;
  expect(new Set(results)).toEqual(new Set([2001]));
  expect([lab.a.closed, lab.core.closed]).toEqual([false, false]);

  lab.b.socket.destroy();
  await until(
    `the memory in use to come back to about ${before.inUseMb} MB`,
    async () => (await inUseMb()) < before.inUseMb + 20,
  );
  // The allocator keeps up to 70 MB of what is freed, and how much is a matter of chance.
  await until("resident memory to come down", () => residentMb() < before.residentMb + 100, 200_000);
}

/** Writes `block` until the bound, or until the engine has taken nothing for a while. Gives the bytes written. */
async function pour({ socket }, block) {
  let written = 0;
  while (written < MAX_FLOOD_BYTES && !socket.destroyed) {
    const taken = new Promise((resolve) => socket.write(block, () => resolve(true)));
    if (!(await Promise.race([taken, sleep(2000, false, { ref: false })]))) break;
    written += block.length;
  }
  return written;
}

const blockOf = (count, request) => Buffer.concat(Array.from({ length: count }, request));
const discardInput = ({ socket }) => socket.removeAllListeners("data").resume();

test("a flood of attacks", () =>
  withstands(async ({ b, metrics }) => {
    discardInput(b);
    await pour(
      b,
      blockOf(2000, () => air({ realm: HOME })),
    );
    expect(await metrics()).toMatch(/DistinctRealms.*"reject"\} \d{5,}/);
  }));

test("a flood of large requests that the core never answers", () =>
  withstands(async ({ core, b }) => {
    core.answer = (request) => (request.get(64000) ? undefined : answerTo(request));
    const large = () => air({ extra: [avp(64000, Buffer.alloc(60_000))] });
    await pour(b, blockOf(5, large));
    expect(await b.resultOf(large())).toBe(3004);
  }));

test("a flood of the longest messages that can be framed", () =>
  withstands(async ({ b }) => {
    await pour(b, air({ extra: [avp(64000, Buffer.alloc(16_000_000))] }));
    expect([await b.resultOf(air()), new Set(b.strayAnswers.map(({ result }) => result))]).toEqual([
      2001,
      new Set([5015]),
    ]);
  }));

test("small unanswered requests, each in a read of its own", () =>
  withstands(async ({ core, b }) => {
    core.answer = (request) => (request.get(64000) ? undefined : answerTo(request));
    const ballast = answerTo(air(), { avps: [avp(64000, Buffer.alloc(65_000))] });
    // If each pending request kept its read, these would keep 300 MB until they time out.
    expect(await pour(b, Buffer.concat([air({ extra: [avp(64000, "")] }), ballast]))).toBeGreaterThanOrEqual(
      MAX_FLOOD_BYTES,
    );
  }));

test("a byte a second, on a link and before one", () =>
  withstands(async ({ b, dial }) => {
    const stranger = await dial("slow.example", { localAddress: HOSTILE_SOURCE });
    const [request, cer] = [air(), stranger.cer()];
    const answer = b.answerTo(request);
    let sent = 0;
    for (; !stranger.closed && sent < 60; sent++, await sleep(1000)) {
      b.socket.write(request.subarray(sent, sent + 1));
      stranger.socket.write(cer.subarray(sent, sent + 1));
    }
    expect(stranger.closed).toBe(true);
    b.socket.write(request.subarray(sent));
    expect((await answer).result).toBe(2001);
  }));

test("a peer that stops reading, while it asks and is asked", () =>
  withstands(async ({ core, b }) => {
    b.socket.pause();
    const towardsIt = () => air({ ...visitorHere, toHost: b.host, extra: [avp(64000, Buffer.alloc(50_000))] });
    const results = Array.from({ length: 400 }, () => core.resultOf(towardsIt()));
    expect(await results.at(-1)).toBe(3004);
    const echoed = avp(284, [avp(280, "proxy.example"), avp(33, Buffer.alloc(50_000))]);
    expect(
      await pour(
        b,
        blockOf(20, () => air({ realm: HOME, extra: [echoed] })),
      ),
    ).toBeLessThan(MAX_FLOOD_BYTES);
  }));

test("5,000 connections", () =>
  withstands(async (lab) => {
    const sockets = [];
    onTestFinished(() => sockets.forEach((socket) => socket.destroy()));
    const startOfALongCer = Buffer.concat([Buffer.from("0100800080000101", "hex"), Buffer.alloc(30_000)]);
    for (let batch = 0; batch < 50; batch++) {
      const connect = (_, index) =>
        new Promise((settled) => {
          const localAddress = index % 2 === 0 ? HOSTILE_SOURCE : `127.0.1.${batch + 1}`;
          const socket = net.connect({ port: lab.port, host: "127.0.0.1", localAddress }, settled).on("error", settled);
          socket.write(startOfALongCer);
          sockets.push(socket.resume());
        });
      await Promise.all(Array.from({ length: 100 }, connect));
    }
    // A peer that needs a new link just then still gets one.
    lab.b.socket.destroy();
    await until("the link to close", async () => (await lab.peerStatus("ipx-b")).state === "Closed");
    expect(await (await lab.open(lab.b.host)).resultOf(air())).toBe(2001);
    await until("the engine to close them all", () => sockets.every((socket) => socket.destroyed));
  }));
