import { ABSENT, dataEnd, dataStart } from "../../wire/avp.ts";
import { NO_STATE_MAINTAINED } from "../../wire/answer-grammars.ts";
import type { Message } from "../../wire/message.ts";
import { AVP, Application } from "../../wire/protocol.ts";

const AT_SIGN = 0x40;

/**
 * The stream for a request, and for its answer. A lost packet holds up only its own stream (RFC 6733, 2.1.1), so what
 * must keep its order shares one: a subscriber's messages, or in an application with state, a session's.
 */
export function streamOf(request: Message, streams: number): number {
  const { buffer } = request;
  const userNameAt = request.find(AVP.UserName);
  const isStateless =
    request.applicationId === Application.S6a || request.unsigned32(AVP.AuthSessionState) === NO_STATE_MAINTAINED;
  const at = isStateless && userNameAt !== ABSENT ? userNameAt : request.find(AVP.SessionId);
  if (at === ABSENT) return 0;
  // FNV-1a, over the IMSI without any realm.
  let hash = 0x811c_9dc5;
  for (let index = dataStart(buffer, at), end = dataEnd(buffer, at); index < end && buffer[index] !== AT_SIGN; index++)
    hash = Math.imul(hash ^ (buffer[index] ?? 0), 0x0100_0193);
  return ((hash ^ (hash >>> 16)) >>> 0) % streams;
}
