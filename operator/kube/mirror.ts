import { messageOf } from "../../engine/text.ts";
import type { Term } from "../term.ts";
import { backoff, pause } from "../timing.ts";
import { ApiError, type Query, hasCode } from "./api.ts";
import type { Failure, KubeObject } from "./objects.ts";

const RELIST_MS = 600_000;
const LONGEST_RETRY_MS = 3000;
/** How long after the end that was asked for a watch counts as silent. */
const WATCH_GRACE_MS = 3000;
const ASK_FOR_RIGHTS_EVERY_MS = 60_000;
const CAUSES: Readonly<Record<number, string>> = { 408: "silent", 410: "expired", 429: "throttled" };

export interface Collection {
  readonly group: string;
  readonly plural: string;
  readonly query?: Query;
  /** It counts as empty under a Role that does not allow it, as one written for an earlier release may not. */
  readonly isOptional?: boolean;
}

type WatchEvent<Item> =
  | { type: "ADDED" | "MODIFIED" | "DELETED" | "BOOKMARK"; object: Item }
  | { type: "ERROR"; object: Failure };

/** `before` is absent for a new object, and `after` for a deleted one. */
export type OnChange<Item> = (before: Item | undefined, after: Item | undefined) => void;

const revisionOf = ({ metadata }: KubeObject): bigint => BigInt(metadata.resourceVersion);

/** Not `readline`, which raises an error that nobody can catch when its stream breaks after the loop has ended. */
async function* linesOf(chunks: AsyncIterable<string>): AsyncGenerator<string> {
  let unfinished = "";
  for await (const chunk of chunks) {
    const lines = chunk.split("\n");
    lines[0] = unfinished + lines[0];
    unfinished = lines.pop() ?? "";
    yield* lines;
  }
}

/**
 * A local copy of a collection that misses no change. The server is asked to end each watch after `watchSeconds`, so
 * one that lasts longer is dead. A watch resumes where the last one stopped, and lists again when it cannot.
 */
export class Mirror<Item extends KubeObject> {
  readonly #collection: Collection;
  readonly #term: Term;
  readonly #onChange: OnChange<Item>;
  #items = new Map<string, Item>();
  #revision = 0n;
  #relistAt = 0;
  readonly #awaitingList = new Set<() => void>();
  #watching = new AbortController();

  constructor(term: Term, collection: Collection, onChange: OnChange<Item>) {
    this.#collection = collection;
    this.#term = term;
    this.#onChange = onChange;
  }

  get items(): Item[] {
    return [...this.#items.values()];
  }

  get(name: string): Item | undefined {
    return this.#items.get(name);
  }

  path(...subpath: readonly string[]): string {
    return this.#term.api.path(this.#collection.group, this.#collection.plural, ...subpath);
  }

  /** Makes a write, and takes in its result, so that it is not repeated while the watch catches up. */
  async write(method: "POST" | "PUT" | "PATCH", subpath: readonly string[], body: unknown): Promise<Item> {
    const { api, signal } = this.#term;
    const written = await api.call<Item>(method, this.path(...subpath), { body, signal });
    if (revisionOf(written) > this.#revision) this.#take(written, false);
    return written;
  }

  /** Resolves when it holds every change that was made before the call. A watch alone may lag by any amount. */
  refresh(): Promise<void> {
    this.#watching.abort();
    return new Promise((resolve) => this.#awaitingList.add(resolve));
  }

  async run(): Promise<void> {
    const { signal } = this.#term;
    signal.addEventListener("abort", () => this.#watching.abort(), { once: true });
    for (let failures = 0; !signal.aborted; await pause(backoff(failures, LONGEST_RETRY_MS), signal)) {
      this.#watching = new AbortController();
      const awaiting = [...this.#awaitingList];
      try {
        if (awaiting.length > 0 || performance.now() >= this.#relistAt) await this.#list();
        this.#release(awaiting);
        await this.#watch(() => (failures = 0));
      } catch (error) {
        if (!this.#watching.signal.aborted) this.#failed(error, failures++);
        if (!this.#collection.isOptional || !hasCode(error, 403)) continue;
        this.#release(awaiting);
        await pause(ASK_FOR_RIGHTS_EVERY_MS, signal);
      }
    }
  }

  #release(awaiting: readonly (() => void)[]): void {
    for (const resolve of awaiting) {
      this.#awaitingList.delete(resolve);
      resolve();
    }
  }

  #failed(error: unknown, earlierFailures: number): void {
    const cause = (error instanceof ApiError && CAUSES[error.code ?? 0]) || "cut";
    // Whatever the server has against this resource version, a list settles it. Being busy is nothing against it.
    if (error instanceof ApiError && cause !== "silent" && cause !== "throttled") this.#relistAt = 0;
    this.#term.metrics.watchRestarts.inc({ cause });
    if (earlierFailures % 20 === 0)
      this.#term.log.warn({ resource: this.#collection.plural, error: messageOf(error) }, "cannot watch: trying again");
  }

  async #list(): Promise<void> {
    const { api, signal } = this.#term;
    const { group, plural, query } = this.#collection;
    const { items, resourceVersion } = await api.list<Item>(group, plural, { query, signal });
    const before = this.#items;
    this.#items = new Map(items.map((item) => [item.metadata.name, item]));
    this.#revision = BigInt(resourceVersion);
    this.#relistAt = performance.now() + RELIST_MS;
    for (const name of new Set([...before.keys(), ...this.#items.keys()]))
      this.#onChange(before.get(name), this.get(name));
  }

  #watch(onProgress: () => void): Promise<void> {
    const { api, watchSeconds } = this.#term;
    const { signal } = this.#watching;
    const query = {
      ...this.#collection.query,
      watch: "true",
      allowWatchBookmarks: "true",
      resourceVersion: String(this.#revision),
      timeoutSeconds: String(watchSeconds),
    };
    const deadlineMs = watchSeconds * 1000 + WATCH_GRACE_MS;
    return api.stream("GET", this.path(), { query, signal, deadlineMs }, async (response) => {
      for await (const line of linesOf(response.setEncoding("utf8"))) {
        const event = JSON.parse(line) as WatchEvent<Item>;
        if (event.type === "ERROR") throw new ApiError(event.object);
        if (event.type !== "BOOKMARK") this.#take(event.object, event.type === "DELETED");
        this.#revision = revisionOf(event.object);
        onProgress();
      }
    });
  }

  #take(item: Item, isDeleted: boolean): void {
    const { name } = item.metadata;
    const before = this.get(name);
    if (before !== undefined && revisionOf(before) >= revisionOf(item)) return;
    if (isDeleted) this.#items.delete(name);
    else this.#items.set(name, item);
    this.#onChange(before, this.get(name));
  }
}
