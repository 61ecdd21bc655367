import { ABSENT } from "./avp.ts";
import type { Message } from "./message.ts";
import { AVP, Application, Command, Flag, isLinkLocal } from "./protocol.ts";

/** Under an application it may be relayed, and under the base protocol only if it is proxiable and says where to. */
const isRoutable = ({ applicationId, flags, destinationRealm, destinationHost }: Message): boolean =>
  applicationId !== Application.Base ||
  ((flags & Flag.Proxiable) !== 0 && (destinationRealm ?? destinationHost) !== undefined);

/** The names in a peer's capabilities exchange. */
type Greeting = Pick<Message, "originHost" | "originRealm">;

/**
 * Whether a message is a CER, DWR or DPR of the peer itself, or the answer to one, and not something that the peer has
 * relayed. Anyone can write a carrier's name, and a carrier that hides its topology leaves no Route-Record. So a DPR,
 * which ends the link for every partner, must be beyond doubt. A watchdog does no harm, and some stacks send it sloppily.
 */
export function isPeersOwn(message: Message, peer: Greeting): boolean {
  if (!isLinkLocal(message.commandCode) || message.find(AVP.RouteRecord) !== ABSENT) return false;
  const host = message.originHost ?? peer.originHost;
  const hasItsName = host === peer.originHost || host === `${peer.originHost}.`;
  if (message.isRequest && message.commandCode === Command.DisconnectPeer) return hasItsName && !isRoutable(message);
  return hasItsName || message.originRealm === peer.originRealm || !isRoutable(message);
}
