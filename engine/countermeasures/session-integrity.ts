import { countryOf } from "../geography/countries.ts";
import { Traffic, lacks, only } from "../inspection/check.ts";
import type { Networks } from "../inspection/networks.ts";
import type { Places } from "../learning/places.ts";
import { networksWith } from "../learning/rights.ts";
import type { Settings } from "../snapshot/schema.ts";
import { clip } from "../text.ts";
import { avpText, avpUnsigned32 } from "../wire/avp.ts";
import type { CommandKey } from "../wire/command-table.ts";
import type { Message } from "../wire/message.ts";
import { mccOf, realmOf } from "../wire/plmn.ts";
import { AVP, Application, Command, INITIAL_REQUEST } from "../wire/protocol.ts";
import { servingNetwork } from "./serving-network.ts";
import { type RecordCheck, unregistered } from "./support/record-check.ts";
import { unseenIn } from "./support/sessions.ts";

const NOWHERE: readonly string[] = [];

const isOutsideS6a = ({ applicationId }: CommandKey): boolean => applicationId !== Application.S6a;

/** A data session abroad is opened only from the network in which our subscriber is registered. */
export function sessionIntegrity(
  settings: Settings<"SessionIntegrity">,
  networks: Networks,
  places: Places,
): RecordCheck {
  const homeCountries = new Set(networks.plmns.Home.map((plmn) => countryOf(mccOf(plmn))));
  /** Some gateways pad a two-digit MNC with a zero, as a realm does. */
  const isSameNetwork = (a: string, b: string): boolean => realmOf(a) === realmOf(b) || places.areOneNetwork(a, b);

  /** The networks abroad that an initial Gx request names. Every instance counts, since a PCRF may read any one. */
  function namedAbroad(message: Message): readonly string[] {
    if (message.applicationId !== Application.Gx || message.commandCode !== Command.CreditControl) return NOWHERE;
    const { buffer } = message;
    if (!message.findAll(AVP.CcRequestType).some((at) => avpUnsigned32(buffer, at) === INITIAL_REQUEST)) return NOWHERE;
    const named = message.findAll(AVP.SgsnMccMnc).map((at) => avpText(buffer, at) ?? "");
    return named.filter((plmn) => plmn !== "" && !homeCountries.has(countryOf(mccOf(plmn))));
  }

  const agreed = servingNetwork(settings, networks, places, isSameNetwork);

  return {
    traffic: Traffic.IngressRequest | Traffic.EgressRequest | Traffic.InternalRequest,
    needsRecord: (inspection) =>
      namedAbroad(inspection.message).length > 0 ? inspection.roamer === "outbound" : agreed.needsRecord(inspection),
    check: only(isOutsideS6a, (inspection, record) => {
      const named = namedAbroad(inspection.message);
      if (named.length === 0) return agreed.check(inspection, record);
      if (inspection.imsi === undefined) return lacks("the IMSI");
      if (inspection.roamer !== "outbound") return undefined;
      const registered = networksWith(record, "openSession", inspection.time, false);
      const isUnseen = unseenIn(inspection, record, places);
      const stranger = named.find((plmn) => !registered.some((each) => isSameNetwork(each, plmn)) && !isUnseen(plmn));
      if (stranger === undefined) return undefined;
      return unregistered(`the subscriber is not registered in ${clip(stranger, 16)}`, registered, record);
    }),
  };
}
