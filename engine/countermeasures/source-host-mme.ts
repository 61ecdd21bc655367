import { countryOf } from "../geography/countries.ts";
import { type Check, findingOnMissingRecord, findingOnOldRecord, lacks } from "../inspection/check.ts";
import type { Inspection } from "../inspection/inspection.ts";
import { authenticatedIn, isCrowded, isLastAuthenticated } from "../learning/authentications.ts";
import type { Places } from "../learning/places.ts";
import { lastPlaces } from "../learning/whereabouts.ts";
import type { Settings } from "../snapshot/schema.ts";
import { clip } from "../text.ts";
import { mccOf } from "../wire/plmn.ts";
import { AVP, Command } from "../wire/protocol.ts";
import { UlrFlag } from "../wire/s6a-flags.ts";
import { type RecordCheck, aboutRoamers, isNamed, isStillHeard, unregistered } from "./support/record-check.ts";

const isAttach = ({ message }: Inspection): boolean =>
  ((message.unsigned32(AVP.UlrFlags) ?? 0) & UlrFlag.InitialAttach) !== 0;

const judgePurge: Check = (inspection, record) => {
  const { originHost } = inspection;
  if (originHost === undefined) return lacks("Origin-Host");
  const held = record.registrations.filter(({ host }) => isNamed(host, originHost));
  if (held.some(({ verified }) => verified)) return undefined;
  if (isStillHeard(inspection, record, ({ host }) => isNamed(host, originHost))) return undefined;
  // After a loss, an honest registration is unverified for want of the authentication that was lost.
  if (held.length > 0) return findingOnMissingRecord(`the registration at ${originHost} followed no authentication`);
  const hosts = record.registrations.map(({ host }) => host);
  return unregistered(`the subscriber is not registered at ${clip(originHost)}`, hosts, record);
};

/** A network registers our subscriber only when it can have their security context, and only then may purge them. */
export function sourceHostMme({ match, handovers = false }: Settings<"SourceHostMme">, places: Places): RecordCheck {
  const placeOf = match === "Plmn" ? (plmn: string) => plmn : (plmn: string) => countryOf(mccOf(plmn));

  const judgeUpdate: Check = (inspection, record) => {
    const { visitedPlmn, time } = inspection;
    if (visitedPlmn === undefined) return lacks("Visited-PLMN-Id");
    if (isLastAuthenticated(record, visitedPlmn, time)) return undefined;
    const holders = authenticatedIn(record, time, places);
    const place = placeOf(visitedPlmn);
    if (holders.some((plmn) => placeOf(plmn) === place || places.areOneNetwork(plmn, visitedPlmn))) return undefined;
    const origins = handovers && !isAttach(inspection) ? lastPlaces(record, time, places) : [];
    if (origins.some((plmn) => places.adjoin(plmn, visitedPlmn)) || isCrowded(record, time)) return undefined;

    const claim = `the subscriber was not authenticated in ${place}`;
    if (record.authentications.length === 0) return findingOnMissingRecord(`${claim}: no authentication is on record`);
    const { authentications, registrations, hasRegistered } = record;
    if (holders.length > 0)
      return findingOnOldRecord(`${claim}, but in ${[...new Set(holders)].join(" and ")}`, authentications);
    // A lost ULR looks the same as a lost AIR here, since a stay keeps its authentication from lapsing.
    const lapsed = `${claim}: the last authentication has lapsed`;
    if (!hasRegistered) return findingOnMissingRecord(lapsed);
    const isRegistrationOlder = (registrations[0]?.time ?? 0) < (authentications[0]?.time ?? 0);
    return findingOnOldRecord(lapsed, isRegistrationOlder ? registrations : authentications);
  };

  return aboutRoamers("outbound", [Command.UpdateLocation, Command.PurgeUe], (inspection, record) =>
    (inspection.s6aCommand === Command.UpdateLocation ? judgeUpdate : judgePurge)(inspection, record),
  );
}
