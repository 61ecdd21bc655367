import { setTimeout as sleep } from "node:timers/promises";
import { z } from "zod";
import type { Witness } from "../../snapshot/witness.ts";
import { flushSoon } from "../../sockets/flushing.ts";
import { type Log, SILENT } from "../../log.ts";
import type { Imsi } from "../../wire/imsi.ts";
import type { RecordBytes } from "../record-bytes.ts";
import type { Roamer, Version } from "../record.ts";
import type { Reset } from "../resets.ts";
import type { Enrolment, Reader, StateStore, StoreSettings, Writer } from "../store.ts";
import { StoreHealth } from "../tally.ts";
import { type Attendance, attendanceIn } from "./attendance.ts";
import { NO_BYTES } from "./batches.ts";
import { Breaker, type BreakerContext } from "./breaker.ts";
import { type ClientSettings, silenceMsOf } from "./client.ts";
import { Connection } from "./connection.ts";
import { HealthLog } from "./health-log.ts";
import { holdingsOf, redialUseless } from "./holdings.ts";
import { GROUP_TAGS, Keys, groupOf } from "./keys.ts";
import { LEASE_MS, Member } from "./member.ts";
import { Partition, type PartitionContext, away } from "./partition.ts";
import { type Question, Request, asItIs, script } from "./request.ts";
import { ResetPacing } from "./reset-pacing.ts";
import { type Edit, type RollCall, entriesIn, rollCall, tombstoneOf, tombstonesIn } from "./roll-call.ts";
import { scan } from "./scan.ts";
import { ServerWatch } from "./server-watch.ts";
import { SharedHistory, entriesOf } from "./shared-history.ts";

/** How often Redis is checked on: while it answers, while it may evict, and while it does not answer. */
const CHECK_MS = { up: LEASE_MS.least / 5, evicting: 100, down: 50 };
/** INFO costs Redis more than a check does. */
const INFO_MS = 1000;
const POLL_MS = 5;
/** A Redis that is loading its data is neither up nor down, for minutes. Traffic cannot wait for that. */
const FIRST_ATTEMPT_MS = 5000;

/** The state that engines share, on one server, behind Sentinel, or in a Cluster. */
export class RedisStore implements StateStore, BreakerContext, PartitionContext {
  readonly ready: Promise<void>;
  readonly health = new StoreHealth("redis");
  readonly log: HealthLog;
  readonly connection: Connection;
  readonly timeoutMs: number;
  readonly member: Member;
  readonly enrolment: Enrolment = {
    name: (engine) => (this.member.name = engine),
    join: () => this.#whileReachable(({ roll }) => this.keepsState && !roll.isEnrolled),
    owe: (imsi) => this.#partitionOf(imsi).roll.owe(),
    repay: (imsi) => this.#partitionOf(imsi).roll.repay(),
    holdMs: (imsi) => this.#partitionOf(imsi).roll.holdMs(),
    missed: (imsi, partner) => this.#partitionOf(imsi).missedWrites(partner),
    isReachable: (imsi) => this.#partitionOf(imsi).breaker.outage === undefined,
    leave: () => this.#leave(),
  };
  hasLeft = false;
  onAnswering = (): void => {};
  ttlSeconds = 1;
  longestTtlSeconds = 1;
  keepsState = false;
  isDisabled = false;
  readonly #silenceMs: number;
  readonly #breakers: readonly Breaker[];
  /** A script's key may be on any node of a Cluster, so its failure counts against no group. */
  readonly #scriptBreaker = new Breaker(this);
  readonly #servers: ServerWatch;
  readonly #pacing = new ResetPacing((...rsr) => this.#logResets(...rsr));
  #recalled: [witness: Witness, isOwed: boolean] | undefined;
  #keys = new Keys("roamwall");
  #partitions: readonly Partition[] = [];
  #isScheduled = false;
  #nextCheck: NodeJS.Timeout | undefined;
  #lookedAt = -Infinity;
  #attempted = (): void => {};

