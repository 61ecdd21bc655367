import { EXAMPLE, sampleTraffic } from "../cli/simulation/sample-traffic.ts";
import { starterResources } from "../cli/starter/site.ts";
import { checkFor } from "../engine/inspection/check.ts";
import { type Direction, Inspection, opposite } from "../engine/inspection/inspection.ts";
import { Networks } from "../engine/inspection/networks.ts";
import { Places } from "../engine/learning/places.ts";
import { checksOf } from "../engine/pipeline/checks.ts";
import { MessageRates } from "../engine/rates/message-rates.ts";
import { NO_RECORD } from "../engine/state/record.ts";
import { Message } from "../engine/wire/message.ts";
import { AVP, Application } from "../engine/wire/protocol.ts";
import type { Row } from "./measure.ts";
import { snapshotOf } from "./relays.ts";

const MESSAGES = 1_000_000;
const HOME_PLMN = "26201";

/** What each of the starter's checks costs for an honest message of the example's mix, without sockets or a store. */
export async function checks(): Promise<Row[]> {
  const traffic = await sampleTraffic({ ...EXAMPLE, attacks: [] });
  // As they lie after a read: all in one buffer.
  const read = Buffer.concat(traffic.map(({ bytes }) => bytes));
  let end = 0;
  const messages = traffic
    .map(({ bytes }) => new Message(read, end, (end += bytes.length)))
    .filter(({ applicationId }) => applicationId === Application.S6a);
  const plmns = new Set(
    messages.flatMap(
      (each) =>
        /mnc0?(\d+)\.mcc(\d+)/
          .exec(each.originRealm ?? "")
          ?.slice(1)
          .reverse()
          .join("") ?? [],
    ),
  );
  plmns.delete(HOME_PLMN);
  const snapshot = snapshotOf(starterResources({ plmns: [HOME_PLMN], partners: [...plmns] }));
  const networks = new Networks(snapshot);

  const requests = new Map<string | undefined, Inspection>();
  const inspections = messages.map((message) => {
    const request = message.isRequest ? undefined : requests.get(message.text(AVP.SessionId));
    const claimed: Direction = networks.networkOf(message.originRealm) === "Home" ? "egress" : "ingress";
    const direction = request ? opposite(request.direction) : claimed;
    const inspection = new Inspection(message, { direction, peer: "ipx", time: 0, request }, networks);
    requests.set(message.text(AVP.SessionId), request ?? inspection);
    return inspection;
  });

  const places = new Places(snapshot, networks);
  return snapshot.countermeasures.flatMap((each): Row[] => {
    const { alone } = checksOf(each, networks, places, new MessageRates());
    if (alone === undefined || each.type === "MessageRate") return [];
    const screened = inspections
      .filter(({ traffic }) => traffic & alone.traffic)
      .map((inspection) => ({ inspection, check: checkFor(alone.check, inspection.message, inspection.traffic) }));
    const pass = () => {
      const before = process.cpuUsage();
      for (let done = 0; done < MESSAGES; done += screened.length)
        for (const { inspection, check } of screened) check?.(inspection, NO_RECORD);
      return (process.cpuUsage(before).user * 1000) / MESSAGES;
    };
    return [[each.type, `${Math.min(pass(), pass()).toFixed(0)} ns of CPU for each message that it screens`]];
  });
}
