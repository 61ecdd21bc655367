import type { z } from "zod";
import { INTERFACE_NAMES } from "../../crds/applications.ts";
import {
  type COUNTERMEASURES,
  COUNTERMEASURE_TYPES,
  type CountermeasureType,
} from "../../crds/countermeasure-types.ts";
import { blockOf } from "../../crds/kinds/security-countermeasure.ts";
import { type Manifest, manifest } from "../../crds/resources.ts";
import type { Mode } from "../../crds/vocabulary.ts";
import { Application, Result, commandName } from "../../engine/wire/protocol.ts";
import type { Commented } from "../manifests/write.ts";
import {
  FROM_HSS,
  FROM_SERVING_NODE,
  IDENTITY_COUNTS,
  LTE_BARRED_BY_RESET,
  RELAY_NODE,
  RESET_AVPS,
  S6A_COMMANDS,
  s6a,
} from "./avp-rules.ts";

interface Entry<Type extends CountermeasureType> extends Omit<Commented, "resource"> {
  readonly settings?: z.input<(typeof COUNTERMEASURES)[Type]["settings"]>;
}

const REQUESTS_PER_SECOND = 2000;
const TRUE_LOWER_BOUND = { distance: "Borders", speedKmh: 1000 } as const;
const TRAVEL = "A subscriber cannot turn up farther away than they could have flown.";

export const OPEN_WITHOUT_PROBE =
  "There is no probe, so a forged attach for a subscriber who is at home looks like any arrival abroad, and gets " +
  "through. If your HSS speaks SLh, roamwall init --probe writes one.";

const namesOf = (commandCodes: readonly number[]) => commandCodes.map((code) => commandName(code)).join(", ");

/** Paths of notes start inside the settings. */
const BASELINE: { readonly [Type in CountermeasureType]: Entry<Type> } = {
  OriginFormat: { comment: "Every message names one origin, in the form of a domain name." },
  DestinationFormat: { comment: "A request names its destination once, in the form of a domain name." },
  SessionIdFirst: { comment: "Session-Id comes first and once, and holds nothing that could forge a line of a log." },
  AvpAllowlist: {
    comment:
      "An RSR can rewrite many visitors' profiles at once, so it may change what a tariff shares, and bar nobody. " +
      "Other commands have no rule here: vendors add AVPs of their own, and refusing an AIR or a ULR cuts a roamer off.",
    settings: { rules: [RESET_AVPS], allowUnknownOptional: true },
    notes: [[["allowUnknownOptional"], "Any request may carry AVPs without the M flag that no dictionary knows."]],
  },
  ApplicationAllowlist: {
    comment:
      "Only S6a/S6d comes in. Sh, SLh, SLg, Cx and the like locate or expose a subscriber, and have no place on the " +
      "interconnect. To open SGd, S6c, S9 or Gy for a partner, name it in the interfaces of their RealmList.",
    settings: { applications: [{ id: Application.S6a }] },
  },
  CommandAllowlist: {
    comment: "Nobody abroad speaks as the HSS of our own subscribers, or as the MME of a visitor.",
    settings: {
      outboundRoamers: [{ applicationId: Application.S6a, commandCodes: FROM_SERVING_NODE }],
      inboundRoamers: [{ applicationId: Application.S6a, commandCodes: FROM_HSS }],
    },
    notes: [
      [["outboundRoamers"], `About our subscribers abroad: ${namesOf(FROM_SERVING_NODE)}.`],
      [["inboundRoamers"], `About visitors: ${namesOf(FROM_HSS)}.`],
    ],
  },
  RealmAllowlist: {
    comment: "A request comes from a partner's realm, on the peers expected, and is for a home realm.",
  },
  OriginHostInRealm: { comment: "A host belongs to the operator whose realm it claims." },
  DistinctRealms: { comment: "Nothing from abroad claims to come from the realm that it is sent to." },
  VisitedPlmnMatchesRealm: { comment: "An AIR or a ULR names the network that sends it." },
  ImsiMatchesRealm: {
    comment: "Only a subscriber's own network speaks as their HSS, or is asked about them.",
    settings: { gateways: true },
    notes: [
      [
        ["gateways"],
        "A visitor's data goes to no third party. If a partner uses a sponsor's gateways, name the sponsor's realm in " +
          "the hubs of that partner's RealmList.",
      ],
    ],
  },
  KnownSubscriberNetwork: { comment: "A visitor belongs to a partner." },
  AvpValueDenylist: {
    comment: "Values that have no place on the interconnect. Add your own: LocationRequest sees to location.",
    settings: { rules: [...RELAY_NODE, LTE_BARRED_BY_RESET] },
    notes: [
      [["rules", 0], "No visitor's profile makes them a relay node, which is a part of our radio network."],
      [["rules", RELAY_NODE.length], "No RSR takes LTE from many visitors at once."],
    ],
  },
  AvpCount: {
    comment: "A doubled identity lets a firewall and an HSS read different ones, and a missing one evades the checks.",
    settings: { rules: IDENTITY_COUNTS },
    notes: S6A_COMMANDS.map((code) => [
      ["rules", IDENTITY_COUNTS.findIndex(({ commandCode }) => commandCode === code)],
      commandName(code),
    ]),
  },
  CommandGrammar: {
    comment: "An S6a/S6d message has the AVPs, lengths and flags that its command allows. Unknown AVPs pass.",
  },
  PathMatchesOrigin: {
    comment:
      "A request did not pass through another partner's network. Where one really carries a partner's traffic, name " +
      "it in the hubs of that partner's RealmList.",
    settings: { allNames: true },
    notes: [[["allNames"], "Nor does its Session-Id, a Proxy-Host or its Destination-Host name another operator."]],
  },
  AnswerOrigin: {
    comment: "Only the partner that we asked grants a request, or redirects it. A carrier may refuse in its own name.",
  },
  LocationRequest: {
    comment:
      "Nobody abroad learns where a visitor is, by a flag, a monitoring event or a trace. To spare a partner whose " +
      "VoLTE roaming needs that, name its RealmList in locationRequest.exemptRealmLists.",
  },
  EgressRole: { comment: "Our nodes speak abroad only as the HSS of our subscribers, and as the MME of visitors." },
  UnrequestedData: {
    comment:
      "What our nodes offer unasked, such as a visitor's cell, stays here. Drop and Reject both take out those AVPs, " +
      "and relay the rest.",
  },
  MessageRate: {
    comment:
      "Limits hold for each peer, and one carrier may bring all your partners. Set them well above its busy hour.",
    settings: { limits: S6A_COMMANDS.map((code) => ({ ...s6a(code), perSecond: REQUESTS_PER_SECOND })) },
  },
  TimeDistance: {
    comment: `${TRAVEL} ${OPEN_WITHOUT_PROBE}`,
    settings: TRUE_LOWER_BOUND,
    notes: [
      [["distance"], "The gap between the countries' nearest points, at more than an airliner's cruising speed."],
    ],
  },
  PreviousLocation: {
    comment:
      "A PUR or a NOR comes from where the subscriber is registered. This and the checks below know only the " +
      "registrations that they have seen: leave them in Detect until the roamers of the first day have moved on.",
  },
  SourceHostHss: {
    comment: "An IDR, a DSR or a CLR comes from the network that the visitor registered with.",
    settings: { match: "Realm", processReset: false },
    notes: [
      [["match"], "Any front end of a visitor's HSS speaks for it."],
      [["processReset"], "An HSS that has restarted may send an IDR before the visitor registers again."],
    ],
  },
  SourceHostMme: {
    comment: "A ULR follows an authentication, and a PUR comes from the node that registered.",
    settings: { match: "Country", handovers: true, attachFromHome: true },
    notes: [
      [["match"], "A security context can move between the networks of one country without a new AIR."],
      [["handovers"], "It can cross a border too."],
      [["attachFromHome"], "Some MMEs mark every ULR as an initial attach, and a forger can clear that mark."],
    ],
  },
  SessionIntegrity: {
    comment: "A data session or a short message comes only from where the subscriber is registered.",
    settings: { interfaces: INTERFACE_NAMES },
    notes: [[["interfaces"], "Beyond Gx. This opens none of them."]],
  },
  LowAndSlow: {
    comment:
      "Stops scans of IMSIs, the harvesting of vectors, the polling of a visitor and repeated resets. Roamers who are " +
      "registered with a partner are never held to its limits.",
    settings: { unusedVectors: 300, handovers: 500 },
    notes: [
      [
        ["unusedVectors"],
        "Newcomers an hour who get vectors and never register. Past either limit, only a first try is refused.",
      ],
      [["handovers"], "Newcomers an hour who register with no AIR. Each attach raises both limits for its partner."],
    ],
  },
};

