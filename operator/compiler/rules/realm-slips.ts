import { realmOf } from "../../../engine/wire/plmn.ts";
import { quote } from "../problems.ts";
import type { Resource } from "../resource.ts";
import type { Site } from "../site.ts";
import { isPresent } from "../values.ts";
import { HomeNetwork, epcRealmOf } from "./home-network.ts";
import { plmnSlip } from "./spellings.ts";

type List = Resource<"RealmList">;

export function warnOfRealmLists(site: Site): void {
  const home = new HomeNetwork(site.realmLists.map(({ spec }) => spec));
  const named = new Set(site.realmLists.flatMap(({ spec }) => spec.realms?.filter(isPresent).map(epcRealmOf) ?? []));
  const isAllRead = site.areAllRead(site.realmLists);
  for (const list of site.realmLists.filter(({ isWhole }) => isWhole)) {
    if (isAllRead) warnOfRealmlessPlmns(list, named);
    if (list.spec.network === "Foreign") warnOfPartner(list, home);
  }
}

/** `named` has the EPC realm of each network that some realm of the site names. */
function warnOfRealmlessPlmns(list: List, named: ReadonlySet<string | undefined>): void {
  const { organisation, realms, plmns } = list.validSpec;
  // A realm of another form speaks for all of its list.
  if (organisation !== undefined || !realms.every(epcRealmOf)) return;
  const orElse = realms.length === 0 ? "" : ", or give the list an organisation if one operator owns all of it";
  plmns.forEach((plmn, at) => {
    if (!named.has(realmOf(plmn)) && plmnSlip(plmn) === undefined)
      list.warning(["plmns", at], `no realm speaks for ${plmn}: add ${quote(realmOf(plmn))}${orElse}`);
  });
}

function warnOfPartner(list: List, home: HomeNetwork): void {
  const { realms, plmns } = list.validSpec;
  const unbound = realms.findIndex((realm) => epcRealmOf(realm) === undefined);
  if (unbound !== -1 && plmns.length === 0)
    list.warning(
      ["realms", unbound],
      "names no network, and its list has no PLMN, so it speaks for every foreign PLMN: add the partner's to plmns",
    );
  for (const field of ["realms", "plmns"] as const) {
    list.validSpec[field].forEach((value, at) => {
      // The very same entry in two lists is an error.
      const claim = home.has(field, value) ? undefined : home.claimedBy(field, value);
      if (claim !== undefined)
        list.warning([field, at], `${quote(value)} ${claim}: remove it, or move it to a Home list`);
    });
  }
}
