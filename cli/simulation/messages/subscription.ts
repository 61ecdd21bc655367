import { encodeAvp } from "../../../engine/wire/encode.ts";
import type { Origin } from "../../../engine/wire/own-answer.ts";
import { AVP } from "./avps.ts";
import { msisdnOf, tbcd } from "./envelope.ts";

const MEGABIT = 1_000_000;
const IPV4V6 = 2;
const ALL_PACKET_SERVICES = 1;
const ONLY_THESE_MODIFIED = 1;

const ambr = (up: number, down: number) =>
  encodeAvp(AVP.Ambr, [
    encodeAvp(AVP.MaxRequestedBandwidthUl, up * MEGABIT),
    encodeAvp(AVP.MaxRequestedBandwidthDl, down * MEGABIT),
  ]);

export const bearerQos = (qci: number): Buffer[] => [
  encodeAvp(AVP.QosClassIdentifier, qci),
  encodeAvp(AVP.AllocationRetentionPriority, [
    encodeAvp(AVP.PriorityLevel, qci),
    encodeAvp(AVP.PreEmptionCapability, 1),
    encodeAvp(AVP.PreEmptionVulnerability, 0),
  ]),
];

export const gatewayAvp = ({ host, realm }: Origin): Buffer =>
  encodeAvp(AVP.Mip6AgentInfo, [
    encodeAvp(AVP.MipHomeAgentHost, [encodeAvp(AVP.DestinationRealm, realm), encodeAvp(AVP.DestinationHost, host)]),
  ]);

const apn = (context: number, name: string, qci: number, ...more: Buffer[]) =>
  encodeAvp(AVP.ApnConfiguration, [
    encodeAvp(AVP.ContextIdentifier, context),
    encodeAvp(AVP.PdnType, IPV4V6),
    encodeAvp(AVP.ServiceSelection, name),
    encodeAvp(AVP.EpsSubscribedQosProfile, bearerQos(qci)),
    encodeAvp(AVP.VplmnDynamicAddressAllowed, 0),
    ...more,
    ambr(50, 150),
  ]);

const apnProfile = (included: number, apns: readonly Buffer[]) =>
  encodeAvp(AVP.ApnConfigurationProfile, [
    encodeAvp(AVP.ContextIdentifier, 1),
    encodeAvp(AVP.AllApnConfigurationsIncludedIndicator, included),
    ...apns,
  ]);

const SERVICE_GRANTED = encodeAvp(AVP.SubscriberStatus, 0);
const TARIFF = Buffer.concat([
  encodeAvp(AVP.NetworkAccessMode, 0),
  encodeAvp(AVP.AccessRestrictionData, 0),
  encodeAvp(AVP.ChargingCharacteristics, "0800"),
  ambr(50, 150),
  apnProfile(0, [apn(1, "internet", 9), apn(2, "ims", 5)]),
  encodeAvp(AVP.SubscribedPeriodicRauTauTimer, 3240),
]);

/** The whole profile, as a ULA carries it. */
export const subscriptionOf = (imsi: string): Buffer =>
  encodeAvp(AVP.SubscriptionData, [SERVICE_GRANTED, encodeAvp(AVP.Msisdn, tbcd(msisdnOf(imsi))), TARIFF]);

/** Changes to a profile, as an IDR carries them. */
export const FASTER_TARIFF = encodeAvp(AVP.SubscriptionData, [ambr(100, 300)]);

export const NO_CHANGE = encodeAvp(AVP.SubscriptionData, []);

export const BARRED = encodeAvp(AVP.SubscriptionData, [
  encodeAvp(AVP.SubscriberStatus, 1),
  encodeAvp(AVP.OperatorDeterminedBarring, ALL_PACKET_SERVICES),
]);

export const routedThrough = (gateway: Origin, ...more: Buffer[]): Buffer =>
  encodeAvp(AVP.SubscriptionData, [
    apnProfile(ONLY_THESE_MODIFIED, [apn(1, "internet", 9, gatewayAvp(gateway), ...more)]),
  ]);
