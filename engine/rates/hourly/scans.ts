import { type Objection, finding } from "../../inspection/check.ts";
import type { Message } from "../../wire/message.ts";
import { type FadingCounts, HOUR_MS } from "./counts.ts";
import { Counted, keyOf } from "./keys.ts";
import { MEMORY_MS, RETRY_FACTOR, type Retries, WAIT_MS } from "./retries.ts";
import type { Asking } from "./senders.ts";

/** As an Experimental-Result-Code, and as a Result-Code. */
const [TGPP_USER_UNKNOWN, USER_UNKNOWN] = [5001, 5030];
/** Of `subscriberOf`: the IMSIs that differ only in their last four digits. */
const BLOCK = 20_000;
const ALL_BLOCKS_FACTOR = 2;
/** The part of the limit that one block adds to the count of all. So a few batches of cancelled SIMs shut only their own. */
const ONE_BLOCK_SHARE = 1 / 4;

const isUnknownUser = (answer: Message): boolean =>
  answer.resultCode === USER_UNKNOWN || answer.experimentalResultCode === TGPP_USER_UNKNOWN;

const allOf = ({ sender }: Asking) => keyOf(Counted.Unknown, sender);
const blockOf = ({ sender, subscriber }: Asking) =>
  keyOf(Counted.UnknownInBlock, sender, Math.floor(subscriber / BLOCK));
const answeredOf = ({ sender, subscriber }: Asking) => keyOf(Counted.Answered, sender, subscriber);

const scanning = (count: number, which: string): Objection =>
  finding(
    `IMSIs ${which} are being scanned in this partner's name: ${Math.round(count)} more unknown than known lately`,
  );

/** By how many the unknown IMSIs that a partner has tried outnumber the known ones. A scan moves on, and a dead SIM comes back. */
export class Scans {
  readonly #counts: FadingCounts;
  readonly #retries: Retries;
  readonly #limit: number;

  constructor(counts: FadingCounts, retries: Retries, limit: number) {
    this.#counts = counts;
    this.#retries = retries;
    this.#limit = limit;
  }

  /** An IMSI that `wasReal` has been cancelled, and is nobody's guess. */
  hear(asking: Asking, answer: Message, wasReal: boolean): void {
    if (answer.isSuccess) this.#hearKnown(asking);
    else if (!wasReal && isUnknownUser(answer)) this.#hearUnknown(asking);
  }

  /** An IMSI that has had its answer tells a scan nothing new, and its handset must hear why it is refused. */
  beyond(asking: Asking, factor: number): Objection | undefined {
    const counts = this.#counts;
    const [limit, inBlock, inAll] = [this.#limit * factor, counts.get(blockOf(asking)), counts.get(allOf(asking))];
    if (inBlock < limit && inAll < limit * ALL_BLOCKS_FACTOR) return undefined;
    if (counts.ageOf(answeredOf(asking)) < MEMORY_MS) return undefined;
    return inBlock >= limit ? scanning(inBlock, "near this one") : scanning(inAll, "of ours");
  }

  /** Once an hour, so that one known IMSI is no cover. */
  #hearKnown(asking: Asking): void {
    const counts = this.#counts;
    const [all, block] = [allOf(asking), blockOf(asking)];
    if (counts.get(all) < 1 && counts.get(block) < 1) return;
    if (counts.markOnce(answeredOf(asking), HOUR_MS, asking.partner))
      for (const key of [all, block]) counts.add(key, -1, asking.partner);
  }

  #hearUnknown(asking: Asking): void {
    const counts = this.#counts;
    const { sender, subscriber, partner } = asking;
    const isNew = counts.ageOf(answeredOf(asking)) >= MEMORY_MS && !this.#retries.hasWaited(asking);
    if (!counts.markOnce(answeredOf(asking), WAIT_MS, partner)) return;
    if (isNew) return this.#count(asking);
    // A scan may ask twice. At its third try an IMSI is a dead SIM's, and stops counting against other blocks.
    const isFirst = (counted: number) => counts.markOnce(keyOf(counted, sender, subscriber), MEMORY_MS, partner);
    if (!isFirst(Counted.SecondTry) && isFirst(Counted.ThirdTry)) counts.add(allOf(asking), -1, partner);
  }

  /** A count stops just above what stops retries, so that it soon fades when the scan ends. */
  #count(asking: Asking): void {
    const counts = this.#counts;
    const [block, all, most] = [blockOf(asking), allOf(asking), this.#limit * (RETRY_FACTOR + 1)];
    const inBlock = counts.get(block);
    if (inBlock < most) counts.add(block, 1, asking.partner);
    if (inBlock < this.#limit * ONE_BLOCK_SHARE && counts.get(all) < most * ALL_BLOCKS_FACTOR)
      counts.add(all, 1, asking.partner);
  }
}
