import { expect, test } from "vitest";
import { parseAllDocuments } from "yaml";
import { MAX_REALMS } from "../../../cli/learn/bounds.ts";
import { MESSAGES_ANNOTATION } from "../../../cli/learn/entries.ts";
import { manifestsOf } from "../../../cli/manifests/write.ts";
import { HOSTILE_NAMES, hostileCapture } from "../../support/hostile-capture.ts";
import { OTHER_CARRIER, answered, cer, conversation, inward, learned, outward } from "../../support/replay.ts";
import {
  HOME,
  OURS,
  PLMN,
  S6A,
  TGPP,
  air,
  avp,
  idr,
  realmOf,
  ulr,
  visitedPlmn,
  visitorHere,
} from "../../support/wire.ts";

const [S9, SH] = [16777267, 16777217];
const REFUSED = { avps: [avp(268, 5004)] };
const opening = answered(inward(cer("dea.ipx.example")), { host: `edge.${HOME}` });

async function proposalFor(steps, options = {}) {
  const { entries, suspects } = await learned(conversation(steps), options);
  const of = (kind) => entries.map(({ resource }) => resource).filter((each) => each.kind === kind);
  return {
    peers: of("DiameterPeer"),
    sets: of("PeerSet"),
    partners: of("RealmList").slice(1),
    settings: (type) => of("SecurityCountermeasure").find(({ spec }) => spec.type === type).spec,
    suspects: suspects.groups.map(({ countermeasure, frames }) => `${countermeasure} ${frames.join()}`),
  };
}

test("a partner is expected on the peers that it was seen on, with the count of its messages", async () => {
  const second = [inward(cer("dea.other.example"), OTHER_CARRIER), inward(air({ at: PLMN.us }), OTHER_CARRIER)];
  const { peers, sets, partners } = await proposalFor([
    opening,
    answered(inward(air())),
    inward(air({ at: PLMN.us })),
    second,
  ]);
  expect(peers.map(({ spec }) => [spec.network, spec.host, spec.sourceCidrs, spec.routes.length])).toEqual([
    ["Foreign", "dea.ipx.example", ["198.51.100.1/32"], 2],
    ["Home", `edge.${HOME}`, ["192.0.2.1/32"], 1],
    ["Foreign", "dea.other.example", ["203.0.113.1/32"], 1],
  ]);
  const membersOf = (name) => sets.find(({ metadata }) => metadata.name === name).spec.peers;
  expect(
    partners.map(({ metadata, spec }) => [
      spec.plmns,
      membersOf(spec.peerSet),
      metadata.annotations[MESSAGES_ANNOTATION],
    ]),
  ).toEqual([
    [[PLMN.fr], ["dea-ipx-example"], "2"],
    [[PLMN.us], ["dea-ipx-example", "dea-other-example"], "2"],
  ]);
});

test("a partner outside the 3GPP form gets the PLMNs of its traffic", async () => {
  const visitor = air({ ...visitorHere, toRealm: "op.example", imsi: "311280000000001" });
  const { partners } = await proposalFor([
    answered(outward(visitor)),
    answered(inward(air({ host: "mme.op.example", realm: "op.example" }))),
  ]);
  expect(partners.map(({ spec }) => [spec.realms, spec.plmns])).toEqual([[["op.example"], [PLMN.fr, PLMN.us]]]);
});

test.each([
  [
    "is inconsistent, though answered",
    answered(inward(air({ at: PLMN.au, visited: PLMN.fr }))),
    "VisitedPlmnMatchesRealm 5",
  ],
  ["the HSS only ever refused", answered(inward(air({ at: PLMN.au })), REFUSED), "RealmAllowlist 5"],
  [
    "names the home network",
    answered(
      inward(air({ realm: `ims.${HOME.slice(4)}`, host: `a.ims.${HOME.slice(4)}`, visited: null, command: 323 })),
    ),
    "PreviousLocation 5",
  ],
  [
    "uses an application that belongs inside a network",
    answered(inward(air({ at: PLMN.au, app: SH }))),
    "ApplicationAllowlist 5",
  ],
])("a realm that %s is listed, and not learned", async (_, attack, listed) => {
  const { partners, suspects, settings } = await proposalFor([opening, answered(inward(air())), attack]);
  expect(partners.flatMap(({ spec }) => spec.realms)).toEqual([realmOf(PLMN.fr)]);
  expect(settings("ApplicationAllowlist").applicationAllowlist.applications).toEqual([{ id: S6A }]);
  expect(suspects).toEqual([listed]);
});

