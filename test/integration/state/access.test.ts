import { execFileSync } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import tls from "node:tls";
import { expect, onTestFinished, test, vi } from "vitest";
import { Imsi } from "../../../engine/wire/imsi.ts";
import { startLab } from "../../support/lab.ts";
import { describeWith } from "../../support/needs.ts";
import { freePort, scratchFolder, until } from "../../support/process.ts";
import { documentedRules, patiently, startRedis, startSentinel, untilSubscribed } from "../../support/redis.ts";
import { REJECTED, countermeasure } from "../../support/site.ts";
import { StateLab, openRedis } from "../../support/state.ts";
import { OURS, PLMN, S6A, air, nor, rsr, towardsMme, ulr } from "../../support/wire.ts";

const SECRET = "correct-horse";
const CHECKS = [countermeasure("PreviousLocation")];

function fileOf(text) {
  const file = path.join(scratchFolder(), "secret");
  fs.writeFileSync(file, text);
  return file;
}

function inEnvironment(name, value) {
  vi.stubEnv(name, value);
  onTestFinished(() => void vi.unstubAllEnvs());
}

async function expectScreening(store) {
  const lab = new StateLab(store, CHECKS);
  await lab.passes(ulr());
  await lab.passes(nor());
  await lab.sends(rsr({ ...towardsMme(PLMN.fr), imsi: null }));
  await lab.isRejected(nor());
  expect([await store.secondsLeft(Imsi.of(OURS)), await store.remove(Imsi.of(OURS))]).toEqual([
    expect.any(Number),
    true,
  ]);
  expect(lab.tally.writes.failed).toBe(0);
}

/** Why a store is not available, as it logs it. */
async function reasonOf(url, flags = {}) {
  const reasons = [];
  await openRedis(url, flags, { warn: ({ reason }) => reasons.push(reason), info() {}, error() {} });
  return reasons.join();
}

/** A self-signed certificate for loopback, which is its own authority. */
function certificate(name = "IP:127.0.0.1") {
  const [cert, key] = [fileOf(""), fileOf("")];
  const options = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=redis".split(" ");
  const names = ["-addext", `subjectAltName=${name}`];
  execFileSync("openssl", [...options, ...names, "-out", cert, "-keyout", key], { stdio: "ignore" });
  return { cert, key };
}

describeWith(["redis"], "logging in to Redis", () => {
  test("by its name, or not at all where nothing listens", async () => {
    const { port } = await startRedis();
    await expectScreening(await openRedis(`redis://localhost:${port}`));
    expect(await reasonOf(`redis://127.0.0.1:${await freePort()}`)).toMatch(/ECONNREFUSED/);
  });

  test("with a password from the URL, the environment or a file as Windows saves it", async () => {
    const { url, port } = await startRedis({ args: ["--requirepass", SECRET] });
    expect(await reasonOf(url)).toMatch(/NOAUTH/);
    expect(await reasonOf(url, { redisPasswordFile: fileOf("wrong") })).toMatch(/WRONGPASS/);
    await expectScreening(await openRedis(`redis://:${SECRET}@127.0.0.1:${port}`));
    await expectScreening(await openRedis(url, { redisPasswordFile: fileOf(`\uFEFF${SECRET}\r\n`) }));
    inEnvironment("ROAMWALL_REDIS_PASSWORD", SECRET);
    await expectScreening(await openRedis(url));
  });

  test("with a password file that appears later", async () => {
    const { url } = await startRedis({ args: ["--requirepass", SECRET] });
    const redisPasswordFile = path.join(scratchFolder(), "password");
    expect(await reasonOf(url, { redisPasswordFile })).toMatch(/cannot read --redis-password-file/);
    const store = await openRedis(url, { redisPasswordFile });
    fs.writeFileSync(redisPasswordFile, SECRET);
    await until("the login", () => store.health.up);
    await expectScreening(store);
  });

  test("as the ACL user of the manual, and no secret is ever shown", async () => {
    const redis = await startRedis({ config: `user roamwall ${documentedRules(SECRET).join(" ")}` });
    const url = `redis://roamwall:${SECRET}@127.0.0.1:${redis.port}/1`;
    await expectScreening(await openRedis(url));

    const rate = countermeasure("MessageRate", { limits: [{ applicationId: S6A, commandCode: 318 }] });
    const lab = await startLab([...CHECKS, rate], { flags: patiently(url) });
    expect(await lab.a.resultOf(nor())).toBe(REJECTED);
    await until("rates to be shared", async () => (await lab.a.ask(air())) && redis.cli("-n", 1, "keys", "*rates*"));
    expect(await redis.cli("acl", "log")).toBe("");

    await redis.cli("acl", "setuser", "roamwall", "resetpass", ">other");
    await redis.cli("client", "kill", "user", "roamwall");
    await until("the outage to be logged", () => lab.child.said().includes("Redis is not available"));
    expect(lab.child.said() + JSON.stringify(await lab.status()) + (await lab.metrics())).not.toContain(SECRET);
  });

  test("through a Sentinel with a password of its own", async () => {
    const { url, sentinel } = await startSentinel({ password: SECRET, sentinelPassword: "other" });
    const redisPasswordFile = fileOf(SECRET);
    expect(await reasonOf(url, { redisPasswordFile })).toMatch(/NOAUTH/);
    await expectScreening(await openRedis(url, { redisPasswordFile, redisSentinelPasswordFile: fileOf("other\n") }));
    await untilSubscribed(sentinel);
  });

  test("on a server that has no INFO", async () => {
    await expectScreening(await openRedis((await startRedis({ args: ["--rename-command", "INFO", ""] })).url));
  });

  test("to a database that does not exist is no way into another", async () => {
    const { url } = await startRedis();
    expect(await reasonOf(`${url}/99`)).toMatch(/DB index/);
  });

  test("as to one server, when it is in a Cluster, is an outage that says so", async () => {
    const { url, cli } = await startRedis({
      args: ["--cluster-enabled", "yes", "--cluster-port", `${await freePort()}`],
    });
    await cli("cluster", "addslotsrange", 0, 16383);
    await until("the Cluster", async () => (await cli("cluster", "info")).includes("state:ok"));
    expect(await reasonOf(url)).toMatch(/in cluster mode.*redis\+cluster:/);
  });

  test("as to a Cluster, when it is not one, is an outage that says so", async () => {
    expect(await reasonOf(`redis+cluster://127.0.0.1:${(await startRedis()).port}`)).toMatch(
      /cluster support disabled/,
    );
  });
});

