/** Another operator's name where a request does not give its origin, and the odd names that honest ones have. */
import { tgppDomainOf } from "../../../engine/inspection/realm-plmn.ts";
import { encodeAvp } from "../../../engine/wire/encode.ts";
import { AVP } from "../../../engine/wire/protocol.ts";
import { air, clr } from "../messages/s6a.ts";
import { adding, replacing } from "../messages/tamper.ts";
import { hss, mme, node } from "../network.ts";
import type { Scene, Sending } from "../script.ts";
import { type Cast, Unplayable } from "./cast.ts";
import { type Attack, type Journey, STRIKE, recent } from "./story.ts";

const CARRIERS_AGENT = "dra7.carrier.example";

const inSessionOf = (host: string, request: Buffer) => replacing(request, AVP.SessionId, `${host};1;1`);

const proxiedBy = (host: string, request: Buffer) =>
  adding(request, AVP.ProxyInfo, [encodeAvp(AVP.ProxyHost, host), encodeAvp(AVP.ProxyState, "state")]);

const cancelled = (bend: (request: Buffer, cast: Cast) => Buffer, sending?: Sending) => (_scene: Scene, cast: Cast) => {
  const [visitor, serving] = cast.attachedVisitor();
  visitor.fromHss(serving, (envelope) => bend(clr(envelope), cast), sending);
};

const addressedTo = (host: (cast: Cast) => string, sending?: Sending) => (_scene: Scene, cast: Cast) => {
  const [serving, to] = [mme(cast.partner), { host: host(cast), realm: cast.home.realm }];
  cast.roamer().toHss(serving, (envelope) => air({ ...envelope, to }, serving), sending);
};

const OF_THE_PATH = { counter: "PathMatchesOrigin", setting: "allNames: true" } as const;

export const BORROWED_NAMES = recent<Attack>(
  {
    ...OF_THE_PATH,
    name: "false-session",
    title: "A CLR with another network's Session-Id",
    write: cancelled((request, { stranger }) => inSessionOf(hss(stranger).host, request), STRIKE),
  },
  {
    ...OF_THE_PATH,
    name: "false-proxy",
    title: "A CLR with another network's Proxy-Host",
    write: cancelled((request, { stranger }) => proxiedBy(node(stranger, "dea").host, request), STRIKE),
  },
  {
    ...OF_THE_PATH,
    name: "false-destination",
    title: "An AIR for our realm and another network's host",
    write: addressedTo(({ stranger }) => hss(stranger).host, STRIKE),
  },
);

export const ODD_NAMES = recent<Journey>(
  {
    name: "carrier-proxies",
    title: "A carrier puts its name in Session-Id and Proxy-Host",
    write: cancelled((request) => proxiedBy(CARRIERS_AGENT, inSessionOf(CARRIERS_AGENT, request))),
  },
  {
    name: "addressed-to-carrier",
    title: "An AIR for our realm is addressed to a carrier's agent",
    sparedBy: { DestinationFormat: "hostInRealm: false" },
    write: addressedTo(() => CARRIERS_AGENT),
  },
  {
    name: "sister-realm",
    title: "An MME is named in another realm of its operator",
    write(_scene, cast) {
      const domain = tgppDomainOf(cast.partner.realm);
      if (domain === undefined) throw new Unplayable("a partner with a 3GPP realm");
      cast.attachedRoamer({ ...mme(cast.partner), host: `mme1.ims.${domain}` });
    },
  },
);
