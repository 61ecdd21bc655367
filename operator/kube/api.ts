import { once } from "node:events";
import http, { type IncomingMessage } from "node:http";
import https from "node:https";
import { json } from "node:stream/consumers";
import { KubeConfig } from "@kubernetes/client-node";
import { messageOf } from "../../engine/text.ts";
import type { Failure, KubeObject } from "./objects.ts";
import { Throttle } from "./throttle.ts";

export const CORE = "/api/v1";

const CALL_DEADLINE_MS = 15_000;
const IDLE_SOCKET_MS = 5000;
const PAGE_SIZE = 500;
const MOST_TRIES_OF_A_PAGE = 10;

export class ApiError extends Error {
  readonly code: number | undefined;
  readonly retryAfter: string | number | undefined;

  constructor({ code, message, details }: Failure, retryAfter?: string) {
    super(message ?? `the API server answered ${code}`);
    this.code = code;
    this.retryAfter = retryAfter ?? details?.retryAfterSeconds;
  }
}

export const hasCode = (error: unknown, code: number): boolean => error instanceof ApiError && error.code === code;

const collectionOf = (path: string): string => /\/namespaces\/[^/]+\/([^/]+)/.exec(path)?.[1] ?? path;

export type Query = Readonly<Record<string, string>>;

interface Call {
  readonly query?: Query;
  /** For PATCH, a JSON patch. */
  readonly body?: unknown;
  readonly signal?: AbortSignal | undefined;
  readonly deadlineMs?: number;
}

/**
 * The API server, as seen from one namespace. The client library finds the credentials. The calls are made here,
 * because its own have no deadline and open a TLS connection each.
 */
export class KubeApi {
  readonly namespace: string;
  onError: () => void = () => {};
  readonly config: KubeConfig;
  readonly #server: string;
  readonly #agent: https.Agent | undefined;
  readonly #throttle = new Throttle();

  constructor(config: KubeConfig, namespace: string) {
    const { server = "", proxyUrl } = config.getCurrentCluster() ?? {};
    this.namespace = namespace;
    this.config = config;
    this.#server = server.replace(/\/$/, "");
    if (server.startsWith("https:") && !proxyUrl)
      this.#agent = new https.Agent({ keepAlive: true, timeout: IDLE_SOCKET_MS });
  }

  path(group: string, ...rest: string[]): string {
    return [group, "namespaces", ...[this.namespace, ...rest].map(encodeURIComponent)].join("/");
  }

  /** Hands a successful response to `read`. The deadline and the signal hold until that has finished. */
  async stream<Result>(
    method: string,
    path: string,
    { query, body, signal, deadlineMs = CALL_DEADLINE_MS }: Call,
    read: (response: IncomingMessage) => Promise<Result>,
  ): Promise<Result> {
    const collection = collectionOf(path);
    if (!(await this.#throttle.admits(collection, deadlineMs, signal)))
      throw new ApiError({ code: 429, message: `the API server has asked for a pause in calls about ${collection}` });
    const type = method === "PATCH" ? "application/json-patch+json" : "application/json";
    const options: https.RequestOptions = { method, headers: { "content-type": type, "user-agent": "roamwall" } };
    await this.config.applyToHTTPSOptions(options);
    const url = new URL(`${this.#server}${path}?${new URLSearchParams(query).toString()}`);
    signal?.throwIfAborted();
    const client = url.protocol === "https:" ? https : http;
    const request = client.request(url, { ...options, agent: this.#agent ?? options.agent, signal });
    let silence: ApiError | undefined;
    const deadline = setTimeout(() => {
      silence = new ApiError({ code: 408, message: `no answer from the API server in ${deadlineMs / 1000} s` });
      request.destroy(silence);
    }, deadlineMs);
    try {
      request.on("error", () => {}).end(JSON.stringify(body));
      const [response] = (await once(request, "response")) as [IncomingMessage];
      const { statusCode: code = 0 } = response;
      if (code < 300) return await read(response);
      const failure = (await json(response).catch(() => ({}))) as Failure;
      throw new ApiError({ ...failure, code }, response.headers["retry-after"]);
    } catch (error) {
      request.destroy();
      if (error instanceof ApiError && (error.code === 429 || error.retryAfter !== undefined))
        this.#throttle.note(collection, error.retryAfter);
      if (!signal?.aborted && !hasCode(error, 404)) this.onError();
      throw silence ?? error;
    } finally {
      clearTimeout(deadline);
    }
  }

  call<Result>(method: string, path: string, call: Call = {}): Promise<Result> {
    return this.stream(method, path, call, json) as Promise<Result>;
  }

  async list<Item extends KubeObject>(
    group: string,
    plural: string,
    { query, signal }: Call = {},
  ): Promise<{ items: Item[]; resourceVersion: string }> {
    const items: Item[] = [];
    for (let next = ""; ;) {
      const page: { items: Item[]; metadata: { resourceVersion: string; continue?: string } } = await this.#page(
        this.path(group, plural),
        { query: { ...query, limit: String(PAGE_SIZE), continue: next }, signal },
      );
      items.push(...page.items);
      if (!page.metadata.continue) return { items, resourceVersion: page.metadata.resourceVersion };
      next = page.metadata.continue;
    }
  }

  /** A page that is throttled is asked for again, since starting over would add to the load. */
  async #page<Page>(path: string, call: Call): Promise<Page> {
    for (let tries = 1; ; tries++) {
      try {
        return await this.call("GET", path, call);
      } catch (error) {
        if (!hasCode(error, 429) || tries === MOST_TRIES_OF_A_PAGE) throw error;
      }
    }
  }
}

/** Uses `kubeconfig`, else what kubectl would, else the pod's service account. Makes no call yet. */
export function connect({ kubeconfig, namespace }: { kubeconfig?: string; namespace?: string }): KubeApi {
  const config = new KubeConfig();
  try {
    if (kubeconfig === undefined) config.loadFromDefault();
    else config.loadFromFile(kubeconfig);
  } catch (error) {
    // A YAML error goes on to quote the file, which holds credentials.
    throw new Error(`cannot read the kubeconfig: ${messageOf(error).split("\n")[0]}`, { cause: error });
  }
  // With nothing to load, the library makes up a context of this name for an unsecured local port.
  if (config.getCurrentContext() === "loaded-context" || !config.getCurrentCluster())
    throw new Error("there is no cluster to talk to: give --kubeconfig, set KUBECONFIG, or run in a pod");
  const own = config.getContextObject(config.getCurrentContext())?.namespace?.trim();
  return new KubeApi(config, namespace ?? (own || "default"));
}