  /** `folder` is one on this machine, where an engine notes that it is behind. */
  constructor(settings: ClientSettings, log: Log = SILENT, folder?: string) {
    this.member = new Member(settings.timeoutMs, folder, log);
    this.health.enginesBehind = () => this.#enginesBehind();
    this.timeoutMs = settings.timeoutMs;
    this.#silenceMs = silenceMsOf(settings);
    this.log = new HealthLog(this.health, settings.address, log);
    this.#breakers = (settings.address.topology === "cluster" ? GROUP_TAGS : [""]).map(() => new Breaker(this));
    this.#partitions = this.#partitionsOf(this.#keys);
    this.ready = new Promise((resolve) => (this.#attempted = resolve));
    const slow = setTimeout(() => this.#report(), Math.max(FIRST_ATTEMPT_MS, this.timeoutMs));
    void this.ready.then(() => clearTimeout(slow));
    this.#servers = new ServerWatch(this.health, log);
    this.connection = new Connection(settings, {
      ready: () => this.#checkAfresh(),
      ended: (reason) => {
        for (const breaker of this.#breakers) breaker.open(reason);
        for (const { roll } of this.#partitions) roll.disconnected();
        this.#report();
      },
      refused: (reason) => this.log.refused(reason),
      // The progress is on one of the two nodes, and says nothing of what the other has kept.
      interrupted: (isAffected) => {
        for (const partition of this.#partitions)
          if (isAffected(partition.history.keys.marker)) partition.missedWrites();
      },
    });
  }

  configure(
    { statePrefix, stateTtlSeconds, registrationTtlSeconds = 0, screening }: StoreSettings,
    keepsState: boolean,
  ): void {
    const isNew = statePrefix !== this.#keys.prefix || keepsState !== this.keepsState;
    const [recalled, isOwed] = this.#recalled ?? [];
    const witness = keepsState && recalled?.statePrefix === statePrefix ? recalled : undefined;
    this.#flush();
    this.ttlSeconds = stateTtlSeconds;
    this.longestTtlSeconds = Math.max(stateTtlSeconds, registrationTtlSeconds);
    this.keepsState = keepsState;
    this.isDisabled = screening === "Disabled";
    this.member.place = `${this.log.redis} ${statePrefix}`;
    if (keepsState) this.#recalled = undefined;
    if (statePrefix !== this.#keys.prefix) for (const partition of this.#partitions) void partition.leave();
    if (statePrefix !== this.#keys.prefix || witness !== undefined) {
      if (statePrefix !== this.#keys.prefix) this.health.lostAt = 0;
      this.#keys = new Keys(statePrefix);
      this.#partitions = this.#partitionsOf(this.#keys, witness);
    }
    if (witness !== undefined && isOwed) for (const partition of this.#partitions) partition.missedWrites();
    if (isNew) this.#checkAfresh();
  }

  recall(witness: Witness, engine: string): void {
    this.#recalled = [witness, witness.owing.includes(engine)];
  }

  witness(): Witness | undefined {
    const groups = this.#partitions.map(({ history }) => history.witness);
    if (!this.keepsState || groups.some(({ id }) => id === "")) return undefined;
    return { format: 1, statePrefix: this.#keys.prefix, groups, owing: [] };
  }

  read(imsi: Imsi, _now: number, reader: Reader): void {
    this.#partitionOf(imsi).read(this.#keys.record(imsi), reader);
  }

  write(
    imsi: Imsi,
    expected: Version,
    bytes: RecordBytes,
    _now: number,
    lifetimeSeconds: number,
    writer: Writer,
  ): void {
    // A record's version is its bytes.
    const change = {
      expected: typeof expected === "object" ? expected : NO_BYTES,
      bytes: Buffer.from(bytes.view()),
      lifetimeSeconds,
    };
    this.#partitionOf(imsi).write(this.#keys.record(imsi), change, writer);
  }

  touch(imsi: Imsi): void {
    this.#partitionOf(imsi).renew(this.#keys.record(imsi));
  }

  addResets(roamer: Roamer, resets: readonly Reset[], done: (stored: boolean) => void): void {
    this.#pacing.add(roamer, resets, done);
  }

  /** Every partition has its own copy, so that a read needs no second node. */
  #logResets(roamer: Roamer, resets: readonly Reset[], done: (stored: boolean) => void): void {
    const entries = entriesOf(roamer, resets);
    let waiting = this.#partitions.length;
    let everywhere = true;
    for (const partition of this.#partitions) {
      partition.addResets(entries, (stored) => {
        everywhere &&= stored;
        if (--waiting === 0) done(everywhere);
      });
    }
  }

  async secondsLeft(imsi: Imsi): Promise<number | undefined> {
    const seconds = await this.#askAbout(imsi, "ttl");
    return seconds < 0 ? undefined : seconds;
  }

  async *subscribers(): AsyncIterable<string> {
    const keys = this.#keys;
    const { breaker } =
      this.#partitions.find((each) => each.breaker.outage !== undefined) ?? (this.#partitions[0] as Partition);
    for await (const key of scan(keys.pattern, (question) => this.#ask(breaker, question))) {
      const imsi = keys.imsiOf(key);
      if (imsi !== undefined) yield imsi;
    }
  }

  async remove(imsi: Imsi): Promise<boolean> {
    return (await this.#askAbout(imsi, "del")) > 0;
  }

  runScript(lua: string, key: string, args: readonly string[]): Promise<unknown> {
    const isAway = this.#breakers.every(({ outage }) => outage !== undefined);
    this.#scriptBreaker.outage = isAway ? this.#breakers[0]?.outage : undefined;
    return this.#ask(this.#scriptBreaker, script(lua, [key], args, asItIs));
  }

  async attendance(): Promise<Attendance[]> {
    return attendanceIn(await this.#callRolls());
  }

  /** The names of the engines that were lately retired or replaced. */
  async retired(): Promise<string[]> {
    return (await this.#callRolls()).flatMap(({ fields }) => tombstonesIn(fields).map(({ engine }) => engine));
  }

  /** Takes processes off the roll. A loss is marked first, so that nobody is refused in between. */
  async retire(runs: ReadonlySet<string>, isLoss: boolean): Promise<void> {
    for (const { breaker, history, roll } of this.#partitions) {
      history.progress.isBehind = isLoss;
      if (isLoss) await this.#ask(breaker, history.synchronisation(true, this.longestTtlSeconds, []));
      const { time, fields } = await this.#ask(breaker, rollCall(roll.key));
      const removals = entriesIn(fields)
        .filter(({ run }) => runs.has(run))
        .map((each): Edit => [each.run, fields.get(each.run) ?? "", tombstoneOf(each, time)]);
      await this.#ask(breaker, rollCall(roll.key, removals));
    }
  }

  close(): void {
    this.#flush();
    if (!this.hasLeft) for (const partition of this.#partitions) void partition.leave();
    this.hasLeft = true;
    clearTimeout(this.#nextCheck);
    this.connection.close();
    for (const breaker of this.#breakers) breaker.outage = "the store is closed";
    this.#attempted();
  }

  schedule(): void {
    if (this.#isScheduled) return;
    this.#isScheduled = true;
    flushSoon(this.#flushScheduled);
  }

  changed(): void {
    const wasUp = this.health.up;
    this.health.up = this.#partitions.every(({ outage }) => outage === undefined);
    if (wasUp && !this.health.up) this.#checkIn(0);
  }

  readonly #flushScheduled = (): void => {
    this.#isScheduled = false;
    this.#flush();
  };

  #flush(): void {
    for (const partition of this.#partitions) partition.flush();
  }

  /** The witness of one server speaks for all the groups of a Cluster that replaces it. */
  #partitionsOf(keys: Keys, witness?: Witness): Partition[] {
    return this.#breakers.map((breaker, group, { length }) => {
      const history = new SharedHistory(keys.group(group, length > 1), witness?.groups[group] ?? witness?.groups[0]);
      return new Partition(breaker, history, this, this.#partitions[group]);
    });
  }

  #callRolls(): Promise<RollCall[]> {
    return Promise.all(this.#partitions.map(({ breaker, roll }) => this.#ask(breaker, rollCall(roll.key))));
  }

  #enginesBehind(): string[] {
    if (!this.keepsState) return [];
    const engines = this.#partitions.flatMap(({ outage, roll }) =>
      outage !== undefined ? this.member.name : [...roll.absent, ...(roll.isBehind ? [this.member.name] : [])],
    );
    return [...new Set(engines)].sort();
  }

  /** Waits, for no longer than a lease, while `isPending` holds of a partition that answers. */
  async #whileReachable(isPending: (partition: Partition) => boolean): Promise<void> {
    const deadline = performance.now() + this.member.leaseMs;
    const waits = (partition: Partition) => partition.breaker.outage === undefined && isPending(partition);
    while (this.#partitions.some(waits) && performance.now() < deadline) await sleep(POLL_MS);
  }

  async #leave(): Promise<void> {
    await this.#whileReachable(({ roll }) => roll.owes);
    this.hasLeft = true;
    const deadline = performance.now() + LEASE_MS.least;
    const leave = () => Promise.all(this.#partitions.map((partition) => partition.leave()));
    const attempt = () => Promise.race([leave(), sleep(this.member.leaseMs, ["failed"], { ref: false })]);
    let outcomes = await attempt();
    while (outcomes.includes("failed") && performance.now() < deadline) {
      await sleep(CHECK_MS.down);
      outcomes = await attempt();
    }
    if (outcomes.some((each) => each !== "left")) this.log.stillEnrolled(this.member.name, outcomes.includes("owes"));
  }

  #partitionOf(imsi: Imsi): Partition {
    const partitions = this.#partitions;
    return partitions[partitions.length === 1 ? 0 : groupOf(imsi)] as Partition;
  }

  #ask<Reply>(breaker: Breaker, question: Question<Reply>): Promise<Reply> {
    return new Promise((resolve, reject) => breaker.call(question, resolve, (why) => reject(new Error(away(why)))));
  }

  #askAbout(imsi: Imsi, command: "ttl" | "del"): Promise<number> {
    const key = this.#keys.record(imsi);
    return this.#ask(
      this.#partitionOf(imsi).breaker,
      new Request(command, key, (reply) => z.int().parse(reply), [key]),
    );
  }

  #checkIn(ms: number): void {
    clearTimeout(this.#nextCheck);
    if (this.connection.client !== undefined) this.#nextCheck = setTimeout(() => void this.#check(), ms);
  }

  #checkAfresh(): void {
    this.#lookedAt = -Infinity;
    void this.#check();
  }

  async #check(): Promise<void> {
    const { client } = this.connection;
    if (client === undefined) return;
    const held = holdingsOf(client, this.#partitions);
    redialUseless(held, this.#silenceMs);
    const { up, evictingPolicy } = this.health;
    if (evictingPolicy !== undefined || performance.now() - this.#lookedAt >= INFO_MS) {
      this.#lookedAt = performance.now();
      this.#servers.look(this.keepsState ? held : new Map());
    }
    // A node of a Cluster that does not answer must not cost the leases on the others.
    this.#checkIn(CHECK_MS[!up ? "down" : evictingPolicy === undefined ? "up" : "evicting"]);
    const checks = this.#partitions.filter(({ isChecking }) => !isChecking).map((partition) => partition.check());
    if (checks.length === 0) return;
    await Promise.all(checks);
    if (client !== this.connection.client) return;
    if (this.#partitions.every(({ roll, history }) => roll.isEnrolled && !history.progress.isBehind))
      this.member.discardNotes();
    this.changed();
    if (!this.#breakers.some(({ isUndecided }) => isUndecided)) this.#report();
    if (this.#breakers.some(({ outage }) => outage === undefined)) this.onAnswering();
  }

  #report(): void {
    this.#attempted();
    this.log.availability(this.#partitions.find(({ outage }) => outage !== undefined)?.outage);
  }
}
