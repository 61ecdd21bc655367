/** What a CCR says of the network that serves its subscriber. */
import type { Inspection } from "../../inspection/inspection.ts";
import type { Places } from "../../learning/places.ts";
import { mayBeOverMap } from "../../learning/whereabouts.ts";
import type { SubscriberRecord } from "../../state/record.ts";
import { avpText, avpUnsigned32, findMembers } from "../../wire/avp.ts";
import type { Message } from "../../wire/message.ts";
import { AVP, type AvpKey, Command, TGPP, avpKey } from "../../wire/protocol.ts";

const SERVICE_INFORMATION = avpKey(873, TGPP);
const PS_INFORMATION = avpKey(874, TGPP);
const TGPP_RAT_TYPE = avpKey(21, TGPP);
/** UTRAN, GERAN, GAN and HSPA_EVOLUTION (TS 29.212, 5.3.31), whose SGSN may register over MAP. */
const OLDER_RATS: ReadonlySet<number | undefined> = new Set([1000, 1001, 1002, 1003]);
/** The same four as the one octet of 3GPP-RAT-Type, which Gy uses. */
const OLDER_TGPP_RATS: ReadonlySet<string | undefined> = new Set(["\x01", "\x02", "\x04", "\x05"]);
const PLMN = /^\d{5,6}$/;

/** Gx and S9 describe the access at the top, and Gy inside PS-Information. */
export function findInSession(message: Message, key: AvpKey): number[] {
  const { buffer } = message;
  const inner = message
    .findAll(SERVICE_INFORMATION)
    .flatMap((at) => findMembers(buffer, at, PS_INFORMATION))
    .flatMap((at) => findMembers(buffer, at, key));
  return [...message.findAll(key), ...inner];
}

function isOnOlderRat(message: Message): boolean {
  const { buffer } = message;
  const rats = findInSession(message, AVP.RatType);
  if (rats.length > 0) return rats.every((at) => OLDER_RATS.has(avpUnsigned32(buffer, at)));
  const octets = findInSession(message, TGPP_RAT_TYPE);
  return octets.length > 0 && octets.every((at) => OLDER_TGPP_RATS.has(avpText(buffer, at)));
}

/**
 * Says whether the session may be that of a roamer who has fallen back to 2G or 3G in a network, which no record shows.
 * A request can name thousands of networks, so it is searched only once.
 */
export function overMap({ message, time }: Inspection, record: SubscriberRecord, places: Places) {
  let isOlder: boolean | undefined;
  return (plmn: string): boolean =>
    message.commandCode === Command.CreditControl &&
    PLMN.test(plmn) &&
    mayBeOverMap(record, plmn, time, places) &&
    (isOlder ??= isOnOlderRat(message));
}
