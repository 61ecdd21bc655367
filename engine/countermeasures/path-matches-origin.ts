import { MAX_NAME_LENGTH } from "../../crds/names.ts";
import { type Check, finding } from "../inspection/check.ts";
import type { Networks } from "../inspection/networks.ts";
import type { Settings } from "../snapshot/schema.ts";
import { clip } from "../text.ts";
import { ABSENT, avpIdentity } from "../wire/avp.ts";
import { AVP } from "../wire/protocol.ts";
import { actsFor, bareName, isAmong, realmOfHost } from "./support/operators.ts";

/**
 * Each agent records whom it had a request from, so a forger's own edge shows in the path. The forger can write records
 * ahead of that one, which is why all are read. A carrier's agents, and ours, may have any name after the first.
 */
export function pathMatchesOrigin({ hubs }: Settings<"PathMatchesOrigin">, networks: Networks): Check {
  return (inspection) => {
    const { message, partner } = inspection;
    const { buffer } = message;
    const first = message.find(AVP.RouteRecord);
    const origin = first === ABSENT ? undefined : inspection.originRealm;
    if (origin === undefined) return undefined;
    for (let at = first; at !== ABSENT; at = message.find(AVP.RouteRecord, at)) {
      const host = bareName(avpIdentity(buffer, at) ?? "");
      if (host.length > MAX_NAME_LENGTH) return finding(`Route-Record "${clip(host)}" is too long for a name`);
      if (actsFor(networks, host, origin, partner) || isAmong(host, hubs)) continue;
      const realm = realmOfHost(networks, host);
      if (realm !== undefined && (at === first || networks.networkOf(realm) === "Foreign"))
        return finding(`it claims ${clip(origin)}, but came through ${host}, which is not among that partner's hubs`);
    }
    return undefined;
  };
}
