/**
 * Every rule by which a message about one subscriber changes their record. The table in docs/state.md has the same rows.
 * An RSR is about many, and is logged instead. The location probe's answer is `seenAtHome`.
 */
import type { Direction, Inspection } from "../inspection/inspection.ts";
import { type Change, type Roamer, type SubscriberRecord, amended, believed } from "../state/record.ts";
import { Command, Flag } from "../wire/protocol.ts";
import {
  CancellationType,
  cancellationTypeOf,
  cancelled,
  digestOf,
  ended,
  endingOf,
  isMeant,
  isResend,
} from "./endings.ts";
import { type Learner, isDoubted, isFlagged, storable } from "./learner.ts";
import { displacedWith, heard, placed } from "./positions.ts";
import { authenticated, overtaken, registeredAbroad, registeredHere } from "./registrations.ts";
import { MINUTE } from "./rights.ts";

/** A record is not written only to prolong it before its registration is this old. */
const RENEWAL_MS = 30 * 24 * 60 * MINUTE;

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
    [Command.AuthenticationInformation]: { direction: "ingress", accepted: authenticate },
    [Command.UpdateLocation]: { direction: "ingress", asked: expectMove, accepted: move, refused: stopExpecting },
    [Command.Notify]: { direction: "ingress", asked: hear },
    [Command.InsertSubscriberData]: { direction: "egress", asked: renew },
    [Command.DeleteSubscriberData]: { direction: "egress", asked: renew },
    [Command.PurgeUe]: { direction: "ingress", accepted: end },
    [Command.CancelLocation]: { direction: "egress", asked: cancel, accepted: end },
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

function authenticate(request: Inspection, answer: Inspection, { places }: Learner): Change | undefined {
  const plmn = request.visitedPlmn;
  if (plmn === undefined) return undefined;
  const [seen, doubted] = [{ plmn, time: Math.floor(answer.time) }, isDoubted(request)];
  return (record, isLate) => heard(authenticated(record, seen, isLate), seen, doubted, places, isLate);
}

/** A ULR that is stored late may come after the CLR that it caused, which was then taken for a journey home. */
const explainedBy = (record: SubscriberRecord, askedAt: number): SubscriberRecord =>
  record.leftAt >= askedAt && record.leftAt - askedAt < MINUTE ? amended(record, { leftAt: 0 }) : record;

/** Our HSS now cancels the old node, which must not be taken for a journey home. Within one place that does no harm. */
function expectMove(request: Inspection, learner: Learner): Change | undefined {
  const { record: found, visitedPlmn = "" } = request;
  const isMove = ({ positions: [last] }: SubscriberRecord) =>
    last !== undefined && !learner.places.areSame(last.plmn, visitedPlmn);
  request.askedAt = learner.dateUpdate(request);
  if (found !== undefined && !isMove(found)) return undefined;
  const pending = { time: Math.floor(request.time), realm: storable(request.originRealm) };
  return (record, isLate) =>
    isMove(record) && pending.time >= (record.pending?.time ?? 0)
      ? amended(isLate || found === undefined ? explainedBy(record, pending.time) : record, { pending })
      : record;
}

/** The position has the ULR's time and not the ULA's, which is how two that overlap are put in order. */
function move(request: Inspection, answer: Inspection, learner: Learner): Change {
  const [{ places }, { record: found, visitedPlmn: plmn }] = [learner, request];
  const time = request.askedAt || Math.floor(request.time);
  const [added, doubted] = [learner.registrationOf(request, answer), isDoubted(request)];
  return (record, isLate) => {
    if (plmn === undefined) return registeredAbroad(record, added, isLate);
    const lost = found && overtaken(record, added, time, found);
    if (lost !== undefined) return lost;
    const explained = isLate ? explainedBy(record, time) : record;
    const before = displacedWith(explained, ({ node }) => node === added.node, time, places);
    const after = registeredAbroad(before, added, isLate, isLate || found === undefined);
    return placed(after, { plmn, time }, doubted, places, isLate, before);
  };
}

/** A NOR names no network, so its sender's registration does. A PUR is no sign of the handset: it comes from a timer. */
function hear(request: Inspection, { places }: Learner): Change | undefined {
  const { originHost } = request;
  const plmn = request.record?.registrations.find(({ host }) => host === originHost)?.plmn;
  if (!plmn || isFlagged(request)) return undefined;
  const seen = { plmn, time: Math.floor(request.time) };
  return (record, isLate) => heard(record, seen, undefined, places, isLate);
}

function cancel(request: Inspection, { places }: Learner): Change | undefined {
  const [ending, time, found] = [endingOf(request), Math.floor(request.time), request.record];
  if (ending === undefined) return undefined;
  if (found?.endings.length && isResend(found, ending, digestOf(request), time)) return undefined;
  const isMove = cancellationTypeOf(request) !== CancellationType.Withdrawal;
  return (record, isLate) => {
    const isOutdated = isLate && (believed(record.positions)?.time ?? 0) > time;
    const displaced = displacedWith(record, (each) => isMeant(ending, each), time, places);
    return cancelled(displaced, ending, time, isMove && !isOutdated);
  };
}

/** After an initial attach elsewhere the node keeps the subscription, and may purge it later. */
function end(request: Inspection, answer: Inspection): Change | undefined {
  const isKept =
    request.s6aCommand === Command.CancelLocation && cancellationTypeOf(request) === CancellationType.InitialAttach;
  const ending = isKept || isFlagged(request) ? undefined : endingOf(request);
  if (ending === undefined) return undefined;
  const [digest, time] = [digestOf(request), Math.floor(answer.time)];
  return (record) => ended(record, ending, digest, time);
}

/** The HSS's first IDR can overtake its ULA. */
function expect({ time, destinationRealm, originHost, naming }: Inspection): Change {
  const pending = { time: Math.floor(time), realm: storable(destinationRealm) };
  const again = naming === undefined ? undefined : { time: pending.time, host: storable(originHost), naming };
  return (record, isLate) =>
    isLate ? record : amended(record, { pending, reregistration: record.hasRegistered ? again : undefined });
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

/** An agent's error does not say that the HSS has not had the ULR. And a later ULR may still be waiting. */
function stopExpecting({ time }: Inspection, { message }: Inspection): Change | undefined {
  if (message.flags & Flag.Error) return undefined;
  return (record) => ((record.pending?.time ?? Infinity) <= time ? amended(record, { pending: null }) : record);
}
