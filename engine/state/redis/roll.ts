import { randomInt } from "node:crypto";
import { LEASE_MS, type Member } from "./member.ts";
import { LANES } from "./progress.ts";
import { type Question, Request, asItIs } from "./request.ts";
import { type Edit, type Entry, type RollCall, entriesIn, rollCall, tombstoneOf, tombstonesIn } from "./roll-call.ts";
import type { SharedHistory } from "./shared-history.ts";

/** Reads ask for the roll themselves at most this often. */
const LOOK_AGAIN_MS = 100;
/** Starts the field that says when changes in one partner's name were last given up. */
const LOSS = "lost:";
/** Until Redis's clock is known, a lease is left to the script's own limit. */
const UNKNOWN_OFFSET = 2 ** 50;
export const MAX_TOMBSTONES = 64;

/** Another engine's lease, on this process's monotonic clock. */
interface Lease {
  readonly engine: string;
  readonly until: number;
}

/**
 * Who carries traffic for one partition, and whether they store what they learn. It rests on one rule: an engine relays
 * a message whose change is not stored only once its lease has lapsed, and takes no new lease until it owes nothing. So
 * a read that is sent while all leases hold finds all that earlier messages taught, whichever engine they took.
 */
export class Roll {
  readonly key: string;
  /** This engine has relayed what it has not stored. */
  isBehind = false;
  /** A renewal has been sent, though perhaps not answered. */
  isCalled = false;
  /** Where this engine counts its writes. Its place on the roll keeps it out of the others' lanes. */
  lane = randomInt(LANES);
  readonly #member: Member;
  readonly #partnerLosses: Map<string, number>;
  readonly #lost: (time: number) => void;
  #debts: number;
  /** Redis's clock less the monotonic one, or a little less than that. */
  #offset: number | undefined;
  /** In epoch milliseconds. */
  #wroteAt = 0;
  #fields = new Map<string, string>();
  /** By Redis's clock. */
  #renewedAt = 0;
  /** The last renewal that a write has followed. */
  #writtenAfter = 0;
  /** Leases from before this count for nothing. Undefined until a new connection has answered. */
  #connectedAt: number | undefined = 0;
  // The rest are on the monotonic clock.
  #leasedUntil = -Infinity;
  #formerLeaseUntil = -Infinity;
  #askedAt = -Infinity;
  /** The latest time at which the leases have mattered. */
  #neededAt = -Infinity;
  #wholeUntil = -Infinity;
  #leases: Lease[] = [];
  /** Entries that Redis has lost, to be put back. */
  #missing = new Map<string, string>();
  /** The runs of this engine's earlier processes, with the tombstones that are to replace them. */
  #predecessors = new Map<string, string>();
  /** The runs whose notes have been heeded. Undefined until they are first looked for. */
  #noted: Set<string> | undefined;

  /** `lost` hears up to when Redis lacks this engine's writes, or changes that an earlier process died with. */
  constructor({ keys, partnerLosses }: SharedHistory, member: Member, lost: (time: number) => void, replaced?: Roll) {
    this.key = keys.roll;
    this.#partnerLosses = partnerLosses;
    this.#member = member;
    this.#lost = lost;
    this.#debts = replaced === undefined ? 0 : replaced.#debts;
    this.isBehind = replaced?.isBehind ?? false;
  }

  get owes(): boolean {
    return this.#debts > 0;
  }

  get isEnrolled(): boolean {
    return this.#renewedAt > 0;
  }

  /** Another engine holds a lease, and so keeps state. */
  get isInUse(): boolean {
    return this.#leases.some(({ until }) => until > this.#neededAt);
  }

  /** The other engines that are, or may be, not storing. */
  get absent(): string[] {
    return this.#leases.filter(({ until }) => until <= this.#neededAt).map(({ engine }) => engine);
  }

  /** After a new connection, another engine may still be reading from the old master, where this one's lease holds. */
  get unsettledMs(): number {
    return this.#leases.length === 0 ? 0 : this.#formerLeaseUntil - performance.now();
  }

  /** Whether a read that is sent now must follow a `look`. */
  isDue(now: number): boolean {
    return now >= this.#wholeUntil && now - this.#askedAt > LOOK_AGAIN_MS;
  }

  wasWholeAt(sentAt: number): boolean {
    this.#neededAt = Math.max(this.#neededAt, sentAt);
    return sentAt < this.#wholeUntil;
  }

  wrote(): void {
    this.#writtenAfter = this.#renewedAt;
    this.#wroteAt = Date.now();
  }

  owe(): void {
    this.#debts++;
  }

