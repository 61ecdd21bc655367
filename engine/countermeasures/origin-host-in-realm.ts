import { type Check, lacks } from "../inspection/check.ts";
import type { Networks } from "../inspection/networks.ts";
import type { Settings } from "../snapshot/schema.ts";
import { outsideRealm } from "./support/names.ts";
import { isAmong, isInOperatorsRealm } from "./support/operators.ts";

/** A host belongs to the operator whose realm it claims, or to its hub. It keeps one name, whichever realm it speaks for. */
export function originHostInRealm({ exemptRealms }: Settings<"OriginHostInRealm">, networks: Networks): Check {
  const exempt = new Set(exemptRealms);
  return ({ originHost, originRealm, partner }) => {
    if (originRealm === undefined) return lacks("Origin-Realm");
    if (exempt.has(originRealm)) return undefined;
    if (originHost === undefined) return lacks("Origin-Host");
    const isOwn = isInOperatorsRealm(networks, originHost, originRealm) || isAmong(originHost, partner?.hubs);
    return isOwn ? undefined : outsideRealm(originHost, originRealm);
  };
}
