/** Short messages and charging sessions, which only the network that serves a roamer may send. */
import type { AgreedInterface } from "../../../crds/applications.ts";
import { asr, ofr, roamingCcr, srr, tfr } from "../messages/other-applications.ts";
import { gateway, mme, node } from "../network.ts";
import type { Builder } from "../script.ts";
import type { Cast } from "./cast.ts";
import { type Attack, type Journey, STRIKE, recent } from "./story.ts";

const USES: readonly { name: string; what: string; over: AgreedInterface; build: (cast: Cast) => Builder }[] = [
  { name: "sms", what: "a short message", over: "SGd", build: () => ofr },
  ...(["S9", "Gy"] as const).map((over) => ({
    name: over.toLowerCase(),
    what: "a session",
    over,
    build:
      (cast: Cast): Builder =>
      (envelope) =>
        roamingCcr(envelope, over, cast.partner.plmn),
  })),
];

export const UNSERVED_REQUESTS: readonly Attack[] = USES.map(({ name, what, over, build }) => ({
  name: `forged-${name}`,
  title: `${over}: ${what} for a subscriber who is at home`,
  counter: "SessionIntegrity",
  setting: `${over} among its interfaces`,
  write: (_scene, cast) => void cast.roamer().toHss(mme(cast.partner), build(cast), STRIKE),
}));

export const SERVED_REQUESTS: readonly Journey[] = USES.map(({ name, what, over, build }) => ({
  name: `roaming-${name}`,
  title: `${over}: ${what} from the network that serves a roamer`,
  write(_scene, cast) {
    const [roamer, serving] = [cast.roamer(), mme(cast.agreeing(over))];
    roamer.attach(serving);
    roamer.toHss(serving, build(cast));
  },
}));

export const UNROUTED_MESSAGES = recent<Attack>({
  name: "unrouted-sms",
  title: "SGd: a short message for our subscriber, with no S6c",
  counter: "CommandAllowlist",
  write(scene, cast) {
    scene.send(node(cast.notAgreeing("S6c"), "smsc1"), mme(cast.home), cast.roamer().imsi, tfr, STRIKE);
  },
});

export const BETWEEN_OPERATORS = recent<Journey>(
  {
    name: "sms-between-operators",
    title: "S6c and SGd: a partner's SMS centre writes to our subscriber",
    write(scene, cast) {
      cast.agreeing("SGd");
      const [recipient, centre] = [cast.roamer(), node(cast.agreeing("S6c"), "smsc1")];
      recipient.toHss(centre, srr);
      scene.send(centre, mme(cast.home), recipient.imsi, tfr);
    },
  },
  {
    name: "phone-number-on-gy",
    title: "Gy: a visitor's session is ended under their phone number",
    write(scene, cast) {
      scene.send(node(cast.agreeing("Gy"), "ocs1"), gateway(cast.home), cast.visitor().imsi, asr);
    },
  },
);
