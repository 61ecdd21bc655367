import { messageOf } from "../engine/text.ts";
import { type Plan, isError, makePlan } from "./plan.ts";
import type { SiteResource } from "./resources.ts";
import { lostNodesOf } from "./rollout/pods.ts";
import { Rollout } from "./rollout/rollout.ts";
import { secretKeeper } from "./rollout/secrets.ts";
import { type Progress, upToDate } from "./status/conditions.ts";
import { StatusWriter } from "./status/writer.ts";
import type { Term } from "./term.ts";
import { Wakeup, Debouncer } from "./timing.ts";
import { Watched } from "./watched.ts";

/** With no event to prompt it, which is how a failed write comes to be made again. An idle pass makes no call. */
const RECONCILE_EVERY_MS = 3000;

/** Every event feeds one loop, which brings the stored policy, the engines and status into line with the resources. */
export class Reconciler {
  hasListed = false;
  readonly #term: Term;
  readonly #wakeup: Wakeup;
  readonly #debouncer: Debouncer;
  readonly #watched: Watched;
  readonly #rollout: Rollout;
  readonly #status: StatusWriter;
  readonly #secretKeepers: (() => Promise<void>)[];
  /** As they were at the end of the last burst. */
  #resources: readonly SiteResource[] | undefined;
  #plan: Plan | undefined;

  constructor(term: Term) {
    this.#term = term;
    this.#wakeup = new Wakeup(term.signal);
    this.#debouncer = new Debouncer(() => {
      this.#resources = this.#watched.resources ?? this.#resources;
      this.#wakeup.wake();
    });
    this.#watched = new Watched(term, () => this.#debouncer.note(), this.#wakeup.wake);
    this.#rollout = new Rollout(term, this.#watched, this.#wakeup.wake);
    this.#status = new StatusWriter(term, this.#watched.byKind);
    this.#secretKeepers = (["redisPassword", "hidingKey"] as const).flatMap((kind) => {
      const secret = this.#watched[kind];
      return secret === undefined ? [] : secretKeeper(secret, kind, term.log);
    });
  }

  async run(): Promise<void> {
    const { signal, log, metrics } = this.#term;
    await this.#watched.start();
    this.hasListed = true;
    this.#debouncer.note();
    await this.#rollout.resume();
    while (!signal.aborted) {
      const stopTimer = metrics.reconcileSeconds.startTimer();
      const soonerMs = await this.#reconcile().catch((error: unknown) => {
        log.error({ error: messageOf(error) }, "cannot reconcile");
        return undefined;
      });
      stopTimer();
      await this.#wakeup.wait(soonerMs ?? RECONCILE_EVERY_MS);
    }
  }

  /** For when its term has ended by choice. */
  resign(): Promise<void> {
    return this.#status.markStale();
  }

  /** Returns a number of milliseconds when it should be called again sooner than usual. */
  async #reconcile(): Promise<number | undefined> {
    const resources = this.#resources;
    if (resources === undefined) return undefined;
    if (this.#plan?.resources !== resources || Date.now() >= this.#plan.staleAt) {
      this.#status.retract();
      this.#plan = await makePlan(resources, Date.now());
    }
    const progress = await this.#rollout.advance(this.#plan);
    for (const keep of this.#secretKeepers) await keep();
    if (progress === undefined || this.#term.signal.aborted) return undefined;

    const settlesIn = this.#rollout.fleet.settlesIn(performance.now());
    if (settlesIn > 0) return settlesIn;
    this.#status.publish(progress);
    this.#measure(progress);
    return undefined;
  }

  #measure(progress: Progress): void {
    const { programmed, invalidResources, engines, engineAvailable, nodeLost } = this.#term.metrics;
    const states = progress.engines.map(({ report, isCurrent }) =>
      isCurrent ? "programmed" : report === undefined ? "unreachable" : "behind",
    );
    for (const state of ["programmed", "behind", "unreachable"])
      engines.set({ state }, states.filter((each) => each === state).length);
    engineAvailable.reset();
    for (const { name, report } of progress.roster)
      engineAvailable.set({ engine: name }, Number(report?.ready ?? false));
    nodeLost.reset();
    for (const node of lostNodesOf(progress.pods)) nodeLost.set({ node }, 1);
    programmed.set(Number(upToDate(progress).status === "True"));
    invalidResources.set([...progress.plan.problems].filter(([of, problems]) => of && problems.some(isError)).length);
  }
}
