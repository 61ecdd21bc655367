// Topology hiding on its own, with no links and no screening.
import { Pseudonyms } from "../../../engine/hiding/pseudonyms.ts";
import { TopologyHiding } from "../../../engine/hiding/topology-hiding.ts";
import { Inspection } from "../../../engine/inspection/inspection.ts";
import { Networks } from "../../../engine/inspection/networks.ts";
import { Message } from "../../../engine/wire/message.ts";
import { HSS, KEY, OTHER_KEY, keysOf } from "../../support/hiding.ts";
import { snapshotOf } from "../../support/site.ts";
import { HOME, TGPP, answerTo, avp, avpsIn, parse } from "../../support/wire.ts";

export const [GX, GY, CCR, RAR, ASR] = [16777238, 4, 272, 258, 274];
export const [DRA, ENGINE] = [`dra.${HOME}`, `fw.${HOME}`];
export const tgpp = (code, value) => avp(code, value, TGPP);
export const proxy = (host, state = "state") => avp(284, [avp(280, host), avp(33, state)]);
export const all = ({ avps }, code) => avps.filter((each) => each.code === code).map(({ data }) => data);
export const texts = (message, code) => all(message, code).map(String);
export const members = (data) => avpsIn(data).map((each) => `${each.data}`);

export function edge(settings = {}, resources = []) {
  const snapshot = snapshotOf(resources, { topologyHiding: { enabled: true, ...settings } });
  const networks = new Networks(snapshot);
  const pseudonyms = new Pseudonyms(keysOf(KEY, OTHER_KEY));
  const hiding = new TopologyHiding(snapshot, networks, pseudonyms);
  const inspect = (message, direction, peer) => new Inspection(message, { direction, peer, time: 0 }, networks);
  return {
    hiding,
    pseudonyms,
    inspect,
    /** Undefined if it leaves as it is. */
    out(bytes, peer = "ipx-a") {
      const hidden = hiding.hideRequest(inspect(new Message(bytes), "egress", peer), DRA);
      return hidden && parse(hidden.bytes);
    },
    /** A partner's request as the core gets it, and the core's answer as the partner does. `answer` may be a function of the first. */
    in(bytes, answer = {}, peer = "ipx-a") {
      const received = new Message(bytes);
      const arrival = hiding.turnBackRequest(received, peer);
      const real = arrival?.real ?? received;
      const request = parse(real.bytes);
      const answered = answerTo(request, { host: HSS, ...(typeof answer === "function" ? answer(request) : answer) });
      const hidden = hiding.hideAnswer(new Message(answered), received, arrival, inspect(real, "ingress", peer));
      return { request, answer: parse(hidden.bytes) };
    },
    /** A partner's answer to a request of ours, as the core gets it. */
    back: (request, avps) =>
      parse(hiding.turnBackAnswer(new Message(answerTo(request, { avps })), new Message(request)).bytes),
  };
}
