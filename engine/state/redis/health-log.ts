import type { Log } from "../../log.ts";
import type { StoreHealth } from "../tally.ts";
import { type RedisAddress, describeAddress } from "./address.ts";
import type { SharedHistory } from "./shared-history.ts";

/** The groups of a Cluster each notice the same loss at about the same time, and evictions come in runs. */
const ONE_LOSS_MS = 5000;
const REFUSAL_LOG_MS = 60_000;

/** Logs what becomes of Redis, each thing once. */
export class HealthLog {
  readonly redis: string;
  readonly #health: StoreHealth;
  readonly #log: Log;
  readonly #isCluster: boolean;
  #loggedUp: boolean | undefined;
  #loggedRefusalAt = -Infinity;

  constructor(health: StoreHealth, address: RedisAddress, log: Log) {
    this.#health = health;
    this.#log = log;
    this.redis = describeAddress(address);
    this.#isCluster = address.topology === "cluster";
  }

  availability(reason: string | undefined): void {
    const { up } = this.#health;
    if (this.#loggedUp === up) return;
    this.#loggedUp = up;
    if (up) this.#log.info({ redis: this.redis }, "Redis is available");
    else this.#log.warn({ redis: this.redis, reason }, "Redis is not available");
  }

  refused(reason: string): void {
    if (performance.now() < this.#loggedRefusalAt + REFUSAL_LOG_MS) return;
    this.#loggedRefusalAt = performance.now();
    this.#log.error({ redis: this.redis, reason }, "Redis refused a command");
  }

  stillEnrolled(engine: string, owes: boolean): void {
    const command = `roamwall state retire ${engine}${owes ? " --lost" : ""}`;
    this.#log.warn(
      { redis: this.redis, command },
      "could not leave the roll: retire this engine unless it starts again",
    );
  }

  /** The same for a loss that is confined to one partner. */
  gaveUp({ partnerLosses }: SharedHistory): void {
    const health = this.#health;
    for (const [partner, lostAt] of partnerLosses) {
      if (lostAt <= health.lostAt + ONE_LOSS_MS) continue;
      health.losses++;
      health.lostAt = lostAt;
      this.#log.error({ partner, lostAt: new Date(lostAt).toJSON() }, "a partner's changes were too many to keep");
    }
  }

  /** Counts the loss that a new marker tells of, if it is news. */
  marked({ lostAt, staleBefore, id }: SharedHistory, earlierId: string): void {
    const health = this.#health;
    const isAnother = !this.#isCluster && id !== earlierId;
    if (lostAt > health.lostAt + (isAnother ? 0 : ONE_LOSS_MS)) {
      health.losses++;
      const cause = staleBefore === lostAt ? "writes are missing" : id === earlierId ? "evictions" : undefined;
      this.#log.error({ redis: this.redis, lostAt: new Date(lostAt).toJSON(), cause }, "Redis has lost its data");
    }
    health.lostAt = Math.max(health.lostAt, lostAt);
  }
}
