import { isEmpty } from "../../engine/snapshot/empty.ts";
import { messageOf } from "../../engine/text.ts";
import { hasCode } from "../kube/api.ts";
import type { Obstacle, Plan } from "../plan.ts";
import { type Progress, wasInThePolicy } from "../status/conditions.ts";
import type { Term } from "../term.ts";
import type { Watched } from "../watched.ts";
import { hostAddressesOf } from "./addresses.ts";
import { type Choice, chooseForProduction, chooseForTrial } from "./choice.ts";
import { Fleet } from "./fleet.ts";
import { hasRealPolicy, recoverFromEngines } from "./recovery.ts";
import { areSettled, rosterOf } from "./roster.ts";
import { type SigningKey, ensureSigningKey } from "./secrets.ts";
import { Track, type TrackName, type Tracks } from "./track.ts";

/** Takes a plan to the ConfigMaps and the engines, as far as it can go. */
export class Rollout {
  readonly fleet: Fleet;
  readonly #term: Term;
  readonly #watched: Watched;
  readonly #tracks: Tracks;
  readonly #hasGenerations = new Set<Track>();

  constructor(term: Term, watched: Watched, onEngineChange: () => void) {
    const track = (name: TrackName) => new Track(term, name, watched.configMaps[name]);
    this.#term = term;
    this.#watched = watched;
    this.#tracks = { production: track("production"), trial: track("trial") };
    this.fleet = new Fleet(term, this.#tracks, onEngineChange);
  }

  async resume(): Promise<void> {
    for (const track of Object.values(this.#tracks)) await track.resume();
  }

  /** Undefined when there is nothing to tell yet, and an event is on its way. */
  async advance(plan: Plan): Promise<Progress | undefined> {
    const tracks = this.#tracks;
    this.fleet.follow(this.#watched.enginePods);
    if (Object.values(tracks).some((track) => this.#mustAskEngines(track))) return undefined;

    const obstacles: Partial<Record<TrackName, Obstacle>> = {};
    let isProductionStored = false;
    try {
      const key = await ensureSigningKey(this.#watched.signingKey, this.#term.log);
      const production = await this.#advance(tracks.production, plan, key, () => chooseForProduction(plan, tracks));
      obstacles.production = production.obstacle;
      isProductionStored = true;
      const trial = await this.#advance(tracks.trial, plan, key, () => chooseForTrial(plan, tracks, production));
      obstacles.trial = trial.obstacle;
    } catch (error) {
      if (hasCode(error, 409) || this.#term.signal.aborted) return undefined;
      this.#term.log.error({ error: messageOf(error) }, "cannot store the policy");
      obstacles.trial = { reason: "StoreFailed", message: `The operator cannot store the policy: ${messageOf(error)}` };
      if (!isProductionStored) obstacles.production = obstacles.trial;
    }
    const engines = this.fleet.confirming;
    const { statefulSets, pods, enginePods } = this.#watched;
    const roster = rosterOf(engines, statefulSets.items, enginePods);
    return { plan, tracks, obstacles, engines, roster, pods: pods.items, areSettled: areSettled(statefulSets.items) };
  }

  /** With no stored policy, only the engines can say whether the site is new or has lost its ConfigMap. */
  #mustAskEngines(track: Track): boolean {
    return track.current === undefined && this.fleet.on(track).some(({ hasBeenPolled }) => !hasBeenPolled);
  }

  async #advance(track: Track, plan: Plan, key: SigningKey, choose: () => Promise<Choice>): Promise<Choice> {
    const engines = this.fleet.on(track);
    const reports = engines.flatMap(({ report }) => report ?? []);
    if (plan[track.name].policy === undefined || plan.controls.suspend)
      await recoverFromEngines(track, engines, key, this.#term.log);
    if (!this.#hasGenerations.has(track) && track.lastGood !== undefined) {
      track.generations.record(plan.resources.filter(track.takes).filter(wasInThePolicy), track.lastGood.counter);
    }
    this.#hasGenerations.add(track);

    const choice = await choose();
    // This site is not new. An engine that starts had better be unready than ready with no peers.
    if (isEmpty(choice.policy.snapshot) && reports.some(hasRealPolicy)) return choice;
    const before = track.current;
    const hostAddresses = hostAddressesOf(this.#watched.services.items);
    const issued = await track.issue({ ...choice.policy, hostAddresses }, key, reports);
    track.generations.record(plan.resources.filter(choice.holds), issued.counter);
    if (issued !== before) for (const engine of engines) engine.pollNow();
    await track.witness.keep(engines);
    return choice;
  }
}
