import { AGREED_INTERFACES, SmsCommand } from "../../crds/applications.ts";
import { type Check, Traffic, finding, lacks } from "../inspection/check.ts";
import { maskImsi, subscriptionIdImsis } from "../inspection/imsi.ts";
import type { Inspection } from "../inspection/inspection.ts";
import type { Networks } from "../inspection/networks.ts";
import type { Places } from "../learning/places.ts";
import { MINUTE, hasRight, networksWith } from "../learning/rights.ts";
import type { Settings } from "../snapshot/schema.ts";
import { isStillThere } from "../state/record.ts";
import { clip } from "../text.ts";
import { avpText, avpUnsigned32 } from "../wire/avp.ts";
import type { Message } from "../wire/message.ts";
import { AVP, Command } from "../wire/protocol.ts";
import { agreementOf } from "./support/agreements.ts";
import { isInRealm } from "./support/names.ts";
import { type RecordCheck, unregistered } from "./support/record-check.ts";
import { findInSession, unseenIn } from "./support/sessions.ts";

/** UPDATE_REQUEST and TERMINATION_REQUEST, which need a session, and may outlast the stay. */
const WITHIN_SESSION: readonly (number | undefined)[] = [2, 3];

/** Whether it opens a session or sends a message in the subscriber's name. */
function actsForSubscriber(message: Message): boolean {
  if (message.commandCode !== Command.CreditControl) return message.commandCode === SmsCommand.MoForward;
  const types = message.findAll(AVP.CcRequestType).map((at) => avpUnsigned32(message.buffer, at));
  return types.length === 0 || types.some((type) => !WITHIN_SESSION.includes(type));
}

const namedNetworks = (message: Message): string[] =>
  findInSession(message, AVP.SgsnMccMnc).flatMap((at) => avpText(message.buffer, at) || []);

/** A CCR is charged to its Subscription-Id, whoever its User-Name says. */
const lacksSubscriptionId = (message: Message): boolean =>
  message.commandCode === Command.CreditControl && subscriptionIdImsis(message).length === 0;

/** SessionIntegrity on SGd, S6c, S9 and Gy: a partner acts only for a subscriber whom it serves, or owns. */
export function servingNetwork(
  { interfaces = [] }: Settings<"SessionIntegrity">,
  networks: Networks,
  places: Places,
  isSameNetwork: (a: string, b: string) => boolean,
): RecordCheck & { check: Check } {
  const held = new Set<number>(interfaces.map((name) => AGREED_INTERFACES[name].applicationId));

  const fromServingNetwork: Check = (request, record) => {
    const { imsi, roamer, originRealm: realm, message, time } = request;
    if (imsi === undefined || lacksSubscriptionId(message))
      return finding("it names no IMSI, so nothing shows that its sender serves the subscriber");
    if (roamer !== "outbound") return undefined;
    if (realm === undefined) return lacks("Origin-Realm");
    const serving = networksWith(record, "charge", time, false);
    const isUnseen = unseenIn(request, record, places);
    const isServing = (plmn: string) => serving.some((each) => isSameNetwork(each, plmn)) || isUnseen(plmn);
    const isSender =
      hasRight(record, "charge", time, ({ host }) => isInRealm(host, realm)) ||
      networks.plmnsOf(realm)?.some(isServing);
    const stranger = isSender ? namedNetworks(message).find((plmn) => !isServing(plmn)) : realm;
    const registered = record.registrations.map(({ plmn }) => plmn);
    return stranger === undefined
      ? undefined
      : unregistered(`the subscriber is not registered in ${clip(stranger)}`, registered, record);
  };

  /** Any SMS centre may write to a visitor, but only to one who is here. */
  const toVisitorHere: Check = ({ time }, record) =>
    isStillThere(record) || time - (record.pending?.time ?? 0) < MINUTE
      ? undefined
      : unregistered("the subscriber is not registered here", [], record);

  const fromOwnNetwork: Check = ({ imsi = "", originRealm: realm = "" }) =>
    networks.plmnsOf(realm)?.some((plmn) => imsi.startsWith(plmn)) === false
      ? finding(`IMSI ${maskImsi(imsi)} is not of the network of ${clip(realm)}`)
      : undefined;

  /** Any SMS centre may ask for our subscriber's route, or report on a delivery. */
  function ruleFor(request: Inspection): Check | undefined {
    const { message, traffic } = request;
    if (traffic !== Traffic.IngressRequest) return undefined;
    if (!(held.has(message.applicationId) || agreementOf(request))) return undefined;
    if (actsForSubscriber(message)) return fromServingNetwork;
    const { commandCode } = message;
    if (request.roamer !== "inbound")
      return commandCode === SmsCommand.Alert && request.roamer === "outbound" ? fromServingNetwork : undefined;
    return commandCode === SmsCommand.MtForward ? toVisitorHere : fromOwnNetwork;
  }

  return {
    traffic: Traffic.IngressRequest,
    needsRecord(request) {
      const rule = ruleFor(request);
      return rule === toVisitorHere || (rule === fromServingNetwork && request.roamer === "outbound");
    },
    check: (request, record) => ruleFor(request)?.(request, record),
  };
}
