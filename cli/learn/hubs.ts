import { thirdPartyGateways } from "../../engine/countermeasures/support/gateways.ts";
import { otherSessionHostOf, proxyHostsOf, routeOf } from "../../engine/countermeasures/support/hosts.ts";
import { isInRealm } from "../../engine/countermeasures/support/names.ts";
import {
  isSameOperator,
  otherOperatorOf,
  otherRealmOf,
  realmOfHost,
} from "../../engine/countermeasures/support/operators.ts";
import type { Inspection } from "../../engine/inspection/inspection.ts";
import type { Networks } from "../../engine/inspection/networks.ts";
import { Command } from "../../engine/wire/protocol.ts";
import { entryOf } from "../maps.ts";
import { MAX_HUBS } from "./bounds.ts";
import { isName } from "./survey.ts";

/** A forger can bring most of a realm's messages only where there are very few. */
const LEAST_MESSAGES = 10;

/** Counts the other operators' domains that some messages of one realm came through or from. */
class Sightings {
  #messages = 0;
  readonly #counts = new Map<string, number>();

  add(domains: readonly (string | undefined)[]): void {
    this.#messages++;
    for (const domain of new Set(domains.filter(isName))) {
      const count = this.#counts.get(domain) ?? 0;
      if (count > 0 || this.#counts.size < MAX_HUBS) this.#counts.set(domain, count + 1);
    }
  }

  get usual(): string[] {
    return [...this.#counts].flatMap(([domain, count]) =>
      count >= LEAST_MESSAGES && 2 * count > this.#messages ? domain : [],
    );
  }
}

/**
 * The third parties whose gateways a partner's profiles name. A sponsor may serve few of its subscribers, so no share of
 * the ULAs is asked for: they answer our own requests. Anyone can send IDRs, which must therefore be about most visitors.
 */
class Sponsors {
  #ulas = 0;
  readonly #named = new Map<string, { ulas: number; idrs: number; visitors: Set<string | undefined> }>();

  add({ message, imsi, s6aCommand }: Inspection, domains: readonly (string | undefined)[]): void {
    if (!message.isRequest && s6aCommand === Command.UpdateLocation) this.#ulas++;
    for (const domain of new Set(domains.filter(isName))) {
      const counts = entryOf(this.#named, domain, () => ({ ulas: 0, idrs: 0, visitors: new Set<string>() }), MAX_HUBS);
      if (counts === undefined) continue;
      counts[message.isRequest ? "idrs" : "ulas"]++;
      if (counts.visitors.size < LEAST_MESSAGES) counts.visitors.add(imsi);
    }
  }

  get usual(): string[] {
    return [...this.#named].flatMap(([domain, { ulas, idrs, visitors }]) =>
      ulas >= LEAST_MESSAGES || (visitors.size >= LEAST_MESSAGES && 2 * (ulas + idrs) > this.#ulas) ? domain : [],
    );
  }
}

/** A partner's hubs are named in most of its requests, give most of its successful answers, or have its gateways. */
export class Hubs {
  readonly #paths = new Sightings();
  readonly #answers = new Sightings();
  readonly #sponsors = new Sponsors();

  /** `inspection` came in from `realm`, or answers a request to it. */
  add(inspection: Inspection, realm: string, networks: Networks): void {
    const { message } = inspection;
    const isOther = (other: string | undefined): other is string =>
      other !== undefined && !isSameOperator(networks, other, realm) && networks.networkOf(other) !== "Home";
    const domainOf = (host: string, own = realmOfHost(networks, host)) =>
      isOther(own) ? (isInRealm(host, own) ? own : own.replace(/^epc\./, "")) : undefined;

    if (message.isRequest) {
      const { destinationHost = "", destinationRealm = "" } = message;
      const addressed = otherOperatorOf(networks, destinationHost, destinationRealm) && destinationHost;
      const hosts = [...routeOf(message), ...proxyHostsOf(message), otherSessionHostOf(message), addressed];
      this.#paths.add(hosts.filter(isName).map((host) => domainOf(host)));
    } else if (message.isSuccess) {
      const { originHost: host = "", originRealm = realm } = message;
      this.#answers.add([
        isOther(originRealm) ? originRealm : undefined,
        isInRealm(host, originRealm) ? undefined : host,
      ]);
    } else return;

    // The partners are not listed yet, so a network of the same country may still turn out to be one.
    const gateways = thirdPartyGateways(inspection, networks, otherRealmOf).filter(({ isLeftOver }) => !isLeftOver);
    this.#sponsors.add(
      inspection,
      gateways.map(({ host }) => realmOfHost(networks, host) ?? host),
    );
  }

  get usual(): string[] {
    return [...this.#paths.usual, ...this.#answers.usual, ...this.#sponsors.usual];
  }
}
