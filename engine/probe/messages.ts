// The probe's two exchanges: RIR on SLh (3GPP TS 29.173) and IDR on S6a (TS 29.272).
import { randomInt, randomUUID } from "node:crypto";
import type { Settings } from "../snapshot/schema.ts";
import { NO_STATE_MAINTAINED } from "../wire/answer-grammars.ts";
import { avpIdentity, avpUnsigned32, findMember } from "../wire/avp.ts";
import { type Avps, encodeAvp, encodeMessage } from "../wire/encode.ts";
import type { Message } from "../wire/message.ts";
import { AVP, Application, Command, Flag, TGPP, avpKey } from "../wire/protocol.ts";

export type ProbeSettings = NonNullable<Settings<"TimeDistance">["probe"]>;

export interface Node {
  readonly host: string | undefined;
  readonly realm: string;
}

const ADDITIONAL_SERVING_NODE = avpKey(2406, TGPP);
/** Bit 3 of IDR-Flags. Bit 4, Current Location Request, would have the MME page the handset. */
const EPS_LOCATION_INFORMATION_REQUEST = 1 << 3;
/** Means this many or more. */
const MAX_AGE_MINUTES = 32_767;

function request(applicationId: number, commandCode: number, probe: ProbeSettings, to: Node, avps: Avps): Buffer {
  // Every engine has the same probe identity, so ids are random and not counted.
  const endToEnd = randomInt(2 ** 32);
  return encodeMessage({ flags: Flag.Request | Flag.Proxiable, commandCode, applicationId, hopByHop: 0, endToEnd }, [
    encodeAvp(AVP.SessionId, `${probe.originHost};0;${endToEnd};${randomUUID()}`),
    encodeAvp(AVP.VendorSpecificApplicationId, [
      encodeAvp(AVP.VendorId, TGPP),
      encodeAvp(AVP.AuthApplicationId, applicationId),
    ]),
    encodeAvp(AVP.AuthSessionState, NO_STATE_MAINTAINED),
    encodeAvp(AVP.OriginHost, probe.originHost),
    encodeAvp(AVP.OriginRealm, probe.originRealm),
    to.host === undefined ? undefined : encodeAvp(AVP.DestinationHost, to.host),
    encodeAvp(AVP.DestinationRealm, to.realm),
    ...avps,
  ]);
}

export function routingInfoRequest(probe: ProbeSettings, imsi: string): Buffer {
  const hss = { host: probe.destinationHost, realm: probe.destinationRealm };
  return request(Application.SLh, Command.LcsRoutingInfo, probe, hss, [encodeAvp(AVP.UserName, imsi)]);
}

/** Subscription-Data is required. Empty, it changes nothing at the MME. */
export const locationRequest = (probe: ProbeSettings, imsi: string, mme: Node): Buffer =>
  request(Application.S6a, Command.InsertSubscriberData, probe, mme, [
    encodeAvp(AVP.UserName, imsi),
    encodeAvp(AVP.SubscriptionData, []),
    encodeAvp(AVP.IdrFlags, EPS_LOCATION_INFORMATION_REQUEST),
  ]);

/** The MME in an RIA. It is an additional node when the HSS names an SGSN first. */
export function servingMme(answer: Message): { host: string; realm: string | undefined } | undefined {
  const { buffer } = answer;
  for (const node of [answer.find(AVP.ServingNode), ...answer.findAll(ADDITIONAL_SERVING_NODE)]) {
    const host = avpIdentity(buffer, findMember(buffer, node, AVP.MmeName));
    if (host) return { host, realm: avpIdentity(buffer, findMember(buffer, node, AVP.MmeRealm)) };
  }
  return undefined;
}

/** The minutes since the handset's last contact, in an IDA. A node that is MME and SGSN may give one for each. */
export function ageOfLocationMinutes(answer: Message): number | undefined {
  const { buffer } = answer;
  const location = answer.find(AVP.EpsLocationInformation);
  const ages = [AVP.MmeLocationInformation, AVP.SgsnLocationInformation]
    .map((node) => findMember(buffer, findMember(buffer, location, node), AVP.AgeOfLocationInformation))
    .flatMap((at) => avpUnsigned32(buffer, at) ?? []);
  return ages.length === 0 ? undefined : Math.min(...ages, MAX_AGE_MINUTES);
}
