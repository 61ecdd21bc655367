/** Attacks that stay under every rate, and the honest repetition that looks most like each. */
import { IdrFlag } from "../../../engine/wire/s6a-flags.ts";
import { Refusal, refusal } from "../messages/answers.ts";
import { idr, rsr } from "../messages/s6a.ts";
import { NO_CHANGE } from "../messages/subscription.ts";
import { hss, mme } from "../network.ts";
import { MINUTE, SECOND, type Scene, type Sending } from "../script.ts";
import { authenticationAt, registrationAt } from "../subscriber.ts";
import type { Cast } from "./cast.ts";
import { flightMs } from "./distances.ts";
import { type Attack, GROUNDWORK, type Journey, STRIKE, recent } from "./story.ts";

/** Prepares a story, and gives what is then done again and again. */
type Series = (scene: Scene, cast: Cast) => (turn: number, sending: Sending) => void;

function repeat(series: Series, turns: number, everyMs: number, sendingOf: (turn: number) => Sending): Attack["write"] {
  return (scene, cast) => {
    const send = series(scene, cast);
    for (let turn = 1; turn <= turns; turn++) {
      send(turn, sendingOf(turn));
      scene.wait(everyMs);
    }
  };
}

/** The limit's worth gets through, so the last one tells. */
const hostile = (series: Series, turns: number, everyMs: number) => ({
  counter: "LowAndSlow" as const,
  oncePerPeer: true,
  write: repeat(series, turns, everyMs, (turn) => (turn < turns ? GROUNDWORK : STRIKE)),
});

const honest = (series: Series, turns: number, everyMs: number) => ({
  oncePerPeer: true,
  write: repeat(series, turns, everyMs, () => ({})),
});

const imsisInOrder =
  (isUnknown: (turn: number) => boolean): Series =>
  (_scene, cast) =>
  (turn, sending) => {
    const [roamer, node] = [cast.roamer(), mme(cast.partner)];
    const answer: Sending["answer"] = (air) => refusal(air, roamer.hss, Refusal.UserUnknown);
    roamer.toHss(node, authenticationAt(node), isUnknown(turn) ? { ...sending, answer } : sending);
  };

const oneSubscriber: Series = (_scene, cast) => {
  const [roamer, node] = [cast.roamer(), mme(cast.partner)];
  return (_turn, sending) => roamer.toHss(node, authenticationAt(node), sending);
};

const vectorsOnly = imsisInOrder(() => false);

const steeredAway: Series = (_scene, cast) => () => {
  const [roamer, node] = [cast.roamer(), mme(cast.partner)];
  roamer.authenticate(node);
  roamer.toHss(node, registrationAt(node), { answer: (ulr) => refusal(ulr, roamer.hss, Refusal.RoamingNotAllowed) });
};

const handovers: Series = (_scene, cast) => {
  const node = mme(cast.besideHome());
  return (_turn, sending) => cast.roamer().toHss(node, registrationAt(node, false), sending);
};

/** Nothing tells their first tries from a scan. */
const cancelledFleet: Journey["write"] = (scene, cast) => {
  const [fleet, node] = [Array.from({ length: 150 }, () => cast.roamer()), mme(cast.partner)];
  for (const sending of [GROUNDWORK, {}, {}]) {
    for (const sim of fleet)
      sim.toHss(node, authenticationAt(node), {
        ...sending,
        answer: (air) => refusal(air, sim.hss, Refusal.UserUnknown),
      });
    scene.wait(12 * MINUTE);
  }
};

const questions =
  (flags: number): Series =>
  (_scene, cast) => {
    const [visitor, node] = cast.attachedVisitor();
    return (_turn, sending) => visitor.fromHss(node, (envelope) => idr(envelope, NO_CHANGE, flags), sending);
  };

const resets =
  (nodeOf: (turn: number) => number): Series =>
  (scene, { partner, home }) =>
  (turn, sending) =>
    scene.send(hss(partner), mme(home, nodeOf(turn)), "", (envelope) => rsr(envelope, [partner.plmn]), sending);

