import type { Action } from "../../engine/inspection/inspection.ts";
import type { Logged } from "./logged.ts";

/** A message's findings, in the order of the pipeline. The last one decided what became of it. */
export type Flagged = readonly [Logged, ...Logged[]];

/** A message that was stripped goes on, as one that was detected does. */
export function fateOf(flagged: Flagged): Exclude<Action, "pass"> {
  const { action } = flagged.at(-1) ?? flagged[0];
  return action === "strip" ? "detect" : action;
}

/** The findings that wait for a record come later than the others, with other messages' in between. */
const MAX_WAITING = 1024;
const MAX_WAIT_MS = 5000;
const LOOK_EVERY = 64;

const continues = ([first, ...rest]: Flagged, next: Logged): boolean =>
  first.commandCode === next.commandCode &&
  first.request === next.request &&
  first.engine === next.engine &&
  first.originRealm === next.originRealm &&
  first.imsi === next.imsi &&
  Math.abs(next.time - first.time) <= MAX_WAIT_MS &&
  [first, ...rest].every(({ countermeasure }) => countermeasure !== next.countermeasure);

/** An engine logs in order of time, so once it has moved on, nothing more of an earlier message will come. */
const isOver = ([first]: Flagged, latest: Logged): boolean =>
  first.engine === latest.engine && Math.abs(latest.time - first.time) > MAX_WAIT_MS;

/** Puts together the findings of one message: any number that let it go on, and at most one that stops it. */
export class Gatherer {
  readonly #take: (flagged: Flagged) => void;
  #young = new Map<string | undefined, Flagged>();
  #old = new Map<string | undefined, Flagged>();

  constructor(take: (flagged: Flagged) => void) {
    this.#take = take;
  }

  add(finding: Logged): void {
    const key = finding.sessionId ?? finding.originHost;
    const earlier = this.#young.get(key) ?? this.#old.get(key);
    let flagged: Flagged = [finding];
    if (earlier !== undefined) {
      if (!this.#young.delete(key)) this.#old.delete(key);
      if (continues(earlier, finding)) flagged = [...earlier, finding];
      else this.#take(earlier);
    }
    if (fateOf(flagged) !== "detect") return this.#take(flagged);
    const { size } = this.#young.set(key, flagged);
    if (size % LOOK_EVERY !== 0) return;
    // What waits for long outlives a garbage collection, and is copied by it.
    if (size === MAX_WAITING || [...this.#old.values()].every((each) => isOver(each, finding))) this.#age();
  }

  end(): void {
    this.#age();
    this.#age();
  }

  #age(): void {
    for (const flagged of this.#old.values()) this.#take(flagged);
    [this.#old, this.#young] = [this.#young, new Map<string | undefined, Flagged>()];
  }
}
