import { isDeepStrictEqual } from "node:util";
import { MAX_NAME_LENGTH } from "../../crds/names.ts";
import { encodeAvp } from "../wire/encode.ts";
import { AVP } from "../wire/protocol.ts";
import { hasPseudonymForm, isOneWay, seal, unseal } from "./cipher.ts";
import type { HidingKeys } from "./keys.ts";
import { canonical, copyOf } from "./words.ts";

/** Far more than a core has nodes. */
export const MAX_REMEMBERED = 16_384;

export interface Pseudonym {
  readonly text: string;
  /** The same, unless `text` had to give up the spelling. Then it is one-way. */
  readonly exact: string;
  /** What it turns back into. */
  readonly name: string;
  readonly bytes: Uint8Array;
  /** A whole AVP with it. */
  readonly routeRecord: Uint8Array;
}

export function asPseudonym(text: string, name: string, exact = text): Pseudonym {
  // Not from Buffer's pool, which each would keep alive.
  const routeRecord = new Uint8Array(encodeAvp(AVP.RouteRecord, text));
  return { text, exact, name, bytes: new TextEncoder().encode(text), routeRecord };
}

/** What a pseudonym stands for, and the place among the keys of the one that made it. */
export interface Meaning {
  readonly name: string;
  readonly key: number;
}

/**
 * Makes pseudonyms and turns them back, and remembers both, so that the cipher runs once for each node. What is remembered
 * only saves work: a node is reached whether or not it is.
 */
export class Pseudonyms {
  readonly tally = {
    /** The requests from abroad that had a Destination-Host, by its kind. They tell when a change is over. */
    destinations: { pseudonym: 0, oldKey: 0, realName: 0, unknown: 0 },
    /** The names that were too long to be turned back, each counted when its pseudonym is made. */
    oneWay: 0,
    formerNameCancels: 0,
  };
  #keys: HidingKeys;
  readonly #byRealm = new Map<string, Map<string, Pseudonym>>();
  readonly #meanings = new Map<string, Meaning>();
  /** A partner that hides its own nodes sends the same few all day. They are kept apart, since anyone can invent more. */
  readonly #strangers = new Set<string>();
  #remembered = 0;

  /** Only `of` needs a key. */
  constructor(keys: HidingKeys) {
    this.#keys = keys;
  }

  get fingerprints(): string[] {
    return this.#keys.map(({ fingerprint }) => fingerprint);
  }

  /** By the key's place. Undefined when there is none there. */
  fingerprintOf(key: number): string | undefined {
    return this.#keys[key]?.fingerprint;
  }

  /** False when they are the ones that it has. */
  rekey(keys: HidingKeys): boolean {
    if (isDeepStrictEqual(keys, this.#keys)) return false;
    this.#keys = keys;
    this.#forget();
    this.#strangers.clear();
    return true;
  }

  /** `name` is as its node spells it. */
  of(name: string, realm: string): Pseudonym {
    return this.#byRealm.get(realm)?.get(name) ?? this.#make(name, realm);
  }

  /** `text` is in lower case, and may have a final dot. */
  meaningOf(text: string): Meaning | undefined {
    return this.#meanings.get(text) ?? (this.isWorthTrying(text) ? this.#open(text) : undefined);
  }

  /** False when it is known, without the cipher, that `text` is no pseudonym of ours. */
  isWorthTrying(text: string): boolean {
    return hasPseudonymForm(text) && text.length <= MAX_NAME_LENGTH + 1 && !this.#strangers.has(text);
  }

  #make(spelled: string, realm: string): Pseudonym {
    const key = this.#keys[0]?.bytes;
    if (key === undefined) throw new Error("there is no hiding key");
    let name = copyOf(spelled);
    const exact = seal(key, name, realm);
    let text = exact;
    // A realm in capitals takes room in the labels, and to be reached at all matters more than the spelling.
    if (isOneWay(text) && name !== canonical(name)) text = seal(key, (name = canonical(name)), realm);
    if (isOneWay(text)) this.tally.oneWay++;
    const made = asPseudonym(text, name, exact);
    if (spelled.length > MAX_NAME_LENGTH) return made;
    this.#makeRoom();
    this.#byRealm.set(realm, (this.#byRealm.get(realm) ?? new Map<string, Pseudonym>()).set(copyOf(spelled), made));
    if (!isOneWay(text)) this.#meanings.set(text, { name, key: 0 });
    return made;
  }

  #open(text: string): Meaning | undefined {
    for (const [key, { bytes }] of this.#keys.entries()) {
      const name = unseal(bytes, canonical(text));
      if (name === undefined) continue;
      this.#makeRoom();
      this.#meanings.set(copyOf(text), { name, key });
      return { name, key };
    }
    if (this.#strangers.size >= MAX_REMEMBERED) this.#strangers.clear();
    this.#strangers.add(copyOf(text));
    return undefined;
  }

  #makeRoom(): void {
    if (++this.#remembered > MAX_REMEMBERED) this.#forget();
  }

  #forget(): void {
    this.#byRealm.clear();
    this.#meanings.clear();
    this.#remembered = 0;
  }
}
