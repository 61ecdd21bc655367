/** The hosts that a request names beside its origin, in lower case and without padding. */
import { ABSENT, avpIdentity, dataEnd, dataStart, findMembers } from "../../wire/avp.ts";
import type { Message } from "../../wire/message.ts";
import { AVP, DIAMETER_URI } from "../../wire/protocol.ts";
import { decodeIdentity } from "../../wire/texts.ts";
import { viewOf } from "../../wire/view.ts";
import { bareName } from "./operators.ts";

const SEMICOLON = 0x3b;

export const hostAt = (buffer: Buffer, at: number): string => bareName(avpIdentity(buffer, at) ?? "");

/** Who began the session (RFC 6733, 8.8), unless that is the sender, as it nearly always is. */
export function otherSessionHostOf(request: Message): string | undefined {
  const { buffer, originHost = "" } = request;
  const at = request.find(AVP.SessionId);
  if (at === ABSENT) return undefined;
  const start = dataStart(buffer, at);
  const stop = start + originHost.length;
  const fitsSender = stop < dataEnd(buffer, at) && buffer[stop] === SEMICOLON;
  if (fitsSender && decodeIdentity(viewOf(buffer), start, stop) === originHost) return undefined;
  const host = bareName(DIAMETER_URI.exec(avpIdentity(buffer, at) ?? "")?.[2] ?? "");
  return host === originHost ? undefined : host;
}

export const proxyHostsOf = (request: Message): string[] =>
  request
    .findAll(AVP.ProxyInfo)
    .flatMap((group) => findMembers(request.buffer, group, AVP.ProxyHost))
    .map((at) => hostAt(request.buffer, at));

export const routeOf = (request: Message): string[] =>
  request.findAll(AVP.RouteRecord).map((at) => hostAt(request.buffer, at));
