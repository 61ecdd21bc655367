import { countryOf } from "../geography/countries.ts";
import { type Check, findingOnMissingRecord, findingOnOldRecord, lacks } from "../inspection/check.ts";
import type { Places } from "../learning/places.ts";
import { MAX_AUTHENTICATIONS, isCurrent } from "../learning/registrations.ts";
import { hasRight, networksWith } from "../learning/rights.ts";
import type { Settings } from "../snapshot/schema.ts";
import { mccOf } from "../wire/plmn.ts";
import { AVP, Command } from "../wire/protocol.ts";
import { UlrFlag } from "../wire/s6a-flags.ts";
import { fromServingNode } from "./previous-location.ts";
import { type RecordCheck, aboutRoamers, isNamed } from "./support/record-check.ts";

const judgePurge: Check = (inspection, record) => {
  const held = record.registrations.filter(({ host }) => isNamed(host, inspection.originHost ?? ""));
  // After a loss, an honest registration is unverified for want of the authentication that was lost.
  return held.length > 0 && !held.some(({ verified }) => verified)
    ? findingOnMissingRecord(`the registration at ${inspection.originHost} followed no authentication`)
    : fromServingNode(inspection, record);
};

/** A network registers our subscriber only when it can have their security context, and only then may purge them. */
export function sourceHostMme(settings: Settings<"SourceHostMme">, places: Places): RecordCheck {
  const { match, handovers, attachFromHome } = settings;
  const placeOf = match === "Plmn" ? (plmn: string) => plmn : (plmn: string) => countryOf(mccOf(plmn));

  const judgeUpdate: Check = (inspection, record) => {
    const [{ visitedPlmn, partner, time }, { authentications, registrations, leftAt }] = [inspection, record];
    if (visitedPlmn === undefined) return lacks("Visited-PLMN-Id");
    if (authentications[0]?.plmn === visitedPlmn && isCurrent(authentications[0], time)) return undefined;
    if (partner?.registersOver !== undefined && places.registersUnseen(visitedPlmn)) return undefined;
    const place = placeOf(visitedPlmn);
    const isThere = (plmn: string) => placeOf(plmn) === place || places.areOneNetwork(plmn, visitedPlmn);
    if (hasRight(record, "register", time, ({ plmn, verified }) => verified && isThere(plmn))) return undefined;
    const isAttach = !attachFromHome && (inspection.message.unsigned32(AVP.UlrFlags) ?? 0) & UlrFlag.InitialAttach;
    const mayBeHome = !isAttach && (leftAt > 0 || !registrations.some(({ verified }) => verified));
    const origins = handovers ? networksWith(record, "handOver", time).concat(mayBeHome ? places.home : []) : [];
    if (origins.some((plmn) => places.adjoin(plmn, visitedPlmn))) return undefined;
    // With so many networks asking, this one's authentication may have been pushed out.
    if (authentications.filter((each) => isCurrent(each, time)).length >= MAX_AUTHENTICATIONS) return undefined;

    const holders = networksWith(record, "register", time);
    const claim = `the subscriber was not authenticated in ${place}`;
    if (authentications.length === 0) return findingOnMissingRecord(`${claim}: no authentication is on record`);
    if (holders.length > 0) return findingOnOldRecord(`${claim}, but in ${holders.join(" and ")}`, authentications);
    // A lost ULR looks the same as a lost AIR here, since a stay keeps its authentication from lapsing.
    const lapsed = `${claim}: the last authentication has lapsed`;
    if (!record.hasRegistered) return findingOnMissingRecord(lapsed);
    const isRegistrationOlder = (registrations[0]?.time ?? 0) < (authentications[0]?.time ?? 0);
    return findingOnOldRecord(lapsed, isRegistrationOlder ? registrations : authentications);
  };

  return aboutRoamers("outbound", [Command.UpdateLocation, Command.PurgeUe], (inspection, record) =>
    (inspection.s6aCommand === Command.UpdateLocation ? judgeUpdate : judgePurge)(inspection, record),
  );
}
