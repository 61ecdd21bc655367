import { COUNTERMEASURE_TYPES, type CountermeasureType } from "../../crds/countermeasure-types.ts";
import type { Finding, Inspection } from "../inspection/inspection.ts";
import type { ScreeningObserver } from "../pipeline/tally.ts";
import type { Site, Snapshot } from "../snapshot/schema.ts";
import { Alarms } from "./alarms.ts";
import { CountermeasureWatch } from "./countermeasure-watch.ts";
import { type CsvLog, MIN_FREE_DISK } from "./csv-log.ts";
import { csvLine, entryOf, loggableReason } from "./entry.ts";
import { FindingCounts } from "./finding-counts.ts";
import { FloodGate, MAX_LOGGED_PER_SECOND } from "./flood-gate.ts";
import type { ImsiTokens } from "./imsi-token.ts";
import type { JsonLog } from "./json-log.ts";

/** What comes of a finding or a failed check: counts by peer and partner, alarms, and a line in each log. */
export class Reporter implements ScreeningObserver {
  readonly alarms: Alarms;
  readonly json: JsonLog;
  readonly csv: CsvLog | undefined;
  readonly findingsByPeer = new FindingCounts();
  readonly findingsByPartner = new FindingCounts();
  readonly #watches: Readonly<Record<CountermeasureType, CountermeasureWatch>>;
  readonly #tokens: ImsiTokens | undefined;
  readonly #gate = new FloodGate();
  // Nothing is screened before the first policy replaces these.
  #messageLog: Site["messageLog"] = { enabled: false, maskImsis: true };
  #ceiling = Infinity;
  #reviewedAt = performance.now();

  constructor(json: JsonLog, csv: CsvLog | undefined, tokens?: ImsiTokens) {
    this.#tokens = tokens;
    this.json = json;
    this.csv = csv;
    this.alarms = new Alarms(json);
    this.#watches = Object.fromEntries(
      COUNTERMEASURE_TYPES.map((type) => [type, new CountermeasureWatch(type, this.alarms)]),
    ) as Record<CountermeasureType, CountermeasureWatch>;
  }

  apply({ site, peers, realmLists }: Snapshot): void {
    this.#messageLog = site.messageLog;
    if (this.csv !== undefined && !site.messageLog.enabled) {
      this.json.warn({}, "no CSV file will be written until the ScreeningSite has messageLog.enabled");
    }
    this.#ceiling = site.alarms.findingsPerSecond;
    this.findingsByPeer.follow(peers);
    this.findingsByPartner.follow(realmLists);
  }

  found(inspection: Inspection, finding: Finding): void {
    const partner = inspection.partner?.name;
    this.#watches[finding.countermeasure].findings++;
    this.findingsByPeer.add(inspection.peer, finding);
    this.findingsByPartner.add(partner, finding);
    if (!this.#messageLog.enabled) return;

    const { json, csv } = this;
    if (!this.#gate.admits(partner, performance.now())) {
      json.omitted.rate++;
      if (csv !== undefined) csv.omitted.rate++;
      return;
    }
    const toJson = json.admits(partner);
    const toCsv = csv?.admits(partner);
    if (!toJson && !toCsv) return;
    const entry = entryOf(inspection, finding, this.#messageLog.maskImsis, this.#tokens);
    if (toJson) this.#gate.logged(partner, json.finding(entry));
    if (toCsv) csv?.append(csvLine(entry, inspection.time, inspection.sender), partner);
  }

  failed(inspection: Inspection, countermeasure: CountermeasureType, reason: string): void {
    this.#watches[countermeasure].describeFailure ??= () =>
      loggableReason(reason, inspection, this.#messageLog.maskImsis);
  }

  /** To be called about once a second. */
  review(): void {
    const { alarms, json, csv } = this;
    const now = performance.now();
    for (const watch of Object.values(this.#watches)) watch.review(now, now - this.#reviewedAt, this.#ceiling);
    this.#reviewedAt = now;

    alarms.follow("LogPaused", "minor", this.#gate.isShut(now) && `over ${MAX_LOGGED_PER_SECOND} findings a second`);
    alarms.follow("LogFailing", "minor", json.isBlocked ? "standard output is not being read" : json.fault);
    if (csv === undefined) return;
    alarms.follow("CsvPaused", "minor", csv.isDiskLow && `less than ${100 * MIN_FREE_DISK}% of the disk is free`);
    alarms.follow("CsvFailing", "minor", csv.isBlocked ? "the disk is not keeping up" : csv.fault);
    csv.tick();
  }
}
