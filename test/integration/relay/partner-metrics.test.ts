import { expect, test } from "vitest";
import { startLab } from "../../support/lab.ts";
import { samplesIn } from "../../support/metrics.ts";
import { until } from "../../support/process.ts";
import { countermeasure, partner } from "../../support/site.ts";
import { PLMN, S6A, TGPP, air, answerTo, avp, realmOf, ulr, visitorHere } from "../../support/wire.ts";

const experimental = (code) => avp(297, [avp(266, TGPP), avp(298, code)]);

test("each request of a partner ends in one outcome, which says whose doing it was", async () => {
  const extra = [countermeasure("VisitedPlmnMatchesRealm"), partner("jp", PLMN.jp, { peerSet: "only-a" })];
  const { a, b, core, host, metrics } = await startLab(extra, { site: { answerTimeoutMs: 3000 } });
  const toJapan = () => air({ ...visitorHere, toRealm: realmOf(PLMN.jp), imsi: "440100000000001" });

  await a.ask(ulr({ at: PLMN.jp }));
  await a.ask(air({ at: PLMN.jp, visited: PLMN.fr }));
  await a.ask(air({ at: PLMN.jp, extra: [avp(282, host)] }));
  await a.ask(air({ at: PLMN.jp, toRealm: "nowhere.example", command: 9999 }));
  await b.ask(air({ at: PLMN.jp, visited: PLMN.fr }));
  for (const result of [avp(268, 2001), experimental(2001), avp(268, 5012), experimental(5001), undefined]) {
    a.answer = (request) => result && answerTo(request, { avps: [result] });
    await core.ask(toJapan());
  }
  for (const carrier of [a, b]) carrier.socket.destroy();
  await until("no route", async () => samplesIn(await metrics()).sum("roamwall_link_up") === 1);
  await core.ask(toJapan());

  const { samples } = samplesIn(await metrics());
  const counts = (name) =>
    Object.fromEntries(
      samples
        .filter((each) => each.name === `roamwall_partner_${name}_total` && each.value > 0)
        .map(({ labels, value }) => [Object.values(labels).join(" "), value]),
    );
  expect(counts("outcomes")).toEqual({
    "jp ingress success": 1,
    "jp ingress refused": 2,
    "jp ingress undelivered": 1,
    "jp egress success": 2,
    "jp egress error": 2,
    "jp egress timeout": 1,
    "jp egress undelivered": 1,
  });
  expect(counts("requests")).toEqual({
    [`jp ingress ${S6A} 316`]: 1,
    [`jp ingress ${S6A} 318`]: 2,
    "jp ingress other other": 1,
    [`jp egress ${S6A} 318`]: 6,
  });
  expect(counts("findings")).toEqual({ "jp VisitedPlmnMatchesRealm reject": 1 });
});
