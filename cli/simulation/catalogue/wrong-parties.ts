/** Messages from, through or to a party that has no part in the procedure. */
import { s6aAvp } from "../../../crds/grammar/grammar.ts";
import { encodeAvp } from "../../../engine/wire/encode.ts";
import type { Message } from "../../../engine/wire/message.ts";
import { Result } from "../../../engine/wire/protocol.ts";
import { IdrFlag } from "../../../engine/wire/s6a-flags.ts";
import { protocolError, success } from "../messages/answers.ts";
import { AVP } from "../messages/avps.ts";
import { clr, idr } from "../messages/s6a.ts";
import { NO_CHANGE } from "../messages/subscription.ts";
import { adding } from "../messages/tamper.ts";
import { hss, mme, node } from "../network.ts";
import type { Builder, Scene, Sending } from "../script.ts";
import { authenticationAt } from "../subscriber.ts";
import type { Cast } from "./cast.ts";
import { type Attack, type Journey, STRIKE } from "./story.ts";

const REDIRECT_INDICATION = 3006;
const CARRIER = { host: "dra7.carrier.example", realm: "carrier.example" };

const answeredWith =
  (answer: (air: Message, cast: Cast) => Buffer, sending?: Sending) => (_scene: Scene, cast: Cast) => {
    const ours = mme(cast.home);
    cast.visitor().toHss(ours, authenticationAt(ours), { ...sending, answer: (air) => answer(air, cast) });
  };

const redirect = (air: Message, host: string) =>
  protocolError(air, CARRIER, REDIRECT_INDICATION, [encodeAvp(s6aAvp("Redirect-Host"), `aaa://${host}:3868`)]);

const cancelledThrough = (agent: (cast: Cast) => string, sending?: Sending) => (_scene: Scene, cast: Cast) => {
  const [visitor, serving] = cast.attachedVisitor();
  visitor.fromHss(serving, (envelope) => adding(clr(envelope), AVP.RouteRecord, agent(cast)), sending);
};

const locating: Builder = (envelope) => idr(envelope, NO_CHANGE, IdrFlag.LocationInformation);

export const WRONG_PARTIES: readonly Attack[] = [
  {
    name: "rival-answers",
    title: "Another network answers a visitor's AIR with its keys",
    counter: "AnswerOrigin",
    write: answeredWith((air, cast) => success(air, hss(cast.stranger)), STRIKE),
  },
  {
    name: "redirect-outside",
    title: "An answer redirects our MME to an outside host",
    counter: "AnswerOrigin",
    write: answeredWith((air) => redirect(air, "hss.rogue.example"), STRIKE),
  },
  {
    name: "false-path",
    title: "A CLR in a partner's name from another network's edge",
    counter: "PathMatchesOrigin",
    write: cancelledThrough(({ stranger }) => node(stranger, "dea").host, STRIKE),
  },
  {
    name: "our-node-as-their-hss",
    title: "A node of ours locates another network's subscriber",
    counter: "EgressRole",
    write(scene, cast) {
      scene.send(hss(cast.home), mme(cast.partner), cast.visitor().imsi, locating, STRIKE);
    },
  },
];

export const RIGHT_PARTIES: readonly Journey[] = [
  {
    name: "carrier-refuses",
    title: "A carrier's agent answers with an error in its own name",
    write: answeredWith((air) => protocolError(air, CARRIER, Result.UnableToDeliver)),
  },
  {
    name: "redirect-within",
    title: "An answer redirects our MME to the partner's other HSS",
    write: answeredWith((air, { partner }) => redirect(air, hss(partner, 2).host)),
  },
  {
    name: "through-carrier",
    title: "A CLR comes through a carrier's agents",
    write: cancelledThrough(() => CARRIER.host),
  },
  {
    name: "locate-own-roamer",
    title: "Our HSS asks where our own roamer is",
    write(_scene, cast) {
      const [roamer, serving] = cast.attachedRoamer();
      roamer.fromHss(serving, locating);
    },
  },
];
