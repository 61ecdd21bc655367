import { isIP } from "node:net";
import { z } from "zod";
import { LABELS, MAX_NAME_LENGTH, NAME_PATTERN, NAME_RULE } from "../names.ts";
import { applicationId, cel, identity, list, network, set, shaped } from "../vocabulary.ts";

/** The bits in an address, or 0 for anything else. Like Kubernetes, this takes no zone and no IPv4 dressed as IPv6. */
const bitsOf = (address: string): number =>
  isIP(address) === 4
    ? 32
    : isIP(address) === 6 && !/%|^[0:]*:ffff:([^:]+:[^:]+|[^:]*\.[^:]*)$/i.test(address)
      ? 128
      : 0;

function isCidr(text: string): boolean {
  const [, address = "", length = "0"] = /^([^/]+)(?:\/(0|[1-9]\d*))?$/.exec(text) ?? [];
  return bitsOf(address) > 0 && Number(length) <= bitsOf(address);
}

const CIDR_RULE = "must be an IP address or a CIDR block, such as 192.0.2.0/24";
const cidr = z
  .string()
  .refine(isCidr, CIDR_RULE)
  .overwrite((text) => (text.includes("/") ? text : `${text}/${bitsOf(text)}`).toLowerCase())
  .meta({ maxLength: 49, ...cel(["isCIDR(self) || isIP(self)", CIDR_RULE]) });

const ADDRESS_RULE = "must be an IP address or a DNS name, without a port";
const address = z
  .string()
  .max(MAX_NAME_LENGTH)
  .refine((text) => bitsOf(text) > 0 || (NAME_PATTERN.test(text) && !/^[0-9.]+$/.test(text)), ADDRESS_RULE)
  .toLowerCase()
  .meta(cel([`isIP(self) || self.matches(r'${NAME_PATTERN.source}') && !self.matches('^[0-9.]+$')`, ADDRESS_RULE]));

const route = z.strictObject({
  realm: z
    .string()
    .max(MAX_NAME_LENGTH)
    .regex(new RegExp(`^(\\*|(\\*\\.)?${LABELS})$`), `must be *, *.suffix or a realm of ${NAME_RULE}`)
    .toLowerCase()
    .describe("The Destination-Realm: exact, *.suffix or *. The most specific wins."),
  applicationIds: set(applicationId, 256).optional().describe("The applications that take this route. Absent: all."),
  imsiPrefixes: set(shaped(/^[0-9]{1,15}$/, 15, "the start of an IMSI, in quotes"), 1024)
    .min(1)
    .optional()
    .describe("The subscribers who take this route. Within a realm, the longest prefix wins. Absent: all others."),
  priority: z.int().min(0).max(65_535).default(10).describe("Among routes for one realm, the lowest wins."),
  weight: z.int().min(1).max(65_535).default(1).describe("This route's share among those of equal priority."),
});

export const overloadReports = z.enum(["Solicit", "Obey", "Discard", "Relay"]);

export const diameterPeerSpec = z.strictObject({
  network: network.describe("Which side it is on. What a Foreign peer sends is screened."),
  host: identity.describe("Its Origin-Host in the capabilities exchange, unique in the site."),
  realm: identity.optional().describe("Its Origin-Realm in the capabilities exchange. Absent: not checked."),
  sourceCidrs: set(cidr, 256).default([]).describe("The addresses that it may connect from."),
  tls: z.boolean().default(false).describe("Only over TLS, with a certificate for its host from a trusted authority."),
  connect: z
    .strictObject({
      addresses: set(address, 16).min(1).describe("Its IP addresses or DNS names."),
      port: z.int().min(1).max(65_535).default(3868).describe("The port that it listens on."),
      transport: z.enum(["TCP", "SCTP"]).default("TCP").describe("The transport to dial it over."),
    })
    .optional()
    .describe("Makes the engines dial it."),
  routes: list(route, 4096).default([]).describe("The realms that are reached through it."),
  maxRequestsPerSecond: z
    .int()
    .min(1)
    .max(10_000_000)
    .optional()
    .describe("The most requests that the engines together send it. Beyond that, the heaviest partners are shed."),
  maxMessageBytes: z
    .int()
    .min(16_384)
    .max(16_777_215)
    .optional()
    .describe("The longest message that it and the nodes behind it can take from across the edge. Absent: 65535."),
  overloadReports: overloadReports
    .optional()
    .describe("What becomes of the overload reports in its answers. Absent: Obey for Home, and Discard for Foreign."),
});
