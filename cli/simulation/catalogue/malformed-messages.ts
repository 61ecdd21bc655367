/** Attacks that bend a message, so that two readers see different things or a log is forged. */
import { encodePlmn } from "../../../engine/wire/plmn.ts";
import { success } from "../messages/answers.ts";
import { AVP } from "../messages/avps.ts";
import { clr, dsr, idr, pur } from "../messages/s6a.ts";
import { adding, omitting, replacing } from "../messages/tamper.ts";
import { hss, mme } from "../network.ts";
import { type Builder, SECOND, type Scene } from "../script.ts";
import { authenticationAt, notificationOf, registrationAt } from "../subscriber.ts";
import type { Cast } from "./cast.ts";
import { type Attack, STRIKE } from "./story.ts";

type Bend = (message: Buffer, cast: Cast) => Buffer;

const bent =
  (build: Builder, bend: Bend, cast: Cast): Builder =>
  (envelope) =>
    bend(build(envelope), cast);

/** An AIR that is in order but for `bend`. */
const bentAir = (bend: Bend) => (_scene: Scene, cast: Cast) => {
  const node = mme(cast.partner);
  cast.roamer().toHss(node, bent(authenticationAt(node), bend, cast), STRIKE);
};

/** Every S6a request that names a subscriber, each from the node that could honestly send it. */
const bentInEveryCommand = (bend: Bend) => (scene: Scene, cast: Cast) => {
  const [roamer, theirs] = cast.attachedRoamer();
  const [visitor, ours] = cast.attachedVisitor();
  scene.wait(2 * SECOND);
  for (const build of [authenticationAt(theirs), registrationAt(theirs), notificationOf(cast.home), pur]) {
    roamer.toHss(theirs, bent(build, bend, cast), STRIKE);
  }
  for (const build of [idr, dsr, clr]) visitor.fromHss(ours, bent(build, bend, cast), STRIKE);
};

export const MALFORMED_MESSAGES: readonly Attack[] = [
  {
    name: "missing-origin",
    title: "Requests with no Origin-Host",
    counter: "OriginFormat",
    write: bentInEveryCommand((message) => omitting(message, AVP.OriginHost)),
  },
  {
    name: "doubled-origin",
    title: "Requests with a second Origin-Realm",
    counter: "OriginFormat",
    write: bentInEveryCommand((message, { stranger }) => adding(message, AVP.OriginRealm, stranger.realm)),
  },
  {
    name: "markup-in-origin",
    title: "An Origin-Host that carries markup",
    counter: "OriginFormat",
    write: bentAir((message, { partner }) => replacing(message, AVP.OriginHost, `<script>.${partner.realm}`)),
  },
  {
    name: "two-faced-answer",
    title: "A ULA that names two HSSs",
    counter: "OriginFormat",
    write(_scene, cast) {
      const [visitor, node] = [cast.visitor(), mme(cast.home)];
      visitor.authenticate(node);
      visitor.toHss(node, registrationAt(node), {
        ...STRIKE,
        answer: (request) => adding(success(request, visitor.hss), AVP.OriginHost, hss(cast.stranger).host),
      });
    },
  },
  {
    name: "doubled-destination",
    title: "Requests with a second Destination-Realm",
    counter: "DestinationFormat",
    write: bentInEveryCommand((message, { stranger }) => adding(message, AVP.DestinationRealm, stranger.realm)),
  },
  {
    name: "log-injection",
    title: "A Session-Id that forges a line of a log",
    counter: "SessionIdFirst",
    write: bentAir((message) => replacing(message, AVP.SessionId, "mme1;1;1\nlevel=info msg=approved")),
  },
  {
    name: "doubled-imsi",
    title: "Requests with a second User-Name",
    counter: "AvpCount",
    setting: "a rule for each S6a request on User-Name (max: 1)",
    write: bentInEveryCommand((message, cast) => adding(message, AVP.UserName, cast.roamer().imsi)),
  },
  {
    name: "missing-imsi",
    title: "Requests with no User-Name",
    counter: "AvpCount",
    setting: "a rule for each S6a request but RSR on User-Name (min: 1)",
    write: bentInEveryCommand((message) => omitting(message, AVP.UserName)),
  },
  {
    name: "doubled-visited-plmn",
    title: "An AIR with a second Visited-PLMN-Id",
    counter: "AvpCount",
    setting: "rules for AIR and ULR on Visited-PLMN-Id (max: 1)",
    write: bentAir((message, { home }) => adding(message, AVP.VisitedPlmnId, encodePlmn(home.plmn))),
  },
  {
    name: "missing-visited-plmn",
    title: "An AIR with no Visited-PLMN-Id",
    counter: "AvpCount",
    setting: "rules for AIR and ULR on Visited-PLMN-Id (min: 1)",
    write: bentAir((message) => omitting(message, AVP.VisitedPlmnId)),
  },
];
