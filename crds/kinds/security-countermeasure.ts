import { z } from "zod";
import { COUNTERMEASURES, COUNTERMEASURE_TYPES, type CountermeasureType } from "../countermeasure-types.ts";
import {
  cel,
  exceptionKind,
  labelSelector,
  list,
  mode,
  partnerNames,
  resourceName,
  unsigned32,
} from "../vocabulary.ts";

const TYPES_BY_NAME = new Map<string, CountermeasureType>([
  ...COUNTERMEASURE_TYPES.map((type) => [type, type] as const),
  ...COUNTERMEASURE_TYPES.map((type) => [COUNTERMEASURES[type].shortName, type] as const),
]);

/** A type's name or its short name, read as the former. */
const typeName = z.enum([...TYPES_BY_NAME.keys()]).transform((name) => TYPES_BY_NAME.get(name) ?? z.NEVER);
export const typeNameOrAll = z
  .enum([...TYPES_BY_NAME.keys(), "All"])
  .transform((name) => TYPES_BY_NAME.get(name) ?? ("All" as const));

/** The field of the spec that holds a type's settings. */
export const blockOf = <Type extends CountermeasureType>(type: Type) =>
  (type.charAt(0).toLowerCase() + type.slice(1)) as Uncapitalize<Type>;

type Blocks = {
  [Type in CountermeasureType as Uncapitalize<Type>]: z.ZodOptional<(typeof COUNTERMEASURES)[Type]["settings"]>;
};

const blocks = Object.fromEntries(
  COUNTERMEASURE_TYPES.map((type) => [
    blockOf(type),
    COUNTERMEASURES[type].settings.optional().describe(`The settings of ${type}, allowed only with that type.`),
  ]),
) as Blocks;

/** An enabled countermeasure of these types is of no use, or stops everything, unless one of these lists has an entry. */
export const NEEDED_LISTS: Partial<Record<CountermeasureType, readonly [string, ...string[]]>> = {
  AvpAllowlist: ["rules"],
  ApplicationAllowlist: ["applications"],
  CommandAllowlist: ["inboundRoamers", "outboundRoamers"],
  VisitedPlmnMatchesRealm: ["commands"],
  AvpValueDenylist: ["rules"],
  AvpCount: ["rules"],
  MessageRate: ["limits"],
};

function rulesOf(type: CountermeasureType): [string, string][] {
  const block = blockOf(type);
  const isType = `self.type in ['${type}', '${COUNTERMEASURES[type].shortName}']`;
  const ownBlockOnly: [string, string] = [`!has(self.${block}) || ${isType}`, `${block} is only for type ${type}`];
  const lists = NEEDED_LISTS[type]?.map((name) => `${block}.${name}`);
  if (lists === undefined) return [ownBlockOnly];
  const isFilled = lists.map((name) => `size(self.${name}) > 0`).join(" || ");
  const worksByDefault = type === "VisitedPlmnMatchesRealm";
  return [
    ownBlockOnly,
    [
      `!self.enabled || !(${isType}) || (has(self.${block}) ? ${isFilled} : ${worksByDefault})`,
      `${type} needs an entry in ${lists.join(" or ")}`,
    ],
  ];
}

const answer = z.strictObject({
  resultCode: z.int().min(1000).max(5999).optional().describe("The Result-Code, which Reject needs."),
  vendorId: unsigned32.min(1).optional().describe("Sends the code as this vendor's Experimental-Result."),
  errorMessage: z.string().min(1).max(64).optional().describe("Sent as Error-Message."),
});

const override = z
  .strictObject({
    peerSet: resourceName.optional().describe("The PeerSet that gets this mode. With partners, both must fit."),
    realmLists: partnerNames.min(1).optional().describe("The partners that get this mode, by their RealmLists."),
    realmListSelector: labelSelector("The labels that a RealmList must all have. None: every partner.")
      .optional()
      .describe("Partners by their RealmLists' labels, in addition to those named."),
    mode: mode.describe("The mode for them."),
  })
  .meta(
    cel([
      "has(self.peerSet) || has(self.realmLists) || has(self.realmListSelector)",
      "an override needs peerSet, realmLists or realmListSelector",
    ]),
  );

const isByPeerAlone = (name: string) =>
  `!has(${name}.realmLists) && !has(${name}.realmListSelector) && has(${name}.peerSet)`;

export const securityCountermeasureSpec = z
  .strictObject({
    type: typeName.describe("Which check this is, by its name or its short name."),
    enabled: z.boolean().default(true).describe("False turns the check off. Subscriber state is still learned."),
    mode: mode.default("Detect").describe("Detect counts and relays, Drop discards in silence, and Reject answers."),
    overrides: list(override, 128)
      .default([])
      .describe("Other modes for some peers or partners. The first that fits applies.")
      .meta(
        cel([
          `self.all(a, !(${isByPeerAlone("a")}) || self.exists_one(b, ${isByPeerAlone("b")} && a.peerSet == b.peerSet))`,
          "a peerSet is given twice",
        ]),
      ),
    trial: z.boolean().default(false).describe("Applies only on trial engines, in place of the production one."),
    answer: answer.optional().describe("What Reject answers."),
    continueIfVulnerable: z.boolean().default(true).describe("In Detect, false ends screening and relays the message."),
    peerSet: resourceName.optional().describe("The PeerSet whose traffic is screened. Absent: every foreign peer."),
    exceptionOrder: list(exceptionKind, 3)
      .default(["Imsi", "Realm", "Plmn"])
      .describe("Which kind of exception is tried, and so credited, first.")
      .meta(cel(["self.all(a, self.exists_one(b, a == b))", "a kind is given twice"])),
    ...blocks,
  })
  .meta(
    cel(
      [
        "has(self.answer) && has(self.answer.resultCode) || self.mode != 'Reject' && self.overrides.all(o, o.mode != 'Reject')",
        "Reject needs answer.resultCode",
      ],
      ...COUNTERMEASURE_TYPES.flatMap(rulesOf),
    ),
  );
