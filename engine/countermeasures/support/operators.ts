/** Which operator a realm or a host belongs to. */
import type { Networks, Partner } from "../../inspection/networks.ts";
import { tgppDomainOf } from "../../inspection/realm-plmn.ts";
import { isInRealm } from "./names.ts";

const NONE: readonly string[] = [];

/** A list with no organisation may hold many operators, whom only their PLMNs tell apart. */
export function isSameOperator(networks: Networks, realm: string, other: string): boolean {
  if (realm === other) return true;
  const [list, plmns, others] = [networks.listOf(realm), networks.plmnsOf(realm), networks.plmnsOf(other)];
  const isOneList = list !== undefined && list === networks.listOf(other);
  if (plmns === undefined || others === undefined) return isOneList;
  return (isOneList && list.organisation !== undefined) || plmns.some((plmn) => others.includes(plmn));
}

const isAlphanumeric = (code: number): boolean => (code >= 0x61 && code <= 0x7a) || (code >= 0x30 && code <= 0x39);

/** A lower-case name without the root's dot, or any padding, that would hide its realm. */
export function bareName(name: string): string {
  let end = name.length;
  while (end > 0 && !isAlphanumeric(name.charCodeAt(end - 1))) end--;
  return name.slice(0, end);
}

/** The longest listed realm that holds the host, or else the 3GPP domain that it is in. */
export function realmOfHost(networks: Networks, host: string): string | undefined {
  // A sender can put a hundred labels in front, so no more are tried than a listed realm has.
  let realm: string | undefined;
  for (let labels = 0, dot = host.length; labels < networks.mostLabels && dot > 0; labels++) {
    dot = host.lastIndexOf(".", dot - 1);
    const suffix = host.slice(dot + 1);
    if (networks.listOf(suffix) !== undefined) realm = suffix;
  }
  if (realm !== undefined) return realm;
  const domain = tgppDomainOf(host);
  return domain && `epc.${domain}`;
}

export const isAmong = (host: string, domains: readonly string[] = NONE): boolean =>
  domains.some((domain) => isInRealm(host, domain));

/** Whether the host is in the realm, in another of the same operator, or in one of the partner's hubs. */
export function actsFor(networks: Networks, host: string, realm: string, partner: Partner | undefined): boolean {
  if (isInRealm(host, realm) || isAmong(host, partner?.hubs)) return true;
  const own = realmOfHost(networks, host);
  return own !== undefined && isSameOperator(networks, own, realm);
}
