/** The numbers of RFC 6733 and 3GPP TS 29.272 that the engine itself reads or writes. */

export const TGPP = 10415;

export const Application = { Base: 0, Gx: 16777238, S6a: 16777251, SLh: 16777291, Relay: 0xffff_ffff } as const;

export const Command = {
  CapabilitiesExchange: 257,
  CreditControl: 272,
  DeviceWatchdog: 280,
  DisconnectPeer: 282,
  UpdateLocation: 316,
  CancelLocation: 317,
  AuthenticationInformation: 318,
  InsertSubscriberData: 319,
  DeleteSubscriberData: 320,
  PurgeUe: 321,
  Reset: 322,
  Notify: 323,
  LcsRoutingInfo: 8388622,
} as const;

/** Whether the command is between the two ends of a link, and never relayed. */
export const isLinkLocal = (commandCode: number): boolean =>
  commandCode === Command.DeviceWatchdog ||
  commandCode === Command.DisconnectPeer ||
  commandCode === Command.CapabilitiesExchange;

export const Flag = { Request: 0x80, Proxiable: 0x40, Error: 0x20, Retransmitted: 0x10 } as const;

export const Result = {
  Success: 2001,
  CommandUnsupported: 3001,
  UnableToDeliver: 3002,
  RealmNotServed: 3003,
  TooBusy: 3004,
  LoopDetected: 3005,
  UnknownPeer: 3010,
  ElectionLost: 4003,
  UnableToComply: 5012,
  InvalidAvpLength: 5014,
  InvalidMessageLength: 5015,
} as const;

/** Of CC-Request-Type. */
export const INITIAL_REQUEST = 1;

/** A DiameterURI's scheme, host, and port and parameters. Some stacks send a bare host. */
export const DIAMETER_URI = /^(aaas?:\/\/)?([^:;]*)((?::\d+)?(?:;(?:transport|protocol)=[a-z+]+)*)/i;

/** An AVP is identified by its code and its vendor together. */
export interface AvpKey {
  readonly code: number;
  readonly vendorId: number;
  /** Whether we set the M flag when we write it. Absent: yes. */
  readonly mandatory?: boolean;
}

/** Keys of one shape keep the search for an AVP fast. */
export const avpKey = (code: number, vendorId: number, mandatory = true): AvpKey => ({ code, vendorId, mandatory });

const base = (code: number, mandatory?: boolean): AvpKey => avpKey(code, 0, mandatory);
const tgpp = (code: number, mandatory?: boolean): AvpKey => avpKey(code, TGPP, mandatory);

export const AVP = {
  UserName: base(1),
  ProxyState: base(33),
  HostIpAddress: base(257),
  AuthApplicationId: base(258),
  AcctApplicationId: base(259),
  VendorSpecificApplicationId: base(260),
  SessionId: base(263),
  OriginHost: base(264),
  SupportedVendorId: base(265),
  VendorId: base(266),
  ResultCode: base(268),
  ProductName: base(269, false),
  DisconnectCause: base(273),
  AuthSessionState: base(277),
  OriginStateId: base(278),
  FailedAvp: base(279),
  ProxyHost: base(280),
  ErrorMessage: base(281, false),
  RouteRecord: base(282),
  DestinationRealm: base(283),
  ProxyInfo: base(284),
  DestinationHost: base(293),
  OriginRealm: base(296),
  ExperimentalResult: base(297),
  ExperimentalResultCode: base(298),
  CcRequestNumber: base(415),
  CcRequestType: base(416),
  SubscriptionId: base(443),
  SubscriptionIdData: base(444),
  SubscriptionIdType: base(450),
  SgsnMccMnc: tgpp(18),
  RatType: tgpp(1032, false),
  SubscriptionData: tgpp(1400),
  UlrFlags: tgpp(1405),
  UlaFlags: tgpp(1406),
  VisitedPlmnId: tgpp(1407),
  CancellationType: tgpp(1420),
  UserId: tgpp(1444, false),
  IdrFlags: tgpp(1490),
  EpsLocationInformation: tgpp(1496, false),
  MmeLocationInformation: tgpp(1600, false),
  SgsnLocationInformation: tgpp(1601, false),
  AgeOfLocationInformation: tgpp(1611, false),
  PurFlags: tgpp(1635, false),
  ClrFlags: tgpp(1638, false),
  ServingNode: tgpp(2401),
  MmeName: tgpp(2402),
  MmeRealm: tgpp(2408, false),
} as const;

const COMMAND_LETTERS: ReadonlyMap<number, string> = new Map([
  [Command.CapabilitiesExchange, "CE"],
  [Command.CreditControl, "CC"],
  [Command.DeviceWatchdog, "DW"],
  [Command.DisconnectPeer, "DP"],
  [Command.UpdateLocation, "UL"],
  [Command.CancelLocation, "CL"],
  [Command.AuthenticationInformation, "AI"],
  [Command.InsertSubscriberData, "ID"],
  [Command.DeleteSubscriberData, "DS"],
  [Command.PurgeUe, "PU"],
  [Command.Reset, "RS"],
  [Command.Notify, "NO"],
  [Command.LcsRoutingInfo, "RI"],
]);

/** "ULR", "ULA", or "command 306" for one that we have no name for. */
export function commandName(commandCode: number, isRequest = true): string {
  const letters = COMMAND_LETTERS.get(commandCode);
  return letters === undefined ? `command ${commandCode}` : letters + (isRequest ? "R" : "A");
}
