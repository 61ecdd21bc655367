/** Attacks whose every message is valid by itself. Only the subscriber's history gives them away. */
import { clr, dsr, idr, pur } from "../messages/s6a.ts";
import { BARRED, routedThrough } from "../messages/subscription.ts";
import { type Network, gateway, hss, mme } from "../network.ts";
import { type Builder, MINUTE, type Scene } from "../script.ts";
import { type Subscriber, authenticationAt, notificationOf, registrationAt } from "../subscriber.ts";
import type { Cast } from "./cast.ts";
import { type Attack, GROUNDWORK, STRIKE } from "./story.ts";

/** The number of a node that has a partner's realm, and has never served the victim. */
const ROGUE = 66;
const TRUE_TRAVEL_TIMES = "no pair or neighbour that joins the two countries";

/** One of our subscribers, who attached in `network` three minutes ago. */
function roamingIn(network: Network, scene: Scene, cast: Cast): Subscriber {
  const [roamer] = cast.attachedRoamer(mme(network));
  scene.wait(3 * MINUTE);
  return roamer;
}

function hijack(victim: Subscriber, from: Network): void {
  const rogue = mme(from, ROGUE);
  victim.toHss(rogue, authenticationAt(rogue), STRIKE);
  victim.toHss(rogue, registrationAt(rogue), STRIKE);
}

const fromRogueMme = (build: (cast: Cast) => Builder) => (scene: Scene, cast: Cast) =>
  roamingIn(cast.partner, scene, cast).toHss(mme(cast.partner, ROGUE), build(cast), STRIKE);

/** Any front end in the visitor's own network speaks for its HSS, so a false one is another network's. */
const fromRogueHss = (name: string, title: string, build: (cast: Cast) => Builder): Attack => ({
  name,
  title,
  counter: "SourceHostHss",
  write(scene, cast) {
    const [visitor, serving] = cast.attachedVisitor();
    scene.wait(10 * MINUTE);
    scene.send(hss(cast.other(), ROGUE), serving, visitor.imsi, build(cast), STRIKE);
  },
});

export const FORGED_PROCEDURES: readonly Attack[] = [
  {
    name: "impossible-travel",
    title: "Hijacks a roamer who was far away three minutes ago",
    counter: "TimeDistance",
    setting: TRUE_TRAVEL_TIMES,
    write: (scene, cast) => hijack(roamingIn(cast.distant(), scene, cast), cast.partner),
  },
  {
    name: "purge-then-hijack",
    title: "Purges a roamer in their MME's name, then hijacks them",
    counter: "TimeDistance",
    setting: TRUE_TRAVEL_TIMES,
    write(scene, cast) {
      const victim = roamingIn(cast.distant(), scene, cast);
      victim.toHss(mme(cast.distant()), pur, GROUNDWORK);
      hijack(victim, cast.partner);
    },
  },
  {
    name: "hijack-at-home",
    title: "Hijacks a subscriber who is at home",
    counter: "TimeDistance",
    setting: `a probe, without which this looks like any arrival, and ${TRUE_TRAVEL_TIMES}`,
    write(scene, cast) {
      const from = cast.farFromHome();
      hijack(roamingIn(cast.home, scene, cast), from);
    },
  },
  {
    name: "forged-purge",
    title: "A PUR from an MME that does not serve the roamer",
    counter: "PreviousLocation",
    write: fromRogueMme(() => pur),
  },
  {
    name: "forged-notify",
    title: "A NOR that names a false gateway for the roamer",
    counter: "PreviousLocation",
    write: fromRogueMme(({ partner }) => notificationOf(partner)),
  },
  fromRogueHss(
    "forged-profile",
    "An IDR from a false HSS diverts a visitor's data",
    ({ stranger }) =>
      (envelope) =>
        idr(envelope, routedThrough(gateway(stranger))),
  ),
  fromRogueHss("bar-by-idr", "An IDR from a false HSS bars a visitor", () => (envelope) => idr(envelope, BARRED)),
  fromRogueHss("forged-deletion", "A DSR from a false HSS deletes a visitor's APN", () => dsr),
  fromRogueHss("forged-cancellation", "A CLR from a false HSS detaches a visitor", () => clr),
  {
    name: "unauthenticated-update",
    title: "A ULR from a network that never authenticated the SIM",
    counter: "SourceHostMme",
    write(_scene, cast) {
      const rogue = mme(cast.needingAir(), ROGUE);
      cast.roamer().toHss(rogue, registrationAt(rogue), STRIKE);
    },
  },
  {
    name: "data-fraud",
    title: "A data session from abroad for a subscriber at home",
    counter: "SessionIntegrity",
    write(scene, cast) {
      const from = cast.abroad();
      roamingIn(cast.home, scene, cast).openSession(from, STRIKE);
    },
  },
];
