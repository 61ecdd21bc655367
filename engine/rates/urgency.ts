import type { Message } from "../wire/message.ts";
import { AVP, Application, Command, INITIAL_REQUEST, avpKey } from "../wire/protocol.ts";

/** How long a request holds out when a peer is short of room. */
export interface Urgency {
  /** The part of the limit, and of its sender's share of that, up to which it passes. */
  readonly level: number;
  /** How many bursts it may borrow from the time to come. */
  readonly debt: number;
}

export const URGENCY = {
  deferrable: { level: 0.85, debt: -0.5 },
  opening: { level: 0.9, debt: 0 },
  completing: { level: 0.92, debt: 0.5 },
  urgent: { level: 1, debt: 1 },
} as const satisfies Record<string, Urgency>;

const DRMP = avpKey(301, 0);
/** What a request without DRMP has. A lower number is a higher priority (RFC 7944). */
const DEFAULT_PRIORITY = 10;

const opens = (request: Message): boolean =>
  request.applicationId === Application.S6a
    ? request.commandCode === Command.AuthenticationInformation
    : request.commandCode === Command.CreditControl && request.unsigned32(AVP.CcRequestType) === INITIAL_REQUEST;

/** Shedding a ULR wastes the AIR before it. Anyone abroad could claim a priority, so DRMP counts only from home. */
export function urgencyOf(request: Message, isFromHome: boolean): Urgency {
  const priority = (isFromHome ? request.unsigned32(DRMP) : undefined) ?? DEFAULT_PRIORITY;
  if (priority !== DEFAULT_PRIORITY) return priority < DEFAULT_PRIORITY ? URGENCY.urgent : URGENCY.deferrable;
  return opens(request) ? URGENCY.opening : URGENCY.completing;
}
