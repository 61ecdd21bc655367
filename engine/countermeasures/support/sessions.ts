/** What a CCR says of the network that serves its subscriber. */
import type { Inspection } from "../../inspection/inspection.ts";
import { conflictOf } from "../../learning/journeys.ts";
import type { Places } from "../../learning/places.ts";
import { networksWith } from "../../learning/rights.ts";
import type { SubscriberRecord } from "../../state/record.ts";
import { avpText, avpUnsigned32, findMembers } from "../../wire/avp.ts";
import type { Message } from "../../wire/message.ts";
import { AVP, type AvpKey, Command, TGPP, avpKey } from "../../wire/protocol.ts";

const SERVICE_INFORMATION = avpKey(873, TGPP);
const PS_INFORMATION = avpKey(874, TGPP);
const TGPP_RAT_TYPE = avpKey(21, TGPP);
/** As RAT-Type (TS 29.212, 5.3.31), and as the one octet of 3GPP-RAT-Type, which Gy uses. */
type Rats = readonly (number | string | undefined)[];
/** UTRAN, GERAN, GAN and HSPA_EVOLUTION, whose SGSN may register over MAP. */
const OLDER_RATS: Rats = [1000, 1001, 1002, 1003, "\x01", "\x02", "\x04", "\x05"];
/** With NR, whose AMF registers over N32. */
const UNSEEN_RATS: Rats = [...OLDER_RATS, 1006, "\x33"];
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

function ratsOf(message: Message): Rats {
  const { buffer } = message;
  const rats = findInSession(message, AVP.RatType).map((at) => avpUnsigned32(buffer, at));
  const octets = () => findInSession(message, TGPP_RAT_TYPE).map((at) => avpText(buffer, at));
  return [...new Set<Rats[number]>(rats.length > 0 ? rats : octets())];
}

/** Says whether the session may be that of a roamer who is registered in a network where no record shows it. */
export function unseenIn({ message, time }: Inspection, record: SubscriberRecord, places: Places) {
  // A request can name thousands of networks, so it is searched only once.
  let rats: Rats | undefined;
  let left: string[] | undefined;
  const isOn = (known: Rats) => (rats ??= ratsOf(message)).length > 0 && rats.every((rat) => known.includes(rat));
  return (plmn: string): boolean => {
    if (message.commandCode !== Command.CreditControl || !PLMN.test(plmn) || !isOn(UNSEEN_RATS)) return false;
    left ??= isOn(OLDER_RATS) ? networksWith(record, "fallBack", time) : [];
    if (left.some((each) => places.areSame(each, plmn))) return true;
    return places.registersUnseen(plmn) && (conflictOf(record, { plmn, time }, places)?.isContest ?? true);
  };
}
