/** Changes to a visitor's profile that send their data elsewhere, or reach many visitors at once. */
import { s6aAvp } from "../../../crds/grammar/grammar.ts";
import { encodeAvp } from "../../../engine/wire/encode.ts";
import { success } from "../messages/answers.ts";
import { AVP } from "../messages/avps.ts";
import { idr, rsr } from "../messages/s6a.ts";
import { FASTER_TARIFF, routedThrough } from "../messages/subscription.ts";
import { appending } from "../messages/tamper.ts";
import { type Network, gateway, mme } from "../network.ts";
import { MINUTE, type Scene, type Sending } from "../script.ts";
import { registrationAt } from "../subscriber.ts";
import type { Cast } from "./cast.ts";
import { type Attack, type Journey, STRIKE, recent } from "./story.ts";

const DYNAMIC = encodeAvp(s6aAvp("PDN-GW-Allocation-Type"), 1);
const RESET_ID = encodeAvp(s6aAvp("Reset-ID"), "fleet");

type Profile = (cast: Cast) => Buffer;

function everyApnAt({ plmn }: Network): Buffer {
  const identifier = `mnc${plmn.slice(3).padStart(3, "0")}.mcc${plmn.slice(0, 3)}.gprs`;
  return encodeAvp(AVP.SubscriptionData, [encodeAvp(s6aAvp("APN-OI-Replacement"), identifier)]);
}

const changedTo = (profile: Profile, sending?: Sending) => (_scene: Scene, cast: Cast) => {
  const [visitor, serving] = cast.attachedVisitor();
  visitor.fromHss(serving, (envelope) => idr(envelope, profile(cast)), sending);
};

const granted = (profile: Profile, sending?: Sending) => (_scene: Scene, cast: Cast) => {
  const [visitor, serving] = [cast.visitor(), mme(cast.home)];
  visitor.authenticate(serving);
  visitor.toHss(serving, registrationAt(serving), {
    ...sending,
    answer: (ulr) => success(ulr, visitor.hss, [profile(cast)]),
  });
};

const resetWith = (avps: readonly Buffer[], sending?: Sending) => (scene: Scene, cast: Cast) => {
  const [visitor, serving] = cast.attachedVisitor();
  visitor.fromHss(serving, (envelope) => appending(rsr(envelope, []), Buffer.concat(avps)), sending);
  scene.wait(MINUTE);
  if (sending === undefined) visitor.fromHss(serving, idr);
};

const OF_GATEWAYS = { counter: "ImsiMatchesRealm", setting: "gateways: true" } as const;

export const DIVERTING_PROFILES = recent<Attack>(
  {
    ...OF_GATEWAYS,
    name: "divert-by-idr",
    title: "An IDR that names a third party's gateway",
    write: changedTo(({ stranger }) => routedThrough(gateway(stranger)), STRIKE),
  },
  {
    ...OF_GATEWAYS,
    name: "divert-by-ula",
    title: "A ULA that points every APN at a third party",
    write: granted(({ stranger }) => everyApnAt(stranger), STRIKE),
  },
  {
    name: "change-by-reset",
    title: "An RSR that changes profiles, with no Reset-ID",
    counter: "CommandGrammar",
    write: resetWith([FASTER_TARIFF], STRIKE),
  },
);

export const HONEST_PROFILES = recent<Journey>(
  {
    name: "own-gateway",
    title: "An IDR names a gateway of the visitor's own network",
    write: changedTo(({ partner }) => routedThrough(gateway(partner))),
  },
  {
    name: "left-over-gateway",
    title: "A ULA remembers a gateway of the visitor's last stay",
    write: granted(({ stranger }) => routedThrough(gateway(stranger), DYNAMIC)),
  },
  {
    name: "shared-data",
    title: "An RSR changes a fleet's tariff, and an IDR follows",
    sparedBy: { AvpAllowlist: "Subscription-Data/AMBR among the AVPs of an RSR" },
    write: resetWith([RESET_ID, FASTER_TARIFF]),
  },
);
