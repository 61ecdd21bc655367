import { countryOf } from "../../engine/geography/countries.ts";
import type { Networks } from "../../engine/inspection/networks.ts";
import { mccOf } from "../../engine/wire/plmn.ts";
import { Application, Command } from "../../engine/wire/protocol.ts";
import { entryOf } from "../maps.ts";
import type { Screened } from "../replay/screened.ts";
import { MAX_PLMNS, MAX_REALMS } from "./bounds.ts";
import { isPlmn } from "./home.ts";
import { mayBePartner, plmnOfImsi } from "./observations.ts";

/** Realms and PLMNs that belong together. */
export interface Operator {
  readonly realms: readonly string[];
  readonly plmns: readonly string[];
}

/** The successful transactions in which a realm spoke for a PLMN that it does not spell. */
interface Tie {
  /** We asked about a visitor of that PLMN. Our own side chose where to ask, so this is hard to forge. */
  asked: number;
  /** It registered one of our subscribers as being in that PLMN, or at a node that is named in it. */
  claimed: number;
}

const countriesOf = (plmns: Iterable<string>) => new Set(Array.from(plmns, (plmn) => countryOf(mccOf(plmn))));

/** Finds the operators that have several realms or PLMNs. It looks at suspect traffic too, which some of theirs is. */
export class Operators {
  readonly #ties = new Map<string, Map<string, Tie>>();
  readonly #networks: Networks;

  /** `networks` has the home network alone. */
  constructor(networks: Networks) {
    this.#networks = networks;
  }

  add({ inspection: { message: answer, request } }: Screened): void {
    if (request === undefined || request.untrusted !== 0 || !answer.isSuccess) return;
    const { direction, roamer, imsi, visitedPlmn, findings, message } = request;
    if (message.applicationId !== Application.S6a || imsi === undefined) return;
    if (direction === "egress" && roamer === "inbound") {
      const spelled = this.#spelledBy(message.destinationRealm ?? "");
      const plmn = spelled.find((each) => imsi.startsWith(each)) ?? plmnOfImsi(imsi);
      for (const realm of new Set([message.destinationRealm, answer.originRealm])) this.#tie(realm, plmn, "asked");
    } else if (message.commandCode === Command.UpdateLocation) {
      // An AIR is not enough, since keys for another network are all that a thief asks for.
      const { originRealm, originHost = "" } = message;
      const objector = findings[0]?.countermeasure;
      if (objector === "VisitedPlmnMatchesRealm") this.#tie(originRealm, visitedPlmn, "claimed");
      if (objector === "OriginHostInRealm") this.#tie(originRealm, this.#spelledBy(originHost)[0], "claimed");
    }
  }

  /** Those with several realms, or a 3GPP realm and a second PLMN. `seen` are the realms of the sound traffic. */
  among(seen: Iterable<string>, minRequests: number): Operator[] {
    const realms = new Set([...seen, ...this.#ties.keys()]);
    const spokenFor = new Set([...realms].flatMap((realm) => this.#spelledBy(realm)));
    const byPlmn = new Map<string, Operator>();
    for (const realm of realms) {
      const own = [...this.#spelledBy(realm), ...this.#tiedTo(realm, spokenFor, minRequests)];
      const others = [...new Set(own.flatMap((plmn) => byPlmn.get(plmn) ?? []))];
      const operator = {
        realms: [...others.flatMap((each) => each.realms), realm].sort(),
        plmns: [...new Set([...others.flatMap((each) => each.plmns), ...own])].sort(),
      };
      for (const plmn of operator.plmns) byPlmn.set(plmn, operator);
    }
    return [...new Set(byPlmn.values())].filter(({ realms: [first = "", second], plmns }) => {
      const spelled = this.#spelledBy(first);
      return second !== undefined || (spelled.length > 0 && plmns.length > spelled.length);
    });
  }

  /**
   * An operator is in one country: a realm that answers for several is a hub's. And a PLMN that has a realm of its own in
   * the capture is not given to another that only claims it.
   */
  #tiedTo(realm: string, spokenFor: ReadonlySet<string>, minRequests: number): string[] {
    const plmns = [...(this.#ties.get(realm) ?? [])]
      .filter(([plmn, { asked, claimed }]) => asked + (spokenFor.has(plmn) ? 0 : claimed) >= minRequests)
      .map(([plmn]) => plmn);
    const spelled = this.#spelledBy(realm);
    const countries = countriesOf(spelled.length > 0 ? spelled : plmns);
    return countries.size === 1 ? plmns.filter((plmn) => countries.has(countryOf(mccOf(plmn)))) : [];
  }

  #spelledBy(realm: string): readonly string[] {
    return this.#networks.plmnsOf(realm)?.filter(isPlmn) ?? [];
  }

  #tie(realm: string | undefined, plmn: string | undefined, how: keyof Tie): void {
    const networks = this.#networks;
    if (realm === undefined || plmn === undefined || networks.plmnsOf(realm)?.includes(plmn)) return;
    if (!isPlmn(plmn) || networks.home.covers(plmn) || !mayBePartner(realm, networks)) return;
    const ofRealm = entryOf(this.#ties, realm, () => new Map<string, Tie>(), MAX_REALMS);
    const tie = ofRealm && entryOf(ofRealm, plmn, () => ({ asked: 0, claimed: 0 }), MAX_PLMNS);
    if (tie !== undefined) tie[how]++;
  }
}
