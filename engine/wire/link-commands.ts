import { ABSENT } from "./avp.ts";
import type { Message } from "./message.ts";
import { AVP, Application, Command, isLinkLocal } from "./protocol.ts";

/** An agent passes on only what has an application or a destination. */
const isRoutable = ({ applicationId, destinationRealm, destinationHost }: Message): boolean =>
  applicationId !== Application.Base || destinationRealm !== undefined || destinationHost !== undefined;

/**
 * Whether a message is a CER, DWR or DPR of the peer `host` itself, or the answer to one, and not something that the peer
 * has relayed. Anyone can write a carrier's name, and a carrier that hides its topology leaves no Route-Record. So a DPR,
 * which ends the link for every partner, must be beyond doubt. A watchdog does no harm, and some stacks send it sloppily.
 */
export function isPeersOwn(message: Message, host: string | undefined): boolean {
  if (!isLinkLocal(message.commandCode) || message.find(AVP.RouteRecord) !== ABSENT) return false;
  const hasItsName = (message.originHost ?? host) === host;
  const isDpr = message.isRequest && message.commandCode === Command.DisconnectPeer;
  return isDpr ? hasItsName && !isRoutable(message) : hasItsName || !isRoutable(message);
}
