import type { Networks } from "../../engine/inspection/networks.ts";
import type { Snapshot } from "../../engine/snapshot/schema.ts";
import { Census } from "../report/census.ts";
import { DAY_MS } from "../time.ts";
import { Day, type Sender } from "./day.ts";
import type { Flagged } from "./flagged.ts";
import { type Logged, deedOf } from "./logged.ts";

// A sender can make up realms and mistakes without end, and must not crowd out the others.
export const MAX_DAYS = 20_000;
export const MAX_STRANGERS = 2000;
const MAX_DEEDS_OF_A_SENDER = 32;

export interface Site {
  readonly snapshot: Snapshot;
  readonly networks: Networks;
}

interface Doings {
  readonly sender: Sender;
  /** By what was done, and by the day's number. */
  readonly deeds: Map<string, Map<number, Day>>;
}

const doingsOf = (sender: Sender): Doings => ({ sender, deeds: new Map() });

/** Stand for the senders and the days past the bounds. */
const OTHER_REALMS: Sender = { realm: "(other realms)", partner: undefined, isOurs: false };
export const THE_REST: Sender = { realm: "(all the rest)", partner: undefined, isOurs: false };

/** Who did what on which day. The census has a group for each `Day`. */
export class Days {
  readonly census = new Census();
  readonly #site: Site | undefined;
  readonly #homePeers: ReadonlySet<string | undefined>;
  readonly #byRealm = new Map<string | undefined, Doings[]>();
  readonly #otherRealms = doingsOf(OTHER_REALMS);
  #rest: Day | undefined;
  #strangers = 0;
  #days = 0;

  constructor(site: Site | undefined) {
    this.#site = site;
    this.#homePeers = new Set(site?.snapshot.peers.flatMap(({ name, network }) => (network === "Home" ? name : [])));
  }

  /** The days of each sender's each deed. */
  get series(): Day[][] {
    const doings = [...[...this.#byRealm.values()].flat(), this.#otherRealms];
    const series = doings.flatMap(({ deeds }) => [...deeds.values()].map((days) => [...days.values()]));
    return this.#rest === undefined ? series : [...series, [this.#rest]];
  }

  /** A CSV file has neither the direction nor the partner, but with the site they follow from the peer. */
  senderOf({ direction, peer, partner, originRealm, destinationRealm }: Logged): Sender {
    const isOurs = direction === undefined ? this.#homePeers.has(peer) : direction !== "ingress";
    const realm = isOurs ? destinationRealm : originRealm;
    return {
      realm,
      partner: partner ?? this.#site?.networks.partnerOf(realm, isOurs ? undefined : peer)?.name,
      isOurs,
    };
  }

  add(sender: Sender, flagged: Flagged): Day {
    const { imsi, imsiToken } = flagged[0];
    const day = this.#dayOf(this.#doingsOf(sender), flagged);
    day.add(flagged);
    this.census.add(day, imsiToken ?? imsi, imsiToken === undefined && imsi?.includes("*"));
    return day;
  }

  #doingsOf(sender: Sender): Doings {
    const ofRealm = this.#byRealm.get(sender.realm);
    const known = ofRealm?.find(
      (each) => each.sender.partner === sender.partner && each.sender.isOurs === sender.isOurs,
    );
    if (known !== undefined) return known;
    const isStranger = sender.partner === undefined && this.#site?.networks.listOf(sender.realm) === undefined;
    if (this.#days === MAX_DAYS || (isStranger && this.#strangers++ >= MAX_STRANGERS)) return this.#otherRealms;
    const doings = doingsOf(sender);
    this.#byRealm.set(sender.realm, [...(ofRealm ?? []), doings]);
    return doings;
  }

  #dayOf({ sender, deeds }: Doings, flagged: Flagged): Day {
    let deed = flagged.length === 1 ? deedOf(flagged[0]) : flagged.map(deedOf).join();
    if (deeds.size >= MAX_DEEDS_OF_A_SENDER && !deeds.has(deed)) deed = (flagged.at(-1) ?? flagged[0]).countermeasure;
    const number = Math.floor(flagged[0].time / DAY_MS);
    const days = deeds.get(deed);
    const known = days?.get(number);
    if (known !== undefined) return known;
    if (this.#days === MAX_DAYS) return (this.#rest ??= new Day(THE_REST, flagged));
    this.#days++;
    const day = new Day(sender, flagged);
    deeds.set(deed, (days ?? new Map<number, Day>()).set(number, day));
    return day;
  }
}
