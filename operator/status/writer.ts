import { isDeepStrictEqual } from "node:util";
import type { CommonStatus } from "../../crds/status.ts";
import { messageOf } from "../../engine/text.ts";
import { hasCode } from "../kube/api.ts";
import { type ResourceMirrors, type SiteResource, isUnedited } from "../resources.ts";
import type { Term } from "../term.ts";
import { pause } from "../timing.ts";
import { type Progress, type BareCondition, asStale, conditionsOf } from "./conditions.ts";
import { type Details, detailsOf } from "./details.ts";
import { eventRecorder, newsIn } from "./events.ts";

const CONCURRENT_WRITES = 4;
const PAUSE_AFTER_FAILURE_MS = 1000;
const HEARTBEAT_EVERY_MS = 60_000;
const MARK_STALE_DEADLINE_MS = 3000;

const timestamp = (): string => new Date().toISOString().replace(/\.\d+/, "");

const patchOf = ({ metadata }: SiteResource, status: unknown) => [
  { op: "test", path: "/metadata/uid", value: metadata.uid },
  { op: "add", path: "/status", value: status },
];

interface Assessed {
  readonly resource: SiteResource;
  readonly conditions: readonly BareCondition[];
  readonly details: Details;
}

function statusOf({ resource, conditions: bare, details }: Assessed, before: CommonStatus | undefined): unknown {
  const { generation: observedGeneration } = resource.metadata;
  const now = timestamp();
  const conditions = bare.map((each) => {
    const old = before?.conditions?.find(({ type, status }) => type === each.type && status === each.status);
    return { ...each, observedGeneration, lastTransitionTime: old?.lastTransitionTime ?? now };
  });
  // As the API server will hold it: without the fields that are undefined.
  return JSON.parse(JSON.stringify({ observedGeneration, conditions, ...details }));
}

/** The site first, then edits that someone may be waiting on, then the rest, and a bulk import last. */
function rankOf({ kind, metadata, status }: SiteResource): number {
  if (kind === "ScreeningSite") return 0;
  if (status?.conditions === undefined) return kind === "RealmList" || kind === "ExceptionRule" ? 3 : 2;
  return status.observedGeneration === metadata.generation ? 2 : 1;
}

/** Writes status where it differs. It works beside the reconciler, which therefore never waits for it. */
export class StatusWriter {
  readonly #term: Term;
  readonly #mirrors: ResourceMirrors;
  readonly #recordEvent: ReturnType<typeof eventRecorder>;
  #queue: Assessed[] = [];
  readonly #inFlight = new Set<string>();
  /** What each stored status was written as. An older CRD drops fields, which must not cause writes without end. */
  readonly #writtenAs = new WeakMap<SiteResource, unknown>();
  #workers = 0;
  #heartbeat = timestamp();

  constructor(term: Term, mirrors: ResourceMirrors) {
    this.#term = term;
    this.#mirrors = mirrors;
    this.#recordEvent = eventRecorder(term);
  }

  /** Replaces whatever is still to be written. A write that fails is made again at the next call. */
  publish(progress: Progress): void {
    if (Math.abs(Date.now() - Date.parse(this.#heartbeat)) >= HEARTBEAT_EVERY_MS) this.#heartbeat = timestamp();
    const ranked = progress.plan.resources.map((resource) => ({
      resource,
      conditions: conditionsOf(resource, progress),
      details: detailsOf(resource, progress, this.#heartbeat),
      rank: rankOf(this.#latest(resource) ?? resource),
    }));
    this.#queue = ranked.sort((a, b) => b.rank - a.rank);
    for (let count = this.#workers; count < CONCURRENT_WRITES; count++) void this.#work();
  }

  /** Drops what is still to be written, since it is about to be untrue. */
  retract(): void {
    this.#queue = [];
  }

  /** Says on the ScreeningSite that status is no longer kept. The next operator puts that right. */
  async markStale(): Promise<void> {
    const { api, log } = this.#term;
    const sites = this.#mirrors.ScreeningSite;
    for (const site of sites.items) {
      const { conditions, observedGeneration, ...details } = site.status ?? {};
      if (conditions === undefined) continue;
      const resource = { ...site, metadata: { ...site.metadata, generation: observedGeneration } };
      const body = patchOf(site, statusOf({ resource, conditions: asStale(conditions), details }, site.status));
      await api
        .call("PATCH", sites.path(site.metadata.name, "status"), { body, deadlineMs: MARK_STALE_DEADLINE_MS })
        .catch((error: unknown) => log.warn({ error: messageOf(error) }, "cannot mark status as stale"));
    }
  }

  #latest({ kind, metadata }: SiteResource): SiteResource | undefined {
    return this.#mirrors[kind].get(metadata.name);
  }

  #next(): Assessed | undefined {
    const at = this.#queue.findLastIndex(({ resource }) => !this.#inFlight.has(resource.metadata.uid));
    return at < 0 || this.#term.signal.aborted ? undefined : this.#queue.splice(at, 1)[0];
  }

  async #work(): Promise<void> {
    const { log, signal } = this.#term;
    this.#workers++;
    for (let assessed = this.#next(); assessed !== undefined; assessed = this.#next()) {
      const { kind, metadata } = assessed.resource;
      this.#inFlight.add(metadata.uid);
      try {
        await this.#write(assessed);
      } catch (error) {
        if (hasCode(error, 404) || signal.aborted) continue;
        log.warn({ kind, name: metadata.name, error: messageOf(error) }, "cannot write status");
        await pause(PAUSE_AFTER_FAILURE_MS, signal);
      } finally {
        this.#inFlight.delete(metadata.uid);
      }
    }
    this.#workers--;
  }

  async #write(assessed: Assessed): Promise<void> {
    const latest = this.#latest(assessed.resource);
    if (latest === undefined || !isUnedited(assessed.resource, latest)) return;
    const { kind, metadata, status: before } = latest;
    const status = statusOf(assessed, before);
    if (isDeepStrictEqual(status, this.#writtenAs.get(latest) ?? before)) return;

    const written = await this.#mirrors[kind].write("PATCH", [metadata.name, "status"], patchOf(latest, status));
    const stored = this.#latest(latest);
    if (stored?.metadata.resourceVersion === written.metadata.resourceVersion) this.#writtenAs.set(stored, status);
    for (const news of newsIn(before?.conditions ?? [], assessed.conditions)) this.#recordEvent(latest, news);
  }
}
