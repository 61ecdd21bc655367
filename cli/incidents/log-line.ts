/** One line of an engine's JSON log or CSV file, as collectors leave it. */
import { COUNTERMEASURES } from "../../crds/countermeasure-types.ts";
import { CSV_ACTIONS } from "../../engine/telemetry/entry.ts";
import { type Logged, actionOf } from "./logged.ts";
import { ownFinding } from "./own-line.ts";

/** With every character escaped, a finding is half as long. */
const MAX_FINDING_CHARACTERS = 65_536;
const CSV_COLUMNS = 13;

export type Line =
  | { readonly kind: "json" | "csv"; readonly finding: Logged }
  /** One of the engine's own. */
  | { readonly kind: "event"; readonly time: number; readonly alarm: string | undefined }
  /** It starts as a finding does. */
  | { readonly kind: "broken" }
  | { readonly kind: "other" };

const BROKEN: Line = { kind: "broken" };
const OTHER: Line = { kind: "other" };

const RFC_3339 = /^\d{4}-\d\d-\d\d[T ][\d:.]+(?:Z|[+-]\d\d:?\d\d)$/;
const timeOf = (value: unknown): number =>
  typeof value === "string" && RFC_3339.test(value) ? Date.parse(value) : NaN;
const text = (value: unknown): string | undefined => (typeof value === "string" && value !== "" ? value : undefined);
const isCode = (value: unknown): value is number => Number.isInteger(value) && Number(value) >= 0;

function findingIn(fields: Record<string, unknown>, time: number): Logged | undefined {
  const { countermeasure, applicationId, commandCode, direction, routeRecords } = fields;
  const action = actionOf(fields["action"]);
  if (typeof countermeasure !== "string" || !/^\w{1,64}$/.test(countermeasure) || !action) return undefined;
  if (!isCode(applicationId) || !isCode(commandCode) || !(time >= 0)) return undefined;
  return {
    time,
    engine: text(fields["engine"]),
    countermeasure,
    action,
    reason: text(fields["reason"]),
    direction: direction === "ingress" || direction === "egress" || direction === "internal" ? direction : undefined,
    peer: text(fields["peer"]),
    partner: text(fields["partner"]),
    applicationId,
    commandCode,
    request: fields["request"] !== false,
    imsi: text(fields["imsi"]),
    imsiToken: text(fields["imsiToken"]),
    visitedPlmn: text(fields["visitedPlmn"]),
    originHost: text(fields["originHost"]),
    originRealm: text(fields["originRealm"]),
    destinationHost: text(fields["destinationHost"]),
    destinationRealm: text(fields["destinationRealm"]),
    sessionId: text(fields["sessionId"]),
    routeRecords: Array.isArray(routeRecords) ? routeRecords.filter((each) => typeof each === "string") : undefined,
  };
}

function jsonLine(json: string, mayBeWrapped: boolean): Line {
  const own = ownFinding(json);
  if (own !== undefined) return { kind: "json", finding: own };
  let fields;
  try {
    fields = JSON.parse(json) as Record<string, unknown>;
  } catch {
    return /"countermeasure"|^\{"level":"warn"/.test(json) ? BROKEN : OTHER;
  }
  const time = timeOf(fields["time"] ?? fields["@timestamp"]);
  if (fields["msg"] === "finding") {
    const finding = findingIn(fields, time);
    return finding === undefined ? BROKEN : { kind: "json", finding };
  }
  if (fields["engine"] !== undefined && time >= 0) return { kind: "event", time, alarm: text(fields["alarm"]) };
  // Docker, Fluent Bit, Loki and Vector each put the line in a field of their own.
  const wrapped = mayBeWrapped ? text(fields["log"] ?? fields["line"] ?? fields["message"]) : undefined;
  return wrapped?.includes("{") ? jsonLine(wrapped.slice(wrapped.indexOf("{")), false) : OTHER;
}

const inverse = (pairs: [string, string][]) => new Map<string | undefined, string>(pairs.map(([a, b]) => [b, a]));
const BY_SHORT_NAME = inverse(Object.entries(COUNTERMEASURES).map(([type, { shortName }]) => [type, shortName]));
const BY_CSV_ACTION = inverse(Object.entries(CSV_ACTIONS).reverse());

/** The engine never quotes a field, but a spreadsheet that saves the file may. */
function csvLine(line: string): Line {
  const cells = line.replaceAll('"', "").trim().split(",");
  const [time, applicationId, commandCode, originRealm, originHost, destinationRealm, destinationHost] = cells;
  const [action, type, shortName, sessionId, peer] = cells.slice(7);
  const ends = { originRealm, originHost, destinationRealm, destinationHost, sessionId, peer };
  const fields = {
    countermeasure: BY_SHORT_NAME.get(shortName) ?? shortName,
    action: BY_CSV_ACTION.get(action),
    applicationId: Number(applicationId),
    commandCode: Number(commandCode),
    request: type === "Request",
    ...ends,
  };
  const finding = cells.length >= CSV_COLUMNS && cells[12]?.endsWith("_Roamer") && findingIn(fields, timeOf(time));
  return finding ? { kind: "csv", finding } : BROKEN;
}

const CSV_START = /^\W*\d{4}-\d\d-\d\d[T ][^ ,]*,"?\d|(?:In|Out)bound_Roamer\W*$/;

/** Whatever stands before the first brace is a mark of kubectl's or of a runtime's. */
export function readLine(line: string): Line {
  if (line.length > MAX_FINDING_CHARACTERS) return OTHER;
  if (line.startsWith("{")) return jsonLine(line, true);
  const brace = line.indexOf('{"');
  if (brace >= 0 && line[brace - 1] !== "u") return jsonLine(line.slice(brace), true);
  return CSV_START.test(line) ? csvLine(line) : OTHER;
}
