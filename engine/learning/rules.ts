/**
 * Every rule by which a message about one subscriber changes their record. The table in docs/state.md has the same rows.
 * An RSR is about many, and is logged instead. The location probe's answer is `seenAtHome`.
 */
import type { Direction, Inspection } from "../inspection/inspection.ts";
import { type Change, NO_RECORD, type Roamer, type SubscriberRecord, amended } from "../state/record.ts";
import { Command, Flag } from "../wire/protocol.ts";
import { authenticated } from "./authentications.ts";
import { CancellationType, cancellationTypeOf, digestOf, endingOf, isResend } from "./endings.ts";
import { type Learner, isDoubted, isFlagged, storable } from "./learner.ts";
import { RENEWAL_MS } from "./periods.ts";
import type { Places } from "./places.ts";
import { dated, losing, sighted } from "./positions.ts";
import {
  awaiting,
  ended,
  explainedBy,
  isMeant,
  isOvertaken,
  notAwaiting,
  overtaken,
  registeredAbroad,
  registeredHere,
  rivalOf,
  superseded,
} from "./registrations.ts";

type OnRequest = (request: Inspection, learner: Learner) => Change | undefined;
type OnAnswer = (request: Inspection, answer: Inspection, learner: Learner) => Change | undefined;

export interface Rule {
  /** The request's. A node speaks only for the roamers that it can serve or own. */
  readonly direction: Direction;
  /** When the request is relayed. */
  readonly asked?: OnRequest;
  /** When it is answered with success. */
  readonly accepted?: OnAnswer;
  /** When it is answered with anything else. */
  readonly refused?: OnAnswer;
}

const RULES: Readonly<Record<Roamer, Readonly<Record<number, Rule>>>> = {
  outbound: {
    [Command.AuthenticationInformation]: { direction: "ingress", accepted: authenticateAndDate },
    [Command.UpdateLocation]: {
      direction: "ingress",
      asked: expectMove,
      accepted: registerAndPlace,
      refused: stopExpecting,
    },
    [Command.Notify]: { direction: "ingress", asked: date },
    [Command.InsertSubscriberData]: { direction: "egress", asked: renew },
    [Command.DeleteSubscriberData]: { direction: "egress", asked: renew },
    [Command.PurgeUe]: { direction: "ingress", accepted: end },
    [Command.CancelLocation]: { direction: "egress", asked: supersede, accepted: end },
  },
  inbound: {
    [Command.UpdateLocation]: { direction: "egress", asked: expect, accepted: register, refused: stopExpecting },
    [Command.Notify]: { direction: "egress", asked: renew },
    [Command.InsertSubscriberData]: { direction: "ingress", asked: renew },
    [Command.DeleteSubscriberData]: { direction: "ingress", asked: renew },
    [Command.PurgeUe]: { direction: "egress", accepted: end },
    [Command.CancelLocation]: { direction: "ingress", accepted: end },
  },
};

export function ruleFor({ s6aCommand, direction, roamer }: Inspection): Rule | undefined {
  if (roamer === undefined || s6aCommand === undefined) return undefined;
  const rule = (roamer === "outbound" ? RULES.outbound : RULES.inbound)[s6aCommand];
  return rule?.direction === direction ? rule : undefined;
}

const sightingOf = ({ visitedPlmn: plmn }: Inspection, { time }: Inspection) =>
  plmn === undefined ? undefined : { plmn, time: Math.floor(time) };

function authenticateAndDate(request: Inspection, answer: Inspection, { places }: Learner): Change | undefined {
  const seen = sightingOf(request, answer);
  const doubted = isDoubted(request);
  return seen && ((record, isLate) => dated(authenticated(record, seen, isLate), seen, doubted, places, isLate));
}

function isMove({ positions: [last] }: SubscriberRecord, plmn: string, places: Places): boolean {
  return last !== undefined && !places.areSame(last.plmn, plmn);
}

