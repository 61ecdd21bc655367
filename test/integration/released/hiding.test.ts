// A partner holds a Session-Id for as long as the session lasts, and so through an upgrade.
import fc from "fast-check";
import { expect, test } from "vitest";
import { KEY } from "../../support/hiding.ts";
import { describeWith } from "../../support/needs.ts";
import { lastRelease } from "../../support/released.ts";
import { ccr, sessions } from "../../support/session-ids.ts";
import { snapshotOf } from "../../support/site.ts";
import { avp } from "../../support/wire.ts";
import { DRA, GY, edge } from "../../unit/hiding/edge.ts";

const S9 = 16777267;

async function releasedHiding() {
  const names = ["hiding/keys", "hiding/pseudonyms", "hiding/topology-hiding", "inspection/networks", "wire/message"];
  const old = Object.assign({}, ...(await Promise.all(names.map((name) => lastRelease.module(`engine/${name}`)))));
  const snapshot = snapshotOf([], { topologyHiding: { enabled: true } });
  const pseudonyms = new old.Pseudonyms(old.parseKeys(KEY, "the test"));
  const hiding = new old.TopologyHiding(snapshot, "fw.example", new old.Networks(snapshot), pseudonyms);
  return (bytes) => hiding.hideRequest({ outgoing: new old.Message(bytes), peer: "ipx-a" }, DRA).sessionId;
}

describeWith(["released"], "a Session-Id that left the last release with no name in it", () => {
  test("leaves byte for byte as it did", async () => {
    const [released, today] = [await releasedHiding(), edge()];
    const states = fc.constantFrom([], [avp(277, 0)], [avp(277, 1)]);
    fc.assert(
      fc.property(sessions, states, fc.constantFrom(GY, S9), ({ id, host }, state, app) => {
        const request = ccr(id, state, host, app);
        const held = released(request);
        fc.pre(!/rack-3/i.test(held));
        expect(today.out(request).text(263)).toBe(held);
      }),
      { seed: 6733, numRuns: 2000 },
    );
  });
});
