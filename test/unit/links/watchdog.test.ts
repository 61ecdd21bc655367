import { beforeEach, describe, expect, test, vi } from "vitest";
import { Watchdog } from "../../../engine/links/watchdog.ts";
import { ORIGIN, closes, holdTime, peerNamed, silence, startLinks } from "../../support/links.ts";
import { until } from "../../support/process.ts";
import { air, answerTo } from "../../support/wire.ts";

beforeEach(holdTime);

/** Moves time on until `holds`, and gives the seconds that it took. */
function secondsUntil(holds) {
  for (let tenths = 0; tenths < 3000; tenths++, vi.advanceTimersByTime(100)) if (holds()) return tenths / 10;
  throw new Error("it never happened");
}

function watchdogOf(seconds) {
  const actions = [];
  const names = ["sendWatchdog", "failover", "failback", "closeConnection"];
  const watchdog = new Watchdog(Object.fromEntries(names.map((name) => [name, () => actions.push(name)])));
  watchdog.run(seconds);
  const next = () => {
    const before = actions.length;
    return { seconds: secondsUntil(() => actions.length > before), action: actions.at(-1) };
  };
  return { watchdog, actions, next };
}

describe("the watchdog", () => {
  test("asks after 30 s of quiet, with up to 2 s of jitter", () => {
    const { watchdog, next } = watchdogOf(30);
    const waits = Array.from({ length: 100 }, () => {
      const { seconds, action } = next();
      expect(action).toBe("sendWatchdog");
      watchdog.receiveDwa();
      return seconds;
    });
    expect(Math.min(...waits)).toBeGreaterThanOrEqual(28);
    expect(Math.max(...waits)).toBeLessThanOrEqual(33);
    expect(new Set(waits).size).toBeGreaterThan(4);
  });

  test("does not ask while messages arrive", () => {
    const { watchdog, actions } = watchdogOf(30);
    for (let count = 0; count < 20; count++, watchdog.receive()) vi.advanceTimersByTime(27_000);
    expect(actions).toEqual([]);
  });

  test("fails over after one interval without an answer, and closes after another", () => {
    const { next } = watchdogOf(30);
    const steps = [next(), next(), next()];
    expect(steps.map(({ action }) => action)).toEqual(["sendWatchdog", "failover", "closeConnection"]);
    expect(Math.min(...steps.map(({ seconds }) => seconds))).toBeGreaterThanOrEqual(28);
  });

  test.each([
    ["receiveDwa", "sendWatchdog"],
    ["receive", "failover"],
  ])("fails back on %s, and next does %s", (event, then) => {
    const { watchdog, actions, next } = watchdogOf(30);
    next();
    next();
    watchdog[event]();
    expect([actions.at(-1), watchdog.isSuspect]).toEqual(["failback", false]);
    expect(next().action).toBe(then);
  });

  test("follows a new interval, and is not put off by being given the same one", () => {
    const { watchdog, next } = watchdogOf(30);
    watchdog.run(10);
    vi.advanceTimersByTime(7000);
    watchdog.run(10);
    expect(next().seconds).toBeLessThanOrEqual(5.5);
  });
});

describe("on a link", () => {
  test("a DWR is answered, and is not passed on", async () => {
    const rig = await startLinks([peerNamed("a")]);
    const peer = await rig.open("a");
    const dwa = await peer.ping();
    expect(dwa).toMatchObject({ result: 2001, flags: 0, command: 280 });
    expect([dwa.text(264), dwa.text(296)]).toEqual([ORIGIN.host, ORIGIN.realm]);
    expect(rig.received).toEqual([]);
  });

  test("a peer that misses one takes no requests until it answers", async () => {
    const rig = await startLinks([peerNamed("a")]);
    const peer = await rig.open("a");
    silence(peer);
    secondsUntil(() => rig.status("a").state === "Suspect");
    expect([rig.linkTo.a.takesRequests, rig.events.at(-1), rig.tally.missedWatchdogs]).toEqual([false, "suspect a", 1]);

    const dwr = await until("the DWR", () => peer.baseRequests[0]);
    expect([dwr.flags, dwr.command, dwr.app, dwr.text(264)]).toEqual([0x80, 280, 0, ORIGIN.host]);
    peer.socket.write(answerTo(dwr));
    await rig.reaches("a", "Open");
    expect(rig.linkTo.a.takesRequests).toBe(true);
  });

  test("bytes that never make a message do not keep it open", async () => {
    const rig = await startLinks([peerNamed("a"), peerNamed("b")]);
    const [slow, other] = [await rig.open("a"), await rig.open("b")];
    silence(slow);
    for (const byte of air().subarray(0, 11)) {
      slow.socket.write(Buffer.of(byte));
      await other.ping();
      vi.advanceTimersByTime(10_000);
    }
    await closes(slow);
    expect([rig.status("a").lastError, rig.status("b").state]).toEqual(["the peer did not answer a watchdog", "Open"]);
  });
});
