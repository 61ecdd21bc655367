import { countryOf } from "../geography/countries.ts";
import { formatDuration } from "../geography/duration.ts";
import { type Check, contest, finding, findingOnOldRecord, lacks } from "../inspection/check.ts";
import { conflictOf } from "../learning/journeys.ts";
import type { Places } from "../learning/places.ts";
import type { Sighting } from "../state/record.ts";
import { mccOf } from "../wire/plmn.ts";
import { Command } from "../wire/protocol.ts";
import { type RecordCheck, aboutRoamers } from "./support/record-check.ts";

const CLAIMS = [Command.AuthenticationInformation, Command.UpdateLocation];

function whyNot(from: Sighting, to: Sighting, places: Places): string {
  const [start, end] = [countryOf(mccOf(from.plmn)), countryOf(mccOf(to.plmn))];
  const journey = start === end ? `${from.plmn} to ${to.plmn}` : `${start} to ${end}`;
  const leastMs = places.times.leastMs(from.plmn, to.plmn);
  if (leastMs === undefined) {
    const unknown = places.isLocated(to.plmn) ? from : to;
    return `${journey} takes an unknown time: MCC ${mccOf(unknown.plmn)} has no coordinates`;
  }
  const passed = formatDuration(Math.max(0, to.time - from.time));
  return `${journey} takes at least ${formatDuration(leastMs)}; ${passed} have passed`;
}

/** A subscriber cannot turn up where there has not been time to get to. */
export function timeDistance(places: Places): RecordCheck {
  const judge: Check = ({ visitedPlmn: plmn, time }, record) => {
    if (plmn === undefined) return lacks("Visited-PLMN-Id");
    const conflict = conflictOf(record, { plmn, time }, places);
    if (conflict === undefined) return undefined;
    const reason = whyNot(conflict.with, { plmn, time }, places);
    if (conflict.isContest) return contest(`${plmn} and ${conflict.with.plmn} both claim the subscriber: ${reason}`);
    // That they have left is concluded from the lack of a ULR.
    return conflict.with.time === record.leftAt ? findingOnOldRecord(reason, [conflict.with]) : finding(reason);
  };
  return {
    ...aboutRoamers("outbound", CLAIMS, judge),
    needsRecord: ({ roamer, visitedPlmn }) => roamer === "outbound" && visitedPlmn !== undefined,
  };
}