/** `AvpCount` is named `avp-count`. */
const resourceNameOf = (type: CountermeasureType): string => type.replace(/(?<=.)[A-Z]/g, "-$&").toLowerCase();

type Spec = Manifest<"SecurityCountermeasure">["spec"];

/** One countermeasure of the baseline. It has an `answer`, so that a change of `mode` alone makes it reject. */
export function baselineOf(type: CountermeasureType, changes: Partial<Spec> = {}): Commented {
  const { comment, settings, notes = [] } = BASELINE[type];
  const block = blockOf(type);
  const answer = { resultCode: Result.UnableToComply };
  const spec: Spec = { type, mode: "Detect", answer, ...(settings && { [block]: settings }), ...changes };
  return {
    resource: manifest("SecurityCountermeasure", resourceNameOf(type), spec),
    comment,
    notes: notes.map(([path, note]) => [[block, ...path], note]),
  };
}

type Replacements = Partial<Record<CountermeasureType, Commented>>;

/** Every countermeasure, set to stop the publicly described attacks and to spare honest roamers, or as in `own`. */
export const baseline = (mode: Mode = "Detect", own: Replacements = {}): Commented[] =>
  COUNTERMEASURE_TYPES.map((type) => own[type] ?? baselineOf(type, { mode }));

/** An enabled KnownSubscriberNetwork makes a site invalid when it has no foreign PLMN. */
export const withoutPartners = (mode: Mode): Replacements => ({
  KnownSubscriberNetwork: baselineOf("KnownSubscriberNetwork", { mode, enabled: false }),
});

/** TimeDistance with a probe that asks the HSS of `realm`. */
export function withProbe(realm: string, mode: Mode): Replacements {
  const probe = { originHost: `probe.${realm}`, originRealm: realm, destinationRealm: realm };
  const { resource, notes = [] } = baselineOf("TimeDistance", { mode, timeDistance: { ...TRUE_LOWER_BOUND, probe } });
  const note =
    "Asks your HSS (SLh) and MME (IDR) when a subscriber was last heard at home. Both must accept this originHost.";
  return { TimeDistance: { resource, comment: TRAVEL, notes: [...notes, [["timeDistance", "probe"], note]] } };
}
