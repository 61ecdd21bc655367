interface RedisNode {
  readonly host: string;
  readonly port: number;
}

export interface RedisAddress {
  readonly topology: "single" | "sentinel" | "cluster";
  readonly tls: boolean;
  /** The server, the Sentinels, or some of the Cluster's nodes. */
  readonly nodes: readonly RedisNode[];
  /** Sentinel's name for the master. */
  readonly master: string | undefined;
  readonly database: number;
  readonly username: string | undefined;
  readonly password: string | undefined;
}

const URL_PARTS = /^redis(s?)(?:\+(sentinel|cluster))?:\/\/(?:(.*)@)?([^/]*)(?:\/(.*))?$/i;
const NODE = /^(?:\[([\da-f:.]+)\]|([\w.-]+))(?::(\d{1,5}))?$/i;

const FORMS = {
  single: "redis://HOST[:PORT][/DATABASE]",
  sentinel: "redis+sentinel://HOST[:PORT],.../MASTER[/DATABASE]",
  cluster: "redis+cluster://HOST[:PORT],...",
};

function decoded(text: string | undefined): string | undefined {
  try {
    return text ? decodeURIComponent(text) : undefined;
  } catch {
    throw new Error("has a % that starts no escape: write it as %25");
  }
}

function nodeOf(text: string, defaultPort: number): RedisNode | undefined {
  const [, ipv6, name, port = defaultPort] = NODE.exec(text) ?? [];
  const host = ipv6 ?? name;
  return host !== undefined && Number(port) >= 1 && Number(port) <= 65_535 ? { host, port: Number(port) } : undefined;
}

/** What it throws completes "the URL ...", and quotes none of it, since any part may be a misplaced password. */
export function parseRedisUrl(url: string): RedisAddress {
  const [matched, secure, variant = "single", credentials = "", hosts = "", path = ""] =
    URL_PARTS.exec(url.trim()) ?? [];
  if (matched === undefined)
    throw new Error(`must be ${Object.values(FORMS).join(" or ")}, with rediss in place of redis for TLS`);
  const topology = variant.toLowerCase() as RedisAddress["topology"];
  const refuse = (problem: string) => new Error(`${problem}: the form is ${FORMS[topology]}`);

  if (/[?#]/.test(hosts + path)) throw refuse("takes no options");
  const listed = hosts.split(",").map((text) => nodeOf(text, topology === "sentinel" ? 26_379 : 6379));
  const nodes = listed.filter((node) => node !== undefined);
  if (nodes.length < listed.length) throw refuse("has a host or port that is not valid");
  if (topology === "single" && nodes.length > 1) throw refuse("names several hosts, as only Sentinel and Cluster may");

  const segments = path.split("/").filter((segment) => segment !== "");
  const master = topology === "sentinel" ? decoded(segments.shift()) : undefined;
  if (topology === "sentinel" && master === undefined) throw refuse("names no master");
  const database = segments.join("/") || "0";
  if (!/^\d{1,5}$/.test(database)) throw refuse("has a database that is not a number");
  if (topology === "cluster" && Number(database) !== 0) throw refuse("names a database, and a Cluster has only one");

  const [, username, password] = /^([^:]*)(?::(.*))?$/.exec(credentials) ?? [];
  return {
    topology,
    tls: secure !== "",
    nodes,
    master,
    database: Number(database),
    username: decoded(username),
    password: decoded(password),
  };
}

/** For logs and errors: no credentials. */
export const describeAddress = ({ nodes, master }: RedisAddress): string =>
  nodes.map(({ host, port }) => `${host.includes(":") ? `[${host}]` : host}:${port}`).join() +
  (master === undefined ? "" : `/${master}`);
