/** A finding exactly as an engine writes it, with nothing escaped. One pattern reads that in a third of JSON.parse's time. */
import { type Logged, actionOf } from "./logged.ts";

const texts = (...names: string[]): string => names.map((name) => `(?:,"${name}":"([^"]+)")?`).join("");

const OWN_LINE = new RegExp(
  `^\\{"level":"warn","time":"([\\d-]{10})T((?:[01]\\d|2[0-3]):[0-5]\\d:[0-5]\\d\\.\\d{3})Z"${texts("engine")}` +
    `,"countermeasure":"(\\w{1,64})","action":"(\\w+)"${texts("reason")}` +
    `,"direction":"(ingress|egress|internal)"${texts("peer", "partner")}` +
    `,"applicationId":(\\d+),"commandCode":(\\d+),"request":(true|false)${texts("imsi", "imsiToken")}(?:,"roamer":"\\w+")?` +
    texts("visitedPlmn", "originHost", "originRealm", "destinationHost", "destinationRealm", "sessionId") +
    `(?:,"routeRecords":\\["([^\\]]+)"\\])?,"msg":"finding"\\}$`,
);

let latest = { date: "", midnight: NaN };

/** `Date.parse` costs half as much as the whole pattern, so it is asked once for each day. */
function timeOf(date: string, clock: string): number {
  if (date !== latest.date) latest = { date, midnight: Date.parse(date) };
  const digit = (at: number) => clock.charCodeAt(at) - 48;
  const pair = (at: number) => 10 * digit(at) + digit(at + 1);
  return latest.midnight + ((pair(0) * 60 + pair(3)) * 60 + pair(6)) * 1000 + pair(9) * 10 + digit(11);
}

/** `split` is slow even where it finds nothing. */
const hostsIn = (list: string | undefined): string[] | undefined =>
  list === undefined ? undefined : list.includes('"') ? list.split('","') : [list];

/** Undefined for any other line, which may still be a finding. */
export function ownFinding(line: string): Logged | undefined {
  const found = line.includes("\\") ? null : OWN_LINE.exec(line);
  if (found === null) return undefined;
  const time = timeOf(found[1] ?? "", found[2] ?? "");
  const action = actionOf(found[5]);
  if (!(time >= 0) || action === undefined) return undefined;
  return {
    time,
    engine: found[3],
    countermeasure: found[4] ?? "",
    action,
    reason: found[6],
    direction: found[7] as Logged["direction"],
    peer: found[8],
    partner: found[9],
    applicationId: Number(found[10]),
    commandCode: Number(found[11]),
    request: found[12] === "true",
    imsi: found[13],
    imsiToken: found[14],
    visitedPlmn: found[15],
    originHost: found[16],
    originRealm: found[17],
    destinationHost: found[18],
    destinationRealm: found[19],
    sessionId: found[20],
    routeRecords: hostsIn(found[21]),
  };
}
