import { isDeepStrictEqual } from "node:util";
import { describeAudience } from "../../engine/snapshot/envelope.ts";
import { messageOf } from "../../engine/text.ts";
import type { Pod } from "../kube/objects.ts";
import type { Term } from "../term.ts";
import { Wakeup, backoff } from "../timing.ts";
import { type Address, EngineClient, type Report } from "./engine-client.ts";
import { hasStarted, isRunning, lostNodeOf } from "./pods.ts";
import type { Track } from "./track.ts";

const POLL_EVERY_MS = 2000;

/** One engine pod, kept at its track's policy by a loop of its own, so that it can hold up no other. */
export class Engine {
  readonly name: string;
  readonly track: Track;
  readonly client: EngineClient;
  pod: Pod;
  hasBeenPolled = false;
  /** Absent while it cannot be reached. */
  report: Report | undefined;
  /** Why it cannot be reached, or why it refused the policy. */
  error: string | undefined;
  /** The policy that it had when it last answered, unless another has been issued since. */
  #lastVersion: Report["policyVersion"];
  readonly #wakeup: Wakeup;
  readonly #stopping = new AbortController();

  constructor(pod: Pod, address: Address, track: Track) {
    this.name = pod.metadata.name;
    this.pod = pod;
    this.track = track;
    this.client = new EngineClient(address, this.#stopping.signal);
    this.#wakeup = new Wakeup(this.#stopping.signal);
  }

  get isCurrent(): boolean {
    const { current } = this.track;
    return current !== undefined && this.report?.policyVersion === current.snapshot.version;
  }

  /**
   * Any engine may be relaying until its kubelet says that its pod has ended: one that is cut off never hears of its
   * deletion. One that is coming or going in the usual way is excused if it last had the current policy, so that a
   * restart does not rewrite the status of every resource.
   */
  get mustConfirm(): boolean {
    if (isRunning(this.pod) || lostNodeOf(this.pod) !== undefined) return true;
    return hasStarted(this.pod) && !this.#hadCurrent;
  }

  get #hadCurrent(): boolean {
    return this.#lastVersion === this.track.current?.snapshot.version;
  }

  pollNow(): void {
    this.#wakeup.wake();
  }

  stop(): void {
    this.#stopping.abort();
  }

  async run({ log }: Term, onChange: () => void): Promise<void> {
    for (let failures = 0; !this.#stopping.signal.aborted;) {
      const { report, error } = await this.#poll();
      if (this.#stopping.signal.aborted) return;
      if (error !== undefined && error !== this.error)
        log.warn({ engine: this.name, error }, "cannot program an engine");
      const isNews = error !== this.error || !isDeepStrictEqual(report, this.report);
      this.report = report;
      if (report !== undefined || !this.#hadCurrent) this.#lastVersion = report?.policyVersion;
      this.error = error;
      this.hasBeenPolled = true;
      if (isNews) onChange();
      failures = error === undefined ? 0 : failures + 1;
      await this.#wakeup.wait(failures === 0 ? POLL_EVERY_MS : backoff(failures, POLL_EVERY_MS));
    }
  }

  async #poll(): Promise<{ report?: Report | undefined; error?: string }> {
    let report: Report | undefined;
    try {
      report = await this.#ask();
      const { current } = this.track;
      if (current === undefined || report.rollout.counter >= current.counter) return { report };
      await this.client.push(current.sealed);
      return { report: await this.#ask() };
    } catch (error) {
      return { report, error: messageOf(error) };
    }
  }

  /** Nothing is taken from, or sent to, an engine of another site that has come to have this address. */
  async #ask(): Promise<Report> {
    const report = await this.client.report();
    const [actual, meant] = [report.rollout, this.track.audience].map(describeAudience);
    if (actual !== meant) throw new Error(`it runs as one of the ${actual}, but its pod is among the ${meant}`);
    return report;
  }
}
