/** Which operator a realm or a host belongs to. */
import { countryOf } from "../../geography/countries.ts";
import type { Networks, Partner } from "../../inspection/networks.ts";
import { tgppDomainOf } from "../../inspection/realm-plmn.ts";
import { mccOf } from "../../wire/plmn.ts";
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

/** Whether the host is in the realm, or in another that its operator lists or that TS 23.003 gives to it. */
export function isInOperatorsRealm(networks: Networks, host: string, realm: string): boolean {
  if (isInRealm(host, realm)) return true;
  const own = realmOfHost(networks, host);
  if (own === undefined || !isSameOperator(networks, own, realm)) return false;
  return isInRealm(host, own) || isInRealm(host, `ims.${tgppDomainOf(host) ?? own}`);
}

export const isOurRealm = (networks: Networks, realm: string): boolean =>
  networks.networkOf(realm) === "Home" ||
  (networks.plmnsOf(realm)?.some((plmn) => networks.home.covers(plmn)) ?? false);

/** The realm that the host is named in, unless the lists give that to the operator of `realm`. */
export function otherRealmOf(networks: Networks, host: string, realm: string): string | undefined {
  const own = isInRealm(host, realm) ? undefined : realmOfHost(networks, host);
  return own === undefined || isSameOperator(networks, own, realm) ? undefined : own;
}

/**
 * The same, but only if it is surely another operator's. A network of the same country that no list holds may have
 * merged into this one.
 */
export function otherOperatorOf(networks: Networks, host: string, realm: string): string | undefined {
  const own = otherRealmOf(networks, host, realm);
  if (own === undefined) return undefined;
  const plmns = networks.plmnsOf(own) ?? NONE;
  if (networks.listOf(own) !== undefined || plmns.some((plmn) => networks.listOfPlmn(plmn))) return own;
  const mcc = mccOf(plmns[0] ?? "");
  // The MCCs from 900 are shared by networks all over the world.
  if (mcc.startsWith("9")) return own;
  const country = countryOf(mcc);
  return networks.plmnsOf(realm)?.some((plmn) => countryOf(mccOf(plmn)) === country) ? undefined : own;
}
