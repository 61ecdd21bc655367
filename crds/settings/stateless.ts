import { z } from "zod";
import {
  applicationId,
  cel,
  commandCode,
  exemptRealmLists,
  identity,
  keyed,
  list,
  messageType,
  resourceName,
  ruleDirection,
  set,
  sixDigitPlmn,
  valueType,
} from "../vocabulary.ts";

const commands = list(
  z.strictObject({ applicationId, commandCodes: set(commandCode, 256).min(1).describe("Its command codes.") }),
  256,
);
const avpRule = {
  applicationId,
  commandCode,
  messageType: messageType.default("Request").describe("Whether the rule covers requests, answers or both."),
  direction: ruleDirection
    .optional()
    .describe("Whether the rule covers what comes in, what leaves or both. Absent: what comes in."),
  exemptRealmLists,
};
const avpPath = z
  .string()
  .min(1)
  .max(1024)
  .describe("An AVP's name in the dictionary, or a path of up to eight names joined by / or ;.");
const instances = z.int().min(0).max(1000);
const RULE_KEYS = ["applicationId", "commandCode", "messageType", "avp"] as const;

export const noSettings = z.strictObject({});

export const applicationAllowlist = z.strictObject({
  applications: keyed(
    z.strictObject({
      id: applicationId,
      peerSet: resourceName.optional().describe("The PeerSet that may use it. Absent: every foreign peer."),
    }),
    256,
    "id",
  )
    .default([])
    .describe("The applications that may come in."),
});

export const commandAllowlist = z.strictObject({
  inboundRoamers: commands.default([]).describe("The requests that may come in about visitors, from their home."),
  outboundRoamers: commands.default([]).describe("The requests that may come in about our own subscribers abroad."),
});

export const realmAllowlist = z.strictObject({
  ingressOrigin: z.boolean().default(true).describe("Origin-Realm must be a foreign realm expected on the peer."),
  ingressDestination: z
    .boolean()
    .default(true)
    .describe("Destination-Realm must be a home realm expected on the peer."),
  egressDestination: z.boolean().default(false).describe("A visitor's outgoing request must go to a foreign realm."),
});

export const originHostInRealm = z.strictObject({
  exemptRealms: set(identity, 4096).default([]).describe("Realms whose hosts may be named outside them."),
});

export const visitedPlmnMatchesRealm = z.strictObject({
  commands: commands
    .default([{ applicationId: 16777251, commandCodes: [316, 318] }])
    .describe("The requests in which the two are compared."),
});

export const imsiMatchesRealm = z.strictObject({
  threeDigitMncs: set(sixDigitPlmn, 4096)
    .default([])
    .describe("PLMNs whose MNC has three digits and starts with a zero, beyond those that are built in."),
  gateways: z
    .boolean()
    .optional()
    .describe("A visitor's profile may name only the gateways of their own network, of its hubs and of ours."),
});

export const avpValueDenylist = z.strictObject({
  rules: keyed(
    z
      .strictObject({
        ...avpRule,
        avp: avpPath,
        values: set(z.string().max(1024), 1024).optional().describe("The denied values, as text of the AVP's type."),
        anyBits: z.int().min(0).optional().describe("A mask: a value with any of these bits set is denied."),
        type: valueType.optional().describe("Reads the values as this type, whatever the dictionary says."),
      })
      .meta(
        cel([
          "has(self.values) && size(self.values) > 0 || has(self.anyBits) && self.anyBits > 0",
          "a rule needs values or anyBits",
        ]),
      ),
    1024,
    ...RULE_KEYS,
  )
    .default([])
    .describe("The values that each command may not carry."),
});

export const avpCountRules = z.strictObject({
  rules: keyed(
    z
      .strictObject({
        ...avpRule,
        avp: avpPath,
        min: instances.default(0).describe("The fewest instances allowed, in the message or in each parent."),
        max: instances.optional().describe("The most instances allowed. Absent: any number."),
      })
      .meta(cel(["!has(self.max) || self.min <= self.max", "min must not be above max"])),
    1024,
    ...RULE_KEYS,
  )
    .default([])
    .describe("How often an AVP may occur in each command."),
});

export const destinationFormat = z.strictObject({
  hostInRealm: z
    .boolean()
    .default(false)
    .describe("Destination-Host must lie inside Destination-Realm. Real traffic names IPX agents there."),
});

export const avpAllowlist = z.strictObject({
  rules: list(
    z.strictObject({
      ...avpRule,
      avps: set(avpPath, 1024).min(1).describe("The AVPs allowed. A group allows all inside it; a path only itself."),
    }),
    1024,
  )
    .default([])
    .describe("The AVPs that each command may carry. A command without a rule is not screened."),
  allowUnknownOptional: z
    .boolean()
    .default(false)
    .describe("Also allow any AVP that has no M flag and is not in the dictionary, such as a vendor's own."),
});

export const commandGrammar = z.strictObject({
  maxVectors: z.int().min(1).max(1000).default(10).describe("The most vectors of one kind that an AIR may ask for."),
});

export const pathMatchesOrigin = z.strictObject({
  hubs: set(identity, 256).default([]).describe("Hosts or realms through which any partner's requests may come."),
  allNames: z.boolean().optional().describe("Also reads the hosts in Session-Id, Proxy-Host and Destination-Host."),
});

export const locationRequest = z.strictObject({ exemptRealmLists });
