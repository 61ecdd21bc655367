import { z } from "zod";
import { MAX_NAME_LENGTH, NAME_PATTERN, NAME_RULE } from "../names.ts";
import {
  applicationId,
  cel,
  identity,
  keyed,
  partnerNames,
  resourceName,
  set,
  shaped,
  unsigned32,
  valueType,
} from "../vocabulary.ts";

const TEN_YEARS = 315_360_000;

const originHost = z
  .string()
  .max(MAX_NAME_LENGTH)
  .toLowerCase()
  .refine((host) => NAME_PATTERN.test(host.replaceAll("{engine}", "x")), `must be ${NAME_RULE}; it may hold {engine}`)
  .meta(cel([`self.lowerAscii().replace('{engine}', 'x').matches(r'${NAME_PATTERN.source}')`, `must be ${NAME_RULE}`]));

const onFailure = (when: string) =>
  z.enum(["Continue", "Drop"]).default("Continue").describe(`What becomes of a message when ${when}.`);

const avp = z.strictObject({
  name: shaped(/^[A-Za-z0-9][A-Za-z0-9_.-]{0,119}$/, 120, "up to 120 letters, digits, dashes, dots and underscores") //
    .describe("What rules call it. It takes the place of a built-in AVP of the same name."),
  code: unsigned32.describe("Its AVP code."),
  vendorId: unsigned32.default(0).describe("Its vendor: 0 for none, 10415 for 3GPP."),
  type: z.enum([...valueType.options, "Grouped"]).describe("How its values are read."),
});

const topologyHiding = z.strictObject({
  enabled: z.boolean().default(false).describe("Whether partners see pseudonyms. The engines then need a hiding key."),
  peerSet: resourceName.optional().describe("The PeerSet on whose links names are hidden. Absent: every foreign peer."),
  exemptRealmLists: partnerNames.default([]).describe("The partners that are trusted with real names."),
  realNames: z
    .enum(["Route", "Refuse"])
    .default("Route")
    .describe("What becomes of a request from abroad whose Destination-Host is no pseudonym."),
});

export const screeningSiteSpec = z.strictObject({
  originHost: originHost.describe("The engines' Origin-Host. {engine} becomes each engine's own name."),
  originRealm: identity.describe("The engines' Origin-Realm."),
  screening: z
    .enum(["Enforce", "DetectOnly", "Disabled"])
    .default("Enforce")
    .describe(
      "DetectOnly stops no message, and Disabled only relays. Both apply even to an invalid or suspended site.",
    ),
  suspend: z.boolean().default(false).describe("Holds back rollouts, so that changes to many resources land as one."),
  exceptions: z.boolean().default(true).describe("False ignores every ExceptionRule."),
  onFailure: z
    .strictObject({
      state: onFailure("subscriber state cannot be read"),
      check: onFailure("a check cannot run"),
      probe: onFailure("the location probe fails"),
    })
    .prefault({})
    .describe("What becomes of a message that cannot be judged."),
  stateTtlSeconds: z
    .int()
    .min(1)
    .max(TEN_YEARS)
    .default(2_592_000)
    .describe("How long a subscriber's record outlives their last accepted message."),
  registrationTtlSeconds: z
    .int()
    .min(1)
    .max(TEN_YEARS)
    .optional()
    .describe(
      "The same for a subscriber who is still registered, where it is longer. A meter can be silent for a year.",
    ),
  statePrefix: shaped(/^[!-z|~]{1,128}$/, 128, "1-128 printable ASCII characters, without spaces or braces")
    .default("roamwall")
    .describe("The prefix of Redis keys. Sites that share it and a Redis share their subscribers."),
  stateRecoverySeconds: z
    .int()
    .min(0)
    .max(TEN_YEARS)
    .default(86_400)
    .describe("For this long after the store is lost, a finding that rests on a missing record is only detected."),
  resetEndsRegistrations: z
    .boolean()
    .default(true)
    .describe("Whether our own RSR ends the registrations that it names."),
  answerTimeoutMs: z
    .int()
    .min(1)
    .max(600_000)
    .default(5000)
    .describe("How long a relayed request waits for its answer."),
  watchdogSeconds: z.int().min(1).max(3600).default(30).describe("How long a link may be quiet before a DWR is sent."),
  reconnectSeconds: z.int().min(1).max(3600).default(30).describe("The longest wait before a peer is dialled again."),
  maxMessageBytes: z
    .int()
    .min(256)
    .max(8_388_608)
    .default(262_144)
    .describe("The longest message accepted. A longer one fails its own transaction."),
  applicationIds: set(applicationId, 256)
    .min(1)
    .default([0xffff_ffff])
    .describe("What the capabilities exchange advertises. 4294967295 is the relay application."),
  messageLog: z
    .strictObject({
      enabled: z.boolean().default(false).describe("Whether findings are logged."),
      maskImsis: z.boolean().default(true).describe("Whether the log hides the subscriber's part of each IMSI."),
    })
    .prefault({})
    .describe("The log of vulnerable messages."),
  alarms: z
    .strictObject({
      findingsPerSecond: z
        .int()
        .min(1)
        .max(10_000_000)
        .default(10_000)
        .describe("The ceiling for one countermeasure: alarms rise at 40, 60 and 80 percent of it."),
    })
    .prefault({})
    .describe("When the engines raise alarms."),
  topologyHiding: topologyHiding.optional().describe("Keeps the names of the home network's nodes from partners."),
  avps: keyed(avp, 4096, "name").default([]).describe("Additions to the AVP dictionary."),
});

export type Screening = z.output<typeof screeningSiteSpec>["screening"];
