import { starterResources } from "../../../cli/starter/site.ts";
import { compiled } from "../site.ts";
import { HOME, PARTNERS, realmOf } from "./operators.ts";

/** What `init` writes, with only the edits that its comments ask for: a partner's realms, PLMNs, interfaces and hub. */
export function populationResources({ probe = false, mode = "Reject", partners = PARTNERS } = {}) {
  const byFirstPlmn = new Map(partners.map((partner) => [partner.plmns[0], partner]));
  return starterResources({ plmns: HOME.plmns, partners: [...byFirstPlmn.keys()], mode, probe }).map((resource) => {
    const { plmns, hub, interfaces } = (resource.kind === "RealmList" && byFirstPlmn.get(resource.spec.plmns[0])) || {};
    if (plmns === undefined) return resource;
    const hubs = hub?.endsWith("3gppnetwork.org") && { hubs: [hub] };
    return { ...resource, spec: { ...resource.spec, plmns, interfaces, realms: plmns.map(realmOf), ...hubs } };
  });
}

export const populationSite = (options?) => compiled(populationResources(options));
