import { generateKeyPairSync } from "node:crypto";
import { once } from "node:events";
import http from "node:http";
import { expect, onTestFinished, test } from "vitest";
import { serveAdmin } from "../../../engine/admin.ts";
import { SILENT } from "../../../engine/log.ts";
import { followOperator } from "../../../engine/rollout/follow-operator.ts";
import { MAX_CONCURRENT_PUSHES } from "../../../engine/rollout/routes.ts";
import { MAX_SEALED_BYTES, readToken, seal } from "../../../engine/snapshot/envelope.ts";
import { Refusal, pack } from "../../../engine/snapshot/packing.ts";
import { emptyPolicy } from "../../../operator/compiler/translate.ts";
import { writeVolume } from "../../support/cluster-kubelet.ts";
import { scratchFolder, until } from "../../support/process.ts";
import { snapshotOf } from "../../support/site.ts";

const audience = { namespace: "frankfurt", trial: false };
const policy = (n) => snapshotOf([], { answerTimeoutMs: 1000 + n });

function newOperator() {
  const { privateKey, publicKey } = generateKeyPairSync("ed25519");
  const sealed = async (counter, snapshot = policy(counter)) =>
    seal({ ...audience, counter }, await pack(snapshot), privateKey);
  const pem = publicKey.export({ type: "spki", format: "pem" });
  const files = async (counter) => ({ "public-key.pem": pem, snapshot: await sealed(counter) });
  return { privateKey, sealed, files };
}

async function startFollowing(files, check = () => {}) {
  const folder = scratchFolder();
  writeVolume(folder, files);
  const [applied, warnings] = [[], []];
  const apply = ({ site }) => {
    check();
    applied.push(site.answerTimeoutMs - 1000);
  };
  const log = { ...SILENT, warn: ({ error }) => warnings.push(error) };
  const rollout = await followOperator({ ...audience, folder, apply, log });
  const server = await serveAdmin({ host: "127.0.0.1", port: 0 }, rollout.routes, SILENT);
  onTestFinished(() => {
    rollout.stop();
    server.close().closeAllConnections();
  });
  const url = `http://127.0.0.1:${server.address().port}/snapshot`;
  const push = async (body) => (await fetch(url, { method: "PUT", body })).status;
  return { folder, applied, warnings, rollout, url, push };
}

const operator = newOperator();

test("starts from the folder, takes only what is newer, and confirms the same push twice", async () => {
  const { applied, rollout, push } = await startFollowing(await operator.files(5));
  expect(applied).toEqual([5]);
  expect([await push(await operator.sealed(7)), await push(await operator.sealed(7))]).toEqual([200, 200]);
  expect([await push(await operator.sealed(6)), await push(await operator.sealed(7, policy(1)))]).toEqual([409, 409]);
  expect(await push(await operator.sealed(8, policy(7)))).toBe(200);
  expect([applied, rollout.status()]).toEqual([[5, 7], { ...audience, counter: 8 }]);
});

test("pushes that race leave the newest in force", async () => {
  const { applied, push } = await startFollowing(await operator.files(1));
  await Promise.all([5, 9, 3, 7, 2].map(async (counter) => push(await operator.sealed(counter))));
  expect(applied).toEqual(applied.toSorted((a, b) => a - b));
  expect(applied.at(-1)).toBe(9);
});

test("with an empty folder it takes nothing until the files come", async () => {
  const { folder, applied, rollout, push } = await startFollowing({});
  expect([await push(await operator.sealed(1)), rollout.status().counter]).toEqual([503, 0]);
  writeVolume(folder, await operator.files(2));
  await until("the mounted policy", () => applied.length > 0);
  expect(applied).toEqual([2]);
});

test("a damaged stored snapshot is reported, and a push still works", async () => {
  const files = await operator.files(1);
  const { applied, warnings, push } = await startFollowing({ ...files, snapshot: files.snapshot.subarray(0, -1) });
  expect([applied, warnings]).toEqual([[], [expect.stringContaining("signature")]]);
  expect(await push(await operator.sealed(2))).toBe(200);
});

test("a stored snapshot that waits for its hiding key is taken when that comes, and reported once", async () => {
  let tries = 0;
  const { applied, warnings } = await startFollowing(await operator.files(1), () => {
    if (++tries <= 2) throw new Refusal("NoHidingKey", "no key yet");
  });
  await until("the mounted policy", () => applied.length > 0);
  expect([applied, warnings]).toEqual([[1], ["no key yet"]]);
});

test("a vanished key still serves, and a replaced one stops at once", async () => {
  const { folder, push } = await startFollowing(await operator.files(1));
  writeVolume(folder, {});
  expect(await push(await operator.sealed(2))).toBe(200);
  const next = newOperator();
  writeVolume(folder, await next.files(1));
  expect([await push(await operator.sealed(3)), await push(await next.sealed(3))]).toEqual([403, 200]);
});

test("the empty policy never replaces a real one", async () => {
  const { applied, push } = await startFollowing(await operator.files(1));
  expect([await push(await operator.sealed(2, emptyPolicy())), applied]).toEqual([409, [1]]);
});

test("a policy that the engine cannot apply is not confirmed, and can be pushed again", async () => {
  let fails = false;
  const { rollout, push } = await startFollowing(await operator.files(1), () => {
    if (fails) throw new Error("cannot");
  });
  fails = true;
  expect([await push(await operator.sealed(2)), rollout.status().counter]).toEqual([500, 1]);
  fails = false;
  expect(await push(await operator.sealed(2))).toBe(200);
});

test("pushes are bounded in size and number, and those that break off free their place", async () => {
  const { url, push } = await startFollowing(await operator.files(1));
  expect(await push(Buffer.alloc(2 * MAX_SEALED_BYTES))).toBe(413);

  const unfinished = Array.from({ length: MAX_CONCURRENT_PUSHES }, () =>
    http.request(url, { method: "PUT", headers: { expect: "100-continue" } }).on("error", () => {}),
  );
  await Promise.all(unfinished.map((request) => once(request, "continue")));
  const sealed = await operator.sealed(2);
  expect(await push(sealed)).toBe(503);
  for (const request of unfinished) request.destroy();
  await until("a push to be taken", async () => (await push(sealed)) === 200);
});

test("only the holder of the signing key can read the policy back", async () => {
  const files = await operator.files(1);
  const { url } = await startFollowing(files);
  const read = (token) => fetch(url, { headers: { authorization: `Bearer ${token}` } });
  const wrong = ["", readToken("paris", operator.privateKey), readToken("frankfurt", newOperator().privateKey)];
  for (const token of wrong) expect((await read(token)).status).toBe(403);
  expect(await (await read(readToken("frankfurt", operator.privateKey))).text()).toBe(
    files.snapshot.toString("base64"),
  );
});
