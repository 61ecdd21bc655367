import type { TopologyHiding } from "../hiding/topology-hiding.ts";
import type { Inspection } from "../inspection/inspection.ts";
import type { Screener } from "../pipeline/screener.ts";
import type { Answer } from "../snapshot/schema.ts";
import type { Message } from "../wire/message.ts";
import type { EngineNames } from "./engine-names.ts";
import type { Leg } from "./leg.ts";
import type { Outcome } from "./partner-tally.ts";
import type { NoRoute } from "./routes.ts";
import type { Shield } from "./shield.ts";
import type { Hazard, RelayTally } from "./tally.ts";
import type { Tracer } from "./trace/tracer.ts";

/** What a transaction needs of the relay. */
export interface Exchange {
  readonly screener: Screener;
  readonly tally: RelayTally;
  readonly tracer: Tracer;
  readonly shield: Shield;
  readonly hiding: TopologyHiding | undefined;
  readonly engines: EngineNames;
  readonly answerTimeoutMs: number;
  /** When the read now in hand arrived: in epoch milliseconds, and on the monotonic clock. */
  readonly clock: { readonly time: number; readonly now: number };
  route(request: Message, from: Leg, avoided: readonly Leg[]): Leg | NoRoute;
  answer(to: Leg, request: Message, answer: Answer): void;
  refuse(to: Leg, request: Message, error: Answer): void;
  /** Counts and logs a message from `from` that goes no further. */
  report(hazard: Hazard, message: Message, from: Leg, party: string): void;
  countOutcome(from: Leg, request: Message, inspection: Inspection | undefined, outcome: Outcome): void;
}