describeWith(["redis", "openssl"], "TLS to Redis", () => {
  async function startSecure(more = [], name?) {
    const { cert, key } = certificate(name);
    const tlsPort = await freePort();
    const files = ["--tls-cert-file", cert, "--tls-key-file", key, "--tls-ca-cert-file", cert];
    const args = [...files, "--tls-replication", "yes"];
    const redis = await startRedis({ args: [...args, "--tls-port", `${tlsPort}`, ...more] });
    return { redis, args, tlsPort, flags: { redisCaFile: cert, redisCertFile: cert, redisKeyFile: key } };
  }

  test("needs the server's authority, its name, and our certificate", async () => {
    const { tlsPort, flags } = await startSecure();
    const url = `rediss://127.0.0.1:${tlsPort}`;
    expect(await reasonOf(url, { ...flags, redisCaFile: certificate().cert })).toMatch(/certificate/);
    expect(await reasonOf(`rediss://localhost:${tlsPort}`, flags)).toMatch(/Hostname/);
    expect(await reasonOf(url, { redisCaFile: flags.redisCaFile })).not.toBe("");
    await expectScreening(await openRedis(url, flags));
  });

  test("in a Cluster, a certificate for neither the address nor the URL's name is refused", async () => {
    const { tlsPort, flags } = await startSecure([], "DNS:other.example");
    expect(await reasonOf(`rediss+cluster://127.0.0.1:${tlsPort},localhost:${tlsPort}`, flags)).toMatch(/altnames/);
  });

  test("through Sentinel", async () => {
    const { args, tlsPort, flags } = await startSecure();
    const port = await freePort();
    const config = `sentinel monitor main 127.0.0.1 ${tlsPort} 1`;
    const sentinel = await startRedis({ config, args: ["--sentinel", ...args, "--tls-port", `${port}`] });
    await expectScreening(await openRedis(`rediss+sentinel://127.0.0.1:${port}/main`, flags));
    await untilSubscribed(sentinel);
  });

  test.each([
    ["IP:127.0.0.1", "127.0.0.1"],
    ["DNS:localhost", "localhost"],
    ["DNS:localhost,IP:127.0.0.1", "localhost"],
  ])("in a Cluster that announces addresses, with a certificate for %s", async (name, host) => {
    const clustered = `--cluster-enabled yes --tls-cluster yes --cluster-port ${await freePort()}`.split(" ");
    const { redis, tlsPort, flags } = await startSecure(clustered, name);
    await redis.cli("config", "set", "cluster-announce-ip", "127.0.0.1");
    await redis.cli("cluster", "addslotsrange", 0, 16383);
    await until("the Cluster", async () => (await redis.cli("cluster", "info")).includes("state:ok"));
    await expectScreening(await openRedis(`rediss+cluster://${host}:${tlsPort}`, flags));
  });
});

describeWith(["redis"], "a reset", () => {
  test("is kept for as long as a registration that it ends could be", async () => {
    const redis = await startRedis();
    const site = { statePrefix: "site", stateTtlSeconds: 1000, registrationTtlSeconds: 90_000 };
    await new StateLab(await openRedis(redis.url), CHECKS, site).sends(rsr({ ...towardsMme(PLMN.fr), imsi: null }));
    expect(Number(await redis.cli("ttl", "site:{u0}:resets:outbound"))).toBeCloseTo(90_000, -3);
  });
});

test.each(["rediss", "rediss+cluster"])("%s:// names the server that it wants", async (scheme) => {
  const names = new Set();
  const SNICallback = (name, done) => (names.add(name), done(new Error("no such customer")));
  const server = tls.createServer({ SNICallback }).listen(0, "localhost");
  onTestFinished(() => void server.close());
  await once(server, "listening");
  await openRedis(`${scheme}://localhost:${server.address().port}`);
  expect([...names]).toEqual(["localhost"]);
});
