/** The parts of a profile that say whose gateways carry a subscriber's data. */
import { s6aAvp } from "../../../crds/grammar/grammar.ts";
import type { Inspection } from "../../inspection/inspection.ts";
import type { Networks } from "../../inspection/networks.ts";
import { tgppDomainOf } from "../../inspection/realm-plmn.ts";
import { ABSENT, avpUnsigned32, findMember, findMembers, isAvp } from "../../wire/avp.ts";
import { AVP, Command } from "../../wire/protocol.ts";
import { type Found, Search } from "../grammar/search.ts";
import { hostAt } from "./hosts.ts";
import { isInRealm } from "./names.ts";
import { isAmong, isOurRealm, otherOperatorOf, realmOfHost } from "./operators.ts";

const GATEWAYS = new Search(["APN-OI-Replacement", "MIP6-Agent-Info", "SCEF-ID", "SCEF-Realm"]);
const AGENT_HOST = s6aAvp("MIP-Home-Agent-Host");
const APNS = ["APN-Configuration", "PDP-Context"].map(s6aAvp);
const SPECIFIC_APN = s6aAvp("Specific-APN-Info");
const EMERGENCY = s6aAvp("Emergency-Info");
const ALLOCATION_TYPE = s6aAvp("PDN-GW-Allocation-Type");
const ALLOCATED_IN = s6aAvp("Visited-Network-Identifier");
const DYNAMIC = 1;

export interface Gateway {
  /** As the profile spells it. */
  readonly name: string;
  /** Where a node looks it up. */
  readonly host: string;
  /** The AVP without which the node chooses a gateway as usual. */
  readonly at: number;
  /** The network that served the subscriber before chose it, and the HSS only remembers it. */
  readonly isLeftOver: boolean;
  /** It may be there through no ill will: it is left over, or its name is no operator's. */
  readonly isDoubtful: boolean;
}

/**
 * TS 23.003, 19.4.2.2.3. A converter from MAP may leave each label's length in the place of its dot, and an operator may
 * forget to pad its MNC.
 */
const lookedUpAs = (name: string): string =>
  name
    .replace(/[^\w.-]/g, ".")
    .replace(/mnc(\d\d\.mcc\d{3}\.gprs)$/, "mnc0$1")
    .replace(/(mnc\d{3}\.mcc\d{3})\.gprs$/, "apn.epc.$1.3gppnetwork.org");

function namesIn(buffer: Buffer, { name, at, parent }: Found): number[] {
  if (name === "APN-OI-Replacement") return [at];
  if (name === "MIP6-Agent-Info") {
    const names = (host: number) =>
      [AVP.DestinationHost, AVP.DestinationRealm].flatMap((key) => findMembers(buffer, host, key));
    return findMembers(buffer, at, AGENT_HOST).flatMap(names);
  }
  // An SCEF is the gateway for an APN's non-IP data. Anywhere else it only gets reports.
  return parent !== ABSENT && APNS.some((key) => isAvp(buffer, parent, key)) ? [at] : [];
}

/** Emergency-Info and Specific-APN-Info exist to hold a gateway that a serving node reported, and need no mark. */
function hasDynamicGateway(buffer: Buffer, group: number): boolean {
  if (group === ABSENT) return false;
  const type = avpUnsigned32(buffer, findMember(buffer, group, ALLOCATION_TYPE));
  if (type !== undefined) return type === DYNAMIC;
  if (isAvp(buffer, group, EMERGENCY) || isAvp(buffer, group, SPECIFIC_APN)) return true;
  return findMember(buffer, group, ALLOCATED_IN) !== ABSENT;
}

/** The gateways in a visitor's ULA, IDR or RSR that are neither their own network's nor ours. */
export function thirdPartyGateways(inspection: Inspection, networks: Networks, otherOf = otherOperatorOf): Gateway[] {
  const { message, request, s6aCommand } = inspection;
  const { buffer, isRequest } = message;
  const hasProfile = isRequest
    ? s6aCommand === Command.InsertSubscriberData || s6aCommand === Command.Reset
    : s6aCommand === Command.UpdateLocation;
  const found = hasProfile ? GATEWAYS.inMessage(message) : [];
  if (found.length === 0 || inspection.roamer === "outbound") return [];
  const home = isRequest ? inspection.originRealm : request?.destinationRealm;
  if (home === undefined) return [];

  const isThirdParty = (host: string): boolean => {
    const other = otherOf(networks, host, home);
    if (other === undefined || isOurRealm(networks, other)) return false;
    return !networks.plmnsOf(other)?.some((plmn) => inspection.subscriber?.startsWith(plmn));
  };

  // A group may hold any number of gateways, and is read only once.
  const dynamic = new Map<number, boolean>();
  const gateways: Gateway[] = [];
  for (const each of found) {
    const { parent } = each;
    const isAgent = each.name === "MIP6-Agent-Info";
    for (const name of namesIn(buffer, each).map((at) => hostAt(buffer, at))) {
      const host = lookedUpAs(name);
      // A gateway may be called anything, but an operator identifier always names an operator.
      const isNobodys = each.name === "APN-OI-Replacement" && name !== "" && !realmOfHost(networks, host);
      // A stack in C reads no further than a NUL.
      if (!isNobodys && !name.includes("\0") && !isThirdParty(host)) continue;
      if (!dynamic.has(parent)) dynamic.set(parent, hasDynamicGateway(buffer, parent));
      const at = parent !== ABSENT && isAvp(buffer, parent, SPECIFIC_APN) ? parent : each.at;
      const isLeftOver = isAgent && dynamic.get(parent) === true;
      gateways.push({ name, host, at, isLeftOver, isDoubtful: isLeftOver || isNobodys });
    }
  }
  return gateways;
}

/** A hub's gateways are in other parts of its domain than its agents, so any name of it stands for the whole. */
export function isOfHub({ name, host }: Gateway, hubs: readonly string[] = []): boolean {
  const domain = tgppDomainOf(host);
  return isAmong(name, hubs) || (domain !== undefined && hubs.some((hub) => isInRealm(hub, domain)));
}
