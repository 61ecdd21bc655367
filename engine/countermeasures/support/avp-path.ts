import { type Check, type Objection, finding } from "../../inspection/check.ts";
import type { AvpPath } from "../../snapshot/avp-rules.ts";
import {
  ABSENT,
  AVP_HEADER_BYTES,
  dataEnd,
  dataStart,
  findMember,
  findNextAvp,
  fits,
  nextAvp,
} from "../../wire/avp.ts";
import type { Message } from "../../wire/message.ts";
import { type AvpKey, avpKey } from "../../wire/protocol.ts";
import { MAX_GROUP_DEPTH } from "../grammar/rules.ts";

export const pathName = (path: AvpPath): string => path.map(({ name }) => name).join("/");

type Judge = (parent: Parent, leaf: AvpKey) => Objection | undefined;

/** A message, or a group that is known to be well formed. */
type Parent = Pick<Message, "buffer" | "find">;

class Group implements Parent {
  readonly buffer: Buffer;
  readonly #at: number;

  constructor(buffer: Buffer, at: number) {
    this.buffer = buffer;
    this.#at = at;
  }

  find(key: AvpKey, after = ABSENT): number {
    const { buffer } = this;
    return after === ABSENT
      ? findMember(buffer, this.#at, key)
      : findNextAvp(buffer, after, dataEnd(buffer, this.#at), key);
  }
}

/** Runs `judge` on each instance of the path's parent, which for a top-level AVP is the message. */
export function inEachParent(path: AvpPath, judge: Judge): Check {
  const keys = path.map(({ code, vendorId }) => avpKey(code, vendorId));
  function walk(parent: Parent, depth: number): Objection | undefined {
    // The schema lets no path be empty.
    const key = keys[depth] as AvpKey;
    if (depth === keys.length - 1) return judge(parent, key);
    for (let at = parent.find(key); at !== ABSENT; at = parent.find(key, at)) {
      const objection = groupFault(parent.buffer, at, path, depth) ?? walk(new Group(parent.buffer, at), depth + 1);
      if (objection !== undefined) return objection;
    }
    return undefined;
  }
  return ({ message }) => walk(message, 0);
}

/** Why a rule cannot trust what it would see inside the group at `depth` in `path`. */
export function groupFault(
  buffer: Buffer,
  group: number,
  path: AvpPath,
  depth = path.length - 1,
): Objection | undefined {
  if (!isWellFormed(buffer, group)) return finding(`${pathName(path.slice(0, depth + 1))} is not a well-formed group`);
  return depth === 0 && nests(buffer, group, MAX_GROUP_DEPTH + 1)
    ? finding(`${path[0]?.name} nests groups deeper than ${MAX_GROUP_DEPTH}`)
    : undefined;
}

function isWellFormed(buffer: Buffer, group: number): boolean {
  const end = dataEnd(buffer, group);
  for (let at = dataStart(buffer, group); at < end; at = nextAvp(buffer, at)) if (!fits(buffer, at, end)) return false;
  return true;
}

/** Whether the AVP is `levels` of groups, one in another. No dictionary is needed: other data never parses that deep. */
function nests(buffer: Buffer, avp: number, levels: number): boolean {
  if (levels === 0) return true;
  const start = dataStart(buffer, avp);
  const end = dataEnd(buffer, avp);
  if (end - start < levels * AVP_HEADER_BYTES) return false;
  for (let at = start; fits(buffer, at, end); at = nextAvp(buffer, at)) if (nests(buffer, at, levels - 1)) return true;
  return false;
}
