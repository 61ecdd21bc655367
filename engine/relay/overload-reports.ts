/** The engine's overload control state as a reacting node of RFC 7683, with the loss algorithm. */
import { MAX_NAME_LENGTH } from "../../crds/names.ts";
import { Reduction } from "../rates/shedding.ts";
import type { Urgency } from "../rates/urgency.ts";
import type { Peer } from "../snapshot/schema.ts";
import { ABSENT, avpData, avpUnsigned32, findMember } from "../wire/avp.ts";
import type { Message } from "../wire/message.ts";
import type { AvpKey } from "../wire/protocol.ts";
import { OLR, doic, isObeyed, selectsLoss } from "./overload-support.ts";

const SEQUENCE_NUMBER = doic(624);
const VALIDITY_DURATION = doic(625);
const REPORT_TYPE = doic(626);
const REDUCTION_PERCENTAGE = doic(627);

const [HOST_REPORT, REALM_REPORT] = [0, 1];
const USUAL_VALIDITY_SECONDS = 30;
const MAX_VALIDITY_SECONDS = 86_400;
/** For one peer. A party may have brought no more than there is still room for. */
export const MAX_REPORTS = 512;
/** An answer has a report of each type at most. */
const MAX_REPORTS_IN_ANSWER = 3;
/** When a report is over, its cut shrinks at the pace that takes this long from 100% (RFC 7683, 5.2.1.3 and 5.2.2). */
export const RECOVERY_MS = 5000;
/** How long all of a node's front ends may take to hear that it has ended a report. */
const ENDING_MS = 1000;

const MAX_SEQUENCE = 2n ** 64n - 1n;
const NEAR_AN_END = MAX_SEQUENCE / 100n;

const hasRolledOver = (from: bigint, to: bigint): boolean => from >= MAX_SEQUENCE - NEAR_AN_END && to <= NEAR_AN_END;
/** RFC 7683, 5.2.1.3. */
const follows = (sequence: bigint, known: bigint): boolean =>
  sequence > known ? !hasRolledOver(sequence, known) : hasRolledOver(known, sequence);

/** Times are on the monotonic clock. */
interface Report {
  readonly party: string;
  readonly sequence: bigint;
  readonly percent: number;
  readonly expiresAt: number;
  /** The answer to a request from this time on may begin another overload, which counts from anywhere (5.2.1.4). */
  readonly overAt: number;
  readonly reduction: Reduction;
}

/** The request that an answer is to. */
export interface Asked {
  readonly request: Message;
  readonly party: string;
  /** On the monotonic clock. */
  readonly arrived: number;
}

const keyOf = (type: number, { applicationId }: Message, name: string | undefined) =>
  `${type} ${applicationId} ${name}`;

/** The reports that have come through one peer. They outlive its links. */
export class OverloadReports {
  readonly #reports = new Map<string, Report>();

  get areAny(): boolean {
    return this.#reports.size > 0;
  }

  /** The deepest cut that is made now. */
  get percent(): number {
    return Math.max(0, ...Array.from(this.#reports.values(), ({ reduction }) => reduction.percent));
  }

  hear(answer: Message, asked: Asked, peer: Peer, now: number): void {
    if (!isObeyed(peer) || !selectsLoss(answer)) return;
    // Abroad, only the realm that was asked can speak of its own load.
    if (peer.network !== "Home" && !isFromDestination(answer, asked.request)) return;
    for (const at of answer.findAll(OLR).slice(0, MAX_REPORTS_IN_ANSWER)) this.#take(answer, at, asked, now);
  }

  /**
   * Whose report keeps the request back, if any does. One about the destination covers what names that host, or what names
   * no host in that realm. One about the peer itself covers what any other host could take as well.
   */
  whoRefuses(
    request: Message,
    peer: Peer,
    sender: string,
    urgency: Urgency,
    time: number,
  ): "peer" | "destination" | undefined {
    const { destinationHost: host, destinationRealm: realm } = request;
    const cutOf = (type: number, name: string | undefined) => this.#reports.get(keyOf(type, request, name))?.reduction;
    const ofDestination = host === undefined ? cutOf(REALM_REPORT, realm) : cutOf(HOST_REPORT, host);
    const ofPeer = host === undefined ? cutOf(HOST_REPORT, peer.host) : undefined;
    const deeper = (ofPeer?.percent ?? 0) > (ofDestination?.percent ?? 0) ? ofPeer : ofDestination;
    if (deeper?.admits(sender, urgency, time) ?? true) return undefined;
    return deeper === ofPeer ? "peer" : "destination";
  }

  expire(now: number): void {
    for (const [key, { percent, expiresAt, reduction }] of this.#reports) {
      if (now >= expiresAt + RECOVERY_MS) this.#reports.delete(key);
      else if (now > expiresAt) reduction.percent = Math.max(0, percent - (100 * (now - expiresAt)) / RECOVERY_MS);
    }
  }

  #take(answer: Message, at: number, { party, arrived }: Asked, now: number): void {
    const { buffer } = answer;
    const number = (key: AvpKey) => avpUnsigned32(buffer, findMember(buffer, at, key));
    const [type, percent = 0] = [number(REPORT_TYPE), number(REDUCTION_PERCENTAGE)];
    const name = type === HOST_REPORT ? answer.originHost : type === REALM_REPORT ? answer.originRealm : undefined;
    const sequenceAt = findMember(buffer, at, SEQUENCE_NUMBER);
    if (type === undefined || name === undefined || name.length > MAX_NAME_LENGTH || percent > 100) return;
    if (sequenceAt === ABSENT || avpData(buffer, sequenceAt).length !== 8) return;

    const key = keyOf(type, answer, name);
    const known = this.#reports.get(key);
    const sequence = avpData(buffer, sequenceAt).readBigUInt64BE();
    const given = number(VALIDITY_DURATION) ?? USUAL_VALIDITY_SECONDS;
    const isAnother = known !== undefined && given > 0 && arrived >= known.overAt;
    if (known === undefined ? !this.#hasRoomFor(party) : !isAnother && !follows(sequence, known.sequence)) return;

    const reduction = known?.reduction ?? new Reduction();
    if (given > 0) reduction.percent = percent;
    const expiresAt = now + 1000 * (given > MAX_VALIDITY_SECONDS ? USUAL_VALIDITY_SECONDS : given);
    const overAt = given > 0 ? expiresAt : now + ENDING_MS;
    this.#reports.set(key, { party, sequence, percent: reduction.percent, expiresAt, overAt, reduction });
  }

  #hasRoomFor(party: string): boolean {
    let room = MAX_REPORTS - this.#reports.size;
    for (const report of this.#reports.values()) if (report.party === party) room--;
    return room > 0;
  }
}

const isFromDestination = ({ originHost, originRealm }: Message, request: Message): boolean =>
  originRealm === request.destinationRealm &&
  (request.destinationHost === undefined
    ? originHost?.endsWith(`.${originRealm}`) === true
    : originHost === request.destinationHost);
