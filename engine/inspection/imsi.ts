import { AGREED_INTERFACES, INTERNAL_APPLICATIONS, SMS_APPLICATIONS } from "../../crds/applications.ts";
import { ABSENT, avpText, avpUnsigned32, dataEnd, dataStart, findMembers } from "../wire/avp.ts";
import { Imsi } from "../wire/imsi.ts";
import type { Message } from "../wire/message.ts";
import { AVP, Application, Command, TGPP, avpKey } from "../wire/protocol.ts";
import type { Networks } from "./networks.ts";

const END_USER_IMSI = 1;
const USER_IDENTIFIER = avpKey(3102, TGPP);
/** The applications beyond S6a whose User-Name is always an IMSI. */
const NAMED_BY_IMSI = new Set([...SMS_APPLICATIONS, INTERNAL_APPLICATIONS.SLg, INTERNAL_APPLICATIONS.SLh]);
const SESSION_APPLICATIONS: readonly number[] = [
  AGREED_INTERFACES.Gy.applicationId,
  AGREED_INTERFACES.S9.applicationId,
];
/** Nearly every IMSI has this many digits, and nearly every phone number fewer. */
const USUAL_IMSI_DIGITS = 14;

/** The IMSI in a text AVP. */
export const imsiAt = (buffer: Buffer, at: number): Imsi | undefined =>
  at === ABSENT ? undefined : Imsi.decode(buffer, dataStart(buffer, at), dataEnd(buffer, at));

/** Every member counts, since the receiver may read any one of two. */
function subscriptionIdFields(message: Message): number[] {
  const { buffer } = message;
  return message
    .findAll(AVP.SubscriptionId)
    .filter((group) =>
      findMembers(buffer, group, AVP.SubscriptionIdType).some((at) => avpUnsigned32(buffer, at) === END_USER_IMSI),
    )
    .flatMap((group) => findMembers(buffer, group, AVP.SubscriptionIdData));
}

const userIdentifierFields = (message: Message): number[] =>
  message.findAll(USER_IDENTIFIER).flatMap((group) => findMembers(message.buffer, group, AVP.UserName));

const imsisAt = ({ buffer }: Message, fields: readonly number[]): Imsi[] =>
  fields.flatMap((at) => imsiAt(buffer, at) ?? []);

export const subscriptionIdImsis = (message: Message): Imsi[] => imsisAt(message, subscriptionIdFields(message));

/** A gateway fills User-Name with what the handset sent, and the server repeats that for as long as the session lasts. */
const isNamedByHandset = ({ applicationId, commandCode }: Message): boolean =>
  commandCode === Command.CreditControl || SESSION_APPLICATIONS.includes(applicationId);

/**
 * Every IMSI that a request outside S6a gives as its subscriber's. `named` are the digits of its User-Name. Where those
 * may be a phone number, they count only for want of a Subscription-Id, and if they look like a listed network's IMSI.
 */
export function imsisOutsideS6a(message: Message, named: Imsi | undefined, networks?: Networks): Imsi[] {
  const identified = imsisAt(message, userIdentifierFields(message));
  if (named !== undefined && !isNamedByHandset(message)) return [named, ...identified];
  const subscribed = subscriptionIdImsis(message);
  if (named === undefined || subscribed.length > 0) return [...subscribed, ...identified];
  const isListed = networks === undefined || networks.home.covers(named) || networks.foreign.covers(named);
  return isListed && named.length >= USUAL_IMSI_DIGITS ? [named, ...identified] : identified;
}

/** Whom a request is about, in any application. */
export function subscriberOf(request: Message): Imsi | undefined {
  const named = imsiAt(request.buffer, request.find(AVP.UserName));
  return request.applicationId === Application.S6a ? named : imsisOutsideS6a(request, named)[0];
}

/** Whether a field outside S6a that is meant for an IMSI holds something else, in which a lenient node may still read one. */
export function hasMalformedImsi(message: Message): boolean {
  const { buffer, applicationId } = message;
  const names = NAMED_BY_IMSI.has(applicationId) ? message.findAll(AVP.UserName) : [];
  return [...names, ...subscriptionIdFields(message), ...userIdentifierFields(message)].some(
    (at) => dataStart(buffer, at) < dataEnd(buffer, at) && imsiAt(buffer, at) === undefined,
  );
}

/** The IMSI prefixes of an RSR. */
export const userIdsOf = (message: Message): string[] =>
  message.findAll(AVP.UserId).map((at) => avpText(message.buffer, at) ?? "");

/** Keeps the PLMN and the last two digits: enough to tell subscribers apart in a log, too little to name one. */
export const maskImsi = (imsi: string): string =>
  imsi.length < 10
    ? imsi.slice(0, 5).padEnd(imsi.length, "*")
    : imsi.slice(0, 5).padEnd(imsi.length - 2, "*") + imsi.slice(-2);
