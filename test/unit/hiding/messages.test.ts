// What topology hiding does to each AVP.
import { describe, expect, test } from "vitest";
import { turnBackCaptured } from "../../../engine/hiding/turn-back.ts";
import { Message } from "../../../engine/wire/message.ts";
import { HSS, KEY, MME, OTHER_KEY, fromMme, inner, leaksIn, pseudonymOf as P } from "../../support/hiding.ts";
import { HOME, PLMN, air, answerTo, avp, clr, idr, mmeOf, parse, realmOf, ulr } from "../../support/wire.ts";
import { DRA, ENGINE, GX, RAR, all, edge, members, proxy, texts, tgpp } from "./edge.ts";

const usual = edge();
const answerWith = (avps, request = air()) => usual.in(request, { avps }).answer;

describe("a request that leaves", () => {
  test("differs only in its names", () => {
    const options = { ...fromMme, hop: 1, extra: [avp(64000, "unknown", 99)] };
    const expected = ulr({
      ...options,
      host: P(MME),
      session: `${P(MME)};1;2`,
      extra: [...options.extra, avp(282, P(DRA))],
    });
    expect(usual.out(ulr({ ...options, session: `${MME};1;2` })).bytes).toEqual(expected);
  });

  test("has a pseudonym in the realm that it speaks for", () => {
    const hostOf = (options) => usual.out(air({ ...fromMme, ...options })).text(264);
    expect(hostOf({ host: "mme7.internal", realm: "mvno.example" })).toBe(P("mme7.internal", KEY, "mvno.example"));
    expect([hostOf({ realm: null }), hostOf({ realm: "no realm" })]).toEqual([P(MME), P(MME)]);
  });

  test("has one Route-Record for all of ours, and keeps those of others", () => {
    const path = ["ipx-b.ipx.example", inner("lb"), mmeOf(PLMN.es), "agent.internal"].map((host) => avp(282, host));
    expect(texts(usual.out(air({ ...fromMme, extra: path })), 282)).toEqual([
      "ipx-b.ipx.example",
      mmeOf(PLMN.es),
      P(DRA),
    ]);
  });

  test("hides each Proxy-Host, and a Proxy-State that names a node", () => {
    const sent = usual.out(air({ ...fromMme, extra: [proxy(inner("p1")), proxy(inner("p2"), `\x01${MME}`)] }));
    expect(all(sent, 284).map(members)).toEqual([
      [P(inner("p1")), "state"],
      [P(inner("p2")), "hidden"],
    ]);
  });

  test("hides our nodes deep in groups, but not a partner's, nor a PGW that must be found in the DNS", () => {
    const subscription = (scef) => {
      const pgw = avp(486, [avp(348, [avp(283, HOME), avp(293, `topon.s8.pgw.node.${HOME}`)])]);
      const apn = tgpp(1430, [avp(493, "internet"), pgw, tgpp(3125, scef)]);
      return tgpp(1400, [
        tgpp(1429, [apn]),
        tgpp(3122, [tgpp(3125, scef)]),
        tgpp(3122, [tgpp(3125, "scef.elsewhere.example")]),
      ]);
    };
    const sent = usual.out(idr({ of: PLMN.home, toHost: mmeOf(PLMN.fr), own: [subscription(inner("scef"))] }));
    expect(sent.get(1400)).toEqual(subscription(P(inner("scef"))).subarray(12));
    expect(sent.text(293)).toBe(mmeOf(PLMN.fr));
  });

  test.each([
    [`pgw.${realmOf(PLMN.fr)};1`, false],
    ["pgw-of-theirs;1", false],
    ["mme7;1", false],
    [`pgw.${realmOf(PLMN.fr)};1;${MME}`, false],
    [`${inner("pgw")};1`, true],
    [`aaa://${inner("pgw")}:3868;1`, true],
  ])("in an RAR, the Session-Id %s is ours: %s", (session, isOurs) => {
    expect(usual.out(air({ ...fromMme, app: GX, command: RAR, session })).text(263) !== session).toBe(isOurs);
  });

  test("is left alone for an exempt partner where it is expected, outside the PeerSet, and while hiding is off", () => {
    const isHidden = (settings, peer) => edge(settings).out(air(fromMme), peer) !== undefined;
    const onBoth = (settings) => ["ipx-a", "ipx-b"].map((peer) => isHidden(settings, peer));
    expect(onBoth({ exemptRealmLists: ["partners"] })).toEqual([false, true]);
    expect(onBoth({ peerSet: "only-a" })).toEqual([true, false]);
    expect(onBoth({ enabled: false })).toEqual([false, false]);
  });
});