test("suspects with different reasons are listed apart, and the proposal logs its findings", async () => {
  const rogues = ["a", "b", "a"].map((name) => inward(air({ host: `${name}.rogue.example` })));
  const { entries, suspects } = await learned(conversation(opening, answered(inward(air())), rogues));
  expect(suspects.groups).toMatchObject([
    { frames: [5, 7], reason: expect.stringContaining("a.rogue.example") },
    { frames: [6], reason: expect.stringContaining("b.rogue.example") },
  ]);
  expect(entries[0].resource.spec.messageLog).toMatchObject({ enabled: true });
});

test("--min-requests leaves out what was seen too seldom", async () => {
  const { partners, suspects } = await proposalFor([inward(air()), inward(air()), inward(air({ at: PLMN.au }))], {
    minRequests: 2,
  });
  expect([partners.length, suspects]).toEqual([1, ["RealmAllowlist 3"]]);
});

test("another application is learned with its commands, for the kind of roamer that used it", async () => {
  const { settings, suspects } = await proposalFor(
    [air(), ulr(), air({ app: S9, command: 272, extra: [avp(443, [avp(450, 1), avp(444, OURS)])] })].map((each) =>
      answered(inward(each)),
    ),
    {
      mode: "Detect",
    },
  );
  const { commandAllowlist, mode } = settings("CommandAllowlist");
  expect(commandAllowlist.outboundRoamers[1]).toEqual({ applicationId: S9, commandCodes: [272] });
  expect([commandAllowlist.inboundRoamers.length, mode, suspects]).toEqual([1, "Detect", []]);
});

test("a hub is learned where it carries or answers most of a partner's traffic, and a rare detour is suspect", async () => {
  const [spain, australia] = [PLMN.es, PLMN.au].map(realmOf);
  const through = (realm, n) => inward(air({ imsi: `262011${1e8 + n}`, extra: [avp(282, `dea.${realm}`)] }));
  const twelve = (make) => Array.from({ length: 12 }, (_, n) => make(n));
  const { partners, suspects } = await proposalFor([
    through(realmOf(PLMN.jp), 99),
    twelve((n) => answered(through(spain, n))),
    twelve(() => answered(outward(air(visitorHere)), { realm: australia })),
  ]);
  expect(partners.map(({ spec }) => spec.hubs)).toEqual([[spain, australia]]);
  expect(suspects).toEqual(["PathMatchesOrigin 1"]);
});

test("a sponsor is learned from the profiles that name its gateways, and not from IDRs about one victim", async () => {
  const profile = (oi) => avp(1400, oi ? [avp(1427, oi, TGPP)] : [], TGPP);
  const visit = (n, oi?) =>
    answered(outward(ulr({ ...visitorHere, imsi: `208011${1e8 + n}` })), { avps: [avp(268, 2001), profile(oi)] });
  const change = (n, oi) => answered(inward(idr({ imsi: `208011${1e8 + n}`, extra: [profile(oi)] })));
  const times = (length, make) => Array.from({ length }, (_, n) => make(n));
  const { partners, suspects } = await proposalFor([
    times(30, (n) => visit(n, n < 10 ? "mnc020.mcc208.gprs" : undefined)),
    times(20, (n) => change(n, "mnc004.mcc204.gprs")),
    times(20, () => change(29, "mnc010.mcc440.gprs")),
  ]);
  expect(partners.map(({ spec }) => spec.hubs)).toEqual([["20404", "20820"].map(realmOf)]);
  expect(suspects).toEqual([expect.stringMatching(/^ImsiMatchesRealm 101,/)]);
});

test("a hub that puts its name in Session-Id is learned", async () => {
  const session = (n) => `dea.${realmOf(PLMN.es)};${n}`;
  const { partners, suspects } = await proposalFor(
    Array.from({ length: 12 }, (_, n) => answered(inward(air({ imsi: `262011${1e8 + n}`, session: session(n) })))),
  );
  expect([partners.map(({ spec }) => spec.hubs), suspects]).toEqual([[[realmOf(PLMN.es)]], []]);
});

