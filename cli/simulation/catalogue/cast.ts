import type { AgreedInterface, UnseenInterface } from "../../../crds/applications.ts";
import { type Network, type Node, mme } from "../network.ts";
import type { Scene } from "../script.ts";
import { Subscriber } from "../subscriber.ts";
import { FAR_KM, areFarApart, areInOneCountry, areNeighbours, continentOf } from "./distances.ts";

/** The networks that a story can draw on. */
export interface World {
  readonly home: Network;
  /** The site's other home PLMNs, which may lie in other countries. */
  readonly otherHomePlmns?: readonly string[];
  readonly partners: readonly Network[];
  /** A network with no agreement. */
  readonly stranger: Network;
  /** Whether one operator runs both, so that the realm of the first may speak for the second. */
  speaksFor?(one: Network, other: Network): boolean;
  /** What the RealmList of this partner opens. */
  interfacesOf?(partner: Network): readonly AgreedInterface[] | undefined;
  registersOver?(partner: Network): readonly UnseenInterface[] | undefined;
  /** An IMSI of this network that nobody has yet. */
  newImsi(network: Network): string;
}

/** The story has a part that no network can play. The message says what is needed. */
export class Unplayable extends Error {}

function attached(subscriber: Subscriber, node: Node): [Subscriber, Node] {
  subscriber.attach(node);
  return [subscriber, node];
}

/** Who plays one scene: the home network, one partner, and others chosen for where they are. */
export class Cast {
  readonly home: Network;
  readonly partner: Network;
  /** It reaches us through the partner's carrier. */
  readonly stranger: Network;
  readonly #world: World;
  readonly #scene: Scene;

  constructor(world: World, partner: Network, scene: Scene) {
    this.home = world.home;
    this.partner = partner;
    this.stranger = { ...world.stranger, peer: partner.peer };
    this.#world = world;
    this.#scene = scene;
  }

  /** One of our own subscribers. */
  roamer(): Subscriber {
    return this.visitor(this.home);
  }

  visitor(from = this.partner): Subscriber {
    return new Subscriber(this.#scene, from, this.#world.newImsi(from));
  }

  attachedRoamer(node = mme(this.partner)): [Subscriber, Node] {
    return attached(this.roamer(), node);
  }

  attachedVisitor(node = mme(this.home), from = this.partner): [Subscriber, Node] {
    return attached(this.visitor(from), node);
  }

  /** The partner, for a story that national roaming would not fit. */
  abroad(): Network {
    return this.#only(this.#isAbroad(this.partner), "a partner in another country");
  }

  /** The partner, for a story beyond S6a. */
  agreeing(name: AgreedInterface): Network {
    const isOpen = this.#world.interfacesOf?.(this.partner)?.includes(name) ?? false;
    return this.#only(isOpen, `a partner with ${name} among the interfaces of its RealmList`);
  }

  /** The partner, for a story that would be honest under this agreement. */
  notAgreeing(name: AgreedInterface): Network {
    const isOpen = this.#world.interfacesOf?.(this.partner)?.includes(name) ?? false;
    return this.#only(!isOpen, `a partner without ${name} among the interfaces of its RealmList`);
  }

  farFromHome(): Network {
    const isFar = this.#isAbroad(this.partner) && areFarApart(this.home, this.partner);
    return this.#only(isFar, `a partner abroad, ${FAR_KM} km or more from home`);
  }

  /** The partner, if it has no way to a security context but an AIR: no handover from home, MAP or N32. */
  needingAir(): Network {
    const partner = this.farFromHome();
    const isUnseen = this.#world.registersOver?.(partner) !== undefined;
    return this.#only(!isUnseen, "a partner with neither MAP nor N32 among the interfaces of its RealmList");
  }

  distant(): Network {
    return this.#otherAbroad(areFarApart, `two partners abroad whose countries are ${FAR_KM} km or more apart`);
  }

  neighbour(): Network {
    return this.#otherAbroad(areNeighbours, "two partners abroad whose countries share a border");
  }

  compatriot(): Network {
    return this.#otherAbroad(areInOneCountry, "two partners in one country abroad");
  }

  /** Any partner, for a story that is played once for each peer. */
  besideHome(): Network {
    const found = this.#world.partners.find((each) => this.#isAbroad(each) && areNeighbours(this.home, each));
    if (found === undefined) throw new Unplayable("a partner whose country borders on the home network's");
    return found;
  }

  /** Three partners, each on a continent of its own. The last is on none of the home networks'. */
  roundTheWorld(): Network[] {
    const { home, otherHomePlmns = [], partners } = this.#world;
    const homes = [home.plmn, ...otherHomePlmns].map((plmn) => continentOf({ plmn }));
    const found: Network[] = [];
    for (const each of partners) {
      const name = continentOf(each);
      const isNew = found.every((other) => continentOf(other) !== name && areFarApart(other, each));
      if (name === undefined || !isNew || !this.#isAbroad(each)) continue;
      if (homes.includes(name)) found.unshift(each);
      else found.push(each);
      if (found.length === 3 && found.some((one) => !homes.includes(continentOf(one)))) return found;
    }
    throw new Unplayable("partners on three continents");
  }

  /** Another operator's network: a partner if there is one. */
  other(): Network {
    const [world, { partner }] = [this.#world, this];
    const isRival = (each: Network) => !world.speaksFor?.(partner, each) && !world.speaksFor?.(each, partner);
    return world.partners.find((each) => this.#isOther(each) && isRival(each)) ?? this.stranger;
  }

  #isAbroad(network: Network): boolean {
    const { home, otherHomePlmns = [] } = this.#world;
    return ![home.plmn, ...otherHomePlmns].some((plmn) => areInOneCountry({ plmn }, network));
  }

  #isOther({ plmn, realm }: Network): boolean {
    // No IMSI tells 26201 from 262011.
    return plmn.slice(0, 5) !== this.partner.plmn.slice(0, 5) && realm !== this.partner.realm;
  }

  #only(holds: boolean, need: string): Network {
    if (!holds) throw new Unplayable(need);
    return this.partner;
  }

  #otherAbroad(fits: (a: Network, b: Network) => boolean, need: string): Network {
    const found = this.#world.partners.find(
      (each) => this.#isOther(each) && this.#isAbroad(each) && fits(this.partner, each),
    );
    if (found === undefined || !this.#isAbroad(this.partner)) throw new Unplayable(need);
    return found;
  }
}