describe("its answer", () => {
  const proxies = [proxy(inner("P1"), MME), proxy(inner("p2"))];
  const request = air({ ...fromMme, session: `${MME.toUpperCase()};1`, extra: proxies });
  const sent = usual.out(request);
  const echoed = all(sent, 284).map((data) => avp(284, data));

  test.each([
    ["echoes them", echoed],
    ["leaves one out", echoed.slice(1)],
    ["adds one", [...echoed, proxy("theirs.example")]],
  ])("has our Session-Id and Proxy-Info as they were sent, when the partner %s", (_, avps) => {
    const answer = parse(
      usual.hiding.turnBackAnswer(new Message(answerTo(sent, { avps })), new Message(request)).bytes,
    );
    expect([all(answer, 263), all(answer, 284)]).toEqual([all(parse(request), 263), all(parse(request), 284)]);
  });

  test("in a capture, turns back with its request", () => {
    const turned = (bytes) => parse(turnBackCaptured(new Message(bytes), usual.pseudonyms).bytes);
    const [asked, answered] = [turned(sent.bytes), turned(answerTo(sent))];
    expect([asked.text(264), asked.text(282), members(all(asked, 284)[1])[0]]).toEqual([MME, DRA, inner("p2")]);
    expect([asked.text(263), answered.text(263)]).toEqual(Array(2).fill(parse(request).text(263)));
  });
});

describe("a request that arrives", () => {
  test("has its pseudonyms turned back, in any case and under any key, but for its Origin-Host", () => {
    const extra = [tgpp(3123, [tgpp(3125, P(inner("scef"), OTHER_KEY))])];
    const { request } = usual.in(clr({ toHost: P(MME).toUpperCase(), host: P(HSS), session: "x;1", extra }));
    expect([request.text(293), members(request.get(3123)), request.text(264)]).toEqual([MME, [inner("scef")], P(HSS)]);
  });

  test.each([true, false])(
    "in a session of ours is answered under the id that it came with (enabled: %s)",
    (enabled) => {
      const session = usual.out(air({ ...fromMme, app: GX, session: `${inner("PGW")};7` })).text(263);
      const { request, answer } = edge({ enabled }).in(clr({ app: GX, session, toHost: P(inner("pgw")) }));
      expect([request.text(263), answer.text(263)]).toEqual([`${inner("PGW")};7`, session]);
    },
  );

  test("is the same message when it holds no pseudonym of ours", () => {
    const request = new Message(clr({ toHost: `h1${"a".repeat(61)}.${HOME}` }));
    expect(usual.hiding.turnBackRequest(request, "ipx-a").real).toBe(request);
  });

  test("has looped when a Route-Record is a pseudonym of ours", () => {
    const hasLooped = (name) => usual.hiding.hasLooped(new Message(air({ extra: [avp(282, "a.b"), avp(282, name)] })));
    const names = [P(DRA, OTHER_KEY), P("dra.sister.example", KEY, "sister.example"), `h1${"a".repeat(61)}.${HOME}`];
    expect(names.map(hasLooped)).toEqual([true, false, false]);
  });

  test("with real names refused, is admitted only by a pseudonym or none", () => {
    const { hiding, pseudonyms } = edge({ realNames: "Refuse", peerSet: "only-a" });
    const admits = (options, peer = "ipx-a") => hiding.admits(new Message(clr(options)), peer);
    const hosts = [P(MME), P(MME, OTHER_KEY), null, MME, `h1${"a".repeat(61)}.${HOME}`];
    expect(hosts.map((toHost) => admits({ toHost }))).toEqual([true, true, true, false, false]);
    expect(pseudonyms.tally.destinations).toEqual({ pseudonym: 1, oldKey: 1, realName: 1, unknown: 1 });
    expect(admits({ toHost: ENGINE, extra: [avp(293, HSS)] })).toBe(false);
    expect([admits({ toHost: P(MME), extra: [avp(293, HSS)] }), admits({ toHost: MME }, "ipx-b")]).toEqual([
      false,
      true,
    ]);
  });
});

