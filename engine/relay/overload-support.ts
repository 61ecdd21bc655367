/** Who reacts to a peer's overload reports (RFC 7683), and what requests and answers say of that as they cross. */
import type { Peer } from "../snapshot/schema.ts";
import { ABSENT, avpData, findMember } from "../wire/avp.ts";
import { encodeAvp } from "../wire/encode.ts";
import type { Message } from "../wire/message.ts";
import { type AvpKey, avpKey } from "../wire/protocol.ts";
import { rewrite } from "../wire/rewrite.ts";

export const doic = (code: number): AvpKey => avpKey(code, 0, false);
export const OLR = doic(623);
const SUPPORTED_FEATURES = doic(621);
const FEATURE_VECTOR = doic(622);

const LOSS = 1;
const LOSS_ALONE = encodeAvp(SUPPORTED_FEATURES, [encodeAvp(FEATURE_VECTOR, Uint8Array.of(0, 0, 0, 0, 0, 0, 0, LOSS))]);

/** A report from abroad could be forged to silence a partner. */
const handlingBy = ({ overloadReports, network }: Peer) => overloadReports ?? (network === "Home" ? "Obey" : "Discard");

export const isObeyed = (peer: Peer): boolean => handlingBy(peer) === "Obey" || handlingBy(peer) === "Solicit";

/** A node of ours that announces support reacts for itself, and its traffic must not be cut twice. */
const reactsItself = (request: Message, sender: Peer): boolean =>
  sender.network === "Home" && request.find(SUPPORTED_FEATURES) !== ABSENT;

/** Whether it is for the engine to obey what `receiver` reports about this request. */
export const reactsFor = (request: Message, sender: Peer, receiver: Peer): boolean =>
  isObeyed(receiver) && !reactsItself(request, sender);

export const hasReports = (answer: Message): boolean => answer.find(OLR) !== ABSENT;

/** An answer that names no algorithm means loss. */
export function selectsLoss(answer: Message): boolean {
  const vector = findMember(answer.buffer, answer.find(SUPPORTED_FEATURES), FEATURE_VECTOR);
  return vector === ABSENT || ((avpData(answer.buffer, vector).at(-1) ?? 0) & LOSS) !== 0;
}

const without = (message: Message, keys: readonly AvpKey[], appended?: Buffer): Message =>
  rewrite(
    message,
    keys.flatMap((key) => message.findAll(key)).map((at) => ({ at })),
    appended,
  );

/**
 * The request, announcing only what will be obeyed. A node counts on the algorithm that it picks from those announced,
 * and the engine knows only loss. What a node of ours announces is its own affair.
 */
export function announcing(request: Message, sender: Peer, receiver: Peer): Message {
  if (request.find(SUPPORTED_FEATURES) === ABSENT && receiver.overloadReports !== "Solicit") return request;
  if (handlingBy(receiver) === "Relay" || reactsItself(request, sender)) return request;
  return without(request, [SUPPORTED_FEATURES], isObeyed(receiver) ? LOSS_ALONE : undefined);
}

/** The answer without what was meant for the engine, or is not to be believed. `sender` is the request's. */
export function withoutReports(answer: Message, request: Message, sender: Peer, receiver: Peer): Message {
  const handling = handlingBy(receiver);
  if (handling === "Relay" || (handling !== "Solicit" && !hasReports(answer))) return answer;
  if (handling !== "Discard" && reactsItself(request, sender)) return answer;
  return without(answer, handling === "Solicit" ? [OLR, SUPPORTED_FEATURES] : [OLR]);
}
