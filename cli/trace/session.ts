import type { Duplex } from "node:stream";
import { setTimeout as sleep } from "node:timers/promises";
import { messageOf, printable } from "../../engine/text.ts";
import {
  type TraceEvent,
  type TraceRequest,
  type TracedMessage,
  traceEvent,
} from "../../engine/relay/trace/protocol.ts";
import { UserError, warn } from "../errors.ts";
import { linesOf } from "../lines.ts";
import { counted } from "../words.ts";
import type { Engines, Reachable } from "./engines.ts";

/** How often to look for engines that have started since. */
const LOOK_MS = 5000;
/** Past its time, for an engine's last lines. */
const GRACE_MS = 10_000;
const IN_VAIN = Symbol("no engine took the trace");

const say = (text: string) => console.error(printable(text));

/** One trace, on all the engines that there are while it runs. */
export class Session {
  messages = 0;
  readonly #engines: Engines;
  readonly #request: TraceRequest;
  readonly #show: (message: TracedMessage) => Promise<void>;
  readonly #stop = new AbortController();
  readonly #followed = new Map<string, Promise<void>>();
  readonly #channels = new Set<Duplex>();
  #hasStarted = false;
  #hasFailed = false;
  #fault: unknown;

  /** An engine's lines are read no faster than `show` takes them. */
  constructor(engines: Engines, request: TraceRequest, show: (message: TracedMessage) => Promise<void>) {
    this.#engines = engines;
    this.#request = request;
    this.#show = show;
  }

  stop(): void {
    this.#stop.abort();
    for (const channel of this.#channels) channel.destroy();
  }

  async run(): Promise<void> {
    const { signal } = this.#stop;
    const end = performance.now() + 1000 * this.#request.seconds;
    const pause = (ms: number) => sleep(ms, undefined, { signal }).catch(() => {});
    const allEnded = () => Promise.all(this.#followed.values());

    for (const engine of await this.#engines.list()) this.#follow(engine, this.#request.seconds);
    void allEnded().then(() => this.#hasStarted || this.#stop.abort(IN_VAIN));
    while (!signal.aborted && end - performance.now() > LOOK_MS) {
      await pause(LOOK_MS);
      const engines = signal.aborted ? [] : await this.#engines.list().catch(() => []);
      for (const engine of engines) this.#follow(engine, Math.max(1, (end - performance.now()) / 1000));
    }
    await Promise.race([allEnded(), pause(Math.max(0, end - performance.now()) + GRACE_MS)]);
    const wasStopped = signal.aborted && signal.reason !== IN_VAIN;
    this.stop();
    if (this.#fault !== undefined) throw this.#fault;
    if (this.#hasStarted || wasStopped) return;
    throw new UserError(this.#hasFailed ? "no engine could be traced" : this.#engines.absence);
  }

  #follow(engine: Reachable, seconds: number): void {
    if (this.#followed.has(engine.id)) return;
    const following = this.#read(engine, seconds).catch((error: unknown) => {
      if (this.#stop.signal.aborted) return;
      this.#hasFailed = true;
      warn(`${engine.name} is not traced: ${messageOf(error)}`);
    });
    this.#followed.set(engine.id, following);
  }

  async #read(engine: Reachable, seconds: number): Promise<void> {
    const channel = await engine.open();
    if (channel === undefined) return;
    this.#channels.add(channel);
    try {
      if (this.#stop.signal.aborted) return;
      channel.write(`${JSON.stringify({ ...this.#request, seconds })}\n`);
      for await (const lines of linesOf(channel)) {
        for (const line of lines) if (!(await this.#take(traceEvent.parse(JSON.parse(line))))) return;
      }
      throw new Error("the connection was lost");
    } finally {
      this.#channels.delete(channel);
      channel.destroy();
    }
  }

  /** False after the last. */
  async #take(event: TraceEvent): Promise<boolean> {
    switch (event.event) {
      case "started":
        this.#hasStarted = true;
        say(`Tracing on ${event.engine}.`);
        return true;
      case "message":
        this.messages++;
        await this.#show(event).catch((error: unknown) => {
          this.#fault = error;
          this.stop();
        });
        return true;
      case "skipped":
        if (event.overRate > 0) say(`${event.engine} left out ${counted(event.overRate, "request")} over the rate.`);
        if (event.unread > 0)
          say(`${event.engine} left out ${counted(event.unread, "message")}: they are read too slowly.`);
        return true;
      case "ended":
        say(`The trace on ${event.engine} has ended: ${event.reason}.`);
        return false;
      case "refused":
        throw new Error(event.reason);
    }
  }
}
