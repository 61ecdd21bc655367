import { INTERNAL_APPLICATIONS } from "../../crds/applications.ts";
import { type Check, type Objection, excess, finding } from "../inspection/check.ts";
import type { Settings } from "../snapshot/schema.ts";
import { avpUnsigned32 } from "../wire/avp.ts";
import type { Message } from "../wire/message.ts";
import { Application, Command, TGPP, avpKey } from "../wire/protocol.ts";
import { IdrFlag } from "../wire/s6a-flags.ts";
import type { Found } from "./grammar/search.ts";
import { sparing } from "./support/sparing.ts";
import { MONITORING, hasCollector, monitorsLocation, ordersIn } from "./support/tracking.ts";

const { Sh, SLg, SLh } = INTERNAL_APPLICATIONS;
const PROVIDE_LOCATION = 8388620;
const DATA_REFERENCE = avpKey(703, TGPP);
const LOCATION_INFORMATION = 14;

const MONITORED = "Monitoring-Event-Configuration asks for reports of the subscriber's location";
const TOO_DEEP = "a group nests too deep to be read, so it may ask for anything";
const TRACED = "Trace-Data asks for the subscriber's cells and calls to be sent to a collector";

/** Nobody abroad learns where a subscriber is in our network, however they ask. */
export const locationRequest = ({ exemptRealmLists }: Settings<"LocationRequest">): Check =>
  sparing(exemptRealmLists, ({ message, s6aCommand }) => {
    if (!message.isRequest) return s6aCommand === Command.UpdateLocation ? inOrders(message) : undefined;
    if (message.applicationId !== Application.S6a) return inOtherApplication(message);
    return s6aCommand === Command.InsertSubscriberData || s6aCommand === Command.Reset ? inOrders(message) : undefined;
  });

function inFlags(flags: number | undefined): string | undefined {
  if (flags === undefined) return "IDR-Flags has a wrong length, so it may ask for anything";
  if (flags & IdrFlag.CurrentLocation) return "IDR-Flags asks for the subscriber to be paged and located";
  return flags & IdrFlag.LocationInformation ? "IDR-Flags asks which cell the subscriber is in" : undefined;
}

/** How an order would tell someone abroad where the subscriber is. */
function leakOf(buffer: Buffer, { name, at }: Found): string | undefined {
  if (name === undefined) return TOO_DEEP;
  if (name === "IDR-Flags") return inFlags(avpUnsigned32(buffer, at));
  if (name === "Trace-Data") return hasCollector(buffer, at) ? TRACED : undefined;
  return MONITORED;
}

/**
 * To refuse a ULA would cut the visitor off, so it only loses the parts that would follow them. So does a request whose
 * trace names no collector, since that sends nothing abroad.
 */
function inOrders(message: Message): Objection | undefined {
  let reason: string | undefined;
  let parts: number[] | undefined;
  for (const order of ordersIn(message)) {
    const leak = leakOf(message.buffer, order);
    if (leak !== undefined && message.isRequest) return finding(leak);
    reason ??= leak;
    if (leak !== undefined || order.name === "Trace-Data") (parts ??= []).push(order.at);
  }
  return parts && excess(reason ?? "Trace-Data asks for the subscriber to be traced", parts);
}

/** These matter once an allow-list has opened their application. */
function inOtherApplication(message: Message): Objection | undefined {
  const { applicationId, commandCode, buffer } = message;
  if (applicationId === SLg && commandCode === PROVIDE_LOCATION)
    return finding("SLg asks for the subscriber's position");
  if (applicationId === SLh) return finding("SLh asks which node can locate the subscriber");
  if (
    applicationId === Sh &&
    message.findAll(DATA_REFERENCE).some((at) => avpUnsigned32(buffer, at) === LOCATION_INFORMATION)
  )
    return finding("Sh asks for the subscriber's location");
  return message.findAll(MONITORING).some((at) => monitorsLocation(buffer, at)) ? finding(MONITORED) : undefined;
}
