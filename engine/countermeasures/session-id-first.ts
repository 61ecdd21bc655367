import { type Check, finding } from "../inspection/check.ts";
import { ABSENT, dataEnd, dataStart } from "../wire/avp.ts";
import { AVP } from "../wire/protocol.ts";
import { viewOf } from "../wire/view.ts";

/**
 * Session-Id comes first and once (RFC 6733, 8.8), and holds nothing that could forge a line of a log. An error answer
 * is often an agent's own, which may leave it out or put it anywhere.
 */
export function sessionIdFirst(): Check {
  return ({ message }) => {
    const at = message.find(AVP.SessionId);
    if (at !== message.firstAvp && (message.isRequest || message.isSuccess)) {
      return finding(at === ABSENT ? "Session-Id is missing" : "Session-Id is not the first AVP");
    }
    if (at === ABSENT) return undefined;
    if (message.find(AVP.SessionId, at) !== ABSENT) return finding("Session-Id occurs more than once");
    return holdsControl(message.buffer, at) ? finding("Session-Id holds a control character") : undefined;
  };
}

/** Unicode's controls, as UTF-8 spells them: 00 to 1F, 7F, and C2 80 to C2 9F. */
function holdsControl(buffer: Buffer, avp: number): boolean {
  const { words } = viewOf(buffer);
  const end = dataEnd(buffer, avp);
  let at = dataStart(buffer, avp);
  while (at + 4 <= end && isPrintable(words.getInt32(at))) at += 4;
  for (let previous = 0; at < end; at++) {
    const byte = buffer[at] ?? 0;
    if (byte < 0x20 || byte === 0x7f || (previous === 0xc2 && byte >= 0x80 && byte < 0xa0)) return true;
    previous = byte;
  }
  return false;
}

/** Whether all four bytes are from 20 to 7E: neither taking 20 from one nor adding 1 reaches its top bit. */
const isPrintable = (word: number): boolean =>
  ((word | (word - 0x2020_2020) | (word + 0x0101_0101)) & 0x8080_8080) === 0;
