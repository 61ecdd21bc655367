import { EITHER_LENGTH_MNCS, THREE_DIGIT_MNCS } from "../geography/three-digit-mncs.generated.ts";

const TGPP_REALM = /(?:^|\.)(mnc(\d{3})\.mcc(\d{3})\.3gppnetwork\.org)$/;

const DOMAIN_LENGTH = ".mnc001.mcc001.3gppnetwork.org".length;

/** Only the end of a name is read, since a sender may make it as long as a message. */
const matchOf = (name: string) => TGPP_REALM.exec(name.slice(-DOMAIN_LENGTH));

export const is3gppRealm = (realm: string): boolean => matchOf(realm) !== null;

/** The operator's whole domain, from `mnc` on, if the host or realm is in one. */
export const tgppDomainOf = (name: string): string | undefined => matchOf(name)?.[1];

/**
 * The network that a 3GPP realm names. `mnc0XY` is the two-digit MNC XY unless 0XY is a real three-digit one: the
 * site's own PLMNs decide that first, then the world table. Where either is in doubt, both are given.
 */
export function plmnsOfRealm(realm: string, listed: ReadonlySet<string>): readonly string[] | undefined {
  const [, , mnc, mcc] = matchOf(realm) ?? [];
  if (mnc === undefined || mcc === undefined) return undefined;
  const long = mcc + mnc;
  if (!mnc.startsWith("0")) return [long];
  const short = mcc + mnc.slice(1);
  const own = [long, short].filter((plmn) => listed.has(plmn));
  if (own.length > 0) return own;
  return EITHER_LENGTH_MNCS.has(long) ? [long, short] : [THREE_DIGIT_MNCS.has(long) ? long : short];
}
