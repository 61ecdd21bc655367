import { MAX_HIDDEN_REALM_LENGTH } from "../../../crds/names.ts";
import type { Site } from "../site.ts";
import { checkPartnerNames } from "./partners.ts";

export function checkHiding(site: Site): void {
  for (const each of site.sites) {
    const { topologyHiding: hiding, originRealm = "" } = each.spec;
    if (hiding === undefined) continue;
    site.checkReference(each, ["topologyHiding", "peerSet"], "PeerSet", hiding.peerSet);
    checkPartnerNames(site, each, ["topologyHiding", "exemptRealmLists"], hiding.exemptRealmLists);
    if (hiding.enabled && originRealm.length > MAX_HIDDEN_REALM_LENGTH)
      each.error(
        ["originRealm"],
        `is over ${MAX_HIDDEN_REALM_LENGTH} characters, which leaves no room for a pseudonym`,
      );
    if (hiding.realNames === "Refuse" && hiding.enabled === false)
      each.warning(["topologyHiding", "realNames"], "refuses nothing while hiding is off");
  }
}
