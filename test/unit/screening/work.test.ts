// The work that one message causes must grow with its length, and no faster. Steps are counted, so no clock is needed.
import { expect, test } from "vitest";
import { starterResources } from "../../../cli/starter/site.ts";
import { S6A_AVPS } from "../../../crds/grammar/grammar.ts";
import { screening } from "../../support/screening.ts";
import { partner } from "../../support/site.ts";
import { OURS, PLMN, TGPP, air, answerTo, avp, clr, dsr, idr, mmeOf, nor, pur, rsr, ulr } from "../../support/wire.ts";
import { towardsMme, visitorHere } from "../../support/wire.ts";

const BYTES = 60_000;
const MOST_AVPS = 4000;
const MOST_STEPS_PER_BYTE = 20;
const [GY, GX, SGD] = [4, 16777238, 16777313];
const JAPAN = { at: PLMN.jp, of: PLMN.jp };

/** Words read from messages, characters matched or looked up, and items copied. A long key is hashed only once. */
const STEPS = [
  [DataView.prototype, "getInt32", () => 1],
  [RegExp.prototype, "exec", (_, text) => text.length],
  [Map.prototype, "get", (_, key) => (typeof key === "string" ? Math.min(key.length, 255) : 1)],
  [Array.prototype, "concat", (list) => list.length],
];

function stepsOf(work) {
  let steps = 0;
  const originals = STEPS.map(([owner, name]) => owner[name]);
  for (const [index, [owner, name, cost]] of STEPS.entries())
    owner[name] = function (...given) {
      steps += cost(this, given[0]);
      return originals[index].apply(this, given);
    };
  try {
    work();
  } finally {
    for (const [index, [owner, name]] of STEPS.entries()) owner[name] = originals[index];
  }
  return steps;
}

/** Every countermeasure sees every message. Our subscriber has fallen back to 3G in Japan, and a visitor is here. */
function site() {
  const countermeasures = starterResources({ plmns: [PLMN.home], partners: [PLMN.fr], mode: "Detect" })
    .filter(({ kind }) => kind === "SecurityCountermeasure")
    .map((each) => ({ ...each, spec: { ...each.spec, continueIfVulnerable: true } }));
  for (const { spec } of countermeasures)
    if (["UnrequestedData", "LocationRequest"].includes(spec.type)) spec.mode = "Drop";
  const lab = screening([...countermeasures, partner("japan", PLMN.jp, { interfaces: ["Gy", "SGd"] })]);
  for (const bytes of [air(JAPAN), ulr(JAPAN)])
    lab.inspect(answerTo(bytes), { direction: "egress", request: lab.inspect(bytes) });
  lab.answerVerdict(clr(towardsMme(PLMN.jp)));
  lab.answerVerdict(ulr(visitorHere));
  return lab;
}

const named = (name, value) => avp(S6A_AVPS.get(name).code, value, S6A_AVPS.get(name).vendorId);
const subscription = avp(443, [avp(450, 1), avp(444, OURS)]);

/** As many as fit into `bytes`. */
function many(make, bytes) {
  const avps = [];
  for (let room = bytes; room > 0 && avps.length < MOST_AVPS; room -= avps.at(-1).length) avps.push(make(avps.length));
  return avps;
}

const PARTS = {
  "Route-Records": (n) => avp(282, mmeOf(PLMN.jp, n)),
  "Route-Records of strangers": (n) => avp(282, n === 0 ? "edge" : mmeOf("99999", n)),
  "Route-Records of many labels": (n) => avp(282, `${"a.".repeat(124)}a${n}`),
  "Redirect-Hosts": (n) => avp(292, `aaa://${"a.".repeat(90)}${mmeOf(PLMN.fr, n)}`),
  "User-Ids": (n) => named("User-Id", `44010${n}`),
  "Reset-IDs and User-Ids": (n) => named(n % 2 ? "User-Id" : "Reset-ID", `44010${n}`),
  "Subscription-Ids": () => subscription,
  "User-Identifiers": () => avp(3102, [avp(1, OURS)], TGPP),
  "serving networks": (n) => avp(18, `440${100 + (n % 900)}`, TGPP),
  "serving networks on 3G": (n) => (n % 2 ? avp(1032, 1000, TGPP) : avp(18, `440${100 + (n % 900)}`, TGPP)),
  "Proxy-Hosts": (n) => avp(284, [avp(280, mmeOf(PLMN.jp, n))]),
  "third parties' gateways": () => avp(486, [avp(348, [avp(293, mmeOf(PLMN.au))])]),
  "Trace-Data": () => named("Trace-Data", []),
  "cells that nobody asked for": () => named("E-UTRAN-Cell-Global-Identity", ""),
  "monitoring reports": () => named("Monitoring-Event-Report", []),
  "sets of vectors": () => named("Authentication-Info", []),
  "nested groups": () => Array.from({ length: 15 }).reduce((inner) => named("Subscription-Data", [inner]), avp(9, "")),
};

const ccr = (app) => (options) =>
  pur({ app, command: 272, imsi: null, own: [avp(416, 1), subscription, avp(1032, 1000, TGPP)], ...options });
const sms = (options) => pur({ app: SGD, command: 8388645, ...options });
const REQUESTS = { air, ulr, nor, pur, clr, idr, dsr, rsr, gy: ccr(GY), gx: ccr(GX), sms };

/** Each is a request, its direction, and what its answer holds. */
function* exchangesWith(part) {
  const [full, half] = [many(part, BYTES), many(part, BYTES / 2)];
  const longRealm = `${"a.".repeat(BYTES / 4)}example`;
  const success = avp(268, 2001);
  for (const [name, request] of Object.entries(REQUESTS)) {
    yield [name, request({ ...JAPAN, extra: full }), "ingress", [success, ...full]];
    yield [`${name} from a long realm`, request({ ...JAPAN, realm: longRealm, extra: half }), "ingress", [success]];
  }
  yield ["idr with a profile", idr({ extra: [named("Subscription-Data", full)] }), "ingress", [success, ...full]];
  yield ["our ulr", ulr(visitorHere), "egress", [success, ...full]];
  yield ["our ulr, given a profile", ulr(visitorHere), "egress", [success, named("Subscription-Data", full)]];
}

test.each(Object.entries(PARTS))("a message full of %s costs steps in proportion to its length", (_name, part) => {
  const { inspect } = site();
  const costly = [];
  for (const [name, bytes, direction, avps] of exchangesWith(part)) {
    const answer = answerTo(bytes, { avps });
    const back = direction === "ingress" ? "egress" : "ingress";
    const steps = stepsOf(() => inspect(answer, { direction: back, request: inspect(bytes, { direction }) }));
    const perByte = Math.round(steps / (bytes.length + answer.length));
    if (perByte > MOST_STEPS_PER_BYTE) costly.push({ name, perByte });
  }
  expect(costly).toEqual([]);
});
