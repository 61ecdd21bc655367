import type { Check } from "../inspection/check.ts";
import type { Networks } from "../inspection/networks.ts";
import type { Settings } from "../snapshot/schema.ts";
import { invalidName, outsideRealm } from "./support/names.ts";
import { isInOperatorsRealm } from "./support/operators.ts";

/** A destination is named at most once, in the form of a domain name. */
export function destinationFormat({ hostInRealm }: Settings<"DestinationFormat">, networks: Networks): Check {
  return ({ destinationHost: host, destinationRealm: realm }) =>
    invalidName("Destination-Host", host) ??
    invalidName("Destination-Realm", realm) ??
    (hostInRealm && host !== undefined && realm !== undefined && !isInOperatorsRealm(networks, host, realm)
      ? outsideRealm(host, realm)
      : undefined);
}
