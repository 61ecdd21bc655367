// Scripted peers on the kernel's SCTP: ipx-a dials over IPv4, and ipx-b is dialled over IPv6.
import { spawn } from "node:child_process";
import { Duplex } from "node:stream";
import { fileURLToPath } from "node:url";
import { Peer } from "../peer.ts";
import { until } from "../process.ts";
import { manifestText, peer, siteOf } from "../site.ts";
import { VISITOR, air, answerTo, avp, visitorHere } from "../wire.ts";
import { args, save, scenario, shell, startEngine } from "./scenario.ts";

const [python] = args;
const PIPE = fileURLToPath(new URL("sctp-pipe.py", import.meta.url));
const ofSize = (bytes) => [avp(64000, Buffer.alloc(bytes, "roamwall"))];
let arrivals = "";

function sctpPeer(name, role, address, port) {
  const child = spawn(python, ["-I", "-S", PIPE, role, address, port]);
  child.stderr.on("data", (data) => (arrivals += data));
  const socket = Object.assign(Duplex.from({ readable: child.stdout, writable: child.stdin }), { setNoDelay() {} });
  return Object.assign(new Peer(socket, `${name}.ipx.example`, "ipx.example"), { child });
}

async function successes(from, requests) {
  const results = await Promise.all(requests.map((bytes) => from.resultOf(bytes)));
  return results.filter((result) => result === 2001).length;
}

/** Every packet of one visitor's first request is lost for a while. Gives the numbers of the requests as they arrive. */
async function withLoss(core, a) {
  const ofVisitor = (n, extra = []) => air({ ...visitorHere, imsi: `20801000000000${n}`, extra });
  const requests = [ofVisitor(1, ofSize(1100)), ofVisitor(1), ofVisitor(2)];
  const before = a.requests.length;
  shell(`tc qdisc add dev lo ingress
    tc filter add dev lo ingress protocol ip u32 match ip protocol 132 0xff match u16 0x0400 0x0400 at 2 action drop`);
  const answers = [];
  for (const request of requests) {
    answers.push(core.resultOf(request));
    await core.ping();
  }
  await answers[2];
  shell("tc qdisc del dev lo ingress");
  await Promise.all(answers);
  return a.requests.slice(before).map(({ end }) => requests.findIndex((each) => each.readUInt32BE(16) === end));
}

await scenario(async () => {
  const dialled = { connect: { addresses: ["::1"], port: 3900, transport: "SCTP" } };
  const settings = { reconnectSeconds: 1, answerTimeoutMs: 60_000, maxMessageBytes: 1 << 20 };
  const resources = siteOf([peer("ipx-b", "Foreign", "ipx-b.ipx.example", dialled)], settings);
  for (const { kind, spec } of resources) if (kind === "DiameterPeer") spec.maxMessageBytes = 1 << 21;
  const site = manifestText(resources);
  const { child, core, statusOf } = await startEngine(save("site.yaml", site), ["--listen-sctp", "[::]:3868"]);
  const refusedDial = await until("a failed dial", async () => (await statusOf("ipx-b")).lastError);

  const stranger = sctpPeer("stranger", "dial", "127.0.0.1", 3868);
  const strangerResult = (await stranger.hello()).result;
  await until("the stranger to be closed", () => stranger.child.exitCode !== null);

  const [a, b] = [sctpPeer("ipx-a", "dial", "127.0.0.1", 3868), sctpPeer("ipx-b", "listen", "::1", 3900)];
  const hostAddress = (await a.hello()).get(257).toString("hex");
  await until("ipx-b", async () => (await statusOf("ipx-b")).state === "Open");
  const addresses = [(await statusOf("ipx-a")).address, (await statusOf("ipx-b")).address];
  const many = (count, options) => Array.from({ length: count }, () => air(options));
  const inward = [await successes(a, many(500)), await successes(b, many(500))];

  const streamsSince = (length) => new Set(arrivals.slice(length).match(/\d+$/gm)).size;
  const arrived = (count) => until("each to be described", () => arrivals.split("\n").length > count);
  await arrived(1003);
  let mark = arrivals.length;
  // Requests and answers about one subscriber, and then about many.
  await Promise.all([successes(a, many(20, { imsi: VISITOR })), successes(core, many(20, visitorHere))]);
  await arrived(1043);
  const streamsOfOne = streamsSince(mark);
  mark = arrivals.length;
  await successes(
    a,
    Array.from({ length: 200 }, (_, n) => air({ imsi: `${262010000000000 + n}` })),
  );
  await arrived(1243);
  const streams = [streamsOfOne, streamsSince(mark)];
  const afterLoss = await withLoss(core, a);

  // More than the kernel will hold for a peer that is not reading.
  a.child.kill("SIGSTOP");
  const held = successes(core, many(1000, { ...visitorHere, extra: ofSize(1500) }));
  await core.ping();
  a.child.kill("SIGCONT");
  const outward = await held;

  const large = air({ extra: ofSize(250_000) });
  core.answer = (request) => answerTo(request, { avps: [avp(268, 2001), avp(64000, request.get(64000))] });
  const largeIsIntact = (await a.ask(large)).get(64000).equals(ofSize(250_000)[0].subarray(8));

  core.socket.write(air({ ...visitorHere, extra: ofSize(1_000_000) }));
  await until("the warning", () => child.said().includes("too large for SCTP"));
  const afterTooLarge = await core.resultOf(air(visitorHere));

  b.child.kill("SIGKILL");
  await until("ipx-b to close", async () => (await statusOf("ipx-b")).state !== "Open");
  sctpPeer("ipx-b", "listen", "::1", 3900);
  await until("ipx-b again", async () => (await statusOf("ipx-b")).state === "Open");
  const opened = [(await statusOf("ipx-a")).opened, (await statusOf("ipx-b")).opened];

  const kinds = [...new Set(arrivals.match(/^\d+ \w+/gm))];
  return {
    refusedDial,
    strangerResult,
    hostAddress,
    addresses,
    inward,
    streams,
    afterLoss,
    outward,
    largeIsIntact,
    afterTooLarge,
    opened,
    kinds,
  };
});
