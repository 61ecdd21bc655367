/** All that LowAndSlow reads of an outbound roamer's record. */
import { LAST_PLACE_MS } from "../../learning/periods.ts";
import type { Places } from "../../learning/places.ts";
import { ofThisStay } from "../../learning/whereabouts.ts";
import type { Sighting, SubscriberRecord } from "../../state/record.ts";

/** What a subscriber is to a network. One that is `known` has had a security context there in the last week. */
export type Standing = "served" | "known" | "stranger";

export function standingIn(record: SubscriberRecord, { plmn, time }: Sighting, places: Places): Standing {
  const isThere = (each: Sighting) => places.areOneNetwork(each.plmn, plmn);
  if (ofThisStay(record, time).some(isThere)) return "served";
  const wasThere = (each: Sighting) => time - each.time < LAST_PLACE_MS && isThere(each);
  const { authentications, former, registrations, leftAt } = record;
  const isKnown =
    authentications.some(wasThere) ||
    former.some((each) => (each.cause === "reset" ? isThere(each) : wasThere(each))) ||
    (time - leftAt < LAST_PLACE_MS && registrations.some(isThere));
  return isKnown ? "known" : "stranger";
}

/** Which networks were given the subscriber's vectors, and when each last was. */
export const vectorsGiven = ({ authentications }: SubscriberRecord): readonly Sighting[] => authentications;

/** The network in which they last registered. */
export const lastNetwork = ({ registrations, former }: SubscriberRecord): string | undefined =>
  (registrations[0] ?? former[0])?.plmn;

/** Whether our HSS has ever accepted this IMSI from abroad. */
export const hasRoamed = ({ hasRegistered, authentications }: SubscriberRecord): boolean =>
  hasRegistered || authentications.length > 0;
