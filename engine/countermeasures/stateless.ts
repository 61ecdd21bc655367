import type { CountermeasureType } from "../../crds/countermeasure-types.ts";
import { type ByCommand, type Check, Traffic, type TrafficCheck } from "../inspection/check.ts";
import type { Networks } from "../inspection/networks.ts";
import type { Countermeasure, Settings } from "../snapshot/schema.ts";
import { answerOrigin } from "./answer-origin.ts";
import { applicationAllowlist } from "./application-allowlist.ts";
import { avpAllowlist } from "./avp-allowlist.ts";
import { avpCount } from "./avp-count.ts";
import { avpValueDenylist } from "./avp-value-denylist.ts";
import { commandAllowlist } from "./command-allowlist.ts";
import { commandGrammar } from "./command-grammar.ts";
import { destinationFormat } from "./destination-format.ts";
import { distinctRealms } from "./distinct-realms.ts";
import { egressRole } from "./egress-role.ts";
import { imsiMatchesRealm } from "./imsi-matches-realm.ts";
import { knownSubscriberNetwork } from "./known-subscriber-network.ts";
import { locationRequest } from "./location-request.ts";
import { originFormat } from "./origin-format.ts";
import { originHostInRealm } from "./origin-host-in-realm.ts";
import { pathMatchesOrigin } from "./path-matches-origin.ts";
import { realmAllowlist } from "./realm-allowlist.ts";
import { sessionIdFirst } from "./session-id-first.ts";
import { trafficOfRules } from "./support/rules-by-message.ts";
import { unrequestedData } from "./unrequested-data.ts";
import { visitedPlmnMatchesRealm } from "./visited-plmn-matches-realm.ts";

const { IngressRequest, IngressAnswer, EgressRequest, EgressAnswer } = Traffic;

type Entry<Type extends CountermeasureType> = readonly [
  build: (settings: Settings<Type>, networks: Networks) => Check | ByCommand,
  traffic: number | ((settings: Settings<Type>) => number),
];

const STATELESS: { readonly [Type in CountermeasureType]?: Entry<Type> } = {
  OriginFormat: [originFormat, IngressRequest | IngressAnswer],
  DestinationFormat: [destinationFormat, IngressRequest],
  SessionIdFirst: [sessionIdFirst, IngressRequest | IngressAnswer],
  AvpAllowlist: [avpAllowlist, trafficOfRules],
  ApplicationAllowlist: [applicationAllowlist, IngressRequest],
  CommandAllowlist: [commandAllowlist, IngressRequest],
  RealmAllowlist: [realmAllowlist, IngressRequest | EgressRequest],
  OriginHostInRealm: [originHostInRealm, IngressRequest],
  DistinctRealms: [distinctRealms, IngressRequest],
  VisitedPlmnMatchesRealm: [visitedPlmnMatchesRealm, IngressRequest],
  ImsiMatchesRealm: [imsiMatchesRealm, ({ gateways }) => IngressRequest | (gateways ? IngressAnswer : 0)],
  KnownSubscriberNetwork: [knownSubscriberNetwork, IngressRequest],
  AvpValueDenylist: [avpValueDenylist, trafficOfRules],
  AvpCount: [avpCount, trafficOfRules],
  CommandGrammar: [commandGrammar, IngressRequest | IngressAnswer],
  PathMatchesOrigin: [pathMatchesOrigin, IngressRequest],
  AnswerOrigin: [answerOrigin, IngressAnswer],
  LocationRequest: [locationRequest, IngressRequest | IngressAnswer],
  EgressRole: [egressRole, EgressRequest | EgressAnswer],
  UnrequestedData: [unrequestedData, EgressRequest | EgressAnswer],
};

/** The check of a countermeasure that judges a message by itself, and the traffic that it screens. */
export function buildStateless<Type extends CountermeasureType>(
  { type, settings }: Countermeasure<Type>,
  networks: Networks,
): TrafficCheck | undefined {
  const entry: Entry<Type> | undefined = STATELESS[type];
  if (entry === undefined) return undefined;
  const [build, traffic] = entry;
  return { check: build(settings, networks), traffic: typeof traffic === "number" ? traffic : traffic(settings) };
}
