import { ABSENT, avpData, dataEnd, dataStart, nextAvp } from "../wire/avp.ts";
import type { Message } from "../wire/message.ts";
import { AVP } from "../wire/protocol.ts";
import { type Edit, rewrite } from "../wire/rewrite.ts";
import { viewOf } from "../wire/view.ts";
import { type NameAvp, Role } from "./name-avps.ts";

/** An answer repeats these from its request (RFC 6733, 6.2). */
export const ECHOES = Role.SessionId | Role.ProxyInfo;

function haveSameData(one: Buffer, oneAt: number, other: Buffer, otherAt: number): boolean {
  const start = dataStart(one, oneAt);
  const end = dataEnd(one, oneAt);
  const shift = dataStart(other, otherAt) - start;
  if (dataEnd(other, otherAt) !== end + shift) return false;
  // `Buffer.compare` costs more for its call than for a Session-Id's bytes.
  const ones = viewOf(one).words;
  const others = viewOf(other).words;
  let at = start;
  for (; at + 4 <= end; at += 4) if (ones.getInt32(at) !== others.getInt32(at + shift)) return false;
  for (; at < end; at++) if (one[at] !== other[at + shift]) return false;
  return true;
}

/**
 * Rewrites an answer by `edits`, and so that its Session-Id and Proxy-Infos are those of `request`, whatever the far side
 * made of them. `found` holds at least the answer's `ECHOES`.
 */
export function withEchoes(answer: Message, found: readonly NameAvp[], request: Message, edits: Edit[]): Message {
  const { buffer } = request;
  let session = request.find(AVP.SessionId);
  let proxy = request.find(AVP.ProxyInfo);
  for (const { at, role } of found) {
    if ((role & ECHOES) === 0) continue;
    const sent = role === Role.SessionId ? session : proxy;
    if (sent === ABSENT) edits.push({ at });
    else if (!haveSameData(answer.buffer, at, buffer, sent)) edits.push({ at, data: avpData(buffer, sent) });
    if (role === Role.SessionId) session = ABSENT;
    else if (proxy !== ABSENT) proxy = request.find(AVP.ProxyInfo, proxy);
  }
  if (proxy === ABSENT) return rewrite(answer, edits);
  const missing = request.findAll(AVP.ProxyInfo).filter((at) => at >= proxy);
  return rewrite(answer, edits, Buffer.concat(missing.map((at) => buffer.subarray(at, nextAvp(buffer, at)))));
}
