import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { pcapOf } from "../../../cli/capture/writer.ts";
import { compileSources } from "../../../cli/manifests/compile-sources.ts";
import { manifestsOf } from "../../../cli/manifests/write.ts";
import { ATTACKS } from "../../../cli/simulation/catalogue/attacks.ts";
import { EXAMPLE, sampleTraffic } from "../../../cli/simulation/sample-traffic.ts";
import { ROOT } from "../../support/process.ts";
import { learned, replayed } from "../../support/replay.ts";

const PUBLIC_CAPTURES = path.join(ROOT, "../shared/captures");
/**
 * A tap on the foreign links sees neither the probe nor Gx, and marks no answer of ours as hostile. A short message that
 * our core accepts looks like an agreement. The long ones are below.
 */
const EVERY_ATTACK = ATTACKS.flatMap(({ name, oncePerPeer }) => (oncePerPeer ? [] : name)).filter(
  (name) => !["hijack-at-home", "data-fraud", "unasked-cell", "buried-cell", "unrouted-sms"].includes(name),
);

/** Learns, reads the YAML back as `check` does, and screens the same capture with it. */
async function learnAndScreen(file, options = {}) {
  const { entries, suspects } = await learned(file, options);
  const { snapshot, problems } = compileSources(
    { files: [{ file: "learned.yaml", bytes: Buffer.from(manifestsOf(entries)) }], problems: [] },
    {},
  );
  expect(problems.filter(({ severity }) => severity === "error")).toEqual([]);
  const stopped = (await replayed(file, snapshot)).filter(({ action }) => action !== "pass").map(({ frame }) => frame);
  return { snapshot, suspects, stopped };
}

test.each([
  ["the example", EXAMPLE],
  ["every attack among 600 journeys", { seed: 8, journeys: 600, attacks: EVERY_ATTACK }],
])("learned from %s, the policy stops the attacks and nothing else", async (_, options) => {
  const traffic = await sampleTraffic(options);
  const { snapshot, suspects, stopped } = await learnAndScreen(Buffer.concat([...pcapOf(traffic)]));
  const strikes = traffic.flatMap(({ role }, index) => (role === "strike" ? [index + 1] : []));
  expect(strikes.length).toBeGreaterThan(10);
  const stories = (frames) => frames.map((frame) => `${frame} ${traffic[frame - 1].story}`);
  expect(stories(stopped)).toEqual(stories(strikes));
  expect(suspects.messages).toBe(strikes.length);
  expect(snapshot.realmLists.filter(({ network }) => network === "Foreign")).toHaveLength(12);
});

test("a flood does not set the limit that is meant to stop it", async () => {
  const traffic = await sampleTraffic({ seed: 9, journeys: 200, attacks: ["flood"] });
  const { stopped } = await learnAndScreen(Buffer.concat([...pcapOf(traffic)]));
  expect(new Set(stopped.map((frame) => traffic[frame - 1].story))).toEqual(new Set(["flood"]));
  expect(stopped.length).toBeGreaterThan(4000);
});

test("attacks that take their time are suspect, and the policy stops the end of each", async () => {
  const attacks = ["imsi-scan", "harvest-vectors", "poll-visitor", "repeated-reset"];
  const traffic = await sampleTraffic({ seed: 9, journeys: 48, attacks });
  const { stopped } = await learnAndScreen(Buffer.concat([...pcapOf(traffic)]));
  const messages = stopped.map((frame) => traffic[frame - 1]);
  expect(new Set(messages.map(({ story }) => story))).toEqual(new Set(attacks));
  expect(messages.filter(({ role }) => role === "strike")).toHaveLength(attacks.length);
});

// Laboratories, each learned as the network that it is, and again as a stranger, to whom all its requests are suspect.
test.skipIf(!fs.existsSync(PUBLIC_CAPTURES)).for([
  ["open5gs_attach_s6a_gx_sctp_sll.pcapng", "localdomain", "90170", 43],
  ["nextepc_s6a_gx_rx_tcp_null.pcapng", "localdomain open-ims.test", "00101", 56],
  ["magma_inbound_roaming_s6a_sctp_eth.pcapng", "magma.com", "00102", 3],
  ["magma_oai_nsa_s6a_tcp_sll.pcap", "openairinterface.org", "22201", 3],
  ["snice_s6a_nor_pur_gx_tcp_eth.pcap", "epc.mnc001.mcc001.3gppnetwork.org", "00101", 6],
  ["bromelia_clr_tcp3870_rawip.pcap", "epc.mynetwork.com", "12345", 1],
])("%s gives a valid policy that stops only what is listed as suspect", async ([name, realms, plmn, requests]) => {
  const file = fs.readFileSync(path.join(PUBLIC_CAPTURES, name));
  const own = await learnAndScreen(file, { home: { realms: realms.split(" "), plmns: [plmn] } });
  expect([own.stopped, own.suspects.messages]).toEqual([[], 0]);

  const { suspects, stopped } = await learnAndScreen(file);
  expect([stopped.length, suspects.messages]).toEqual([requests, requests]);
  expect(stopped).toEqual(expect.arrayContaining(suspects.groups.flatMap(({ frames }) => frames)));
});
