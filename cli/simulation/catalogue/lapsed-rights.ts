/** Nodes that act on a right that they no longer have, or never had, and the honest ones that look most like them. */
import { Result } from "../../../engine/wire/protocol.ts";
import { protocolError } from "../messages/answers.ts";
import { CancellationType } from "../messages/avps.ts";
import { clr, idr } from "../messages/s6a.ts";
import { type Node, mme, sgsn } from "../network.ts";
import { HOUR, MINUTE, type Scene } from "../script.ts";
import { type Subscriber, authenticationAt, notificationOf, registrationAt } from "../subscriber.ts";
import type { Cast } from "./cast.ts";
import { type Attack, type Journey, STRIKE } from "./story.ts";

const DAY = 24 * HOUR;

/** A roamer goes where no ULR shows it, and our HSS's CLR meets an error. */
function leavesUnconfirmed(scene: Scene, cast: Cast): [Subscriber, Node] {
  const [roamer, node] = cast.attachedRoamer();
  scene.wait(HOUR);
  roamer.nodes = [];
  roamer.fromHss(node, (envelope) => clr(envelope, CancellationType.MmeUpdate), {
    answer: (request) => protocolError(request, node, Result.TooBusy),
  });
  return [roamer, node];
}

export const LAPSED_RIGHTS: readonly Attack[] = [
  {
    name: "notify-after-refusal",
    title: "A NOR, 20 days after its sender refused our CLR",
    isRecent: true,
    counter: "PreviousLocation",
    write(scene, cast) {
      const [roamer, node] = leavesUnconfirmed(scene, cast);
      scene.wait(20 * DAY);
      roamer.toHss(node, notificationOf(cast.partner), STRIKE);
    },
  },
  {
    name: "stale-contest",
    title: "A country left 20 days ago takes a roamer back",
    isRecent: true,
    counter: "TimeDistance",
    setting: "no pair or neighbour that joins the two countries",
    write(scene, cast) {
      const [roamer, node] = leavesUnconfirmed(scene, cast);
      scene.wait(20 * DAY);
      roamer.attach(mme(cast.distant()));
      scene.wait(3 * MINUTE);
      for (const build of [authenticationAt(node), registrationAt(node)]) roamer.toHss(node, build, STRIKE);
    },
  },
  {
    name: "sweep-our-nodes",
    title: "An IDR to an MME that does not serve the visitor",
    isRecent: true,
    counter: "SourceHostHss",
    write(scene, cast) {
      const [visitor] = cast.attachedVisitor();
      scene.wait(10 * MINUTE);
      visitor.fromHss(mme(cast.home, 2), idr, STRIKE);
    },
  },
];

export const LASTING_RIGHTS: readonly Journey[] = [
  {
    name: "late-purge",
    title: "An MME that missed our CLR purges a day later",
    isRecent: true,
    write(scene, cast) {
      const [roamer, node] = leavesUnconfirmed(scene, cast);
      scene.wait(DAY);
      roamer.purge(node);
    },
  },
  {
    name: "back-from-3g",
    title: "A roamer returns to LTE after 20 days on 3G",
    isRecent: true,
    write(scene, cast) {
      const [roamer, node] = leavesUnconfirmed(scene, cast);
      scene.wait(20 * DAY);
      roamer.attach(node);
    },
  },
  {
    name: "profile-to-both-nodes",
    title: "A visitor's MME and SGSN both get an IDR",
    isRecent: true,
    write(_scene, cast) {
      const [visitor] = cast.attachedVisitor();
      visitor.moveTo(sgsn(cast.home));
      for (const node of visitor.nodes) visitor.fromHss(node, idr);
    },
  },
];
