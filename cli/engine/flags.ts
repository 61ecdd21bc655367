import { isIP } from "node:net";
import { hostname } from "node:os";
import { type Command, InvalidArgumentError, Option } from "commander";
import { NAME_PATTERN } from "../../crds/names.ts";
import type { Endpoint, TlsFiles } from "../../engine/links/links.ts";
import { UsageError } from "../errors.ts";
import { namespaceOption } from "../flags/common.ts";
import { type HidingFlags, hidingKeyOption } from "../flags/hiding.ts";
import { type Listener, listenerOption, parseListener } from "../flags/listener.ts";
import { imsiKeyOption, traceDirOption } from "../flags/on-call.ts";
import type { RedisFlags } from "../flags/redis.ts";
import { filenameOption, trialOption } from "../flags/site.ts";

export interface EngineFlags extends RedisFlags, HidingFlags {
  readonly filename?: string[];
  readonly policyDir?: string;
  readonly namespace?: string;
  readonly trial?: boolean;
  readonly name: string;
  /** False for `--no-listen`. */
  readonly listen: Listener | false;
  readonly listenTls?: Listener;
  readonly listenSctp?: Listener;
  readonly admin: Listener;
  readonly tlsCert?: string;
  readonly tlsKey?: string;
  readonly tlsCa?: string;
  readonly csvDir?: string;
  readonly requireRedis?: boolean;
  readonly stateWitnessFile?: string;
  readonly imsiKeyFile?: string;
  readonly trace: boolean;
  readonly traceDir?: string;
  readonly drainSeconds: number;
  readonly peerWaitSeconds: number;
  readonly hostIpAddress?: string[];
}

function parseName(text: string): string {
  if (text.length > 63 || !NAME_PATTERN.test(text)) {
    throw new InvalidArgumentError("It becomes part of a host name: write up to 63 letters, digits and dashes.");
  }
  return text;
}

function parseSeconds(text: string): number {
  if (!/^\d{1,4}(\.\d+)?$/.test(text)) throw new InvalidArgumentError("Write a number of seconds under 10000.");
  return Number(text);
}

function addAddress(text: string, earlier: readonly string[] = []): string[] {
  if (isIP(text) === 0 || text.includes("%")) throw new InvalidArgumentError("Write an IPv4 or IPv6 address.");
  return [...earlier, text];
}

/** In a pod, the machine's name is the pod's. */
function defaultName(): string {
  const [label = ""] = hostname().split(".");
  return NAME_PATTERN.test(label) ? label : "roamwall";
}

const MAX_SCTP_ADDRESSES = 16;

export function addEngineFlags(command: Command): Command {
  return command
    .addOption(filenameOption())
    .addOption(
      new Option(
        "--policy-dir <folder>",
        "take the policy from the operator, whose ConfigMap is mounted here",
      ).conflicts("filename"),
    )
    .addOption(namespaceOption("(needed with --policy-dir)"))
    .addOption(trialOption())
    .addOption(
      new Option("--name <name>", "stands for {engine} in the site's originHost")
        .argParser(parseName)
        .default(defaultName(), "this machine's name"),
    )
    .addOption(listenerOption("--listen <host:port>", "Diameter over TCP", "127.0.0.1:3868"))
    .option("--no-listen", "do not listen for plain TCP")
    .addOption(listenerOption("--listen-tls <host:port>", "Diameter over TLS, usually on port 5658"))
    .option(
      "--listen-sctp <host,...:port>",
      "Diameter over SCTP, multi-homed on several addresses or interfaces",
      (text) => parseListener(text, MAX_SCTP_ADDRESSES),
    )
    .addOption(listenerOption("--admin <host:port>", "/healthz, /readyz, /metrics and /status", "127.0.0.1:9868"))
    .option(
      "--host-ip-address <address>",
      "where peers reach it over TCP and TLS, if that is translated (repeatable)",
      addAddress,
    )
    .option("--tls-cert <file>", "the engine's certificate chain, in PEM")
    .option("--tls-key <file>", "its private key")
    .option("--tls-ca <file>", "the authorities that peers' certificates must come from")
    .addOption(hidingKeyOption())
    .option("--require-redis", "exit if Redis is down at the start, and so carry no traffic that other engines miss")
    .option("--state-witness-file <file>", "remembers Redis here, so that its loss is noticed after a restart too")
    .option("--csv-dir <folder>", "also write the message log as CSV files here")
    .addOption(
      new Option("--peer-wait-seconds <seconds>", "at its start, how long it may stay unready for want of a peer")
        .env("ROAMWALL_PEER_WAIT_SECONDS")
        .argParser(parseSeconds)
        .default(0),
    )
    .addOption(imsiKeyOption("a secret, by which each finding gets a token for its IMSI"))
    .addOption(traceDirOption())
    .option("--no-trace", "let nobody trace this engine's messages")
    .option("--drain-seconds <seconds>", "how long pending requests may take after SIGTERM", parseSeconds, 10);
}

export function endpointsOf({ listen, listenTls, listenSctp }: EngineFlags): Endpoint[] {
  const listeners = [
    ["TCP", listen],
    ["TLS", listenTls],
    ["SCTP", listenSctp],
  ] as const;
  return listeners.flatMap(([transport, where]) => (where ? [{ transport, ...where }] : []));
}

export function tlsFilesOf({ tlsCert: cert, tlsKey: key, tlsCa: ca, listenTls }: EngineFlags): TlsFiles | undefined {
  if (cert !== undefined && key !== undefined && ca !== undefined) return { cert, key, ca };
  if ((cert ?? key ?? ca ?? listenTls) === undefined) return undefined;
  throw new UsageError("TLS needs all three of --tls-cert, --tls-key and --tls-ca");
}
