import type { CountermeasureType } from "../../crds/countermeasure-types.ts";
import type { Log } from "../log.ts";

export type Severity = "minor" | "major" | "critical";

export interface Alarm {
  readonly alarm:
    | "FindingRate"
    | "CheckFailed"
    | "LogPaused"
    | "LogFailing"
    | "CsvPaused"
    | "CsvFailing"
    | "StateLost"
    | "StateIncomplete"
    | "EditRefused"
    | "RedisMayEvict";
  readonly countermeasure?: CountermeasureType;
  readonly severity: Severity;
  readonly detail: string;
}

export type AlarmId = Pick<Alarm, "alarm" | "countermeasure">;

const keyOf = ({ alarm, countermeasure }: AlarmId) => `${alarm} ${countermeasure}`;

/** The alarms that stand. Each change is logged. */
export class Alarms {
  readonly #log: Log;
  readonly #standing = new Map<string, Alarm & { since: string }>();

  constructor(log: Log) {
    this.#log = log;
  }

  list(): (Alarm & { since: string })[] {
    return [...this.#standing.values()];
  }

  severityOf(id: AlarmId): Severity | undefined {
    return this.#standing.get(keyOf(id))?.severity;
  }

  /** One that already stands at this severity is logged again only with `repeat`. */
  raise(alarm: Alarm, repeat = false): void {
    const earlier = this.#standing.get(keyOf(alarm));
    this.#standing.set(keyOf(alarm), { ...alarm, since: earlier?.since ?? new Date().toISOString() });
    if (repeat || earlier?.severity !== alarm.severity) this.#log.error({ ...alarm }, "alarm raised");
  }

  clear(id: AlarmId): void {
    if (this.#standing.delete(keyOf(id))) this.#log.info({ ...id }, "alarm cleared");
  }

  /** For an alarm that stands as long as there is something to say. */
  follow(alarm: Alarm["alarm"], severity: Severity, detail: string | undefined | false): void {
    if (detail) this.raise({ alarm, severity, detail });
    else this.clear({ alarm });
  }
}