/** Only a site that sets `unusedVectors` or `handovers` is held to these. */
const THIN_ATTACKS: readonly Attack[] = [
  {
    name: "harvest-widely",
    title: "Vectors for 450 subscribers, of whom none registers",
    setting: "unusedVectors of 300 or less",
    ...hostile(vectorsOnly, 450, SECOND),
  },
  {
    name: "harvest-worldwide",
    title: "Three continents ask for one subscriber's vectors",
    counter: "LowAndSlow",
    setting: "unusedVectors",
    oncePerPeer: true,
    write(scene, cast) {
      const roamer = cast.roamer();
      for (const [turn, node] of cast
        .roundTheWorld()
        .map((network) => mme(network))
        .entries()) {
        roamer.toHss(node, authenticationAt(node), turn < 2 ? GROUNDWORK : STRIKE);
        scene.wait(20 * SECOND);
      }
    },
  },
  {
    name: "false-handovers",
    title: "A neighbour takes 900 subscribers, and authenticates none",
    setting: "handovers of 500 or less",
    ...hostile(handovers, 900, SECOND),
  },
];

const CROWDS: readonly Journey[] = [
  {
    name: "steered-crowd",
    title: "450 arrivals get vectors, and are steered away",
    ...honest(steeredAway, 450, SECOND),
  },
  {
    name: "round-the-world",
    title: "A phone tries a network on each of three continents",
    oncePerPeer: true,
    write(scene, cast) {
      const [roamer, stops] = [cast.roamer(), cast.roundTheWorld()];
      for (const [turn, stop] of stops.entries()) {
        scene.wait(flightMs(stops[turn - 1] ?? cast.home, stop));
        roamer.authenticate(mme(stop));
      }
    },
  },
  {
    name: "border-train",
    title: "A train takes 700 subscribers over the border",
    sparedBy: { SourceHostMme: "handovers: true" },
    ...honest(handovers, 700, SECOND / 4),
  },
  {
    name: "cancelled-fleet",
    title: "150 cancelled SIMs keep trying, and hear the HSS's refusal",
    oncePerPeer: true,
    write: cancelledFleet,
  },
];

export const SLOW_ATTACKS: readonly Attack[] = [
  {
    name: "imsi-scan",
    title: "500 IMSIs tried in order, four in five unknown",
    setting: "unknownImsis of 100 or less",
    ...hostile(
      imsisInOrder((turn) => turn % 5 !== 0),
      500,
      SECOND,
    ),
  },
  {
    name: "harvest-vectors",
    title: "300 AIRs for one subscriber, and no ULR",
    setting: "authentications of 100 or less",
    ...hostile(oneSubscriber, 300, SECOND),
  },
  {
    name: "poll-visitor",
    title: "A visitor's state is asked for every five seconds",
    setting: "queries of 50 or less",
    ...hostile(questions(IdrFlag.UserState), 150, 5 * SECOND),
  },
  {
    name: "repeated-reset",
    title: "An RSR to one MME every ten seconds",
    setting: "resets of 10 or less",
    ...hostile(
      resets(() => 1),
      30,
      10 * SECOND,
    ),
  },
  ...recent(...THIN_ATTACKS),
];

export const HONEST_REPETITION: readonly Journey[] = [
  {
    name: "fleet",
    title: "500 meters wake up, one in ten with a dead SIM",
    ...honest(
      imsisInOrder((turn) => turn % 10 === 0),
      500,
      SECOND / 10,
    ),
  },
  {
    name: "poor-coverage",
    title: "A phone in poor coverage tries 30 times to attach",
    sparedBy: { LowAndSlow: "authentications: 30 or more" },
    ...honest(oneSubscriber, 30, 15 * SECOND),
  },
  {
    name: "many-calls",
    title: "A visitor gets a VoLTE call every three minutes",
    sparedBy: { LowAndSlow: "queries: 20 or more" },
    ...honest(questions(IdrFlag.VoiceSupport), 40, 3 * MINUTE),
  },
  {
    name: "reset-each-mme",
    title: "A partner's HSS resets each of our 30 MMEs",
    ...honest(
      resets((turn) => turn),
      30,
      0,
    ),
  },
  ...recent(...CROWDS),
];
