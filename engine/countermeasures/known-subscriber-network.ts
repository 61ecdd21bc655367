import { type Check, finding } from "../inspection/check.ts";
import { maskImsi } from "../inspection/imsi.ts";
import type { Networks } from "../inspection/networks.ts";

/** A visitor must belong to a network that we have an agreement with. */
export function knownSubscriberNetwork(_settings: unknown, { foreign }: Networks): Check {
  return ({ subscriber, roamer }) =>
    subscriber === undefined || roamer === "outbound" || foreign.covers(subscriber)
      ? undefined
      : finding(`IMSI ${maskImsi(subscriber.digits)} starts with no listed PLMN`);
}
