/** All that LowAndSlow reads of an outbound roamer's record. */
import type { Places } from "../../learning/places.ts";
import { hasRight } from "../../learning/rights.ts";
import { type Sighting, type SubscriberRecord, nodesOf } from "../../state/record.ts";

/** What a subscriber is to a network. One that is `known` has had a security context there in the last week. */
export type Standing = "served" | "known" | "stranger";

export function standingIn(record: SubscriberRecord, { plmn, time }: Sighting, places: Places): Standing {
  const isThere = (each: Sighting) => places.areOneNetwork(each.plmn, plmn);
  if (hasRight(record, "passLimits", time, isThere)) return "served";
  return hasRight(record, "beKnown", time, isThere) ? "known" : "stranger";
}

/** Which networks were given the subscriber's vectors, and when each last was. */
export const vectorsGiven = ({ authentications }: SubscriberRecord): readonly Sighting[] => authentications;

/** The network in which they last registered. */
export const lastNetwork = (record: SubscriberRecord): string | undefined =>
  (nodesOf(record)[0] ?? record.former[0])?.plmn;

/** Whether our HSS has ever accepted this IMSI from abroad. */
export const hasRoamed = ({ hasRegistered, authentications }: SubscriberRecord): boolean =>
  hasRegistered || authentications.length > 0;
