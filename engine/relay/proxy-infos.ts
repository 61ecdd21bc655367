import { ABSENT, dataEnd, dataStart, fits, isAvp, nextAvp } from "../wire/avp.ts";
import type { Message } from "../wire/message.ts";
import { AVP } from "../wire/protocol.ts";
import { rewrite } from "../wire/rewrite.ts";

/** A Proxy-Host and a Proxy-State, and nothing else. */
function isPlain(buffer: Buffer, group: number): boolean {
  const end = dataEnd(buffer, group);
  let at = dataStart(buffer, group);
  for (const key of [AVP.ProxyHost, AVP.ProxyState]) {
    if (!fits(buffer, at, end) || !isAvp(buffer, at, key)) return false;
    at = nextAvp(buffer, at);
  }
  return at === end;
}

/**
 * A node must copy each Proxy-Info into its answer, even into an error, and freeDiameter exits when it cannot decode one.
 * So only plain ones go in. The engine itself puts the others back in the answer.
 */
export function withPlainProxyInfos(request: Message): Message {
  if (request.find(AVP.ProxyInfo) === ABSENT) return request;
  const others = request.findAll(AVP.ProxyInfo).filter((at) => !isPlain(request.buffer, at));
  return rewrite(
    request,
    others.map((at) => ({ at })),
  );
}
