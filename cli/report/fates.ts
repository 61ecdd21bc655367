import type { Action } from "../../engine/inspection/inspection.ts";

/** Messages, counted by what became of them. */
export class Fates implements Record<Action, number> {
  pass = 0;
  detect = 0;
  drop = 0;
  reject = 0;

  get stopped(): number {
    return this.drop + this.reject;
  }

  get flagged(): number {
    return this.detect + this.stopped;
  }

  get messages(): number {
    return this.pass + this.flagged;
  }

  add(other: Fates): void {
    for (const action of ["pass", "detect", "drop", "reject"] as const) this[action] += other[action];
  }
}