test("a limit is three times the busiest second of any one peer", async () => {
  const second = (count) => [
    Array.from({ length: count }, (_, n) => inward(air({ imsi: `262011${1e8 + n}` }))),
    1000 - count,
  ];
  const { settings, suspects } = await proposalFor([second(120), second(250), second(150)]);
  expect(settings("MessageRate").messageRate.limits).toContainEqual({
    applicationId: S6A,
    commandCode: 318,
    perSecond: 800,
  });
  expect(suspects).toEqual([]);
});

test("a node that was refused a link, or sent nothing but attacks, is no peer", async () => {
  const refused = answered(inward(cer("a.rogue.example"), OTHER_CARRIER), {
    host: `edge.${HOME}`,
    avps: [avp(268, 3010)],
  });
  const attacker = [cer("b.rogue.example"), air({ at: PLMN.home })].map((each) =>
    inward(each, { address: "203.0.113.9", port: 1 }),
  );
  const { peers, suspects } = await proposalFor([opening, refused, attacker]);
  expect([peers.map(({ spec }) => spec.host), suspects]).toEqual([
    ["dea.ipx.example", `edge.${HOME}`],
    ["DistinctRealms 6"],
  ]);
});

test("a peer that never names itself is known by its address", async () => {
  const { peers, suspects } = await proposalFor(
    [PLMN.fr, PLMN.es, PLMN.us, PLMN.home].map((at) => inward(air({ at }))),
  );
  expect(peers).toMatchObject([
    { spec: { network: "Foreign", host: "peer-198-51-100-1.invalid", sourceCidrs: ["198.51.100.1/32"] } },
  ]);
  expect(suspects).toEqual(["DistinctRealms 4"]);
});

test("an address does not become a home peer by forging the home realm", async () => {
  const { peers } = await proposalFor([answered(inward(air())), inward(air({ at: PLMN.home }), OTHER_CARRIER)]);
  expect(peers.map(({ spec }) => `${spec.network} ${spec.sourceCidrs}`)).toEqual([
    "Foreign 198.51.100.1/32",
    "Home 192.0.2.1/32",
  ]);
});

test("text from the capture stays text, also where YAML would read it as something else", async () => {
  const words = ["null", "true", "1e3", "0x10", "no", "2026-01-05", "010"];
  const steps = words.map((word, port) =>
    [cer(word, word), air({ host: word, realm: word })].map((each) => inward(each, { address: "203.0.113.9", port })),
  );
  const hostile = HOSTILE_NAMES.slice(0, -2).map((name, port) =>
    inward(cer(name, name), { address: "203.0.113.8", port }),
  );
  const { entries } = await learned(conversation(steps, hostile));
  for (const version of ["1.1", "1.2"]) {
    const read = parseAllDocuments(manifestsOf(entries), { version }).map((document) => document.toJS());
    expect(read).toEqual(entries.map(({ resource }) => resource));
    expect(read.flatMap(({ spec }) => spec.realms ?? [])).toEqual(expect.arrayContaining(words));
  }
  const attacked = await learned(hostileCapture());
  expect(manifestsOf([...entries, ...attacked.entries])).not.toContain("owned");
  expect(attacked.suspects.toString()).not.toMatch(/[^\P{Cc}\n]|262010|208019/u);
});

test("with more realms than the bound, the policy is valid and the rest are suspect", async () => {
  const steps = Array.from({ length: MAX_REALMS + 3 }, (_, n) => [
    inward(air({ host: `r${n}.example`, realm: `r${n}.example` })),
    100,
  ]);
  const { partners, suspects } = await proposalFor([opening, steps]);
  expect([partners.length, suspects.length]).toEqual([MAX_REALMS, 3]);
});

test.each([
  [0x002, {}, undefined],
  [0x003, {}, ["MAP"]],
  [0x102, {}, ["N32"]],
  [0x103, REFUSED, undefined],
])("ULR-Flags %i with the answer %j show the interfaces %j", async (flags, answer, interfaces) => {
  const own = [avp(1032, 1004, TGPP), avp(1405, flags, TGPP), avp(1407, visitedPlmn(PLMN.fr), TGPP)];
  const { partners } = await proposalFor([opening, answered(inward(air())), answered(inward(ulr({ own })), answer)]);
  expect(partners.map(({ spec }) => spec.interfaces)).toEqual([interfaces]);
});
