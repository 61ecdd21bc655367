/** The parts of a profile with which a home network has the visited one report a subscriber's whereabouts. */
import { s6aAvp } from "../../../crds/grammar/grammar.ts";
import { ABSENT, avpUnsigned32, findMember, findMembers, isAvp } from "../../wire/avp.ts";
import type { Message } from "../../wire/message.ts";
import type { AvpKey } from "../../wire/protocol.ts";
import { type Found, Search } from "../grammar/search.ts";

const COLLECTORS = ["Trace-Collection-Entity", "Trace-Reporting-Consumer-Uri"].map(s6aAvp);
export const MONITORING = s6aAvp("Monitoring-Event-Configuration");
const MONITORING_TYPE = s6aAvp("Monitoring-Type");
const LOCATION_CONFIGURATION = s6aAvp("Location-Information-Configuration");
const REFERENCES = ["SCEF-Reference-ID", "SCEF-Reference-ID-Ext"].map(s6aAvp);
const DELETIONS = ["SCEF-Reference-ID-for-Deletion", "SCEF-Reference-ID-for-Deletion-Ext"].map(s6aAvp);

/** LOCATION_REPORTING and NUMBER_OF_UES_PRESENT_IN_A_GEOGRAPHICAL_AREA, and a type that cannot be read. */
const LOCATING_TYPES: readonly (number | undefined)[] = [2, 7, undefined];

const hasAny = (buffer: Buffer, group: number, keys: readonly AvpKey[]): boolean =>
  keys.some((key) => findMember(buffer, group, key) !== ABSENT);

/** Whether the AVP at `at` is a Monitoring-Event-Configuration that sets up reports. One that only ends them is not. */
export const ordersReports = (buffer: Buffer, at: number): boolean =>
  isAvp(buffer, at, MONITORING) && (hasAny(buffer, at, REFERENCES) || !hasAny(buffer, at, DELETIONS));

/** Whether the Monitoring-Event-Configuration at `at` sets up location reports. */
export function monitorsLocation(buffer: Buffer, at: number): boolean {
  if (findMember(buffer, at, LOCATION_CONFIGURATION) !== ABSENT) return true;
  const types = ordersReports(buffer, at) ? findMembers(buffer, at, MONITORING_TYPE) : [];
  return types.some((type) => LOCATING_TYPES.includes(avpUnsigned32(buffer, type)));
}

export const hasCollector = (buffer: Buffer, trace: number): boolean => hasAny(buffer, trace, COLLECTORS);

const ORDERS = new Search(["IDR-Flags", "Trace-Data", "Monitoring-Event-Configuration"]);

/** Those parts and any IDR-Flags, wherever they lie, and the groups that are too deep to tell. */
export function ordersIn(message: Message): readonly Found[] {
  const found = ORDERS.inMessage(message);
  return found.length === 0
    ? found
    : found.filter(({ name, at }) => name !== "Monitoring-Event-Configuration" || monitorsLocation(message.buffer, at));
}
