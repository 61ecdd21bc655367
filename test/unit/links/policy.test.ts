import { expect, test } from "vitest";
import { closes, dialledAt, farEnd, peerNamed, silence, startLinks } from "../../support/links.ts";
import { until } from "../../support/process.ts";
import { air, avp } from "../../support/wire.ts";

test.each([
  ["routes", { routes: [{ realm: "*", priority: 1, weight: 1 }] }],
  ["sourceCidrs that still hold it", { sourceCidrs: ["127.0.0.0/8"] }],
  ["a realm that it has", { realm: "ipx.example" }],
])("a link stays open through a change of %s", async (_, fields) => {
  const rig = await startLinks([peerNamed("a")]);
  const peer = await rig.open("a");
  rig.apply([peerNamed("new"), peerNamed("a", fields)]);
  expect([await peer.resultOf(air()), rig.events, peer.baseRequests]).toEqual([2001, ["opened a"], []]);
  expect(rig.linkTo.a.peer).toMatchObject(fields);
});

test.each([
  ["is removed", []],
  ["has another host", [peerNamed("a", { host: "other.example" })]],
  ["has another realm", [peerNamed("a", { realm: "other.example" })]],
  ["has other sourceCidrs", [peerNamed("a", { sourceCidrs: ["10.0.0.0/8"] })]],
  ["now needs TLS", [peerNamed("a", { tls: true })]],
  ["changes network", [peerNamed("a", { network: "Home" })]],
])("when a DiameterPeer %s, its link gets a DPR and carries no more, and no other is touched", async (_, changed) => {
  const rig = await startLinks([peerNamed("a"), peerNamed("b")]);
  const [a, b] = [await rig.open("a"), await rig.open("b")];
  a.socket.write(air());
  rig.apply([...changed, peerNamed("b")]);
  expect(rig.events.slice(2)).toEqual(["closed a"]);
  await closes(a);
  expect([a.baseRequests.map(({ command }) => command), rig.received]).toEqual([[282], []]);
  expect([await b.resultOf(air()), b.baseRequests, rig.events.length]).toEqual([2001, [], 3]);
});

test("a peer that is removed and put back can connect at once", async () => {
  const rig = await startLinks([peerNamed("a")]);
  const old = await rig.open("a");
  silence(old);
  rig.apply([]);
  rig.apply([peerNamed("a")]);
  const again = await rig.open("a");
  old.socket.end();
  await closes(old);
  expect([await again.resultOf(air()), rig.events]).toEqual([2001, ["opened a", "closed a", "opened a"]]);
});

test("a dialled link moves with its address, and stays when an address is added", async () => {
  const [first, second] = [await farEnd("a"), await farEnd("a")];
  const rig = await startLinks([peerNamed("a", dialledAt(first.port))]);
  await rig.reaches("a", "Open");
  rig.apply([peerNamed("a", dialledAt(first.port, ["127.0.0.2", "127.0.0.1"]))]);
  expect(rig.events).toEqual(["opened a"]);
  rig.apply([peerNamed("a", dialledAt(second.port))]);
  await Promise.all([closes(first.calls[0]), rig.reaches("a", "Open")]);
  expect([rig.status("a").address, first.calls.length]).toEqual([`127.0.0.1:${second.port}`, 1]);
});

test("a removed peer is dialled no more", async () => {
  const far = await farEnd("a", silence);
  const rig = await startLinks([peerNamed("a", dialledAt(far.port))]);
  await far.cerOf(0);
  rig.apply([]);
  await closes(far.calls[0]);
  expect([rig.links.status(), rig.tally.failedDials]).toEqual([[], 0]);
});

test("the site's settings reach open links, and a new identity only new ones", async () => {
  const peers = [peerNamed("a"), peerNamed("b")];
  const rig = await startLinks(peers);
  const a = await rig.open("a");
  rig.apply(peers, { maxMessageBytes: 4096, watchdogSeconds: 1 }, { host: "new.example", realm: "example" });
  const dwr = await until("a DWR", () => a.baseRequests[0], 20_000);
  expect([dwr.text(264), (await (await rig.dial("b")).hello()).text(264)]).toEqual(["fw.home.example", "new.example"]);
  await a.ask(air({ extra: [avp(64000, Buffer.alloc(5000))] }));
  expect([rig.received.map(({ length }) => length), rig.status("a").state]).toEqual([[4096], "Open"]);
});
