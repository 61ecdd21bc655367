import type { Action, Inspection } from "../../engine/inspection/inspection.ts";

/** Stands where a countermeasure would, for a message that the engine cannot read. */
export const MALFORMED = "Malformed";

export interface Cause {
  readonly countermeasure: string;
  readonly reason: string;
}

export const isStopped = (action: Action): boolean => action === "drop" || action === "reject";

/** A captured message, and what one policy made of it. */
export class Screened {
  readonly frame: number;
  readonly inspection: Inspection;
  readonly #refusal: string | undefined;

  constructor(frame: number, inspection: Inspection, refusal: string | undefined) {
    this.frame = frame;
    this.inspection = inspection;
    this.#refusal = refusal;
  }

  get action(): Action {
    return this.inspection.action;
  }

  /** Why it does not simply pass. The last one decided its action. */
  get causes(): readonly Cause[] {
    if (this.#refusal !== undefined) return [{ countermeasure: MALFORMED, reason: this.#refusal }];
    const { action, findings, failure } = this.inspection;
    if (failure === undefined || action !== "drop" || findings.at(-1)?.action === "drop") return findings;
    return [...findings, { countermeasure: failure.countermeasure, reason: `could not run: ${failure.reason}` }];
  }

  /** The realm of the foreign end, as the request gave it. */
  get partnerRealm(): string | undefined {
    const { direction, message } = this.inspection.request ?? this.inspection;
    return direction === "egress"
      ? message.destinationRealm
      : direction === "ingress"
        ? message.originRealm
        : undefined;
  }
}
