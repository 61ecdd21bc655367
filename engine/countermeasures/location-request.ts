import { INTERNAL_APPLICATIONS } from "../../crds/applications.ts";
import { type Check, type Objection, excess, finding } from "../inspection/check.ts";
import type { Settings } from "../snapshot/schema.ts";
import { avpUnsigned32 } from "../wire/avp.ts";
import type { Message } from "../wire/message.ts";
import { AVP, Application, Command, TGPP, avpKey } from "../wire/protocol.ts";
import { IdrFlag } from "../wire/s6a-flags.ts";
import { sparing } from "./support/sparing.ts";
import { MONITORING, hasCollector, isTrace, monitorsLocation, trackingIn } from "./support/tracking.ts";

const { Sh, SLg, SLh } = INTERNAL_APPLICATIONS;
const PROVIDE_LOCATION = 8388620;
const DATA_REFERENCE = avpKey(703, TGPP);
const LOCATION_INFORMATION = 14;

const MONITORED = "Monitoring-Event-Configuration asks for reports of the subscriber's location";
const TRACED = "Trace-Data asks for the subscriber's cells and calls to be sent to a collector";

/** Nobody abroad learns where a subscriber is in our network, however they ask. */
export const locationRequest = ({ exemptRealmLists }: Settings<"LocationRequest">): Check =>
  sparing(exemptRealmLists, ({ message, s6aCommand }) => {
    if (!message.isRequest) return s6aCommand === Command.UpdateLocation ? inProfile(message) : undefined;
    if (message.applicationId !== Application.S6a) return inOtherApplication(message);
    if (s6aCommand === Command.InsertSubscriberData) return inFlags(message) ?? inProfile(message);
    return s6aCommand === Command.Reset ? inProfile(message) : undefined;
  });

function inFlags(message: Message): Objection | undefined {
  for (const at of message.findAll(AVP.IdrFlags)) {
    const flags = avpUnsigned32(message.buffer, at);
    if (flags === undefined) return finding("IDR-Flags has a wrong length, so it may ask for anything");
    if (flags & IdrFlag.CurrentLocation) return finding("IDR-Flags asks for the subscriber to be paged and located");
    if (flags & IdrFlag.LocationInformation) return finding("IDR-Flags asks which cell the subscriber is in");
  }
  return undefined;
}

/**
 * To refuse a ULA would cut the visitor off, so it only loses the parts that would follow them. So does a request whose
 * trace names no collector, since that sends nothing abroad.
 */
function inProfile(message: Message): Objection | undefined {
  const { buffer } = message;
  const found = trackingIn(message);
  if (found === undefined) return undefined;
  const leaks = found.filter((at) => !isTrace(buffer, at) || hasCollector(buffer, at));
  if (leaks.length === 0) return excess("Trace-Data asks for the subscriber to be traced", found);
  const reason = leaks.some((at) => isTrace(buffer, at)) ? TRACED : MONITORED;
  return message.isRequest ? finding(reason) : excess(reason, found);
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
