import type { Roamer } from "../record.ts";
import { MAX_RESETS, type Reset } from "../resets.ts";

/** Redis serves nobody while it logs resets, so it is given only about so many of one partner's in a turn. */
export const RESETS_PER_TURN = 512;
export const TURN_MS = 50;
/** Behind this many of its partner's, a reset would not stay in the log for long. */
const MAX_WAITING_RESETS = MAX_RESETS / 2;

type Done = (stored: boolean) => void;
type Store = (roamer: Roamer, resets: readonly Reset[], done: Done) => void;

interface Lane {
  readonly roamer: Roamer;
  /** One for each RSR, oldest first. */
  readonly waiting: { readonly resets: readonly Reset[]; readonly done: Done }[];
  waitingResets: number;
  leftInTurn: number;
}

/** Passes an RSR's resets on at once, unless its partner has used up its turn. Then only that partner's RSRs wait. */
export class ResetPacing {
  readonly #store: Store;
  readonly #lanes = new Map<string, Lane>();

  constructor(store: Store) {
    this.#store = store;
  }

  add(roamer: Roamer, resets: readonly Reset[], done: Done): void {
    const key = `${roamer} ${resets[0]?.partner}`;
    let lane = this.#lanes.get(key);
    if (lane === undefined) {
      if (this.#lanes.size === 0) setTimeout(this.#nextTurn, TURN_MS);
      this.#lanes.set(key, (lane = { roamer, waiting: [], waitingResets: 0, leftInTurn: RESETS_PER_TURN }));
    }
    lane.waiting.push({ resets, done });
    lane.waitingResets += resets.length;
    this.#drain(lane);
  }

  #drain(lane: Lane): void {
    while (lane.leftInTurn > 0 || lane.waitingResets > MAX_WAITING_RESETS) {
      const rsr = lane.waiting.shift();
      if (rsr === undefined) return;
      lane.waitingResets -= rsr.resets.length;
      // One that is pushed out on its way is no failed write, any more than one that is pushed out of the log.
      if (lane.leftInTurn <= 0) rsr.done(true);
      else {
        lane.leftInTurn -= rsr.resets.length;
        this.#store(lane.roamer, rsr.resets, rsr.done);
      }
    }
  }

  readonly #nextTurn = (): void => {
    for (const [key, { waiting }] of this.#lanes) if (waiting.length === 0) this.#lanes.delete(key);
    if (this.#lanes.size > 0) setTimeout(this.#nextTurn, TURN_MS);
    for (const lane of this.#lanes.values()) {
      lane.leftInTurn = RESETS_PER_TURN;
      this.#drain(lane);
    }
  };
}
