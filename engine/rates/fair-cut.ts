import { type Crowd, fairShare } from "../fair-share.ts";
import { Flow, SLOT_MS } from "./flow.ts";
import { SECOND_MS, SlidingSecond } from "./sliding-second.ts";

/** An engine tells the others of this many senders by name, and of the rest as a crowd. */
export const MAX_NAMED_SENDERS = 8;
/** The part of a limit up to which an engine's traffic matters little to the others. */
export const LIGHT_LOAD = 1 / 16;
const LEAST_USES = 8;
const SWEEP_MS = 10 * SECOND_MS;

/** Who offered what to one engine in its last second. */
export interface Demands {
  readonly heaviest: readonly (readonly [sender: string, offered: number])[];
  readonly rest: Crowd;
}

interface Division {
  readonly slot: number;
  /** The most that one sender is due, over all engines. */
  readonly share: number;
  /** What all senders together are due on this engine. */
  readonly portion: number;
}

/**
 * Divides a limit among those who send under it, so that the heaviest are cut first. It says what each is due, and
 * leaves the total to its caller. Senders' names must come from the policy, which bounds them.
 */
export class FairCut {
  /** All senders together. */
  readonly total = new Flow();
  readonly #flows = new Map<string, Flow>();
  /** What the senders in `#flows` offered. */
  readonly #known = new SlidingSecond(SLOT_MS);
  #offeredElsewhere = 0;
  readonly #namedElsewhere = new Map<string, number>();
  #crowdsElsewhere: Crowd[] = [];
  #named: ReadonlySet<string> = new Set();
  #isTellingApart = false;
  #sweptAt = 0;
  #division: Division = { slot: 0, share: 0, portion: 0 };
  /** A division takes a step for each sender, so it serves about that many requests, within one slot. */
  #usesLeft = 0;

  /** Under a light load nobody is cut, so senders are told apart only above it. What came before is forgiven. */
  offer(sender: string, time: number, limit: number): void {
    this.total.offered.add(time);
    this.#isTellingApart = this.total.offered.totalAt(time) + this.#offeredElsewhere > limit * LIGHT_LOAD;
    if (!this.#isTellingApart) return;
    let flow = this.#flows.get(sender);
    if (flow === undefined) {
      this.#sweep(time);
      this.#flows.set(sender, (flow = new Flow()));
    }
    flow.offered.add(time);
    this.#known.add(time);
  }

  /** For the request that was last offered. */
  pass(sender: string, time: number): void {
    this.total.passed.add(time);
    if (this.#isTellingApart) this.#flows.get(sender)?.passed.add(time);
  }

  /** Whether a sender that has just offered has had less than `part`, from 0 to 1, of what it is due on this engine. */
  isDue(sender: string, time: number, limit: number, part = 1): boolean {
    const flow = this.#flows.get(sender);
    if (flow === undefined) return false;
    const here = flow.offered.totalAt(time);
    const demand = here + (this.#namedElsewhere.get(sender) ?? 0);
    // A sender that is alone has nobody to be protected from.
    if (demand === this.#known.totalAt(time) + this.#offeredElsewhere) return false;
    const due = (this.#divide(time, limit).share * here) / demand;
    return flow.passed.totalAt(time) < Math.floor(due) * part;
  }

  /** How much of its due on this engine a sender that has just offered has had: 1 is all of it. */
  usedBy(sender: string, time: number, limit: number): number {
    const flow = this.#flows.get(sender);
    if (flow === undefined) return 0;
    const here = flow.offered.totalAt(time);
    const demand = here + (this.#namedElsewhere.get(sender) ?? 0);
    return (flow.passed.totalAt(time) * demand) / (this.#divide(time, limit).share * here);
  }

  paceOf(sender: string, time: number): number {
    return this.#flows.get(sender)?.paceAt(time) ?? 0;
  }

  /** How much of the limit falls to this engine, for all its senders together. */
  portionAt(time: number, limit: number): number {
    return this.#divide(time, limit).portion;
  }

  /** Far below the limit, who sent what is of no use to the other engines, and is not worked out. */
  demandsAt(time: number, limit: number): Demands {
    const total = this.total.offered.totalAt(time);
    if (total <= limit * LIGHT_LOAD) return { heaviest: [], rest: { senders: this.#flows.size, offered: total } };
    // Equals that took turns at being named would each be due more in the turns between.
    const weightOf = ([sender, offered]: [string, number]) => (this.#named.has(sender) ? 2 * offered : offered);
    const all = [...this.#offeredAt(time)].sort((a, b) => weightOf(b) - weightOf(a));
    const heaviest = all.slice(0, MAX_NAMED_SENDERS);
    this.#named = new Set(heaviest.map(([sender]) => sender));
    const rest = all.slice(MAX_NAMED_SENDERS);
    const offered = rest.reduce((sum, [, count]) => sum + count, 0);
    return { heaviest, rest: { senders: rest.length, offered } };
  }

  /** Comes before a new round of `hear`. */
  forgetOthers(): void {
    this.#offeredElsewhere = 0;
    this.#namedElsewhere.clear();
    this.#crowdsElsewhere = [];
    this.#usesLeft = 0;
  }

  hear({ heaviest, rest }: Demands): void {
    for (const [sender, offered] of heaviest)
      this.#namedElsewhere.set(sender, offered + (this.#namedElsewhere.get(sender) ?? 0));
    this.#offeredElsewhere += heaviest.reduce((sum, [, offered]) => sum + offered, rest.offered);
    if (rest.senders > 0) this.#crowdsElsewhere.push(rest);
    this.#usesLeft = 0;
  }

  #divide(time: number, limit: number): Division {
    const slot = Math.floor(time / SLOT_MS);
    if (this.#usesLeft-- > 0 && slot === this.#division.slot) return this.#division;
    const here = this.#offeredAt(time);
    const demands = new Map(here);
    for (const [sender, offered] of this.#namedElsewhere) demands.set(sender, offered + (here.get(sender) ?? 0));
    const named = Array.from(demands.values(), (offered) => ({ senders: 1, offered }));
    const share = fairShare([...named, ...this.#crowdsElsewhere], limit);
    let portion = 0;
    for (const [sender, offered] of here) portion += Math.min(offered, (share * offered) / (demands.get(sender) ?? 1));
    this.#usesLeft = LEAST_USES + here.size;
    return (this.#division = { slot, share, portion });
  }

  #offeredAt(time: number): Map<string, number> {
    const demands = new Map<string, number>();
    for (const [sender, { offered }] of this.#flows)
      if (offered.totalAt(time) > 0) demands.set(sender, offered.totalAt(time));
    return demands;
  }

  #sweep(time: number): void {
    if (Math.abs(time - this.#sweptAt) < SWEEP_MS) return;
    this.#sweptAt = time;
    for (const [sender, { offered }] of this.#flows) if (offered.totalAt(time) === 0) this.#flows.delete(sender);
  }
}
