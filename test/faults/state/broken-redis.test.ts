import { once } from "node:events";
import net from "node:net";
import { expect, onTestFinished, test } from "vitest";
import { startLab } from "../../support/lab.ts";
import { describeWith } from "../../support/needs.ts";
import { freePort, until } from "../../support/process.ts";
import { patiently, startRedis, startSentinel } from "../../support/redis.ts";
import { REJECTED, countermeasure } from "../../support/site.ts";
import { S6A, air, nor, ulr } from "../../support/wire.ts";

const CHECKS = [
  countermeasure("PreviousLocation"),
  countermeasure("MessageRate", { limits: [{ applicationId: S6A, commandCode: 318 }] }),
];

/** What a broken proxy might send. Port 1 of loopback is nobody's. */
const REPLIES = [
  "$-1\r\n",
  "*-1\r\n",
  "*0\r\n",
  ":1\r\n",
  "+OK\r\n",
  "*3\r\n:1\r\n:2\r\n:3\r\n",
  "*4\r\n$-1\r\n$-1\r\n*0\r\n*1\r\n:1\r\n",
  ">1\r\n+subscribe\r\n",
  "HTTP/1.1 400 Bad Request\r\n\r\n",
  "-ERR no\r\n",
  "-TRYAGAIN\r\n",
  "-ASK 1 127.0.0.1:99999\r\n",
  "-MOVED 1 127.0.0.1:1\r\n",
];

/** Passes all on to a real server, whose replies go through `proxy.change`. */
async function proxyTo(port) {
  const proxy = { change: (reply) => reply, port: 0, connections: 0 };
  const sockets = new Set<net.Socket>();
  const server = net.createServer((client) => {
    proxy.connections++;
    const upstream = net.connect(port, "127.0.0.1");
    client.pipe(upstream).on("data", (reply) => client.write(proxy.change(reply)));
    for (const socket of [client, upstream]) {
      sockets.add(socket.on("error", () => {}).on("close", () => [client, upstream].forEach((end) => end.destroy())));
    }
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => (server.close(), sockets.forEach((socket) => socket.destroy())));
  proxy.port = (server.address() as net.AddressInfo).port;
  return proxy;
}

const SET_UPS = {
  async "one server"() {
    const proxy = await proxyTo((await startRedis()).port);
    return { proxy, url: `redis://127.0.0.1:${proxy.port}` };
  },
  async "a Cluster"() {
    const redis = await startRedis({ args: ["--cluster-enabled", "yes", "--cluster-port", `${await freePort()}`] });
    const proxy = await proxyTo(redis.port);
    await redis.cli("config", "set", "cluster-announce-ip", "127.0.0.1", "cluster-announce-port", proxy.port);
    await redis.cli("cluster", "addslotsrange", 0, 16383);
    return { proxy, url: `redis+cluster://127.0.0.1:${proxy.port}` };
  },
};

const engineOn = (url, options = {}) =>
  startLab(CHECKS, {
    site: { stateRecoverySeconds: 0 },
    flags: ["--redis", url, "--redis-timeout-ms", "500"],
    ...options,
  });

async function untilScreening({ a, child }) {
  await until("screening", async () => {
    expect(child.exitCode, child.said()).toBeNull();
    return (await a.resultOf(nor({ imsi: "262019999999999" }))) === REJECTED;
  });
}

describeWith(["redis"], "an engine outlives", () => {
  test.each(Object.keys(SET_UPS))("any reply from %s, in place of the right one or after it", async (name) => {
    const { proxy, url } = await SET_UPS[name]();
    const engine = await engineOn(url);
    for (const wrong of REPLIES) {
      for (const change of [() => wrong, (reply) => Buffer.concat([reply, Buffer.from(wrong)])]) {
        await untilScreening(engine);
        let isSent = false;
        proxy.change = (reply) => ((isSent = true), change(reply));
        await Promise.all([air(), ulr()].map((request) => engine.a.ask(request)));
        await until("the wrong reply", () => isSent);
        proxy.change = (reply) => reply;
      }
    }
    await untilScreening(engine);
    expect((await engine.get("/readyz")).status).toBe(200);
  });

  test("replies of the wrong form, and says so", async () => {
    const { proxy, url } = await SET_UPS["one server"]();
    const engine = await engineOn(url, { flags: patiently(url) });
    await untilScreening(engine);
    proxy.change = (reply) => Buffer.from(reply.toString("latin1").replaceAll("*3\r\n$-1", "*3\r\n:1"), "latin1");
    await until("the cause", () => engine.child.said().includes("its reply is not of the form that the command has"));
    proxy.change = (reply) => reply;
    await untilScreening(engine);
  });

  test.each(Object.keys(SET_UPS))("a reply from %s that nothing asked for, at which ioredis throws", async (name) => {
    const { proxy, url } = await SET_UPS[name]();
    const engine = await engineOn(url, { flags: patiently(url) });
    await untilScreening(engine);
    // Calls that are in flight take some of these for their own replies. There are never so many.
    proxy.change = (reply) => Buffer.concat([reply, Buffer.from("$-1\r\n".repeat(100))]);
    await until("the fault", () => engine.child.said().includes("the Redis client failed"));
    proxy.change = (reply) => reply;
    await untilScreening(engine);
  });

  test("a Cluster's reply that is lost, so that each later one answers another group's call", async () => {
    const { proxy, url } = await SET_UPS["a Cluster"]();
    const engine = await engineOn(url);
    await untilScreening(engine);
    let hasLost = false;
    proxy.change = (reply) => {
      const isLost = !hasLost && String(reply).startsWith("*3\r\n$-1\r\n") && reply.lastIndexOf("*3\r\n") === 0;
      hasLost ||= isLost;
      return isLost ? "" : reply;
    };
    await until("a reply to be lost", async () => (await engine.a.ask(nor()), hasLost));
    const connections = proxy.connections;
    await until("a new connection", async () => (await engine.a.ask(nor()), proxy.connections > connections));
    await untilScreening(engine);
  });

  test("a Sentinel that talks nonsense", async () => {
    const proxy = await proxyTo((await startSentinel()).sentinel.port);
    proxy.change = (reply) => (reply.includes("subscribe") ? `${String(reply)}*0\r\n` : reply);
    const engine = await engineOn(`redis+sentinel://127.0.0.1:${proxy.port}/main`);
    await until("the fault", () => engine.child.said().includes("the Redis client failed"));
    proxy.change = (reply) => reply;
    await untilScreening(engine);
  });

  test.each(["throw new Error('our own')", "Promise.reject(new Error('our own'))"])(
    "no other fault: %s",
    async (fault) => {
      const launcher = [process.execPath, "--import", `data:text/javascript,process.on('SIGUSR2', () => { ${fault} })`];
      const { child } = await engineOn((await startRedis()).url, { launcher });
      child.kill("SIGUSR2");
      await child.exited;
      expect([child.exitCode, child.said()]).toEqual([1, expect.stringContaining("our own")]);
    },
  );
});
