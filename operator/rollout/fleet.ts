import type { Pod } from "../kube/objects.ts";
import type { Term } from "../term.ts";
import { Engine } from "./engine.ts";
import { adminPortOf, hasEnded } from "./pods.ts";
import { byName, isTrialPod } from "./roster.ts";
import type { Track, Tracks } from "./track.ts";

/** How long an engine may take to catch up before status says that it is behind. */
const SETTLE_MS = 3000;

/** The engine pods that have an address, ready or not. */
export class Fleet {
  readonly #term: Term;
  readonly #tracks: Tracks;
  readonly #onChange: () => void;
  #engines = new Map<string, Engine>();
  readonly #behindSince = new WeakMap<Engine, number>();

  constructor(term: Term, tracks: Tracks, onChange: () => void) {
    this.#term = term;
    this.#tracks = tracks;
    this.#onChange = onChange;
    term.signal.addEventListener("abort", () => this.follow([]), { once: true });
  }

  /** The engines that have to confirm a policy before it is in force, by name. */
  get confirming(): Engine[] {
    return [...this.#engines.values()].filter(({ mustConfirm }) => mustConfirm).sort(byName);
  }

  on(track: Track): Engine[] {
    return [...this.#engines.values()].filter((engine) => engine.track === track);
  }

  follow(pods: readonly Pod[]): void {
    const before = this.#engines;
    this.#engines = new Map();
    for (const pod of this.#term.signal.aborted ? [] : pods) {
      const { metadata, status: { podIP: host } = {} } = pod;
      // A pod that has ended keeps its address in its status, though another may have it by now.
      if (!host || hasEnded(pod)) continue;
      const track = this.#tracks[isTrialPod(metadata) ? "trial" : "production"];
      const key = [metadata.uid, host, track.name].join();
      const engine = before.get(key) ?? new Engine(pod, { host, port: adminPortOf(pod) }, track);
      if (!before.delete(key)) void engine.run(this.#term, this.#onChange);
      engine.pod = pod;
      this.#engines.set(key, engine);
    }
    for (const engine of before.values()) engine.stop();
  }

  /**
   * How much longer to wait for engines that have only just fallen behind, as all do in a rollout and at their start.
   * Without the wait, each of those would write every resource's status twice.
   */
  settlesIn(now: number): number {
    const waits = this.confirming.map((engine) => {
      if (engine.isCurrent) this.#behindSince.delete(engine);
      else if (!this.#behindSince.has(engine)) this.#behindSince.set(engine, now);
      return (this.#behindSince.get(engine) ?? -Infinity) + SETTLE_MS - now;
    });
    return Math.max(0, ...waits);
  }
}
