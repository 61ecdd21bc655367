/** Which networks have authenticated an outbound roamer. */
import { type Sighting, type SubscriberRecord, amended } from "../state/record.ts";
import { LAPSE_MS } from "./periods.ts";
import type { Places } from "./places.ts";
import { ofThisStay } from "./whereabouts.ts";

/** Beside those of the networks that hold a registration. */
export const MAX_AUTHENTICATIONS = 16;

const hasLapsed = ({ time }: Sighting, now: number): boolean => now - time >= LAPSE_MS;

export function authenticated(record: SubscriberRecord, seen: Sighting, isLate: boolean): SubscriberRecord {
  const authentications = [seen];
  let room = MAX_AUTHENTICATIONS - 1;
  for (const other of record.authentications) {
    if (other.plmn === seen.plmn) {
      if (isLate && other.time > seen.time) return record;
    } else if (record.registrations.some(({ plmn }) => plmn === other.plmn)) authentications.push(other);
    else if (!hasLapsed(other, seen.time) && room-- > 0) authentications.push(other);
  }
  if (isLate) authentications.sort((a, b) => b.time - a.time);
  return amended(record, { authentications });
}

/** Without those that a move has left with no use. The newest stays, to show that the record is not an emptied one. */
export const stillOfUse = ({ authentications }: SubscriberRecord, registrations: readonly Sighting[], now: number) =>
  authentications.length < 2
    ? authentications
    : authentications.filter(
        (each, index) => index === 0 || !hasLapsed(each, now) || registrations.some(({ plmn }) => plmn === each.plmn),
      );

/** Whether the last AIR was this network's, and still counts. */
export function isLastAuthenticated({ authentications }: SubscriberRecord, plmn: string, now: number): boolean {
  const last = authentications[0];
  return last?.plmn === plmn && !hasLapsed(last, now);
}

/** The networks that hold a security context: for the whole of a stay, and for a while after an AIR or a stay. */
export function authenticatedIn(record: SubscriberRecord, now: number, places: Places): string[] {
  const { authentications, registrations, former } = record;
  const plmns = [];
  for (const each of authentications) if (!hasLapsed(each, now)) plmns.push(each.plmn);
  for (const { plmn, verified } of ofThisStay(record, now)) if (verified) plmns.push(plmn);
  const stay = (registrations[0] ?? former[0])?.plmn ?? "";
  for (const each of former) {
    const lasts = each.cause === "reset" ? places.areSame(each.plmn, stay) : !hasLapsed(each, now);
    if (each.verified && lasts) plmns.push(each.plmn);
  }
  return plmns;
}

/** Whether so many networks are asking that an authentication may have been pushed out. */
export const isCrowded = ({ authentications }: SubscriberRecord, now: number): boolean =>
  authentications.filter((each) => !hasLapsed(each, now)).length >= MAX_AUTHENTICATIONS;
