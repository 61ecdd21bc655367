/** What honest subscribers and honest networks do. No countermeasure should object to any of it. */
import { CancellationType } from "../messages/avps.ts";
import { dsr, idr } from "../messages/s6a.ts";
import { BARRED } from "../messages/subscription.ts";
import { adding } from "../messages/tamper.ts";
import { hss, mme, sgsn } from "../network.ts";
import { HOUR, MINUTE, SECOND } from "../script.ts";
import { authenticationAt, registrationAt } from "../subscriber.ts";
import { BETWEEN_OPERATORS, SERVED_REQUESTS } from "./agreed-interfaces.ts";
import { ODD_NAMES } from "./borrowed-names.ts";
import { ODD_GRAMMAR } from "./broken-grammar.ts";
import { flightMs } from "./distances.ts";
import { LASTING_RIGHTS } from "./lapsed-rights.ts";
import { HONEST_PROFILES } from "./profiles.ts";
import { HONEST_REPETITION } from "./slow-attacks.ts";
import type { Journey } from "./story.ts";
import { ASKING_AFTER_VISITORS } from "./visitor-privacy.ts";
import { RIGHT_PARTIES } from "./wrong-parties.ts";

/** Of the enterprise that RFC 5612 keeps for examples. Its code is that of User-Name, as a vendor's may be. */
const VENDOR_AVP = { code: 1, vendorId: 32473, mandatory: false };

const TRUE_LOWER_BOUND = { TimeDistance: "distance: Borders and speedKmh: 1000" };
const IGNORE_OUR_RESETS = "resetEndsRegistrations: false on the ScreeningSite";

const OF_ROAMERS: readonly Journey[] = [
  {
    name: "attach-abroad",
    title: "A roamer attaches abroad and goes online",
    write(_scene, cast) {
      const [roamer, node] = cast.attachedRoamer();
      roamer.openSession(node);
      roamer.notify(node);
    },
  },
  {
    name: "vendor-extension",
    title: "A roamer's MME adds an AVP of its vendor's",
    sparedBy: { AvpAllowlist: "no rule on AIR or ULR" },
    write(_scene, cast) {
      const [roamer, node] = [cast.roamer(), mme(cast.partner)];
      for (const build of [authenticationAt(node), registrationAt(node)]) {
        roamer.toHss(node, (envelope) => adding(build(envelope), VENDOR_AVP, "build 7"));
      }
    },
  },
  {
    name: "change-mme",
    title: "A roamer changes MME, with the CLR on either side of the ULA",
    write(scene, cast) {
      const [roamer] = cast.attachedRoamer();
      for (const [index, cancelsFirst] of [true, false].entries()) {
        const node = mme(cast.partner, index + 2);
        scene.wait(HOUR);
        roamer.moveTo(node, { cancelsFirst });
        roamer.notify(node);
      }
    },
  },
  {
    name: "fall-back-to-3g",
    title: "A roamer is registered at an MME and an SGSN at once",
    write(scene, cast) {
      const [roamer, lte, umts] = [cast.roamer(), mme(cast.partner), sgsn(cast.partner)];
      roamer.attach(lte);
      scene.wait(20 * MINUTE);
      roamer.authenticate(umts);
      roamer.moveTo(umts);
      roamer.notify(lte);
      scene.wait(24 * HOUR);
      roamer.purge(umts);
      scene.wait(MINUTE);
      roamer.notify(lte);
    },
  },
  {
    name: "switch-off",
    title: "A roamer switches off, and the PUR is sent twice",
    write(scene, cast) {
      const [roamer, node] = cast.attachedRoamer();
      scene.wait(24 * HOUR);
      const purge = roamer.purge(node);
      scene.wait(5 * SECOND);
      scene.resend(purge);
      scene.wait(HOUR);
      roamer.attach(node);
    },
  },
  {
    name: "change-network",
    title: "A roamer changes network in one country, with no AIR",
    sparedBy: { SourceHostMme: "match: Country" },
    write(scene, cast) {
      const [roamer, node] = [cast.roamer(), mme(cast.compatriot())];
      roamer.attach(mme(cast.partner));
      scene.wait(HOUR);
      roamer.moveTo(node);
    },
  },
  {
    name: "cross-border",
    title: "A roamer crosses a border, and back",
    sparedBy: { TimeDistance: "exemptNeighbours: true" },
    write(scene, cast) {
      const roamer = cast.roamer();
      for (const network of [cast.partner, cast.neighbour(), cast.partner]) {
        roamer.attach(mme(network));
        scene.wait(2 * MINUTE);
      }
    },
  },
  {
    name: "fly-onward",
    title: "A roamer flies from one country to another",
    sparedBy: TRUE_LOWER_BOUND,
    write(scene, cast) {
      const [roamer, origin] = [cast.roamer(), cast.distant()];
      roamer.attach(mme(origin));
      scene.wait(flightMs(origin, cast.partner));
      roamer.attach(mme(cast.partner));
    },
  },
  {
    name: "fly-out-and-home",
    title: "A roamer flies out from home, and comes back",
    sparedBy: TRUE_LOWER_BOUND,
    write(scene, cast) {
      const [roamer, destination] = [cast.roamer(), cast.farFromHome()];
      roamer.attach(mme(cast.home));
      scene.wait(flightMs(cast.home, destination));
      roamer.attach(mme(destination));
      scene.wait(72 * HOUR);
      roamer.attach(mme(cast.home));
      roamer.openSession(cast.home);
    },
  },
  {
    name: "change-tariff",
    title: "Our HSS changes a roamer's profile",
    write(scene, cast) {
      const [roamer, node] = cast.attachedRoamer();
      scene.wait(HOUR);
      roamer.fromHss(node, idr);
      roamer.fromHss(node, dsr);
    },
  },
  {
    name: "our-hss-restarts",
    title: "Our HSS restarts, and the MME serves on",
    sparedBy: { PreviousLocation: IGNORE_OUR_RESETS, SourceHostMme: IGNORE_OUR_RESETS },
    write(scene, cast) {
      const [roamer, node] = cast.attachedRoamer();
      scene.wait(HOUR);
      roamer.reset(node);
      scene.wait(MINUTE);
      roamer.notify(node);
      scene.wait(HOUR);
      roamer.purge(node);
    },
  },
];

