import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { Capture } from "../../../cli/capture/capture.ts";
import { Replay } from "../../../cli/replay/replay.ts";
import { egressRole } from "../../../engine/countermeasures/egress-role.ts";
import { Inspection } from "../../../engine/inspection/inspection.ts";
import { Networks } from "../../../engine/inspection/networks.ts";
import { inputsOf } from "../../support/packets.ts";
import { ROOT } from "../../support/process.ts";
import { screening } from "../../support/screening.ts";
import { countermeasure, snapshotOf } from "../../support/site.ts";
import { PLMN, S6A } from "../../support/wire.ts";

const CAPTURES = path.join(ROOT, "../shared/captures");
const TYPES =
  "CommandGrammar PathMatchesOrigin AnswerOrigin LocationRequest UnrequestedData LowAndSlow ImsiMatchesRealm".split(
    " ",
  );
const SETTINGS = { PathMatchesOrigin: { allNames: true }, ImsiMatchesRealm: { gateways: true } };

async function s6aIn(name) {
  const replay = new Replay(snapshotOf());
  const inspections = [];
  for await (const batch of new Capture(inputsOf(fs.readFileSync(path.join(CAPTURES, name)))).batches()) {
    for (const { inspection } of replay.screen(batch)) {
      inspection.message.detach();
      if (inspection.message.applicationId === S6A) inspections.push(inspection);
    }
  }
  return inspections;
}

const FROM_MME = [316, 318, 321, 323];

/** EgressRole's reason, at a site that is the message's sender: the network that serves the subscriber, or their own. */
function leavingItsSender({ message, request, time, imsi, visitedPlmn }) {
  const isServing = message.isRequest === FROM_MME.includes(message.commandCode);
  const plmns = [isServing ? (visitedPlmn ?? PLMN.home) : (imsi?.slice(0, 5) ?? PLMN.home)];
  const realmLists = [{ name: "home", network: "Home", realms: [message.originRealm], plmns }];
  const networks = new Networks({ peerSets: [], realmLists, countermeasures: [] });
  const leaving = new Inspection(message, { direction: "egress", peer: "ipx-a", time, request }, networks);
  const reason = egressRole(undefined, networks)(leaving)?.reason;
  // Most captures are of a network's own subscribers, whose requests indeed must not leave it.
  if (!message.isRequest || !isServing || !imsi?.startsWith(plmns[0])) return reason;
  return reason?.includes("for our own subscriber would leave")
    ? undefined
    : `an own subscriber's request has ${reason}`;
}

test.skipIf(!fs.existsSync(CAPTURES))(
  "other stacks' S6a messages have no false finding, coming in or leaving",
  async () => {
    const found = new Set();
    let messages = 0;
    for (const name of fs
      .readdirSync(CAPTURES, { recursive: true, encoding: "utf8" })
      .filter((each) => each.includes(".pcap"))) {
      const { inspect } = screening(TYPES.map((type) => countermeasure(type, SETTINGS[type])));
      for (const captured of await s6aIn(name)) {
        const { message, request: asked, time } = captured;
        messages++;
        const role = leavingItsSender(captured);
        if (role !== undefined) found.add(`${name}: ${role}`);
        for (const [direction, back] of [
          ["ingress", "egress"],
          ["egress", "ingress"],
        ]) {
          const request = asked && inspect(asked.message.bytes, { direction: back, time });
          const { findings, failure } = inspect(message.bytes, { direction, time, request });
          for (const { reason } of [...findings, ...(failure ? [failure] : [])]) found.add(`${name}: ${reason}`);
        }
      }
    }
    expect(messages).toBeGreaterThan(100);
    // These captures also hold what the location probe asks inside the home network, and a request to the wrong realm.
    expect([...found]).toEqual([
      expect.stringMatching(/^cores.pyhss-probe-faults.pcap: it is for .*mcc262.* Destination-Host names .*mcc505/),
      expect.stringMatching(/^cores.pyhss-probe.pcap: IDR-Flags asks for the subscriber to be paged/),
      expect.stringMatching(/^cores.pyhss-probe.pcap: IDR-Flags asks which cell/),
    ]);
  },
);
