// The engine's links with no relay behind them, and a server for them to dial.
import { once } from "node:events";
import net from "node:net";
import { onTestFinished, vi } from "vitest";
import { Links } from "../../engine/links/links.ts";
import { Peer } from "./peer.ts";
import { until } from "./process.ts";
import { answerTo } from "./wire.ts";

export const ORIGIN = { host: "fw.home.example", realm: "home.example" };
const SITE = { watchdogSeconds: 30, reconnectSeconds: 30, maxMessageBytes: 262_144, applicationIds: [0xffffffff] };

export const hostOf = (name) => `${name}.ipx.example`;

/** A peer as a snapshot holds it. */
export const peerNamed = (name, fields = {}) => ({
  name,
  network: "Foreign",
  host: hostOf(name),
  sourceCidrs: ["127.0.0.1/32"],
  tls: false,
  routes: [],
  ...fields,
});

export const dialledAt = (port, addresses = ["127.0.0.1"]) => ({ connect: { addresses, port, transport: "TCP" } });

/** With `peers` undefined, no policy is applied. The listener answers every request, unless `onMessage` is replaced. */
export async function startLinks(peers, { site, address = "127.0.0.1", tls } = {}) {
  const record = (level) => (fields, message) => rig.logged.push({ level, message, ...fields });
  const note = (event) => (link) => rig.events.push(`${event} ${link.peer.name}`);
  const listener = {
    opened(link) {
      rig.linkTo[link.peer.name] = link;
      note("opened")(link);
    },
    received: (link, messages) => messages.forEach((message) => rig.onMessage(link, message)),
    suspect: note("suspect"),
    closed: note("closed"),
  };
  const log = { info: record("info"), warn: record("warn"), error: record("error") };
  const links = new Links({ listener, log, tls });
  const rig = {
    links,
    tally: links.tally,
    events: [],
    logged: [],
    received: [],
    linkTo: {},
    onMessage: (link, message) => {
      rig.received.push(Buffer.from(message.bytes));
      if (message.isRequest) link.outbox.send(answerTo(message.bytes));
    },
    apply: (each, changes = site, origin = ORIGIN) =>
      links.apply({ origin, site: { ...SITE, ...changes }, peers: each }),
    status: (name) => links.status().find((each) => each.name === name),
    reaches: (name, state) => until(`${name} to be ${state}`, () => rig.status(name).state === state),
    dial: (name, options) => Peer.dial({ port: rig.port, host: hostOf(name), ...options }),
    open: (name, options) => Peer.open({ port: rig.port, host: hostOf(name), ...options }),
  };
  onTestFinished(() => {
    links.stopAccepting();
    rig.apply([]);
  });
  if (peers) rig.apply(peers);
  rig.port = await links.listen({ transport: "TCP", addresses: [address], port: 0 });
  return rig;
}

/** Listens as `name`. `prepare` sees each scripted peer before its first message, and `calls` lists them. */
export async function farEnd(name, prepare = () => {}, { port = 0, createServer = net.createServer } = {}) {
  const calls = [];
  const server = createServer((socket) => {
    const peer = new Peer(socket, hostOf(name), "ipx.example");
    calls.push(peer);
    prepare(peer);
  });
  await once(server.listen(port, "127.0.0.1"), "listening");
  onTestFinished(() => {
    server.close();
    for (const { socket } of calls) socket.destroy();
  });
  const cerOf = (index) => until("a CER", () => calls[index]?.baseRequests[0]);
  return { port: server.address().port, calls, cerOf };
}

export const closes = (peer) => until(`${peer.host} to be closed`, () => peer.closed);

export const silence = (peer) => void (peer.answerBase = () => undefined);

/** Stops the engine's timers, so that only `vi.advanceTimersByTime` moves them. Sockets work on. */
export function holdTime() {
  vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout", "setInterval", "clearInterval", "performance"] });
  onTestFinished(() => void vi.useRealTimers());
}
