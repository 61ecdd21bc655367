import { describe, expect, test } from "vitest";
import * as bounds from "../../../engine/links/bounds.ts";
import { closes, holdTime, peerNamed, startLinks } from "../../support/links.ts";
import { until } from "../../support/process.ts";
import { air, answerTo, avp } from "../../support/wire.ts";

const { MAX_UNIDENTIFIED, MAX_UNIDENTIFIED_PER_SOURCE, QUEUE_MARKS, TURN_BYTES } = bounds;
const BULK = avp(64000, Buffer.alloc(16 * 1024));
const repeated = (bytes, count) => Buffer.concat(Array.from({ length: count }, () => bytes));

test.each([
  ["02000014", "version 2"],
  ["01000010", "shorter than the header"],
  ["01000016", "not a multiple of 4"],
])("a message that starts %s closes that link, and no other", async (start, reason) => {
  const rig = await startLinks([peerNamed("a"), peerNamed("b")]);
  const [a, b] = [await rig.open("a"), await rig.open("b")];
  const sound = air();
  const answer = a.answerTo(sound);
  a.socket.write(Buffer.concat([sound, Buffer.from(start, "hex"), air()]));
  await closes(a);
  expect([(await answer).result, rig.received]).toEqual([2001, [sound]]);
  expect([rig.status("a").lastError, await b.resultOf(air())]).toEqual([expect.stringContaining(reason), 2001]);
});

describe("connections that send no CER", () => {
  async function idle(rig, localAddress, count) {
    const peers = [];
    for (let made = 0; made < count; made++) peers.push(await rig.dial("idle", { localAddress }));
    return peers;
  }

  test("give way, oldest first, to an honest peer at their own address", async () => {
    holdTime();
    const rig = await startLinks([peerNamed("a")]);
    const crowd = await idle(rig, "127.0.0.1", MAX_UNIDENTIFIED_PER_SOURCE + 50);
    await rig.open("a");
    await Promise.all(crowd.slice(0, 51).map(closes));
    expect([rig.tally.refused.too_many, rig.tally.unidentified]).toEqual([51, MAX_UNIDENTIFIED_PER_SOURCE - 1]);
  });

  test("are bounded in all, and do not push out a slow peer from a quiet address", async () => {
    holdTime();
    const rig = await startLinks([peerNamed("a")]);
    const slow = await rig.dial("a");
    for (let source = 2; source < 14; source++) await idle(rig, `127.0.0.${source}`, 100);
    await until("all to be accepted", () => rig.tally.refused.too_many === 1201 - MAX_UNIDENTIFIED);
    expect([rig.tally.unidentified, (await slow.hello()).result]).toEqual([MAX_UNIDENTIFIED, 2001]);
  });
});

describe("a peer that stops reading", () => {
  /** It has asked for 48 MiB of answers, and takes none. */
  async function greedy(network) {
    const rig = await startLinks([peerNamed("a", { network }), peerNamed("b")]);
    const [a, b] = [await rig.open("a"), await rig.open("b")];
    const [request, count] = [air({ extra: [avp(64000, Buffer.alloc(2048))] }), 3000];
    const seen = { read: 0 };
    const answerPlainly = rig.onMessage;
    rig.onMessage = (link, message) => {
      if (link.peer.name === "b") return answerPlainly(link, message);
      seen.read++;
      link.outbox.send(answerTo(message.bytes, { avps: [BULK] }));
    };
    a.socket.pause().write(repeated(request, count));
    return { rig, a, b, seen, count };
  }

  test("is not read from, harms no other, and loses nothing when it reads again", async () => {
    const { rig, a, b, seen, count } = await greedy("Foreign");
    const { outbox } = rig.linkTo.a;
    await until("its queue to fill", () => outbox.queuedBytes > QUEUE_MARKS.Foreign.paused);
    for (let turn = 0; turn < 200; turn++) expect(await b.resultOf(air())).toBe(2001);
    expect([seen.read < count / 2, rig.linkTo.a.isCongested, rig.status("a").state]).toEqual([true, true, "Open"]);

    a.socket.resume();
    await until("every answer", () => a.strayAnswers.length === count);
    expect(rig.linkTo.a.isCongested).toBe(false);
  });

  test("is still read from when it is a Home peer, whose answers everyone waits for", async () => {
    const { rig, seen, count } = await greedy("Home");
    await until("all to be read", () => seen.read === count);
    expect([rig.linkTo.a.isCongested, rig.status("a").state]).toEqual([true, "Open"]);
  });

  test("is still read from when only our requests wait for it, so that it can finish a blocking write", async () => {
    const rig = await startLinks([peerNamed("a")]);
    const a = await rig.open("a");
    a.socket.pause();
    while (!rig.linkTo.a.isCongested) rig.linkTo.a.outbox.send(air({ extra: [BULK] }));
    a.socket.write(repeated(answerTo(air(), { avps: [BULK] }), 1000));
    await until("its answers to be read", () => rig.received.length === 1000);
    expect(rig.status("a").state).toBe("Open");
  });

  test.each(["Foreign", "Home"])("is closed at the bound for a %s peer", async (network) => {
    const rig = await startLinks([peerNamed("a", { network })]);
    (await rig.open("a")).socket.pause();
    const { outbox } = rig.linkTo.a;
    const answer = answerTo(air(), { avps: [BULK] });
    while (outbox.queuedBytes <= QUEUE_MARKS[network].closed) outbox.send(answer);
    await rig.reaches("a", "Closed");
    expect([rig.tally.closed.queue_full, rig.status("a").lastError]).toEqual([1, expect.stringContaining("unread")]);
  });
});

test("a flooding link is read a little at each turn of the event loop", async () => {
  const rig = await startLinks([peerNamed("a")]);
  const flood = repeated(air(), 40_000);
  const turns = [];
  let total = 0;
  let thisTurn = 0;
  rig.onMessage = (_, { length }) => {
    if (thisTurn === 0) setImmediate(() => (turns.push(thisTurn), (thisTurn = 0)));
    thisTurn += length;
    total += length;
  };
  (await rig.open("a")).socket.write(flood);
  await until("the whole flood", () => total === flood.length);
  expect(Math.max(...turns)).toBeLessThan(4 * TURN_BYTES);
});
