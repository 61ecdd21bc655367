import { inStages } from "../../stages.ts";
import { messageOf } from "../../text.ts";
import type { StoreHealth } from "../tally.ts";
import type { Connection } from "./connection.ts";
import type { HealthLog } from "./health-log.ts";
import { type Question, isRefusal } from "./request.ts";

const IN_CLUSTER_MODE =
  "the server is in cluster mode, so its URL must start with redis+cluster:// or rediss+cluster://";

const UNTRIED = "not ready yet, and perhaps loading its data";
const WRONG_FORM = "its reply is not of the form that the command has";
const NO_ANSWER = "no answer in";
const PLACE_IN_SCRIPT = / script: [\da-f]{40}, on .*/;

export interface BreakerContext {
  readonly connection: Connection;
  readonly health: StoreHealth;
  readonly log: HealthLog;
  readonly timeoutMs: number;
  /** A breaker has opened or closed. */
  changed(): void;
}

interface Call {
  /** On the monotonic clock. */
  readonly sentAt: number;
  isSettled: boolean;
  fail(error: unknown): void;
}

/** Gives every call a deadline. After one is missed, calls fail at once until a trial call is answered. */
export class Breaker {
  /** Why calls fail, or undefined while Redis answers. */
  outage: string | undefined = UNTRIED;
  readonly #context: BreakerContext;
  /** From the oldest that is not settled. One timer serves them all, since a timer costs as much as a call. */
  readonly #calls: Call[] = [];
  #isTiming = false;

  constructor(context: BreakerContext) {
    this.#context = context;
  }

  /** Whether Redis is yet to show if it is up or down. */
  get isUndecided(): boolean {
    return this.outage === UNTRIED || this.outage?.includes("LOADING") === true;
  }

  /** Whether the outage is what a lost or an extra reply on the connection would cause. */
  get mayBeOutOfStep(): boolean {
    return this.outage !== undefined && (this.outage === WRONG_FORM || this.outage.startsWith(NO_ANSWER));
  }

  call<Reply>(question: Question<Reply>, answered: (reply: Reply) => void, failed: (reason: string) => void): void {
    if (this.outage === undefined) this.try(question, answered, failed);
    else failed(this.outage);
  }

  /** Sends even during an outage. */
  try<Reply>(question: Question<Reply>, answered: (reply: Reply) => void, failed: (reason: string) => void): void {
    const { connection, health } = this.#context;
    const { client } = connection;
    if (client === undefined) return failed(this.outage ?? "not connected");
    const fail = (error: unknown): void => {
      if (!this.#settle(call)) return;
      const reason = messageOf(error)
        .replace(/^CROSSSLOT.*/, IN_CLUSTER_MODE)
        .replace(PLACE_IN_SCRIPT, "");
      if (isRefusal(error)) this.#context.log.refused(reason);
      else if (client === connection.client) {
        this.open(reason);
        client.relocate(reason);
      }
      failed(reason);
    };
    const call: Call = { sentAt: performance.now(), isSettled: false, fail };
    this.#calls.push(call);
    this.#time();
    question.send(client).then((raw) => {
      let reply: Reply;
      try {
        reply = question.parse(raw);
      } catch {
        return fail(WRONG_FORM);
      }
      if (!this.#settle(call)) return;
      health.latency.add((performance.now() - call.sentAt) / 1000);
      inStages(() => answered(reply));
    }, fail);
  }

  open(reason: string): void {
    this.outage = reason;
    this.#context.changed();
  }

  close(): void {
    if (this.outage === undefined) return;
    this.outage = undefined;
    this.#context.changed();
  }

  /** False when the call has already had its outcome. */
  #settle(call: Call): boolean {
    if (call.isSettled) return false;
    call.isSettled = true;
    while (this.#calls[0]?.isSettled) this.#calls.shift();
    return true;
  }

  #time(): void {
    const oldest = this.#calls[0];
    if (this.#isTiming || oldest === undefined) return;
    this.#isTiming = true;
    const leftMs = Math.max(1, oldest.sentAt + this.#context.timeoutMs - performance.now());
    // When it is this process that stalled, the answer is already waiting. So the sockets are read once more first.
    setTimeout(() => setImmediate(this.#failLate, performance.now()), leftMs).unref();
  }

  readonly #failLate = (now: number): void => {
    const { timeoutMs } = this.#context;
    for (const call of this.#calls.filter(({ sentAt }) => now - sentAt >= timeoutMs))
      call.fail(`${NO_ANSWER} ${timeoutMs} ms`);
    this.#isTiming = false;
    this.#time();
  };
}
