import { setTimeout as sleep } from "node:timers/promises";
import { Command, type Redis } from "ioredis";
import { messageOf } from "../../text.ts";
import type { Client, ClientListener, ClientSettings } from "./client.ts";
import { ClusterNodes, nodeAt } from "./cluster-nodes.ts";
import { type Request, isRefusal } from "./request.ts";

/** How often the slots are asked for: as a matter of course, and at most while calls fail. */
const REFRESH_MS = { usual: 5000, least: 100 };
/** Two nodes can point at each other for a moment. So after this many redirections, each waits a little. */
const PROMPT_REDIRECTIONS = 3;
const RETRY_MS = 2;
/** A slot counts as moving for this long after an ASK. Every check on its group brings another. */
const MOVING_MS = 2500;

const REDIRECTION = /^(?:TRYAGAIN|(MOVED|ASK) \d+ (\S*):(\d+))/;

/** By hash tag, of which our keys have few. */
const slots = new Map<string, number>();

function slotOf(key: string): number {
  const tag = /^[^{]*\{([^}]+)\}/.exec(key)?.[1];
  const slot = slots.get(tag ?? "") ?? new Command("get", [key]).getSlot() ?? 0;
  if (tag !== undefined) slots.set(tag, slot);
  return slot;
}

/** Holds back what is written to a server until the present work is done. */
function corked(server: Redis): Redis {
  const { stream } = server;
  if (server.status === "ready" && stream.writableCorked === 0) {
    stream.cork();
    process.nextTick(() => stream.uncork());
  }
  return server;
}

/**
 * Takes each request to the node that has its keys. ioredis's Cluster cannot serve: it leaves the failure of its ASKING
 * unhandled, drops its connection to a node that is importing its first slot, and retries by count and not by deadline.
 */
export class ClusterClient implements Client {
  readonly #timeoutMs: number;
  readonly #listener: ClientListener;
  readonly #nodes: ClusterNodes;
  readonly #moves = new Map<number, { from: string; to: string; until: number }>();
  readonly #refreshes = setInterval(() => this.relocate(), REFRESH_MS.usual).unref();
  #refreshedAt = -Infinity;

  constructor(settings: ClientSettings, listener: ClientListener) {
    this.#timeoutMs = settings.timeoutMs;
    this.#listener = listener;
    this.#nodes = new ClusterNodes(settings, (node) => this.#lost(node));
    Promise.any(this.#nodes.seeds.map((seed) => this.#nodes.refresh(seed))).then(
      () => listener.ready(),
      ({ errors }: AggregateError) => listener.ended(messageOf(errors[0])),
    );
  }

  async send(request: Request<unknown>): Promise<unknown> {
    const slot = slotOf(request.key);
    const deadline = performance.now() + this.#timeoutMs;
    let importer: string | undefined;
    for (let attempt = 1; ; attempt++) {
      const node = importer ?? this.#nodes.owners[slot];
      if (node === undefined) throw new Error(`no node of the Cluster serves slot ${slot}`);
      const server = corked(this.#nodes.serverAt(node));
      try {
        return await (importer === undefined ? request.sendTo(server) : this.#sendAsking(request, server));
      } catch (error) {
        const [redirection, kind, host, port] = REDIRECTION.exec(messageOf(error)) ?? [];
        if (redirection === undefined || performance.now() > deadline)
          throw redirection === undefined && isRefusal(error) ? error : this.#nodes.explain(node, error);
        const target = nodeAt(host, port, node);
        importer = kind === "ASK" ? target : undefined;
        if (kind === "ASK") this.#moves.set(slot, { from: node, to: target, until: performance.now() + MOVING_MS });
        if (kind === "MOVED") {
          this.#nodes.owners[slot] = target;
          this.#moves.delete(slot);
        } else if (request.keyByKey !== undefined) return request.keyByKey(this);
        if (kind === undefined || attempt >= PROMPT_REDIRECTIONS) await sleep(RETRY_MS);
      }
    }
  }

  together(send: () => void): void {
    send();
  }

  relocate(): void {
    if (performance.now() < this.#refreshedAt + REFRESH_MS.least) return;
    this.#refreshedAt = performance.now();
    // The next node is asked at the next failure.
    this.#nodes.refresh().catch(() => {});
  }

  masters(key?: string): Redis[] {
    const { owners } = this.#nodes;
    const held = key === undefined ? [...owners.keys()] : [slotOf(key)];
    const nodes = new Set(held.flatMap((slot) => [owners[slot], this.#moveOf(slot)?.to]));
    return [...nodes].flatMap((node) => (node === undefined ? [] : this.#nodes.serverAt(node)));
  }

  close(): void {
    clearInterval(this.#refreshes);
    this.#moves.clear();
    this.#nodes.close();
  }

  /** When ASKING is refused, that is the error, and not the redirection that follows from it. */
  async #sendAsking(request: Request<unknown>, server: Redis): Promise<unknown> {
    const [asking, reply] = await Promise.allSettled([server.asking(), request.sendTo(server)]);
    if (reply.status === "fulfilled") return reply.value;
    if (asking.status === "fulfilled" || !isRefusal(asking.reason)) throw reply.reason;
    this.#listener.refused(`a slot is moving, and the ACL user needs +asking: ${asking.reason.message}`);
    throw asking.reason;
  }

  #moveOf(slot: number): { from: string; to: string } | undefined {
    const move = this.#moves.get(slot);
    return move !== undefined && performance.now() < move.until ? move : undefined;
  }

  #lost(node: string): void {
    this.#listener.interrupted((key) => {
      const move = this.#moveOf(slotOf(key));
      return move?.from === node || move?.to === node;
    });
  }
}
