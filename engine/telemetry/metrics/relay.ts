import type { RequestCounts } from "../../relay/request-counts.ts";
import type { RelayTally } from "../../relay/tally.ts";
import { type Family, type Labels, type Sample, byKey, counter, gauge, histogram } from "./family.ts";

/** Present from the start, since a rate misses the first rise of a series that is new. */
const NO_ERROR_ANSWERS = [3001, 3002, 3003, 3004, 3005, 5014, 5015].map((code) => [code, 0] as const);

export const byCommand = ({ all }: RequestCounts, more: Labels): Sample[] =>
  all.map(({ applicationId = "other", commandCode = "other", count }) => [
    { ...more, application: applicationId, command: commandCode },
    count,
  ]);

export function relayMetrics(tally: RelayTally): Family[] {
  const peers = [...tally.peers];
  const requests = peers.flatMap(([peer, { requests }]) => byCommand(requests, { peer }));
  const { requests: request, answers: answer } = tally.relayed;
  return [
    counter("requests_received_total", "Requests from a peer.", requests),
    counter("messages_relayed_total", "Messages sent on.", byKey("type", { request, answer })),
    counter(
      "error_answers_total",
      "Requests that the relay itself refused. A countermeasure's rejections are findings.",
      [...new Map([...NO_ERROR_ANSWERS, ...tally.errorAnswers])].map(([code, count]) => [{ result_code: code }, count]),
    ),
    counter("answers_discarded_total", "Answers that were not sent on.", byKey("reason", tally.discardedAnswers)),
    counter("answer_timeouts_total", "Requests that got no answer in time.", tally.timeouts),
    counter("failovers_total", "Pending requests taken from a link that failed.", tally.failovers),
    counter(
      "retries_total",
      "An agent's 3002s and 3004s for which another route was open.",
      byKey("outcome", tally.retries),
    ),
    counter(
      "requests_shed_total",
      "Requests that were kept from a peer, for its rate or for an overload report.",
      peers.flatMap(([peer, { shed }]) => byKey("cause", shed, { peer })),
    ),
    counter(
      "requests_diverted_total",
      "Requests that a peer had no room for, and that were offered to another.",
      peers.map(([peer, { diverted }]): Sample => [{ peer }, diverted]),
    ),
    counter(
      "link_hazards_total",
      "A peer's messages that went no further, since they could have cost a link.",
      peers.flatMap(([peer, { hazards }]) => byKey("cause", hazards, { peer })),
    ),
    gauge(
      "overload_reduction_ratio",
      "The deepest cut that an overload report through a peer asks for.",
      peers.map(([peer, { reports }]): Sample => [{ peer }, reports.percent / 100]),
    ),
    gauge("pending_requests", "Requests that wait for an answer.", tally.pending),
    histogram("relay_duration_seconds", "From a request's arrival to its answer's.", tally.latency),
  ];
}
