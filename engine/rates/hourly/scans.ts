import { type Objection, finding } from "../../inspection/check.ts";
import type { Message } from "../../wire/message.ts";
import type { HourlyCounts } from "./counts.ts";
import { Counted, keyOf } from "./keys.ts";

/** As an Experimental-Result-Code, and as a Result-Code. */
const [TGPP_USER_UNKNOWN, USER_UNKNOWN] = [5001, 5030];
/** Of `subscriberOf`: the IMSIs that differ only in their last four digits. */
const BLOCK = 20_000;
/** A scan in order shuts its own block first, which leaves the partner's other arrivals alone. */
const ALL_BLOCKS_FACTOR = 2;
/** A node that is refused may try again at once. That is let through until the scan does the same. */
const RETRY_FACTOR = 10;
/** What a count of 1 has faded to after eight seconds. A handset waits ten (T3411) before it tries again. */
const A_WAIT_AGO = Math.exp(-8 / 3600);
const LATELY = 0.5;
const AN_HOUR_AGO = 1 / Math.E;

const isUnknownUser = (answer: Message): boolean =>
  answer.resultCode === USER_UNKNOWN || answer.experimentalResultCode === TGPP_USER_UNKNOWN;

/** By how many the unknown IMSIs that a partner has tried outnumber the known ones. */
export class Scans {
  readonly #counts: HourlyCounts;
  readonly #limit: number;

  constructor(counts: HourlyCounts, limit: number) {
    this.#counts = counts;
    this.#limit = limit;
  }

  /** Each IMSI counts once an hour, so a dead SIM that keeps trying is no scan, and a known one is no cover. */
  hear(sender: number, subscriber: number, answer: Message, partner: string | undefined): void {
    const counts = this.#counts;
    const amount = answer.isSuccess ? -1 : isUnknownUser(answer) ? 1 : 0;
    const all = keyOf(Counted.Unknown, sender);
    const block = keyOf(Counted.UnknownInBlock, sender, Math.floor(subscriber / BLOCK));
    if (amount === 0 || (amount < 0 && counts.get(all) < 1 && counts.get(block) < 1)) return;
    const answered = keyOf(Counted.Answered, sender, subscriber);
    if (counts.get(answered) > AN_HOUR_AGO) return;
    counts.add(answered, 1, partner);
    this.#add(block, amount, this.#limit, partner);
    this.#add(all, amount, this.#limit * ALL_BLOCKS_FACTOR, partner);
  }

  /** Whoever has waited since their first refusal always passes, or a forged scan would keep every newcomer out. */
  judge(sender: number, subscriber: number, partner: string | undefined): Objection | undefined {
    const objection = this.#beyond(this.#limit, sender, subscriber);
    if (objection === undefined) return undefined;
    const refused = keyOf(Counted.Refused, sender, subscriber);
    const since = this.#counts.get(refused);
    if (since > A_WAIT_AGO) return this.#beyond(this.#limit * RETRY_FACTOR, sender, subscriber);
    if (since > LATELY) return undefined;
    this.#counts.add(refused, 1 - since, partner);
    return objection;
  }

  #beyond(limit: number, sender: number, subscriber: number): Objection | undefined {
    const inBlock = this.#counts.get(keyOf(Counted.UnknownInBlock, sender, Math.floor(subscriber / BLOCK)));
    if (inBlock >= limit) return scanning(inBlock, "near this one");
    const inAll = this.#counts.get(keyOf(Counted.Unknown, sender));
    return inAll >= limit * ALL_BLOCKS_FACTOR ? scanning(inAll, "of ours") : undefined;
  }

  /** A count stops just above what stops retries, so that it soon fades when the scan ends. */
  #add(key: number, amount: number, limit: number, partner: string | undefined): void {
    if (amount < 0 || this.#counts.get(key) < limit * (RETRY_FACTOR + 1)) this.#counts.add(key, amount, partner);
  }
}

const scanning = (count: number, which: string): Objection =>
  finding(
    `IMSIs ${which} are being scanned in this partner's name: ${Math.round(count)} more unknown than known lately`,
  );
