/** Requests of the applications beyond S6a. */
import { AGREED_INTERFACES, INTERNAL_APPLICATIONS, SmsCommand } from "../../../crds/applications.ts";
import { encodeAvp } from "../../../engine/wire/encode.ts";
import { Application, Command } from "../../../engine/wire/protocol.ts";
import { AVP, RatType } from "./avps.ts";
import { type Envelope, msisdnOf, request, supportedFeatures, tbcd } from "./envelope.ts";
import { bearerQos } from "./subscription.ts";

const SH = { applicationId: INTERNAL_APPLICATIONS.Sh, userData: 306, locationInformation: 14 };
const SLG = {
  applicationId: INTERNAL_APPLICATIONS.SLg,
  provideLocation: 8388620,
  currentLocation: 0,
  emergencyServices: 0,
};
const ABORT_SESSION = 274;
const GX = { initial: 1, e164: 0, imsi: 1, eps: 5 };

const msisdnAvp = (imsi: string) => encodeAvp(AVP.Msisdn, tbcd(msisdnOf(imsi)));

const subscriptionId = (type: number, digits: string) =>
  encodeAvp(AVP.SubscriptionId, [encodeAvp(AVP.SubscriptionIdType, type), encodeAvp(AVP.SubscriptionIdData, digits)]);

export const GX_APPLICATION = encodeAvp(AVP.AuthApplicationId, Application.Gx);
export const GX_INITIAL = [encodeAvp(AVP.CcRequestType, GX.initial), encodeAvp(AVP.CcRequestNumber, 0)];
export const GX_QOS = [
  encodeAvp(AVP.QosInformation, [
    encodeAvp(AVP.ApnAggregateMaxBitrateUl, 50_000_000),
    encodeAvp(AVP.ApnAggregateMaxBitrateDl, 150_000_000),
  ]),
  encodeAvp(AVP.DefaultEpsBearerQos, bearerQos(9)),
];

/** Gx: a gateway asks for the policy of a new data session, opened from `servingPlmn`. */
export function initialCcr(envelope: Envelope, servingPlmn: string): Buffer {
  const { imsi, id } = envelope;
  const body = [
    ...GX_INITIAL,
    subscriptionId(GX.e164, msisdnOf(imsi)),
    subscriptionId(GX.imsi, imsi),
    supportedFeatures(0x0b),
    encodeAvp(AVP.FramedIpAddress, Uint8Array.of(10, 45, id >> 8, id)),
    encodeAvp(AVP.IpCanType, GX.eps),
    encodeAvp(AVP.RatType, RatType.Eutran),
    ...GX_QOS,
    encodeAvp(AVP.SgsnMccMnc, servingPlmn),
    encodeAvp(AVP.CalledStationId, "internet"),
  ];
  return request(Application.Gx, Command.CreditControl, envelope, body, [GX_APPLICATION]);
}

/** Sh: asks the HSS where the owner of a telephone number is. */
export const udr = (envelope: Envelope): Buffer =>
  request(SH.applicationId, SH.userData, envelope, [
    encodeAvp(AVP.UserIdentity, [msisdnAvp(envelope.imsi)]),
    encodeAvp(AVP.DataReference, SH.locationInformation),
  ]);

/** SLh: asks the HSS which MME serves a subscriber. */
export const rir = (envelope: Envelope): Buffer =>
  request(Application.SLh, Command.LcsRoutingInfo, envelope, [encodeAvp(AVP.UserName, envelope.imsi)]);

/** SLg: asks an MME for a subscriber's position, in the name of the emergency services. */
export const plr = (envelope: Envelope): Buffer =>
  request(SLG.applicationId, SLG.provideLocation, envelope, [
    encodeAvp(AVP.SlgLocationType, SLG.currentLocation),
    encodeAvp(AVP.UserName, envelope.imsi),
    encodeAvp(AVP.LcsEpsClientName, [encodeAvp(AVP.LcsNameString, "emergency")]),
    encodeAvp(AVP.LcsClientType, SLG.emergencyServices),
  ]);

/** S6c: asks the HSS for the IMSI and the serving node behind a telephone number. */
export const srr = (envelope: Envelope): Buffer =>
  request(AGREED_INTERFACES.S6c.applicationId, SmsCommand.Route, envelope, [
    msisdnAvp(envelope.imsi),
    encodeAvp(AVP.ScAddress, tbcd("99900000002")),
  ]);

/** SGd: a serving node hands a subscriber's short message to their SMS centre. */
export const ofr = (envelope: Envelope): Buffer =>
  request(AGREED_INTERFACES.SGd.applicationId, SmsCommand.MoForward, envelope, [
    encodeAvp(AVP.ScAddress, tbcd("99900000002")),
    encodeAvp(AVP.UserIdentifier, [encodeAvp(AVP.UserName, envelope.imsi), msisdnAvp(envelope.imsi)]),
    encodeAvp(AVP.SmRpUi, Buffer.from("010004819909000002e834", "hex")),
  ]);

/** SGd: an SMS centre hands a short message to the network that serves its recipient. */
export const tfr = (envelope: Envelope): Buffer =>
  request(AGREED_INTERFACES.SGd.applicationId, SmsCommand.MtForward, envelope, [
    encodeAvp(AVP.UserName, envelope.imsi),
    encodeAvp(AVP.ScAddress, tbcd("99900000002")),
    encodeAvp(AVP.SmRpUi, Buffer.from("040481990900006210500100000002e834", "hex")),
  ]);

/** Gy: a charging server ends a session, and repeats the User-Name that the gateway had from the handset. */
export function asr(envelope: Envelope): Buffer {
  const { applicationId } = AGREED_INTERFACES.Gy;
  const name = encodeAvp(AVP.UserName, `${msisdnOf(envelope.imsi)}@internet`);
  return request(applicationId, ABORT_SESSION, envelope, [name], [encodeAvp(AVP.AuthApplicationId, applicationId)]);
}

/** S9 or Gy: a visited network opens a session with the subscriber's home. */
export function roamingCcr(envelope: Envelope, over: "S9" | "Gy", servingPlmn: string): Buffer {
  const { applicationId } = AGREED_INTERFACES[over];
  const body = [...GX_INITIAL, subscriptionId(GX.imsi, envelope.imsi), encodeAvp(AVP.SgsnMccMnc, servingPlmn)];
  return request(applicationId, Command.CreditControl, envelope, body, [
    encodeAvp(AVP.AuthApplicationId, applicationId),
  ]);
}