/** Our HSS now cancels the old node, which must not be taken for a journey home. Within one place that does no harm. */
function expectMove(request: Inspection, { places }: Learner): Change | undefined {
  const { record: found, visitedPlmn = "" } = request;
  if (found !== undefined && !isMove(found, visitedPlmn, places)) return undefined;
  const pending = { time: Math.floor(request.time), realm: storable(request.originRealm) };
  return (record, isLate) =>
    isMove(record, visitedPlmn, places) && pending.time >= (record.pending?.time ?? 0)
      ? amended(isLate || found === undefined ? explainedBy(record, pending.time) : record, { pending })
      : record;
}

/** The position has the ULR's time and not the ULA's, which is how two that overlap are put in order. */
function registerAndPlace(request: Inspection, answer: Inspection, learner: Learner): Change {
  const { places } = learner;
  const { record: before } = request;
  const seen = sightingOf(request, request);
  const doubted = isDoubted(request);
  const added = learner.registrationOf(request, answer);
  return (record, isLate) => {
    if (seen === undefined) return registeredAbroad(record, added, isLate);
    if (before !== undefined && isOvertaken(record, added, seen.time, before)) return overtaken(record, added);
    const replaced = losing(
      isLate ? explainedBy(record, seen.time) : record,
      ({ node }) => node === added.node,
      seen.time,
      places,
    );
    // Two ULRs that overlap in an outage cannot be put in order, so both stand until the next.
    const rival = isLate || before === undefined ? rivalOf(record, added) : undefined;
    return sighted(registeredAbroad(replaced, added, isLate, rival), seen, doubted, places, isLate);
  };
}

/** A NOR names no network, so its sender's registration does. A PUR dates nothing: it comes from a timer. */
function date(request: Inspection, { places }: Learner): Change | undefined {
  const { originHost } = request;
  const plmn = request.record?.registrations.find(({ host }) => host === originHost)?.plmn;
  if (!plmn || isFlagged(request)) return undefined;
  const seen = { plmn, time: Math.floor(request.time) };
  return (record, isLate) => dated(record, seen, undefined, places, isLate);
}

function supersede(request: Inspection, { places }: Learner): Change | undefined {
  const ending = endingOf(request);
  if (ending === undefined || isResend(request, request.record ?? NO_RECORD)) return undefined;
  const time = Math.floor(request.time);
  const isWithdrawn = cancellationTypeOf(request) === CancellationType.Withdrawal;
  return (record, isLate) => {
    const lost = losing(record, (each) => isMeant(ending, each), time, places);
    return isWithdrawn ? lost : superseded(lost, ending, time, isLate);
  };
}

/** After an initial attach elsewhere the node keeps the subscription, and may purge it later. */
function end(request: Inspection, answer: Inspection): Change | undefined {
  const isKept =
    request.s6aCommand === Command.CancelLocation && cancellationTypeOf(request) === CancellationType.InitialAttach;
  const ending = isKept || isFlagged(request) ? undefined : endingOf(request);
  if (ending === undefined) return undefined;
  const [digest, roamer, time] = [digestOf(request), request.roamer ?? "inbound", Math.floor(answer.time)];
  return (record) => ended(record, ending, digest, roamer, time);
}

/** The HSS's first IDR can overtake its ULA. */
function expect({ time, destinationRealm, originHost, naming }: Inspection): Change {
  const pending = { time: Math.floor(time), realm: storable(destinationRealm) };
  const again = naming === undefined ? undefined : { time: pending.time, host: storable(originHost), naming };
  return (record, isLate) => {
    const awaited = awaiting(record, pending, isLate);
    return again !== undefined && record.hasRegistered && !isLate
      ? amended(awaited, { reregistration: again })
      : awaited;
  };
}

function register(request: Inspection, answer: Inspection, learner: Learner): Change {
  const added = learner.registrationOf(request, answer);
  return (record, isLate) => registeredHere(record, added, learner.maxRegistrations, isLate);
}

/** Only a write starts a registration's lifetime again, and a meter that stays put gives no other cause for one. */
function renew(request: Inspection): Change | undefined {
  const since = request.record?.registrations[0]?.time ?? Infinity;
  return request.time - since < RENEWAL_MS || isFlagged(request) ? undefined : (record) => amended(record, {});
}

/** An agent's error does not say that the HSS has not had the ULR. */
function stopExpecting({ time }: Inspection, { message }: Inspection): Change | undefined {
  return message.flags & Flag.Error ? undefined : (record) => notAwaiting(record, time);
}
