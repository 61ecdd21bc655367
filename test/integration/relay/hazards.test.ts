// Messages that could cost a link: a link's own commands when they are relayed, and messages that are too long.
import { describe, expect, test } from "vitest";
import { HOSTS, expectRefused, expectRelayed, startLab } from "../../support/lab.ts";
import { samplesIn } from "../../support/metrics.ts";
import { until } from "../../support/process.ts";
import { peer } from "../../support/site.ts";
import { HOME, PLMN, S6A, air, answerTo, avp, message, mmeOf, realmOf, visitorHere } from "../../support/wire.ts";

const [CER, DWR, DPR] = [257, 280, 282];
const KIB = 1024;
const counted = async ({ metrics }, cause) => samplesIn(await metrics()).sum("roamwall_link_hazards_total", { cause });

describe("a link's command", () => {
  const partners = [avp(264, mmeOf(PLMN.es)), avp(296, realmOf(PLMN.es))];
  const carriers = [avp(264, HOSTS.a.toUpperCase()), avp(296, "ipx.example")];
  const [destination, record] = [avp(283, HOME), avp(282, mmeOf(PLMN.es))];
  const FORMS = {
    relayed: [
      [S6A, [...partners, destination, record]],
      [S6A, partners],
      [0, [...partners, destination]],
      [0, [...carriers, record]],
    ],
    doubtful: [
      [S6A, [...carriers, destination]],
      [S6A, []],
      [0, [...carriers, avp(293, `fw-0.${HOME}`)]],
      [0, partners],
      [S6A, [avp(264, "blade2.ipx.example"), avp(296, "ipx.example"), destination]],
    ],
  };
  const resultsOf = (carrier, command, forms) =>
    Promise.all(forms.map(([app, avps]) => carrier.resultOf(message({ command, app }, avps))));

  test("that was relayed is refused and reported, and the link goes on", async () => {
    const lab = await startLab();
    const { core, a } = lab;
    for (const command of [CER, DWR, DPR])
      expect(await resultsOf(a, command, FORMS.relayed)).toEqual(Array(4).fill(3001));
    expect([await counted(lab, "link_command"), core.requests, core.baseRequests]).toEqual([12, [], []]);
    await until("the log", () => /"partner":"partners".*not its peer's own/.test(lab.child.said()));
    await expectRelayed(core, a, air(visitorHere));
  });

  test("that is in doubt counts if it is a watchdog, and not if it is a DPR", async () => {
    const { core, a } = await startLab();
    expect(await resultsOf(a, DWR, FORMS.doubtful)).toEqual(Array(5).fill(2001));
    expect(await resultsOf(a, DPR, FORMS.doubtful)).toEqual(Array(5).fill(3001));
    await expectRelayed(core, a, air(visitorHere));
  });

  test("is the peer's own DPR though it names the engine, when no agent could have relayed it", async () => {
    const { a, host, peerStatus } = await startLab();
    expect(await a.resultOf(a.baseRequest(DPR, [avp(293, host), destination]))).toBe(2001);
    expect((await peerStatus("ipx-a")).state).not.toBe("Open");
  });
});

test("a Proxy-Info that a node might fail to copy stays with the engine, which repeats it", async () => {
  const { core, a } = await startLab();
  const members = [avp(280, "proxy.example"), avp(33, "state")];
  const sent = ["abcd", members, [...members, avp(278, "x")], members.slice(1), []].map((data) => avp(284, data));
  const proxyInfosOf = ({ avps }) => avps.filter(({ code }) => code === 284).map(({ data }) => avp(284, data));
  core.answer = (request) => answerTo(request, { avps: [avp(268, 2001), ...proxyInfosOf(request)] });
  const { forwarded, answer } = await expectRelayed(a, core, air({ extra: sent }));
  expect([proxyInfosOf(forwarded), proxyInfosOf(answer)]).toEqual([[sent[1]], sent]);
});

describe("a message's length", () => {
  const filled = (length, make) => make(Buffer.alloc(length - make(Buffer.alloc(0)).length));
  const SESSION = "s;12";
  const proxyInfo = (state) => avp(284, [avp(280, "proxy.example"), avp(33, state)]);
  const requestOf = (length, options = {}) =>
    filled(length, (data) => air({ session: SESSION, extra: [avp(64000, data)], ...options }));
  const echoing = (length) => air({ session: SESSION, extra: [filled(length - avp(263, SESSION).length, proxyInfo)] });
  const answering = (length) => (request) =>
    filled(length, (data) => answerTo(request, { avps: [avp(268, 2001), avp(64000, data)] }));

  test("in a request leaves room for what the answer repeats", async () => {
    const lab = await startLab();
    const { core, a } = lab;
    const most = 60 * KIB - avp(263, SESSION).length;
    for (const request of [requestOf(most), echoing(15 * KIB)]) await expectRelayed(a, core, request);
    for (const request of [requestOf(most + 4), echoing(15 * KIB + 4)]) await expectRefused(a, core, request, 5015);
    await expectRefused(core, a, requestOf(most + 4, visitorHere), 5015);
    expect(await counted(lab, "too_long")).toBe(3);
  });

  test("in an answer is held to the same, and past the site's bound only its transaction fails", async () => {
    const lab = await startLab();
    const { core, a } = lab;
    for (const [from, to, options] of [
      [a, core],
      [core, a, visitorHere],
    ]) {
      for (const [length, result] of [
        [60 * KIB + 4, 3002],
        [300 * KIB, 3002],
        [60 * KIB, 2001],
      ]) {
        to.answer = answering(length);
        expect(await from.resultOf(air(options))).toBe(result);
      }
    }
    const answer = await expectRefused(a, core, requestOf(5000 * KIB), 5015);
    expect([answer.text(263), await counted(lab, "too_long")]).toEqual([SESSION, 5]);
  });

  test("in the engine's own answer is bounded too, and the nearest agent keeps its Proxy-Info", async () => {
    const { core, a } = await startLab();
    const nearest = proxyInfo("the carrier's");
    const long = Buffer.alloc(65_000, "s");
    for (const request of [air({ extra: [proxyInfo(long), nearest] }), air({ session: long, extra: [nearest] })]) {
      const answer = await expectRefused(a, core, request, 5015);
      expect([answer.bytes.length < KIB, answer.get(284)]).toEqual([true, nearest.subarray(8)]);
    }
  });

  test("is held to less for a peer that can take less", async () => {
    const { core, a } = await startLab([peer("ipx-a", "Foreign", HOSTS.a, { maxMessageBytes: 16 * KIB })]);
    core.answer = answering(16 * KIB);
    const answers = [await a.ask(air()), await a.ask(echoing(16 * KIB - 100))];
    expect(answers.map(({ result, bytes }) => [result, bytes.length < KIB])).toEqual([
      [3002, true],
      [5015, true],
    ]);
  });

  test("may be all that the site allows, between Home peers and to a peer that can take it", async () => {
    const roomy = (realm) => ({ routes: [{ realm }], maxMessageBytes: 512 * KIB });
    const peers = [peer("core", "Home", HOSTS.core, roomy(HOME)), peer("ipx-a", "Foreign", HOSTS.a, roomy("*"))];
    const { core, a, open } = await startLab([...peers, peer("mme", "Home", mmeOf(PLMN.home))]);
    const mme = await open(mmeOf(PLMN.home));
    core.answer = mme.answer = answering(256 * KIB);
    const answers = [await a.ask(requestOf(256 * KIB)), await core.ask(requestOf(256 * KIB, { toHost: mme.host }))];
    expect(answers.map(({ bytes }) => bytes.length)).toEqual([256 * KIB, 256 * KIB]);
  });
});
