import { formatDuration } from "../../engine/geography/duration.ts";
import { printable } from "../../engine/text.ts";
import type { Arrival, Ended, Placed, Registered, Report, Seen } from "./report.ts";

const KINDS = { outbound: ", our subscriber (an outbound roamer)", inbound: ", a visitor (an inbound roamer)" };

function when(time: string, now: number): string {
  const ago = now - Date.parse(time);
  return `${time.replace(/\.\d+Z$/, "Z")} (${ago < 0 ? `in ${formatDuration(-ago)}` : `${formatDuration(ago)} ago`})`;
}

const where = ({ plmn, country }: Seen): string => (plmn ?? "an unnamed network") + (country ? ` ${country}` : "");

const sighting = (seen: Seen, now: number): string => `${where(seen)}, ${when(seen.time, now)}`;

function registration(registered: Registered, now: number): string[] {
  const { node, host, hss, verified, superseded } = registered;
  return [
    `${node} ${host}`,
    `  in ${sighting(registered, now)}`,
    ...(hss === null ? [] : [`  held by HSS ${hss}`]),
    ...(verified ? [] : ["  not verified: SourceHostMme flagged its ULR, and will flag its PUR"]),
    ...(superseded ? ["  superseded: our HSS has cancelled it, but it may still hold the subscription"] : []),
  ];
}

const ended = ({ host, cause, time }: Ended, now: number): string =>
  cause === "reset" ? `${host}, ended by a reset` : `${host}, ${cause} ${when(time, now)}`;

const STANDINGS = {
  believed: "believed: this is the last sign of the handset that nothing spoke against",
  earlier: undefined,
  contested: "contested: it cannot be true as well as the believed one, so one of the two was forged",
  doubted: "doubted: it had a finding, was not judged, or has been belied, so it refuses nobody where they were before",
};

function position(placed: Placed, now: number): string[] {
  const { standing, mayReturnUntil } = placed;
  const mayReturn =
    mayReturnUntil && `displaced: the subscriber may attach there again until ${when(mayReturnUntil, now)}`;
  return [sighting(placed, now), ...[STANDINGS[standing], mayReturn].flatMap((note) => (note ? `  ${note}` : []))];
}

const section = (title: string, lines: readonly string[]): string[] => [
  "",
  title,
  ...(lines.length === 0 ? ["none"] : lines).map((line) => `  ${line}`),
];

function arrival({ plmn, allowed, contest, from, after }: Arrival, now: number): string {
  if (contest && after !== null) return `TimeDistance allows ${plmn}, and reports a contest with ${where(after)}.`;
  if (after === null) return `TimeDistance allows ${plmn}: no position on record sets a travel time to it.`;
  if (from === null) return `TimeDistance flags ${plmn}: the travel time from ${where(after)} is unknown.`;
  const verdict = allowed ? `allows ${plmn} since` : `flags ${plmn} until`;
  return `TimeDistance ${verdict} ${when(from, now)}, counting from ${where(after)}.`;
}

/** Each list is headed by what it is checked for, so that a finding leads to its cause. */
function lists(report: Report, now: number): string[] {
  const { roamer, registrations, endedRegistrations, pendingUpdate, positions, leftAt, authentications } = report;
  const nodes = registrations.flatMap((each) => registration(each, now));
  const former = endedRegistrations.map((each) => ended(each, now));
  const past = former.length === 0 ? [] : section("Ended registrations (these may still be heard for a while)", former);
  if (roamer === "inbound") {
    if (pendingUpdate)
      nodes.push(`a ULR to ${pendingUpdate.realm} has had no answer since ${when(pendingUpdate.time, now)}`);
    return [
      ...section("Registrations (SourceHostHss: an IDR, DSR or CLR must come from one of these HSSs)", nodes),
      ...past,
    ];
  }
  const places = positions.flatMap((each) => position(each, now));
  if (leftAt !== null)
    places.unshift(`At home, or still abroad on 2G or 3G: our HSS cancelled the node at ${when(leftAt, now)}`);
  const vectors = authentications.map((each) => sighting(each, now) + (each.lapsed ? ", lapsed" : ""));
  return [
    ...section("Registrations (PreviousLocation: a PUR or NOR must come from one of these nodes)", nodes),
    ...past,
    ...section("Positions (TimeDistance: a new place must be reachable from every one that counts)", places),
    ...section("Authentications (SourceHostMme: a ULR must come from one of these)", vectors),
  ];
}

export function textOf(report: Report, now: number): string {
  const { imsi, roamer, statePrefix, found, expiresAt, recoveringUntil } = report;
  const lines = [`IMSI ${imsi}${roamer === null ? "" : KINDS[roamer]}`];
  if (!found) lines.push(`There is no record under the prefix ${statePrefix}: none was learned, or it has expired.`);
  if (expiresAt !== null) lines.push(`The record expires at ${when(expiresAt, now)}.`);
  if (recoveringUntil !== null) {
    const until = when(recoveringUntil, now);
    lines.push(`Redis lost its data. Findings that rest on a missing record are only detected until ${until}.`);
  }
  if (found) lines.push(...lists(report, now));
  if (report.arrival !== undefined) lines.push("", arrival(report.arrival, now));
  // Hosts are the senders' own text.
  return lines.map(printable).join("\n");
}
