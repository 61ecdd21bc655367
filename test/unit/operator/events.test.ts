import { expect, test } from "vitest";
import { SILENT } from "../../../engine/log.ts";
import { makePlan } from "../../../operator/plan.ts";
import { HeldGenerations } from "../../../operator/rollout/generations.ts";
import { StatusWriter } from "../../../operator/status/writer.ts";
import { until } from "../../support/process.ts";
import { resource } from "../../support/site.ts";

/** Publishes the status of `count` PeerSets, each of which earns a warning, and so an Event. */
async function publish(count, postEvent) {
  const sets = Array.from({ length: count }, (_, n) => resource("PeerSet", `set-${n}`, {}, { uid: `${n}` }));
  const [written, warnings] = [[], []];
  const PeerSet = {
    get: (name) => sets.find(({ metadata }) => metadata.name === name),
    write: async (_method, [name]) => (written.push(name), PeerSet.get(name)),
  };
  const log = { ...SILENT, warn: (_fields, message) => warnings.push(message) };
  const term = { api: { path: () => "", call: postEvent }, log, signal: new AbortController().signal };
  const tracks = { production: { name: "production", generations: new HeldGenerations() } };
  const progress = { plan: await makePlan(sets, 0), tracks, obstacles: {}, engines: [], roster: [] };
  new StatusWriter(term, { PeerSet }).publish(progress);
  return { written, warnings };
}

test("Events that the API server holds up keep no status back, and only so many wait", async () => {
  let [posted, release] = [0, () => {}];
  const released = new Promise((resolve) => (release = resolve));
  const { written } = await publish(1100, () => released.then(() => posted++));
  await until("every status", () => written.length === 1100);
  release();
  await until("the Events", () => posted > 0);
  expect(posted).toBe(1000);
});

test("an Event that is refused is not logged as a failure to write status", async () => {
  const { warnings } = await publish(2, () => Promise.reject(new Error("exceeded quota")));
  await until("both refusals", () => warnings.length === 2);
  expect(warnings).toEqual(["cannot record an Event", "cannot record an Event"]);
});