  repay(): void {
    if (--this.#debts > 0 || !this.isBehind) return;
    this.isBehind = false;
    this.#member.caughtUp();
  }

  /** For how long a message must still wait for its change to be stored. With 0 it goes on, and the engine is behind. */
  holdMs(): number {
    const ms = Math.max(0, this.#leasedUntil - performance.now());
    if (ms === 0 && !this.isBehind) this.#member.fellBehind();
    this.isBehind ||= ms === 0;
    return ms;
  }

  /** The next connection may be to another master. A lease that was taken on the old one then proves nothing. */
  disconnected(): void {
    if (this.#offset === undefined) return;
    this.#connectedAt = undefined;
    this.#formerLeaseUntil = this.#leasedUntil;
    this.#wholeUntil = this.#askedAt = -Infinity;
  }

  /** Its reply, when called, brings this copy up to date. */
  look(): Question<() => void> {
    return this.#asking(rollCall(this.key), performance.now(), false);
  }

  /** Like `look`. An engine whose marker does not tell of all that it has missed gets no new lease. */
  renewal(hasUntoldLoss: boolean): Question<() => void> {
    const { run, name: engine, leaseMs: mostMs } = this.#member;
    const sentAt = performance.now();
    this.isCalled = true;
    const losses = [...this.#partnerLosses]
      .filter(([partner, time]) => time > Number(this.#fields.get(LOSS + partner) ?? 0))
      .map(([partner, time]) => this.#edit(LOSS + partner, `${time}`));
    if (!this.owes && !hasUntoldLoss && losses.length === 0) this.#leasedUntil = sentAt + mostMs;
    // A fixed end, so that a renewal which is held up on its way promises no more than this engine keeps to.
    const end = this.#leasedUntil + (this.#offset ?? UNKNOWN_OFFSET);
    const edits = [
      ...losses,
      ...[...this.#missing].map(([other, value]): Edit => [other, "", value]),
      ...(hasUntoldLoss ? [] : [...this.#predecessors].map((each) => this.#edit(...each))),
      ...tombstonesIn(this.#fields)
        .slice(MAX_TOMBSTONES)
        .map((oldest) => this.#edit(oldest.run, "")),
    ];
    const renewal = { run, engine, mostMs, leasedUntil: Math.max(0, Math.floor(end)), isBehind: this.isBehind };
    return this.#asking(rollCall(this.key, edits, renewal), sentAt, true);
  }

  leaving(): Question<unknown> {
    return new Request("hdel", this.key, asItIs, [this.key, this.#member.run]);
  }

  #edit(field: string, value: string): Edit {
    return [field, this.#fields.get(field) ?? "", value];
  }

  #asking(request: Question<RollCall>, sentAt: number, renews: boolean): Question<() => void> {
    this.#askedAt = sentAt;
    return {
      send: (client) => request.send(client),
      parse: (raw) => {
        const call = request.parse(raw);
        return () => this.#take(call, sentAt, renews);
      },
    };
  }

  #take({ time, fields }: RollCall, sentAt: number, hasRenewed: boolean): void {
    const { run, name, startedAt } = this.#member;
    const offset = (this.#offset = time - performance.now());
    const connectedAt = (this.#connectedAt = Math.min(this.#connectedAt ?? time, time));
    this.#remember(fields);
    if (hasRenewed) this.#renewedAt = time;

    const others = entriesIn(this.#fields).filter((each) => each.run !== run);
    this.lane = others.filter((each) => each.run < run).length % LANES;
    // A namesake that has renewed since this process began is no predecessor.
    const isPredecessor = (each: Entry) => each.engine === name && each.renewedAt < startedAt + offset;
    this.#succeed(
      others.filter((each) => isPredecessor(each) && each.leasedUntil <= time),
      time,
      fields.size === 0,
    );
    const isGone = (each: Entry) => isPredecessor(each) && (each.leasedUntil <= time || !each.isBehind);
    this.#leases = others
      .filter((each) => !isGone(each))
      .map(({ engine, renewedAt, leasedUntil }) => {
        const holds = renewedAt >= connectedAt && leasedUntil <= time + LEASE_MS.most;
        return { engine, until: holds ? sentAt + leasedUntil - time : -Infinity };
      });
    // An engine that joins after this call has a lease for at least that long.
    this.#wholeUntil = this.#leases.reduce((least, { until }) => Math.min(least, until), sentAt + LEASE_MS.least);
    this.#neededAt = Math.max(this.#neededAt, sentAt);
  }

  /** A roll that lacks this engine's last renewal has lost writes, perhaps the entry of one that cannot put it back. */
  #remember(fields: RollCall["fields"]): void {
    const { run } = this.#member;
    const isRetired = tombstonesIn(fields).some((each) => each.run === run);
    const renewedAt = isRetired ? Infinity : Number.parseInt(fields.get(run) ?? "0");
    // Writes are replicated in order. An entry that is gone says nothing, since a tombstone does not last for ever.
    if (renewedAt > 0 && renewedAt < this.#writtenAfter) {
      this.#writtenAfter = 0;
      this.#lost(this.#wroteAt);
    }
    const isRolledBack = renewedAt < this.#renewedAt;
    const known = isRolledBack ? this.#fields : this.#missing;
    this.#missing = new Map([...known].filter(([field]) => field !== run && !fields.has(field)));
    this.#fields = new Map([...this.#missing, ...fields]);
    for (const [field, time] of fields) {
      const partner = field.slice(LOSS.length);
      if (field.startsWith(LOSS) && Number(time) > (this.#partnerLosses.get(partner) ?? 0))
        this.#partnerLosses.set(partner, Number(time));
    }
  }

  /** An empty roll is a fresh start, and a note that is found then may be about an earlier Redis at this address. */
  #succeed(predecessors: readonly Entry[], time: number, isEmpty: boolean): void {
    const news = predecessors.filter(({ run }) => !this.#predecessors.has(run));
    this.#predecessors = new Map(predecessors.map((each) => [each.run, tombstoneOf(each, time)]));
    if (news.length === 0 && this.#noted !== undefined) return;
    const noted = this.#member.diedBehind([...this.#predecessors.keys()]);
    const hasNewNote = !isEmpty && noted.some((run) => !this.#noted?.has(run));
    this.#noted = new Set(noted);
    if (hasNewNote || news.some(({ isBehind }) => isBehind)) this.#lost(Date.now());
  }
}