const OF_VISITORS: readonly Journey[] = [
  {
    name: "visit",
    title: "A visitor attaches, and their HSS changes their profile",
    write(scene, cast) {
      const [visitor, node] = cast.attachedVisitor();
      visitor.notify(node);
      scene.wait(HOUR);
      visitor.fromHss(node, idr);
      visitor.fromHss(node, dsr);
      scene.wait(24 * HOUR);
      visitor.purge(node);
    },
  },
  {
    name: "visitor-changes-mme",
    title: "A visitor moves between our MMEs",
    write(scene, cast) {
      const [visitor] = cast.attachedVisitor();
      for (const cancelsFirst of [true, false]) {
        const node = mme(cast.home, cancelsFirst ? 2 : 1);
        scene.wait(HOUR);
        visitor.moveTo(node, { cancelsFirst });
        visitor.fromHss(node, idr);
      }
    },
  },
  {
    name: "visitor-leaves",
    title: "A visitor goes home, and the CLR is sent twice",
    write(scene, cast) {
      const [visitor, node] = cast.attachedVisitor();
      scene.wait(48 * HOUR);
      const cancellation = visitor.cancel(node, CancellationType.MmeUpdate);
      scene.wait(5 * SECOND);
      scene.resend(cancellation);
    },
  },
  {
    name: "their-hss-restarts",
    title: "A visitor's HSS restarts, and then sends an IDR",
    sparedBy: { SourceHostHss: "processReset: false" },
    write(scene, cast) {
      const [visitor, node] = cast.attachedVisitor();
      scene.wait(HOUR);
      visitor.reset(node);
      scene.wait(MINUTE);
      visitor.fromHss(node, idr);
    },
  },
];

/** What most roamers do, and so what sample traffic is made of. */
export const EVERYDAY_JOURNEYS: readonly Journey[] = [...OF_ROAMERS, ...OF_VISITORS];

export const JOURNEYS: readonly Journey[] = [
  ...EVERYDAY_JOURNEYS,
  ...ODD_GRAMMAR,
  ...RIGHT_PARTIES,
  ...ODD_NAMES,
  ...HONEST_PROFILES,
  ...ASKING_AFTER_VISITORS,
  ...SERVED_REQUESTS,
  ...BETWEEN_OPERATORS,
  ...LASTING_RIGHTS,
  ...HONEST_REPETITION,
  {
    name: "barred-by-own-hss",
    title: "A visitor's own HSS bars them",
    sparedBy: { AvpValueDenylist: "no rule on Subscriber-Status or Operator-Determined-Barring" },
    write(scene, cast) {
      const [visitor, node] = cast.attachedVisitor();
      scene.wait(HOUR);
      visitor.fromHss(node, (envelope) => idr(envelope, BARRED));
    },
  },
  {
    name: "another-front-end",
    title: "Another front end of a visitor's HSS sends an IDR",
    sparedBy: { SourceHostHss: "match: Realm" },
    write(scene, cast) {
      const [visitor, node] = cast.attachedVisitor();
      scene.wait(HOUR);
      visitor.hss = hss(cast.partner, 2);
      visitor.fromHss(node, idr);
    },
  },
];
