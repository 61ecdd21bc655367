/** Attacks in which the names in one message do not fit together, or fit no partner. */
import { Refusal, refusal } from "../messages/answers.ts";
import { clr, idr, rsr } from "../messages/s6a.ts";
import { type Node, hss, mme } from "../network.ts";
import { MINUTE, type Scene } from "../script.ts";
import { authenticationAt } from "../subscriber.ts";
import type { Cast } from "./cast.ts";
import { type Attack, STRIKE } from "./story.ts";

const airFrom = (impostor: (cast: Cast) => Node) => (_scene: Scene, cast: Cast) => {
  const node = impostor(cast);
  cast.roamer().toHss(node, authenticationAt(node), STRIKE);
};

export const FALSE_IDENTITIES: readonly Attack[] = [
  {
    name: "unknown-realm",
    title: "An AIR from a network with no agreement",
    counter: "RealmAllowlist",
    setting: "ingressOrigin: true",
    write(_scene, cast) {
      const [roamer, node] = [cast.roamer(), mme(cast.stranger)];
      // Even a refusal tells the sender that the IMSI exists.
      roamer.toHss(node, authenticationAt(node), {
        ...STRIKE,
        answer: (request) => refusal(request, roamer.hss, Refusal.RoamingNotAllowed),
      });
    },
  },
  {
    name: "borrowed-realm",
    title: "An outside host that claims a partner's realm",
    counter: "OriginHostInRealm",
    setting: "exemptRealms without this partner",
    write: airFrom(({ partner }) => ({ ...mme(partner), host: "mme1.attacker.example" })),
  },
  {
    name: "spoofed-home-realm",
    title: "An AIR from outside in the name of our own MME",
    counter: "DistinctRealms",
    write: airFrom(({ home, partner }) => ({ ...mme(home), isHome: false, peer: partner.peer })),
  },
  {
    name: "keys-for-our-network",
    title: "A partner asks for keys that are valid in our network",
    counter: "VisitedPlmnMatchesRealm",
    setting: "AIR and ULR among its commands",
    write: airFrom((cast) => ({ ...mme(cast.partner), plmn: cast.home.plmn })),
  },
  {
    name: "cancel-rivals-visitor",
    title: "A partner cancels another network's visitor",
    counter: "ImsiMatchesRealm",
    write(scene, cast) {
      const [visitor, serving] = cast.attachedVisitor(mme(cast.home), cast.other());
      scene.wait(10 * MINUTE);
      scene.send(hss(cast.partner), serving, visitor.imsi, clr, STRIKE);
    },
  },
  {
    name: "reset-rivals-visitors",
    title: "A partner resets another network's visitors",
    counter: "ImsiMatchesRealm",
    write(scene, cast) {
      const rogue = hss(cast.partner);
      scene.send(rogue, mme(cast.home), "", (envelope) => rsr(envelope, [cast.other().plmn]), STRIKE);
    },
  },
  {
    name: "unknown-subscriber",
    title: "An IDR about an IMSI of no partner",
    counter: "KnownSubscriberNetwork",
    write(scene, cast) {
      scene.send(hss(cast.partner), mme(cast.home), cast.visitor(cast.stranger).imsi, idr, STRIKE);
    },
  },
];
