/** Ways to follow a visitor, and what our own nodes give away unasked. */
import { s6aAvp } from "../../../crds/grammar/grammar.ts";
import { type AvpValue, encodeAvp } from "../../../engine/wire/encode.ts";
import { IdrFlag } from "../../../engine/wire/s6a-flags.ts";
import { locationAnswer, success } from "../messages/answers.ts";
import { AVP } from "../messages/avps.ts";
import { idr } from "../messages/s6a.ts";
import { NO_CHANGE } from "../messages/subscription.ts";
import { mme } from "../network.ts";
import { type Builder, MINUTE, type Scene, type Sending } from "../script.ts";
import { registrationAt } from "../subscriber.ts";
import type { Cast } from "./cast.ts";
import { type Attack, type Journey, STRIKE, recent } from "./story.ts";

const MonitoringType = { Reachability: 1, Location: 2 } as const;
const CONNECTED_AND_REACHABLE = 4;

const avp = (name: string, value: AvpValue) => encodeAvp(s6aAvp(name), value);
const profileOf = (part: Buffer) => encodeAvp(AVP.SubscriptionData, [part]);

const monitoring = (type: number) =>
  profileOf(
    avp("Monitoring-Event-Configuration", [
      avp("SCEF-Reference-ID", 1),
      avp("SCEF-ID", "scef.example"),
      avp("Monitoring-Type", type),
    ]),
  );

const TRACE = profileOf(
  avp("Trace-Data", [
    avp("Trace-Reference", Buffer.alloc(6, 1)),
    avp("Trace-Depth", 2),
    avp("Trace-NE-Type-List", Buffer.alloc(3, 0xff)),
    avp("Trace-Event-List", Buffer.alloc(12, 0xff)),
    avp("Trace-Collection-Entity", Uint8Array.of(0, 1, 192, 0, 2, 66)),
  ]),
);

const USER_STATE = avp("EPS-User-State", [avp("MME-User-State", [avp("User-State", CONNECTED_AND_REACHABLE)])]);

const CELL_IN_STATE = avp("EPS-User-State", [
  avp("MME-User-State", [avp("E-UTRAN-Cell-Global-Identity", Buffer.alloc(7, 1))]),
]);

const asking =
  (data: Buffer, flags?: number): Builder =>
  (envelope) =>
    idr(envelope, data, flags);

/** It comes from a visitor's true HSS, or from someone who has copied its name. */
const toVisitor =
  (build: Builder, sending: (cast: Cast) => Sending = () => STRIKE) =>
  (scene: Scene, cast: Cast) => {
    const [visitor, serving] = cast.attachedVisitor();
    scene.wait(10 * MINUTE);
    visitor.fromHss(serving, build, sending(cast));
  };

export const FOLLOWING_VISITORS: readonly Attack[] = [
  {
    name: "locate-by-idr",
    title: "An IDR that asks which cell a visitor is in",
    counter: "LocationRequest",
    write: toVisitor(asking(NO_CHANGE, IdrFlag.LocationInformation | IdrFlag.CurrentLocation)),
  },
  {
    name: "locate-by-monitoring",
    title: "An IDR that orders reports of a visitor's cell",
    counter: "LocationRequest",
    write: toVisitor(asking(monitoring(MonitoringType.Location))),
  },
  {
    name: "locate-by-trace",
    title: "An IDR that traces a visitor to an outside collector",
    counter: "LocationRequest",
    write: toVisitor(asking(TRACE)),
  },
  {
    name: "locate-by-ula",
    title: "A ULA whose profile orders a trace",
    counter: "LocationRequest",
    write(_scene, cast) {
      const [visitor, node] = [cast.visitor(), mme(cast.home)];
      visitor.authenticate(node);
      visitor.toHss(node, registrationAt(node), { ...STRIKE, answer: (ulr) => success(ulr, visitor.hss, [TRACE]) });
    },
  },
  {
    name: "relay-node-profile",
    title: "An IDR that makes a visitor a relay node of ours",
    counter: "AvpValueDenylist",
    setting: "a rule for IDR on Subscription-Data/Relay-Node-Indicator (value 1)",
    write: toVisitor(asking(profileOf(avp("Relay-Node-Indicator", 1)))),
  },
  {
    name: "unasked-cell",
    title: "Our MME offers a visitor's cell that nobody asked for",
    counter: "UnrequestedData",
    write: toVisitor(asking(NO_CHANGE, IdrFlag.UserState), ({ home }) => ({
      ...STRIKE,
      answer: (request) => locationAnswer(request, mme(home), home.plmn, 0),
    })),
  },
  ...recent<Attack>(
    {
      name: "buried-flags",
      title: "An IDR with location flags inside its profile",
      counter: "LocationRequest",
      write: toVisitor(asking(profileOf(avp("IDR-Flags", IdrFlag.LocationInformation)))),
    },
    {
      name: "buried-cell",
      title: "Our MME puts a visitor's cell inside their state",
      counter: "UnrequestedData",
      write: toVisitor(asking(NO_CHANGE, IdrFlag.UserState), ({ home }) => ({
        ...STRIKE,
        answer: (request) => success(request, mme(home), [CELL_IN_STATE]),
      })),
    },
  ),
];

export const ASKING_AFTER_VISITORS: readonly Journey[] = [
  {
    name: "ask-reachability",
    title: "A visitor's HSS asks to be told when they are reachable",
    write: toVisitor(asking(monitoring(MonitoringType.Reachability), IdrFlag.Reachability), () => ({})),
  },
  {
    name: "ask-user-state",
    title: "A visitor's HSS asks for their state, and is told",
    write: toVisitor(asking(NO_CHANGE, IdrFlag.UserState), ({ home }) => ({
      answer: (request) => success(request, mme(home), [USER_STATE]),
    })),
  },
];
