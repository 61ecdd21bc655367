import { setTimeout as sleep } from "node:timers/promises";
import type { Reply } from "../admin.ts";
import type { Engine } from "../engine.ts";
import type { Log } from "../log.ts";
import type { ScreeningObserver } from "../pipeline/tally.ts";
import type { Snapshot } from "../snapshot/schema.ts";
import type { Alarm } from "./alarms.ts";
import { CsvLog } from "./csv-log.ts";
import { imsiTokens } from "./imsi-token.ts";
import { JsonLog } from "./json-log.ts";
import { expose } from "./metrics/exposition.ts";
import { hidingMetrics } from "./metrics/hiding.ts";
import { linkMetrics } from "./metrics/links.ts";
import { partnerMetrics } from "./metrics/partners.ts";
import { relayMetrics } from "./metrics/relay.ts";
import { reportingMetrics } from "./metrics/reporting.ts";
import { policyMetrics, screeningMetrics } from "./metrics/screening.ts";
import { probeMetrics, stateMetrics } from "./metrics/state.ts";
import { Reporter } from "./reporter.ts";
import { type Output, standardOutput } from "./standard-output.ts";

const REVIEW_MS = 1000;
const MAX_CLOSING_MS = 1000;
/** Engines in an alarm's text. */
const MAX_NAMED = 8;

export interface TelemetryOptions {
  /** The engine's. */
  readonly name: string;
  readonly csvDir?: string | undefined;
  /** With it, each finding has a token for its IMSI. */
  readonly imsiKey?: Buffer | undefined;
  readonly output?: Output;
}

/** All that an engine reports: its log, the message log, the CSV files, alarms and metrics. */
export class Telemetry {
  readonly log: Log;
  readonly observer: ScreeningObserver;
  readonly #reporter: Reporter;
  readonly #reviews = setInterval(() => this.#review(), REVIEW_MS).unref();
  #policy: Snapshot | undefined;
  #watched: Engine | undefined;

  private constructor(reporter: Reporter) {
    this.#reporter = reporter;
    this.log = reporter.json;
    this.observer = reporter;
  }

  /** Rejects, with the cause, when `csvDir` cannot be written to. */
  static async start({ name, csvDir, imsiKey, output = standardOutput() }: TelemetryOptions): Promise<Telemetry> {
    const csv = csvDir === undefined ? undefined : await CsvLog.open(csvDir, name);
    return new Telemetry(new Reporter(new JsonLog(name, output), csv, imsiKey && imsiTokens(imsiKey)));
  }

  /** To be given every policy that the engine takes. */
  apply(snapshot: Snapshot): void {
    this.#policy = snapshot;
    this.#reporter.apply(snapshot);
  }

  /** To be told of every edit of the site's files, and why it was refused if it was. */
  edited(refusal: string | undefined): void {
    this.#reporter.alarms.follow("EditRefused", "major", refusal && `the last good policy stays: ${refusal}`);
  }

  alarms(): Alarm[] {
    this.#reviewState();
    return this.#reporter.alarms.list();
  }

  /** Starts watching the engine's state for a loss, and gives the admin route of its metrics. */
  metricsOf(engine: Engine): () => Promise<Reply> {
    this.#watched = engine;
    return () => {
      this.#reviewState();
      return expose([
        ...policyMetrics(this.#policy),
        ...screeningMetrics(engine.screener.tally),
        ...relayMetrics(engine.relay.tally),
        ...hidingMetrics(engine.pseudonyms),
        ...linkMetrics(engine.links),
        ...stateMetrics(engine.screener, Date.now()),
        ...probeMetrics(engine.prober.tally),
        ...reportingMetrics(this.#reporter),
        ...partnerMetrics(
          this.#policy?.realmLists ?? [],
          engine.relay.tally.partners,
          this.#reporter.findingsByPartner,
        ),
      ]);
    };
  }

  /** Writes out what is waiting, as far as the outputs take it within a second. */
  async close(): Promise<void> {
    clearInterval(this.#reviews);
    const { json, csv } = this.#reporter;
    await Promise.race([Promise.all([json.close(), csv?.close()]), sleep(MAX_CLOSING_MS, undefined, { ref: false })]);
  }

  #review(): void {
    this.#reviewState();
    this.#reporter.review();
  }

  /** Also whenever the alarms are asked for, so that none is missing while screening is weakened. */
  #reviewState(): void {
    const behind = this.#watched?.screener.store.health.enginesBehind() ?? [];
    const more = behind.length > MAX_NAMED ? ` and ${behind.length - MAX_NAMED} more` : "";
    const cause = `${behind.slice(0, MAX_NAMED).join(", ")}${more} may not be storing subscriber state`;
    const effect = `${cause}, so a finding that rests on a missing or stale record is only detected`;
    this.#reporter.alarms.follow("StateIncomplete", "critical", behind.length > 0 && effect);
    const isRecovering = this.#watched?.screener.isRecovering(Date.now());
    const detail = "subscriber state was lost, so a finding that rests on a missing record is only detected";
    this.#reporter.alarms.follow("StateLost", "major", isRecovering && detail);
    const policy = this.#watched?.screener.store.health.evictingPolicy;
    const advice = `Redis may evict subscribers' records: change its maxmemory-policy from ${policy} to noeviction`;
    this.#reporter.alarms.follow("RedisMayEvict", "major", policy && advice);
  }
}
