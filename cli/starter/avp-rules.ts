import { Application, Command } from "../../engine/wire/protocol.ts";

export const FROM_SERVING_NODE = [
  Command.UpdateLocation,
  Command.AuthenticationInformation,
  Command.PurgeUe,
  Command.Notify,
];
export const FROM_HSS = [
  Command.CancelLocation,
  Command.InsertSubscriberData,
  Command.DeleteSubscriberData,
  Command.Reset,
];
export const S6A_COMMANDS = [...FROM_SERVING_NODE, ...FROM_HSS].toSorted((a, b) => a - b);

export const s6a = (commandCode: number) => ({ applicationId: Application.S6a, commandCode });

/** A profile comes in an IDR or a ULA. A barring has no rule, since it is the home network's own word on its subscriber. */
export const RELAY_NODE = [
  s6a(Command.InsertSubscriberData),
  { ...s6a(Command.UpdateLocation), messageType: "Answer" as const },
].map((scope) => ({ ...scope, avp: "Subscription-Data/Relay-Node-Indicator", values: ["1"] }));

function identityAvpsOf(commandCode: number) {
  const namesNetwork = commandCode === Command.UpdateLocation || commandCode === Command.AuthenticationInformation;
  const exactlyOnce = ["Origin-Host", "Origin-Realm", "Destination-Realm"];
  if (commandCode !== Command.Reset) exactlyOnce.push("User-Name");
  if (namesNetwork) exactlyOnce.push("Visited-PLMN-Id");
  // Agents on the way may remove Destination-Host, even where the command requires it.
  return [...exactlyOnce.map((avp) => ({ avp, min: 1, max: 1 })), { avp: "Destination-Host", max: 1 }];
}

export const IDENTITY_COUNTS = S6A_COMMANDS.flatMap((commandCode) =>
  identityAvpsOf(commandCode).map((bounds) => ({ ...s6a(commandCode), ...bounds })),
);

/** WB-E-UTRAN and NB-IoT, in Access-Restriction-Data. */
const NO_LTE = 0x50;

export const LTE_BARRED_BY_RESET = {
  ...s6a(Command.Reset),
  avp: "Subscription-Data/Access-Restriction-Data",
  anyBits: NO_LTE,
};

/** The parts of a profile that a fleet or a tariff shares. A barring is not among them. */
const SHARED_DATA = [
  "AMBR",
  "APN-Configuration-Profile",
  "APN-OI-Replacement",
  "Access-Restriction-Data",
  "3GPP-Charging-Characteristics",
  "RAT-Frequency-Selection-Priority-ID",
  "Subscribed-Periodic-RAU-TAU-Timer",
  "UE-Usage-Type",
  "DL-Buffering-Suggested-Packet-Count",
  "eDRX-Cycle-Length",
  "Paging-Time-Window",
  "Active-Time",
  "Service-Gap-Time",
].map((name) => `Subscription-Data/${name}`);

/** What an RSR may carry, with what stacks add to any request. */
export const RESET_AVPS = {
  ...s6a(Command.Reset),
  avps: [
    "Session-Id",
    "DRMP",
    "Vendor-Specific-Application-Id",
    "Auth-Application-Id",
    "Auth-Session-State",
    "Origin-Host",
    "Origin-Realm",
    "Origin-State-Id",
    "Destination-Host",
    "Destination-Realm",
    "OC-Supported-Features",
    "Supported-Features",
    "User-Id",
    "Reset-ID",
    "Proxy-Info",
    "Route-Record",
    "Subscription-Data-Deletion",
    ...SHARED_DATA,
  ],
};
