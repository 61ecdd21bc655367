import { setMaxListeners } from "node:events";
import type { Logger } from "pino";
import { messageOf } from "../../engine/text.ts";
import { LEASE, OWN_LABELS } from "../names.ts";
import { pause } from "../timing.ts";
import { type KubeApi, hasCode } from "./api.ts";
import type { Lease } from "./objects.ts";

const COORDINATION = "/apis/coordination.k8s.io/v1";

// As shares of the lease's duration. A leader gives up well before anyone else may take over.
const TRY_EVERY = 2 / 15;
const CALL_DEADLINE = 5 / 15;
const GIVE_UP_AFTER = 10 / 15;

const microTime = (): string => new Date().toISOString().replace("Z", "000Z");

export interface Candidate {
  readonly api: KubeApi;
  readonly log: Logger;
  readonly identity: string;
  readonly leaseSeconds: number;
}

/** Starts to lead, until the signal aborts. `resign` comes after that, and only when the lease is given up by choice. */
type Lead = (signal: AbortSignal) => { resign(): Promise<void> };

/** Leader election by Lease. A lease runs out by this process's own clock, so clocks need not agree. */
export class Election {
  /** Why the last try did not reach the lease. */
  trouble: string | undefined = "starting";
  readonly #candidate: Candidate;
  #seen: { resourceVersion: string; at: number } | undefined;
  #term: AbortController | undefined;
  #leader: ReturnType<Lead> | undefined;
  #giveUp: NodeJS.Timeout | undefined;

  constructor(candidate: Candidate) {
    this.#candidate = candidate;
  }

  /** Calls `lead` at each win. When `stop` aborts, hands the lease over. */
  async run(lead: Lead, stop: AbortSignal): Promise<void> {
    for (; !stop.aborted; await pause(this.#share(TRY_EVERY), stop)) {
      const giveUpAt = performance.now() + this.#share(GIVE_UP_AFTER);
      try {
        if (await this.#claim()) this.#hold(giveUpAt, lead);
        else this.#stepDown();
        this.trouble = undefined;
      } catch (error) {
        if (hasCode(error, 409)) continue;
        if (messageOf(error) !== this.trouble)
          this.#candidate.log.warn({ error: messageOf(error) }, "cannot reach the lease");
        this.trouble = messageOf(error);
      }
    }
    if (this.#term === undefined) return;
    this.#stepDown();
    await this.#leader?.resign();
    await this.#release().catch((error: unknown) =>
      this.#candidate.log.warn({ error: messageOf(error) }, "cannot hand the lease over: it will run out"),
    );
  }

  #share(share: number): number {
    return Math.round(this.#candidate.leaseSeconds * 1000 * share);
  }

  #call(method: "GET" | "POST" | "PUT", body?: unknown): Promise<Lease> {
    const { api } = this.#candidate;
    const path = api.path(COORDINATION, "leases", ...(method === "POST" ? [] : [LEASE]));
    return api.call(method, path, { body, deadlineMs: this.#share(CALL_DEADLINE) });
  }

  async #claim(): Promise<boolean> {
    const { identity, leaseSeconds } = this.#candidate;
    const now = microTime();
    const renewal = { holderIdentity: identity, leaseDurationSeconds: leaseSeconds, renewTime: now };
    const lease = await this.#call("GET").catch((error: unknown) => {
      if (!hasCode(error, 404)) throw error;
    });
    if (lease === undefined) {
      await this.#call("POST", {
        metadata: { name: LEASE, labels: OWN_LABELS },
        spec: { ...renewal, acquireTime: now },
      });
      return true;
    }
    const { holderIdentity, leaseTransitions = 0 } = lease.spec ?? {};
    const isOurs = holderIdentity === identity;
    if (holderIdentity && !isOurs && !this.#hasRunOut(lease)) return false;
    const takeover = isOurs ? {} : { acquireTime: now, leaseTransitions: leaseTransitions + 1 };
    await this.#call("PUT", { ...lease, spec: { ...lease.spec, ...renewal, ...takeover } });
    return true;
  }

  #hasRunOut({ metadata: { resourceVersion }, spec }: Lease): boolean {
    if (this.#seen?.resourceVersion !== resourceVersion) this.#seen = { resourceVersion, at: performance.now() };
    return performance.now() - this.#seen.at > (spec?.leaseDurationSeconds ?? 0) * 1000;
  }

  #hold(giveUpAt: number, lead: Lead): void {
    clearTimeout(this.#giveUp);
    this.#giveUp = setTimeout(() => this.#stepDown(), Math.max(0, giveUpAt - performance.now()));
    if (this.#term !== undefined) return;
    this.#term = new AbortController();
    setMaxListeners(0, this.#term.signal);
    this.#candidate.log.info({ identity: this.#candidate.identity }, "leading");
    this.#leader = lead(this.#term.signal);
  }

  #stepDown(): void {
    if (this.#term === undefined) return;
    clearTimeout(this.#giveUp);
    this.#term.abort();
    this.#term = undefined;
    this.#candidate.log.info("no longer leading");
  }

  async #release(): Promise<void> {
    const lease = await this.#call("GET");
    if (lease.spec?.holderIdentity === this.#candidate.identity)
      await this.#call("PUT", { ...lease, spec: { ...lease.spec, holderIdentity: "" } });
  }
}
