/** The engine as a reacting node of RFC 7683, with the loss algorithm. */
import { MAX_NAME_LENGTH } from "../../crds/names.ts";
import { Reduction } from "../rates/shedding.ts";
import type { Urgency } from "../rates/urgency.ts";
import type { Peer } from "../snapshot/schema.ts";
import { ABSENT, avpData, avpUnsigned32, findMember } from "../wire/avp.ts";
import { encodeAvp } from "../wire/encode.ts";
import type { Message } from "../wire/message.ts";
import { avpKey } from "../wire/protocol.ts";
import { rewrite } from "../wire/rewrite.ts";

const doic = (code: number) => avpKey(code, 0, false);
const SUPPORTED_FEATURES = doic(621);
const FEATURE_VECTOR = doic(622);
const OLR = doic(623);
const SEQUENCE_NUMBER = doic(624);
const VALIDITY_DURATION = doic(625);
const REPORT_TYPE = doic(626);
const REDUCTION_PERCENTAGE = doic(627);

const [HOST_REPORT, REALM_REPORT] = [0, 1];
const USUAL_VALIDITY_SECONDS = 30;
const MAX_VALIDITY_SECONDS = 86_400;
export const MAX_REPORTS = 256;

const LOSS_ALGORITHM = encodeAvp(SUPPORTED_FEATURES, [
  encodeAvp(FEATURE_VECTOR, Uint8Array.of(0, 0, 0, 0, 0, 0, 0, 1)),
]);

/** A report from abroad could be forged to silence a partner. */
const handlingBy = ({ overloadReports, network }: Peer) => overloadReports ?? (network === "Home" ? "Obey" : "Discard");

/** A node of ours that announces support reacts for itself, and its traffic must not be cut twice. */
const reactsItself = (request: Message, sender: Peer): boolean =>
  sender.network === "Home" && request.find(SUPPORTED_FEATURES) !== ABSENT;

/** Whether it is for the engine to obey what `receiver` reports about this request. */
export function reactsFor(request: Message, sender: Peer, receiver: Peer): boolean {
  const handling = handlingBy(receiver);
  return (handling === "Obey" || handling === "Solicit") && !reactsItself(request, sender);
}

/** A node reports only to those who announce support, and a partner may have announced an algorithm that we lack. */
export function soliciting(request: Message, sender: Peer, receiver: Peer): Message {
  if (receiver.overloadReports !== "Solicit" || reactsItself(request, sender)) return request;
  return rewrite(
    request,
    request.findAll(SUPPORTED_FEATURES).map((at) => ({ at })),
    LOSS_ALGORITHM,
  );
}

/** The answer without what was meant for the engine, or is not to be believed. `sender` is the request's. */
export function withoutReports(answer: Message, request: Message, sender: Peer, receiver: Peer): Message {
  const handling = handlingBy(receiver);
  if (handling === "Relay" || (handling !== "Solicit" && answer.find(OLR) === ABSENT)) return answer;
  if (handling !== "Discard" && reactsItself(request, sender)) return answer;
  const ours = [...answer.findAll(OLR), ...(handling === "Solicit" ? answer.findAll(SUPPORTED_FEATURES) : [])];
  return rewrite(
    answer,
    ours.map((at) => ({ at })),
  );
}

interface Report {
  readonly sequence: bigint;
  /** On the monotonic clock. */
  readonly expiresAt: number;
  readonly reduction: Reduction;
}

const keyOf = (type: number, { applicationId }: Message, name: string | undefined) =>
  `${type} ${applicationId} ${name}`;

/** The reports that have come through one peer. They outlive its links. */
export class OverloadReports {
  readonly #reports = new Map<string, Report>();

  get areAny(): boolean {
    return this.#reports.size > 0;
  }

  /** The deepest cut that is asked for now. */
  get percent(): number {
    return Math.max(0, ...Array.from(this.#reports.values(), ({ reduction }) => reduction.percent));
  }

  hear(answer: Message, request: Message, peer: Peer, now: number): void {
    for (let at = answer.find(OLR); at !== ABSENT; at = answer.find(OLR, at)) {
      const handling = handlingBy(peer);
      if (handling === "Discard" || handling === "Relay") return;
      // Abroad, only the realm that was asked can speak of its own load.
      if (peer.network === "Home" || isFromDestination(answer, request)) this.#take(answer, at, now);
    }
  }

  /** A host's report covers what is addressed or sent straight to it, and a realm's what any of its hosts may take. */
  admits(request: Message, peer: Peer, sender: string, urgency: Urgency, time: number): boolean {
    const { destinationHost: host, destinationRealm: realm } = request;
    const ofHost = this.#reports.get(keyOf(HOST_REPORT, request, host ?? peer.host))?.reduction;
    const ofRealm = host === undefined ? this.#reports.get(keyOf(REALM_REPORT, request, realm))?.reduction : undefined;
    const deeper = (ofRealm?.percent ?? 0) > (ofHost?.percent ?? 0) ? ofRealm : ofHost;
    return deeper?.admits(sender, urgency, time) ?? true;
  }

  expire(now: number): void {
    for (const [key, { expiresAt }] of this.#reports) if (now >= expiresAt) this.#reports.delete(key);
  }

  #take(answer: Message, at: number, now: number): void {
    const { buffer } = answer;
    const number = (key: typeof OLR) => avpUnsigned32(buffer, findMember(buffer, at, key));
    const [type, percent = 0] = [number(REPORT_TYPE), number(REDUCTION_PERCENTAGE)];
    const name = type === HOST_REPORT ? answer.originHost : type === REALM_REPORT ? answer.originRealm : undefined;
    const sequenceAt = findMember(buffer, at, SEQUENCE_NUMBER);
    if (type === undefined || name === undefined || name.length > MAX_NAME_LENGTH || percent > 100) return;
    if (sequenceAt === ABSENT || avpData(buffer, sequenceAt).length !== 8) return;

    const key = keyOf(type, answer, name);
    const known = this.#reports.get(key);
    const sequence = avpData(buffer, sequenceAt).readBigUInt64BE();
    if (known === undefined ? this.#reports.size >= MAX_REPORTS : sequence <= known.sequence) return;
    const given = number(VALIDITY_DURATION) ?? USUAL_VALIDITY_SECONDS;
    const reduction = known?.reduction ?? new Reduction();
    reduction.percent = given === 0 ? 0 : percent;
    // One that has ended is kept for a while, so that a late answer cannot bring the one before it back.
    const seconds = given === 0 || given > MAX_VALIDITY_SECONDS ? USUAL_VALIDITY_SECONDS : given;
    this.#reports.set(key, { sequence, expiresAt: now + seconds * 1000, reduction });
  }
}

const isFromDestination = ({ originHost, originRealm }: Message, request: Message): boolean =>
  originRealm === request.destinationRealm &&
  (request.destinationHost === undefined
    ? originHost?.endsWith(`.${originRealm}`) === true
    : originHost === request.destinationHost);
