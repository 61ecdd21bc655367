import { z } from "zod";
import { set } from "./vocabulary.ts";

/** These tell whoever asks where a subscriber is, or hand out their data or keys. They belong inside one network. */
export const INTERNAL_APPLICATIONS = {
  Cx: 16777216,
  Sh: 16777217,
  Zh: 16777221,
  SLg: 16777255,
  SWx: 16777265,
  SLh: 16777291,
  S6m: 16777310,
  S6t: 16777345,
} as const;

/** OFR and TFR of SGd; SRR and RDR of S6c; and ALR, which is of both. */
export const SmsCommand = {
  MoForward: 8388645,
  MtForward: 8388646,
  Route: 8388647,
  Alert: 8388648,
  Report: 8388649,
} as const;
const [REAUTHORISE, CREDIT_CONTROL, ABORT_SESSION] = [258, 272, 274];

/**
 * What two operators may agree on beyond S6a, with the requests that a partner then sends: about our subscribers, and
 * about its own.
 */
export const AGREED_INTERFACES = {
  SGd: { applicationId: 16777313, outbound: [SmsCommand.MoForward, SmsCommand.Alert], inbound: [SmsCommand.MtForward] },
  S6c: { applicationId: 16777312, outbound: [SmsCommand.Route, SmsCommand.Report], inbound: [SmsCommand.Alert] },
  S9: { applicationId: 16777267, outbound: [CREDIT_CONTROL], inbound: [REAUTHORISE] },
  Gy: { applicationId: 4, outbound: [CREDIT_CONTROL], inbound: [REAUTHORISE, ABORT_SESSION] },
} as const;

/**
 * SGd alone serves roamers. With S6c, the partner's SMS centre is told our subscribers' routes and so delivers to them,
 * and its nodes say when one of its own can be reached again.
 */
export const SGD_WITH_S6C = {
  outbound: [...AGREED_INTERFACES.SGd.outbound, SmsCommand.MtForward],
  inbound: [...AGREED_INTERFACES.SGd.inbound, SmsCommand.Alert],
} as const;

export const SMS_APPLICATIONS: readonly number[] = [
  AGREED_INTERFACES.SGd.applicationId,
  AGREED_INTERFACES.S6c.applicationId,
];

export type AgreedInterface = keyof typeof AGREED_INTERFACES;

export const INTERFACE_NAMES = Object.keys(AGREED_INTERFACES) as AgreedInterface[];

/** The other ways in which a partner registers our subscribers: from 2G and 3G, and from 5G. No engine sees them. */
export const UNSEEN_INTERFACES = ["MAP", "N32"] as const;
export type UnseenInterface = (typeof UNSEEN_INTERFACES)[number];
export const isUnseen = (name: string): name is UnseenInterface => UNSEEN_INTERFACES.some((each) => each === name);

export const agreedInterfaces = set(z.enum(INTERFACE_NAMES), 16);
