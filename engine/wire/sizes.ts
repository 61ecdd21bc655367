/** How long a message that crosses the edge may be. A stack that is sent a longer one than it can take closes the link. */
import { nextAvp } from "./avp.ts";
import type { Message } from "./message.ts";
import { AVP } from "./protocol.ts";

/** freeDiameter's limit, and so that of Open5GS and of many agents. */
const USUAL_MAX_MESSAGE_BYTES = 65_535;

/** A sixteenth is left for what the engine and later agents add. */
export const roomIn = (maxMessageBytes = USUAL_MAX_MESSAGE_BYTES): number => maxMessageBytes - (maxMessageBytes >> 4);

export const roomiestOf = (peers: readonly { maxMessageBytes?: number | undefined }[]): number =>
  Math.max(USUAL_MAX_MESSAGE_BYTES, ...peers.map(({ maxMessageBytes = 0 }) => maxMessageBytes));

/** What every answer repeats (RFC 6733, 6.2). */
function echoBytesOf(request: Message): number {
  const echoes = [...request.findAll(AVP.SessionId), ...request.findAll(AVP.ProxyInfo)];
  return echoes.reduce((sum, at) => sum + nextAvp(request.buffer, at) - at, 0);
}

/**
 * A request must leave room for its answer too. A success has the echoes and all of a subscription, and an error has the
 * echoes and, in Failed-AVP, as much as the whole request.
 */
export function isTooLong(message: Message, maxMessageBytes: number | undefined): boolean {
  const room = roomIn(maxMessageBytes);
  const maxEchoBytes = room >> 2;
  if (message.length <= maxEchoBytes) return false;
  const echoBytes = message.isRequest ? echoBytesOf(message) : 0;
  return echoBytes > maxEchoBytes || message.length + echoBytes > room;
}
