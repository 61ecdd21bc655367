import { Networks } from "../../engine/inspection/networks.ts";
import { Places } from "../../engine/learning/places.ts";
import { lookUp } from "../../engine/state/lookup.ts";
import { NO_RECORD, type Roamer } from "../../engine/state/record.ts";
import type { StateStore } from "../../engine/state/store.ts";
import { timestamp } from "../../engine/telemetry/timestamp.ts";
import { Imsi } from "../../engine/wire/imsi.ts";
import { UserError } from "../errors.ts";
import { type Report, arrivalIn, factsOf } from "./report.ts";
import type { KnownSite } from "./site.ts";
import { type SubscriberOptions, jsonOf, withStore } from "./store.ts";
import { textOf } from "./text.ts";

export interface ShowOptions extends SubscriberOptions {
  readonly visitedPlmn?: string;
}

const NO_POLICY = { peerSets: [], realmLists: [], countermeasures: [] };

/** Without the RealmLists the record itself tells, since only our own subscribers have positions. */
async function roamerOf(imsi: Imsi, store: StateStore, { policy }: KnownSite): Promise<Roamer | undefined> {
  if (policy !== undefined) return new Networks(policy).roamerOf(imsi);
  const { record } = await lookUp(store, imsi, "inbound", Date.now());
  return record && (record.positions.length + record.authentications.length > 0 ? "outbound" : "inbound");
}

async function reportOn(imsi: Imsi, store: StateStore, known: KnownSite, visited?: string): Promise<Report> {
  const { site, policy } = known;
  if (visited !== undefined && policy === undefined) {
    throw new UserError("--visited-plmn needs the whole site, which is invalid or cannot be read");
  }
  const now = Date.now();
  const roamer = await roamerOf(imsi, store, known);
  const { record, lostAt } = await lookUp(store, imsi, roamer ?? "inbound", now);
  const secondsLeft = record && (await store.secondsLeft(imsi, now));
  const recovered = lostAt + site.stateRecoverySeconds * 1000;
  const places = new Places(policy ?? NO_POLICY, new Networks(policy ?? NO_POLICY));
  const isJudged = policy?.countermeasures.some(({ type }) => type === "TimeDistance");
  return {
    imsi: imsi.digits,
    roamer: roamer ?? null,
    statePrefix: site.statePrefix,
    found: record !== undefined,
    expiresAt: secondsLeft === undefined ? null : timestamp(now + secondsLeft * 1000),
    recoveringUntil: lostAt > 0 && recovered > now ? timestamp(recovered) : null,
    ...factsOf(record ?? NO_RECORD, roamer, places, now),
    arrival: visited ? arrivalIn(visited, (isJudged && record) || NO_RECORD, places, now) : undefined,
  };
}

export const show = (imsi: string, options: ShowOptions): Promise<string> =>
  withStore(`read the record of ${imsi}`, options, async (store, known) => {
    const report = await reportOn(Imsi.of(imsi), store, known, options.visitedPlmn);
    return options.output === "json" ? jsonOf(report) : textOf(report, Date.now());
  });