describe("a CLR for a move", () => {
  const [NEW, OLD] = usual.pseudonyms.fingerprints;

  const SPELLED = inner("MME7");
  const namingBy = (host) =>
    usual.hiding.namingIn(usual.inspect(new Message(ulr({ ...fromMme, host })), "egress", "ipx-a"));

  test.each([
    ["to the lower case that a release gave, after a ULR with capitals", P(MME), { naming: namingBy(SPELLED) }, true],
    ["to the name with capitals, after a ULR through an older engine", P(SPELLED), { naming: NEW }, true],
    ["to another spelling", P(SPELLED), { naming: namingBy(inner("Mme7")) }, true],
    ["to the spelling that the ULR gave", P(SPELLED), { naming: namingBy(SPELLED) }, false],
    ["to the real name, after a hidden ULR", MME, { naming: NEW }, true],
    ["to an old key's name", P(MME, OTHER_KEY), { naming: NEW }, true],
    ["to this engine's first key's name, after another engine's ULR", P(MME), { naming: OLD }, true],
    ["to a pseudonym, after a ULR in the clear", P(MME), { naming: "" }, true],
    ["to the name that the ULR gave", P(MME), { naming: namingBy(MME) }, false],
    ["to the real name that the ULR gave", MME, { naming: "" }, false],
    ["to another node than the ULR's", MME, { naming: NEW, host: inner("mme8") }, false],
    ["long after the ULR", MME, { naming: NEW, time: -11_000 }, false],
  ])("%s", (_, toHost, update, isForFormerName) => {
    const { hiding, inspect } = usual;
    const received = new Message(clr({ toHost }));
    const record = { reregistration: { host: MME, time: -1000, ...update } };
    const request = Object.assign(inspect(hiding.turnBackRequest(received, "ipx-a").real, "ingress", "ipx-a"), {
      record,
    });
    expect(hiding.cancelsFormerName(request, received)).toBe(isForFormerName);
  });
});

describe("an answer that leaves", () => {
  test("hides who answered, who reported, and where to go instead, and has no Error-Message", () => {
    const redirects = [`aaa://${inner("hss8")}:3868;transport=sctp`, `aaa://${mmeOf(PLMN.fr)}`].map((uri) =>
      avp(292, uri),
    );
    const answer = answerWith([
      avp(294, inner("slf")),
      avp(281, "hss7 is busy"),
      ...redirects,
      avp(650, [avp(649, HSS)]),
    ]);
    expect([answer.text(264), answer.text(294), answer.get(281)]).toEqual([P(HSS), P(inner("slf")), undefined]);
    expect(texts(answer, 292)).toEqual([`aaa://${P(inner("hss8"))}:3868;transport=sctp`, `aaa://${mmeOf(PLMN.fr)}`]);
    expect(leaksIn(answer.bytes)).toEqual([]);
  });

  test("has the partner's Proxy-Info, and none that an inner agent left", () => {
    const theirs = proxy("proxy.unlisted.example", "a.b");
    const answer = answerWith([theirs, proxy(inner("lb"))], air({ extra: [theirs] }));
    expect(all(answer, 284)).toEqual([theirs.subarray(8)]);
  });

  test("does not tell in Failed-AVP what a pseudonym stands for", () => {
    const failed = [
      avp(293, MME),
      avp(264, "mme7"),
      avp(283, HOME),
      tgpp(1405, 7),
      avp(64000, [avp(293, MME)]),
      avp(263, "mme7;1"),
    ];
    const answer = answerWith([avp(279, failed)], clr({ toHost: P(MME), session: "theirs;1" }));
    expect(members(answer.get(279))).toEqual([P(MME), "", HOME, "\0\0\0\x07", String(avp(293, "hidden")), "theirs;1"]);
  });

  test("loses a Failed-AVP that is broken around a name", () => {
    expect(answerWith([avp(279, avp(293, MME).subarray(0, 30))]).get(279)).toBeUndefined();
  });
});

test("an MME's SGs identity is hidden", () => {
  expect(texts(usual.out(ulr({ ...fromMme, extra: [tgpp(1664, MME)] })), 1664)).toEqual([P(MME)]);
});

test("a name in our IMS domain is hidden, and one in a partner's is not", () => {
  const names = ["ipsmgw7.ims.mnc001.mcc262.3gppnetwork.org", "ipsmgw7.ims.mnc001.mcc208.3gppnetwork.org"];
  expect(texts(answerWith(names.map((name) => tgpp(3101, name))), 3101)).toEqual([P(names[0]), names[1]]);
});

test("where real names are routed, a partner gets no pseudonym for a name that it has had echoed", () => {
  const answer = answerWith(
    [tgpp(3125, HSS), tgpp(2402, MME)],
    idr({ extra: [tgpp(1400, [tgpp(3122, [tgpp(3125, HSS)])])] }),
  );
  expect([texts(answer, 3125), texts(answer, 2402)]).toEqual([[HSS], [P(MME)]]);
});
