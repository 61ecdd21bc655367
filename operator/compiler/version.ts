import { createHash } from "node:crypto";
import type { Screening } from "../../crds/kinds/screening-site.ts";
import type { Snapshot } from "../../engine/snapshot/schema.ts";
import type { Compilation } from "./compile.ts";
import type { PartnerSwitches } from "./rules/partners.ts";
import { compareText, isMapping } from "./values.ts";

const VERSION_DIGITS = 16;

/** The order of keys is no part of a policy, and changes when a snapshot is stored and parsed again. */
const inKeyOrder = (_key: string, value: unknown): unknown =>
  isMapping(value) ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => compareText(a, b))) : value;

/** Gives a policy the hash of its content as its version. */
export function versioned(policy: Omit<Snapshot, "version">): Snapshot {
  const content = JSON.stringify({ ...policy, version: undefined, switchedPartners: undefined }, inKeyOrder);
  return { ...policy, version: createHash("sha256").update(content).digest("hex").slice(0, VERSION_DIGITS) };
}

/** The snapshot that the same resources would have given with another `screening`. */
export const withScreening = (snapshot: Snapshot, screening: Screening): Snapshot =>
  versioned({ ...snapshot, site: { ...snapshot.site, screening } });

export interface HeldPolicy {
  readonly snapshot: Snapshot;
  /** What `site.screening` was before DetectOnly or Disabled was laid over it. */
  readonly lastGoodScreening?: Screening | undefined;
}

/**
 * The last good policy while the site is invalid or suspended: the switches that stop screening still work. One that
 * cannot be read stays as it was, so that a further slip does not bring enforcement back.
 */
export function underSwitches(held: HeldPolicy, { screening: wanted, partners }: Compilation["controls"]): HeldPolicy {
  const present = held.snapshot.site.screening;
  const lastGood = held.lastGoodScreening ?? present;
  const screening = wanted === "Enforce" ? lastGood : (wanted ?? present);
  const switched = withPartnerSwitches(held.snapshot, partners);
  return {
    snapshot: screening === present ? switched : withScreening(switched, screening),
    lastGoodScreening: screening === lastGood ? undefined : lastGood,
  };
}

/**
 * A held policy under the partners' switches as they are now. Only a DetectOnly that was set during the hold can be
 * taken back, since an edit that enforces may depend on another that is held up.
 */
function withPartnerSwitches(held: Snapshot, switches: PartnerSwitches | undefined): Snapshot {
  const before = new Set(held.switchedPartners);
  const switched: string[] = [];
  const realmLists = held.realmLists.map((list) => {
    const { name, network, screening } = list;
    if (network === "Home" || (screening === "DetectOnly" && !before.has(name))) return list;
    const isOn = switches?.get(name) ?? before.has(name);
    if (isOn) switched.push(name);
    return isOn === before.has(name) ? list : { ...list, screening: isOn ? ("DetectOnly" as const) : undefined };
  });
  if (realmLists.every((list, index) => list === held.realmLists[index])) return held;
  return versioned({ ...held, realmLists, switchedPartners: switched.length === 0 ? undefined : switched });
}
