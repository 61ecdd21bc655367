import type { Inspection } from "../../engine/inspection/inspection.ts";
import { inertJson } from "../../engine/telemetry/escaping.ts";
import { timestamp } from "../../engine/telemetry/timestamp.ts";
import { entryOf } from "../maps.ts";
import type { Screened } from "../replay/screened.ts";
import type { Report, Run } from "./report.ts";
import { whoIs } from "./who.ts";

const nullable = (text: string | undefined): string => JSON.stringify(text ?? null);

/** Formatting a date costs as much as reading a packet, and `timestamp` remembers its last: so ask it for the minute. */
function rfc3339(time: number): string {
  const ms = time % 60_000;
  const digits = String(100_000 + ms);
  return `${timestamp(time - ms).slice(0, -"00.000Z".length)}${digits.slice(1, 3)}.${digits.slice(3)}Z`;
}

function verdict({ action, findings }: Inspection): string {
  if (findings.length === 0) return `"action":"${action}","findings":[]`;
  const list = JSON.stringify(findings.map(({ countermeasure, reason }) => ({ countermeasure, reason })));
  return `"action":"${action}","findings":${inertJson(list)}`;
}

/** A line for each message. In a comparison, only for each one whose fate changes, with its former fate added. */
export class JsonReport implements Report {
  readonly #run: Run;
  /** The members that say who the partner is, by its realm. Only listed realms have a partner, which bounds it. */
  readonly #partners = new Map<string | undefined, string>();

  constructor(run: Run) {
    this.#run = run;
  }

  add(screened: Screened, before: Screened | undefined): string {
    const { frame, inspection } = screened;
    if (before?.action === inspection.action) return "";
    const { time, direction, sender, message, imsi } = inspection;
    return (
      `{"frame":${frame},"time":"${rfc3339(time)}","direction":"${direction}","peer":${nullable(sender)},` +
      `"applicationId":${message.applicationId},"commandCode":${message.commandCode},"request":${message.isRequest},` +
      `"imsi":${nullable(imsi)},${verdict(inspection)}${before ? `,"before":{${verdict(before.inspection)}}` : ""},` +
      `${this.#who(screened)}}\n`
    );
  }

  finish(): string {
    return "";
  }

  #who(screened: Screened): string {
    const realm = screened.inspection.partner && screened.partnerRealm;
    const { networks } = this.#run.replay.screener;
    return entryOf(this.#partners, realm, () => inertJson(JSON.stringify(whoIs(screened, networks))).slice(1, -1));
  }
}
