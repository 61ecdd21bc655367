/** Attacks with a request that no partner has any business to send. */
import { figure } from "../../words.ts";
import { plr, rir, srr, udr } from "../messages/other-applications.ts";
import { clr, dsr, idr, rsr } from "../messages/s6a.ts";
import { BARRED, routedThrough } from "../messages/subscription.ts";
import { appending } from "../messages/tamper.ts";
import { type Network, type Node, gateway, hss, mme, node } from "../network.ts";
import type { Builder } from "../script.ts";
import { authenticationAt } from "../subscriber.ts";
import type { Cast } from "./cast.ts";
import { type Attack, GROUNDWORK, STRIKE } from "./story.ts";

const FLOOD_REQUESTS = 5000;
const FLOOD_PER_MS = 10;

const internalApplication = (
  name: string,
  title: string,
  build: Builder,
  target: (home: Network) => Node,
  sender = (cast: Cast) => cast.partner,
): Attack => ({
  name,
  title,
  counter: "ApplicationAllowlist",
  setting: "a list without this application",
  write(scene, cast) {
    scene.send(node(sender(cast), "as1"), target(cast.home), cast.roamer().imsi, build, STRIKE);
  },
});

/** The partner speaks as the HSS of one of our own subscribers, who is at home. */
const asOurHss = (name: string, title: string, build: (cast: Cast) => Builder): Attack => ({
  name,
  title,
  counter: "CommandAllowlist",
  setting: "outboundRoamers without 317, 319, 320 and 322",
  write(scene, cast) {
    scene.send(hss(cast.partner), mme(cast.home), cast.roamer().imsi, build(cast), STRIKE);
  },
});

export const FORBIDDEN_REQUESTS: readonly Attack[] = [
  internalApplication("locate-by-sh", "Sh: asks our HSS where a subscriber is", udr, hss),
  internalApplication("locate-by-slh", "SLh: asks our HSS for the serving MME", rir, hss),
  internalApplication("locate-by-slg", "SLg: asks our MME for a position", plr, mme),
  internalApplication("imsi-by-s6c", "S6c: turns a phone number into an IMSI", srr, hss, (cast) =>
    cast.notAgreeing("S6c"),
  ),
  asOurHss(
    "reroute-own-subscriber",
    "An IDR that diverts our subscriber's data",
    ({ partner }) =>
      (envelope) =>
        idr(envelope, routedThrough(gateway(partner))),
  ),
  asOurHss("strip-own-subscriber", "A DSR that deletes our subscriber's APN", () => dsr),
  asOurHss("cancel-own-subscriber", "A CLR that detaches our subscriber", () => clr),
  asOurHss(
    "reset-own-subscribers",
    "An RSR for all of our own subscribers",
    ({ home }) =>
      (envelope) =>
        rsr(envelope, [home.plmn]),
  ),
  {
    name: "bar-by-reset",
    title: "An RSR that smuggles in a barring for every visitor",
    counter: "AvpAllowlist",
    setting: "a rule for RSR that leaves out Subscription-Data/Subscriber-Status",
    write(scene, { partner, home }) {
      const build: Builder = (envelope) => appending(rsr(envelope, [partner.plmn]), BARRED);
      scene.send(hss(partner), mme(home), "", build, STRIKE);
    },
  },
  {
    name: "flood",
    title: `${figure(FLOOD_REQUESTS)} AIRs in half a second`,
    counter: "MessageRate",
    setting: `a limit for AIR (perSecond under ${FLOOD_REQUESTS})`,
    oncePerPeer: true,
    write(scene, cast) {
      const [start, serving] = [scene.time, mme(cast.partner)];
      for (let sent = 1; sent <= FLOOD_REQUESTS; sent++) {
        // It waits for no answer. Only the excess can be stopped, so the last one tells.
        scene.time = start + Math.floor(sent / FLOOD_PER_MS);
        cast.roamer().toHss(serving, authenticationAt(serving), sent < FLOOD_REQUESTS ? GROUNDWORK : STRIKE);
      }
    },
  },
];
