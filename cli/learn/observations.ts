import { UNSEEN_INTERFACES, type UnseenInterface } from "../../crds/applications.ts";
import { THREE_DIGIT_MNCS } from "../../engine/geography/three-digit-mncs.generated.ts";
import type { Inspection } from "../../engine/inspection/inspection.ts";
import type { Networks } from "../../engine/inspection/networks.ts";
import type { Roamer } from "../../engine/state/record.ts";
import { AVP, Command } from "../../engine/wire/protocol.ts";
import { UlrFlag } from "../../engine/wire/s6a-flags.ts";
import { entryOf } from "../maps.ts";
import { isLinkMessage } from "../replay/replay.ts";
import type { Screened } from "../replay/screened.ts";
import { MAX_PLMNS, MAX_REALMS } from "./bounds.ts";
import { Hubs } from "./hubs.ts";
import { Rate } from "./rates.ts";
import { type SeenCommand, isName, keyOf } from "./survey.ts";

/** The requests that speak for one entry of the policy, and how they were answered. */
export class Evidence {
  requests = 0;
  accepted = 0;
  refused = 0;
}

export class RealmEvidence extends Evidence {
  readonly peers = new Map<string, Evidence>();
  readonly plmns = new Map<string, Evidence>();
  readonly interfaces = new Map<UnseenInterface, Evidence>();
  readonly hubs = new Hubs();
}

export class CommandEvidence extends Evidence {
  readonly command: SeenCommand;
  readonly roamers = { inbound: new Evidence(), outbound: new Evidence() };
  readonly rates = new Map<string | undefined, Rate>();

  constructor({ applicationId, commandCode }: SeenCommand) {
    super();
    this.command = { applicationId, commandCode };
  }
}

const EITHER_ROAMER: readonly Roamer[] = ["inbound", "outbound"];
const newEvidence = () => new Evidence();

/** An MME sets these when it takes a roamer from an SGSN that speaks MAP, or serves one beside an AMF (TS 29.272, 7.3.7). */
const SIGNS = { MAP: UlrFlag.SingleRegistration, N32: UlrFlag.DualRegistration5g };

function interfacesShownBy({ direction, s6aCommand, message }: Inspection): UnseenInterface[] {
  if (direction !== "ingress" || s6aCommand !== Command.UpdateLocation) return [];
  return UNSEEN_INTERFACES.filter((name) => (message.unsigned32(AVP.UlrFlags) ?? 0) & SIGNS[name]);
}

/** Canada and the United States, where MNCs have three digits. */
const LONG_MNC_COUNTRIES = /^(302|31[0-6])/;

/** An IMSI does not say how long its MNC is. In doubt, the shorter prefix cuts nobody off. */
export const plmnOfImsi = (imsi: string): string =>
  imsi.slice(0, LONG_MNC_COUNTRIES.test(imsi) || THREE_DIGIT_MNCS.has(imsi.slice(0, 6)) ? 6 : 5);

export function mayBePartner(realm: string, networks: Networks): boolean {
  const isOurs =
    networks.networkOf(realm) === "Home" || networks.plmnsOf(realm)?.some((plmn) => networks.plmns.Home.includes(plmn));
  return !isOurs && isName(realm);
}

/** The second reading of a capture: what the traffic that passes the consistency checks needs. */
export class Observations {
  readonly realms = new Map<string, RealmEvidence>();
  /** Ingress only. The consistency checks pass none but the surveyed ones, which bounds it. */
  readonly commands = new Map<string, CommandEvidence>();
  /** By a Home peer's name: the realms for which it has answered a foreign request. */
  readonly served = new Map<string, Set<string>>();
  /** By name: the peers that sent something suspect, something sound, and something to a foreign network. */
  readonly sentSuspect = new Set<string | undefined>();
  readonly sentSound = new Set<string | undefined>();
  readonly sentEgress = new Set<string | undefined>();
  readonly #networks: Networks;

  constructor(networks: Networks) {
    this.#networks = networks;
  }

  add({ inspection, partnerRealm }: Screened): void {
    const { message, request, action, sender } = inspection;
    if (isLinkMessage(message)) return;
    (action === "pass" ? this.sentSound : this.sentSuspect).add(sender);
    if (inspection.direction === "egress") this.sentEgress.add(sender);
    const asked = message.isRequest ? inspection : request;
    if (asked?.action !== "pass" || asked.direction === "internal" || asked.untrusted !== 0) return;

    const outcome = message.isRequest ? "requests" : message.isSuccess && action === "pass" ? "accepted" : "refused";
    for (const evidence of this.#aboutRealm(asked, partnerRealm)) if (evidence) evidence[outcome]++;
    if (inspection.direction === "ingress" && partnerRealm !== undefined)
      this.realms.get(partnerRealm)?.hubs.add(inspection, partnerRealm, this.#networks);
    if (asked.direction !== "ingress") return;
    const command = entryOf(this.commands, keyOf(message), () => new CommandEvidence(message));
    command[outcome]++;
    for (const roamer of asked.roamer ? [asked.roamer] : EITHER_ROAMER) command.roamers[roamer][outcome]++;
    if (message.isRequest) entryOf(command.rates, asked.peer, () => new Rate()).add(asked.time);
    else if (outcome === "accepted" && sender !== undefined && asked.destinationRealm !== undefined) {
      entryOf(this.served, sender, () => new Set<string>()).add(asked.destinationRealm);
    }
  }

  #aboutRealm(request: Inspection, realm: string | undefined): (Evidence | undefined)[] {
    const { direction, roamer, imsi, peer, visitedPlmn } = request;
    // Our HSS writes to wherever a subscriber is registered, so that says nothing about who is a partner.
    if (realm === undefined || (direction === "egress" && roamer !== "inbound")) return [];
    if (!this.realms.has(realm) && !mayBePartner(realm, this.#networks)) return [];
    const evidence = entryOf(this.realms, realm, () => new RealmEvidence(), MAX_REALMS);
    if (evidence === undefined) return [];

    const named = this.#networks.plmnsOf(realm);
    const isVisitor = roamer === "inbound" && imsi !== undefined;
    const claimed = isVisitor ? plmnOfImsi(imsi) : direction === "ingress" ? visitedPlmn : undefined;
    // A realm will speak for all that its list gets, so one that has a network of its own cannot claim another.
    const isCredible = direction === "egress" || named === undefined;
    const plmns = new Set(named);
    if (claimed !== undefined && isCredible && !named?.some((plmn) => imsi?.startsWith(plmn))) plmns.add(claimed);
    return [
      evidence,
      peer === undefined ? undefined : entryOf(evidence.peers, peer, newEvidence),
      ...[...plmns].map((plmn) => entryOf(evidence.plmns, plmn, newEvidence, MAX_PLMNS)),
      ...interfacesShownBy(request).map((name) => entryOf(evidence.interfaces, name, newEvidence)),
    ];
  }
}
