import { type FileHandle, open } from "node:fs/promises";
import { inertJson } from "../../engine/telemetry/escaping.ts";
import { timestamp } from "../../engine/telemetry/timestamp.ts";
import { messageOf } from "../../engine/text.ts";
import type { TracedMessage } from "../../engine/relay/trace/protocol.ts";
import { Message } from "../../engine/wire/message.ts";
import type { ClusterFlags } from "../cluster.ts";
import { UsageError, UserError } from "../errors.ts";
import { Output } from "../output.ts";
import { Quoting } from "../report/quoting.ts";
import { resultOf } from "../report/results.ts";
import { signalled } from "../service.ts";
import { counted } from "../words.ts";
import { type Engines, localEngines } from "./engines.ts";
import { Ladder, findingLines, summaryOf } from "./ladder.ts";
import { PcapngWriter } from "./pcapng.ts";
import { Session } from "./session.ts";

export interface TraceOptions extends ClusterFlags {
  readonly subscriber?: string;
  readonly partner?: string;
  readonly traceDir?: string;
  readonly seconds: number;
  readonly rate: number;
  readonly output: "text" | "json" | "pcapng";
  readonly write?: string;
  readonly showImsis?: true;
}

const NOTHING_CAME =
  "No message came. Either none was sent, or it did not get as far as an engine: ask the other network or the carrier.";

async function enginesOf(options: TraceOptions): Promise<Engines> {
  if ((options.namespace ?? options.kubeconfig) === undefined) return localEngines(options.traceDir);
  const { podEngines } = await import("./pods.ts");
  return podEngines(options);
}

function jsonOf(traced: TracedMessage, message: Message): string {
  const { applicationId, commandCode, isRequest: request } = message;
  const facts = {
    ...traced,
    event: undefined,
    time: timestamp(traced.time),
    applicationId,
    commandCode,
    request,
    result: resultOf(message),
  };
  return `${inertJson(JSON.stringify(facts))}\n`;
}

function commentOf(traced: TracedMessage, message: Message, quoting: Quoting): string {
  const way = [traced.from, traced.engine, traced.to].filter((name) => name !== undefined).join(" > ");
  return [`${way}: ${summaryOf(traced, message, quoting)}`, ...findingLines(traced, quoting)].join("; ");
}

/** A trace holds subscribers' data. A file that was there before would keep its mode, and some file systems have none. */
async function createPrivate(path: string): Promise<FileHandle> {
  const file = await open(path, "w", 0o600);
  if ((await file.stat()).isFile()) await file.chmod(0o600).catch(() => {});
  return file;
}

export async function trace(options: TraceOptions): Promise<void> {
  const { subscriber, partner, seconds, rate, output: form, write: path } = options;
  if ((subscriber ?? partner) === undefined) throw new UsageError("name a --subscriber, a --partner, or both");
  if (form === "pcapng" && process.stdout.isTTY)
    throw new UsageError("pcapng is not for a terminal: pipe it, or use -w");
  const engines = await enginesOf(options);
  const quoting = new Quoting(options.showImsis ?? subscriber !== undefined);
  const [ladder, pcapng, output] = [new Ladder(quoting), new PcapngWriter(), new Output()];

  let file: Promise<FileHandle> | undefined;
  let saving = Promise.resolve();
  const save = (blocks: Buffer) =>
    (saving = saving.then(async () => {
      try {
        if (path !== undefined) await (await (file ??= createPrivate(path))).appendFile(blocks);
      } catch (error) {
        throw new UserError(`cannot write ${path}: ${messageOf(error)}`);
      }
    }));

  const session = new Session(engines, { subscriber, partner, seconds, rate, by: engines.user }, async (traced) => {
    const message = new Message(Buffer.from(traced.bytes, "base64"));
    const blocks = pcapng.blocksOf(traced, message.bytes, commentOf(traced, message, quoting));
    const shown = form === "pcapng" ? blocks : form === "json" ? jsonOf(traced, message) : ladder.row(traced, message);
    await Promise.all([save(blocks), output.write(shown)]);
    if (output.isClosed) session.stop();
  });
  void signalled().then(() => session.stop());
  await Promise.all([save(pcapng.header), form === "pcapng" && output.write(pcapng.header)]);
  try {
    await session.run();
  } finally {
    await saving;
    await (await file)?.close();
  }
  console.error(session.messages === 0 ? NOTHING_CAME : `Traced ${counted(session.messages, "message")}.`);
}
