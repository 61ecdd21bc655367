import { Fates } from "../report/fates.ts";
import { HOUR_MS } from "../time.ts";
import { type Flagged, fateOf } from "./flagged.ts";

/** Of each kind of name. One more is kept, to show that there were more. */
export const MAX_NAMES = 8;

export interface Sender {
  /** At the foreign end, as the messages claim it. */
  readonly realm: string | undefined;
  /** Only when the realm was expected on its link. */
  readonly partner: string | undefined;
  /** The messages are our own core's. */
  readonly isOurs: boolean;
}

function note<Name>(names: Set<Name>, name: Name | undefined): void {
  if (name !== undefined && names.size <= MAX_NAMES) names.add(name);
}

/** What one sender did of one kind on one day in UTC. Logs come in any order, so incidents are made of these at the end. */
export class Day {
  readonly sender: Sender;
  readonly fates = new Fates();
  readonly hours = new Uint32Array(24);
  readonly hosts = new Set<string>();
  readonly peers = new Set<string>();
  readonly visitedPlmns = new Set<string>();
  /** The code, negative for an answer. */
  readonly commands = new Set<number>();
  /** Of the detected, those that went on without the AVPs at fault. */
  stripped = 0;
  start = Infinity;
  end = -Infinity;
  first: Flagged;
  last: Flagged;
  /** Whether it hit the subscriber who is asked about. */
  isWanted = false;

  constructor(sender: Sender, flagged: Flagged) {
    this.sender = sender;
    this.first = this.last = flagged;
  }

  add(flagged: Flagged): void {
    const { time, originHost, peer, visitedPlmn, commandCode, request } = flagged[0];
    if (time < this.start) this.first = flagged;
    if (time >= this.end) this.last = flagged;
    this.start = Math.min(this.start, time);
    this.end = Math.max(this.end, time);
    this.fates[fateOf(flagged)]++;
    if (flagged.every(({ action }) => action === "strip")) this.stripped++;
    const hour = Math.floor(time / HOUR_MS) % 24;
    this.hours[hour] = (this.hours[hour] ?? 0) + 1;
    note(this.hosts, originHost);
    note(this.peers, peer);
    note(this.visitedPlmns, visitedPlmn);
    note(this.commands, request ? commandCode : -commandCode);
  }
}
