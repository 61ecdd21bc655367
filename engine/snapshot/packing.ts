import { promisify } from "node:util";
import { gunzip, gzip } from "node:zlib";
import { z } from "zod";
import { type Pausable, atOnce, inSlices } from "../pausable.ts";
import { withLaterSettingsApart } from "./later-settings.ts";
import { SNAPSHOT_FORMAT, type Snapshot, snapshotSchema } from "./schema.ts";

/** A ConfigMap holds 1 MiB, and the header and the public key need a little of it. */
export const MAX_PACKED_BYTES = 1_000_000;
export const MAX_EXPANDED_BYTES = 8_000_000;
export const MAX_NESTING = 32;
/** Each chunk waits for a turn of the event loop, and a flooded engine's turns are long. */
const EXPANDED_CHUNK_BYTES = 1024 * 1024;

export type RefusalReason =
  | "UnknownFormat"
  | "BadSignature"
  | "OtherSite"
  | "Older"
  | "TooLarge"
  | "Malformed"
  | "NoKey"
  | "NoHidingKey";

/** Why a snapshot cannot be used. */
export class Refusal extends Error {
  readonly reason: RefusalReason;

  constructor(reason: RefusalReason, message: string) {
    super(message);
    this.reason = reason;
  }
}

function checkSize({ length }: Buffer, most: number, form: string): void {
  if (length > most)
    throw new Refusal("TooLarge", `the policy takes ${length} bytes ${form}, and the limit is ${most}`);
}

export async function pack(snapshot: Snapshot): Promise<Buffer> {
  const countermeasures = snapshot.countermeasures.map(withLaterSettingsApart);
  const json = Buffer.from(JSON.stringify({ ...snapshot, countermeasures }));
  checkSize(json, MAX_EXPANDED_BYTES, "as JSON");
  const packed = await promisify(gzip)(json);
  checkSize(packed, MAX_PACKED_BYTES, "compressed");
  return packed;
}

const [QUOTE, BACKSLASH, OPEN_LIST, CLOSE_LIST, OPEN_OBJECT, CLOSE_OBJECT] = Buffer.from('"\\[]{}');

function isNestedTooDeep(json: Buffer): boolean {
  for (let at = 0, depth = 0, inString = false; at < json.length; at++) {
    const byte = json[at];
    if (byte === QUOTE) inString = !inString;
    else if (inString) at += byte === BACKSLASH ? 1 : 0;
    else if (byte === CLOSE_LIST || byte === CLOSE_OBJECT) depth--;
    else if ((byte === OPEN_LIST || byte === OPEN_OBJECT) && ++depth > MAX_NESTING) return true;
  }
  return false;
}

export function parseJson(bytes: Buffer): unknown {
  if (isNestedTooDeep(bytes)) throw new Refusal("Malformed", `the snapshot is nested deeper than ${MAX_NESTING}`);
  try {
    return JSON.parse(bytes.toString());
  } catch {
    throw new Refusal("Malformed", "the snapshot is not JSON");
  }
}

export function parseAs<Schema extends z.ZodType>(
  schema: Schema,
  value: unknown,
  at: PropertyKey[] = [],
): z.output<Schema> {
  const { success, data, error } = schema.safeParse(value);
  if (success) return data;
  const [first] = error.issues.map(({ path, message }) => `${z.core.toDotPath([...at, ...path])}: ${message}`);
  throw new Refusal("Malformed", `the snapshot is not one that this release can read: ${first}`);
}

async function expand(packed: Buffer): Promise<Buffer> {
  try {
    return await promisify(gunzip)(packed, { maxOutputLength: MAX_EXPANDED_BYTES, chunkSize: EXPANDED_CHUNK_BYTES });
  } catch (error) {
    throw error instanceof RangeError
      ? new Refusal("TooLarge", `the policy expands to more than ${MAX_EXPANDED_BYTES} bytes`)
      : new Refusal("Malformed", "the snapshot is not gzip data");
  }
}

const formatSchema = z.object({ format: z.int() });
const list = z.array(z.unknown());
const outlineSchema = snapshotSchema.extend({ peers: list, realmLists: list, countermeasures: list, exceptions: list });

function* parseEach<Entry extends z.ZodType>(name: string, { element }: z.ZodArray<Entry>, values: unknown[]) {
  const entries: z.output<Entry>[] = [];
  for (const value of values) {
    entries.push(parseAs(element, value, [name, entries.length]));
    yield;
  }
  return entries;
}

function* parseSnapshot(json: Buffer): Pausable<Snapshot> {
  const value = parseJson(json);
  yield;
  const { format } = parseAs(formatSchema, value);
  if (format !== SNAPSHOT_FORMAT)
    throw new Refusal("UnknownFormat", `the policy has format ${format}, and this release reads ${SNAPSHOT_FORMAT}`);
  const outline = parseAs(outlineSchema, value);
  const { shape } = snapshotSchema;
  return {
    ...outline,
    peers: yield* parseEach("peers", shape.peers, outline.peers),
    realmLists: yield* parseEach("realmLists", shape.realmLists, outline.realmLists),
    countermeasures: yield* parseEach("countermeasures", shape.countermeasures, outline.countermeasures),
    exceptions: yield* parseEach("exceptions", shape.exceptions, outline.exceptions),
  };
}

/** With `isRelaying` it takes longer, and holds up no traffic. */
export async function unpack(packed: Buffer, { isRelaying = false } = {}): Promise<Snapshot> {
  return (isRelaying ? inSlices : atOnce)(parseSnapshot(await expand(packed)));
}
