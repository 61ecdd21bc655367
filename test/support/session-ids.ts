// Session-Ids as gateways make them.
import fc from "fast-check";
import { inner } from "./hiding.ts";
import { HOME, PLMN, avp, message, realmOf } from "./wire.ts";

const THEIRS = realmOf(PLMN.fr);
/** More than a pseudonym carries. */
export const LONG = "0123456789".repeat(12);

/** Each with the twin that may take its sessions over. */
const GATEWAYS = [
  [inner("pgw7"), inner("pgw8")],
  [inner("PGW7"), inner("PGW8")],
  [`${inner("pgw7")}.`, inner("pgw8")],
  [inner("ims"), inner("ims")],
  ["pgw7.rack-3.internal", "pgw8.rack-3.internal"],
];

const namesOf = (host) => [
  host,
  host.toUpperCase(),
  `aaa://${host}:3868`,
  `gy@${host}`,
  `${host}-17`,
  `${host}_ocs1.${THEIRS}`,
  `${host}-${LONG}`,
  `${LONG}-${host}`,
  host.split(".", 2).join("."),
];

const OTHER_FIELDS = [
  ["gy", "GY", "1", "", "=", "=x", "1.2", "~~", "\x7f", "550e8400-e29b-41d4-a716-446655440000", "a1b2c3d4".repeat(13)],
  ["pgw7", "pgw7-card3", "imsi-208010000000001", "208010000000001@example.com", `pgw7.${THEIRS}`],
  [HOME, `${HOME}-1`, `internet.apn.${HOME}`, "208010000000001@ims.mnc001.mcc262.3gppnetwork.org"],
].flat();

/** Every name in an id shows `rack-3`. */
export const sessions = fc.constantFrom(...GATEWAYS).chain(([host, twin]) => {
  const field = fc.oneof(fc.constantFrom(...namesOf(host)), fc.constantFrom(...OTHER_FIELDS));
  const id = fc.array(field, { minLength: 1, maxLength: 4 }).map((fields) => fields.join(";"));
  return fc.record({ id, host: fc.constant(host), twin: fc.constant(twin) });
});

export const ccr = (session, avps = [], host = inner("pgw7"), app = 4) =>
  message({ command: 272, app }, [avp(263, session), avp(264, host), avp(296, HOME), avp(283, THEIRS), ...avps]);
