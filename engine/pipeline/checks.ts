import { everyApnAtMme } from "../countermeasures/command-grammar.ts";
import { buildStateful } from "../countermeasures/stateful.ts";
import { buildStateless } from "../countermeasures/stateless.ts";
import type { RecordCheck } from "../countermeasures/support/record-check.ts";
import { Traffic, type TrafficCheck } from "../inspection/check.ts";
import type { Networks } from "../inspection/networks.ts";
import type { Places } from "../learning/places.ts";
import { LowAndSlow } from "../rates/hourly/low-and-slow.ts";
import type { MessageRates } from "../rates/message-rates.ts";
import type { Countermeasure } from "../snapshot/schema.ts";

/** A countermeasure's check of a message alone, and its check by the record. Most have only one. */
export interface Checks {
  readonly alone?: TrafficCheck | undefined;
  readonly byRecord?: RecordCheck | undefined;
}

export function checksOf(each: Countermeasure, networks: Networks, places: Places, rates: MessageRates): Checks {
  switch (each.type) {
    case "MessageRate":
      return { alone: { traffic: Traffic.IngressRequest, check: rates.check } };
    case "LowAndSlow":
      return new LowAndSlow(each.settings, rates.hourly.tables, networks, places);
    case "CommandGrammar":
      return { alone: buildStateless(each, networks), byRecord: everyApnAtMme };
    default:
      return { alone: buildStateless(each, networks), byRecord: buildStateful(each, networks, places) };
  }
}
