/** Requests that break their command's grammar, and the honest ones that only look as if they did. */
import { INTERNAL_APPLICATIONS } from "../../../crds/applications.ts";
import { s6aAvp } from "../../../crds/grammar/grammar.ts";
import { encodeAvp } from "../../../engine/wire/encode.ts";
import { Flag } from "../../../engine/wire/protocol.ts";
import { DsrFlag } from "../../../engine/wire/s6a-flags.ts";
import { success } from "../messages/answers.ts";
import { AVP } from "../messages/avps.ts";
import { applicationAvp } from "../messages/envelope.ts";
import { dsr, idr } from "../messages/s6a.ts";
import { adding, appending, omitting, replacing } from "../messages/tamper.ts";
import { type Network, type Node, mme, sgsn } from "../network.ts";
import type { Builder, Scene, Sending } from "../script.ts";
import { authenticationAt, registrationAt } from "../subscriber.ts";
import type { Cast } from "./cast.ts";
import { type Attack, type Journey, STRIKE, recent } from "./story.ts";

const NEWER_AVP = { ...AVP.UlrFlags, code: 9999, mandatory: false };

type Bend = (message: Buffer, imsi: string) => Buffer;

/** A roamer attaches, with an AIR or a ULR that is bent. */
const bent = (step: typeof authenticationAt, bend: Bend, sending?: Sending) => (_scene: Scene, cast: Cast) => {
  const [roamer, node] = [cast.roamer(), mme(cast.partner)];
  if (step !== authenticationAt) roamer.authenticate(node);
  roamer.toHss(node, (envelope) => bend(step(node)(envelope), roamer.imsi), sending);
};

const toVisitorAt =
  (kind: (home: Network) => Node, build: Builder, sending?: Sending) => (_scene: Scene, cast: Cast) => {
    const [visitor, node] = cast.attachedVisitor(kind(cast.home));
    visitor.fromHss(node, build, sending);
  };

const vectors = (count: number) => (message: Buffer) =>
  replacing(message, AVP.RequestedEutranAuthenticationInfo, [encodeAvp(AVP.NumberOfRequestedVectors, count)]);

const everyApn: Builder = (envelope) =>
  omitting(replacing(dsr(envelope), AVP.DsrFlags, DsrFlag.EveryApn), AVP.ContextIdentifier);

const imei = (digits: number) => (ulr: Buffer) =>
  replacing(ulr, AVP.TerminalInformation, [encodeAvp(AVP.Imei, "3".repeat(digits))]);

function overlongKey(_scene: Scene, cast: Cast): void {
  const [visitor, node] = [cast.visitor(), mme(cast.home)];
  const vector = encodeAvp(s6aAvp("E-UTRAN-Vector"), [encodeAvp(s6aAvp("KASME"), Buffer.alloc(900))]);
  const keys = encodeAvp(s6aAvp("Authentication-Info"), [vector]);
  visitor.toHss(node, authenticationAt(node), { ...STRIKE, answer: (air) => success(air, visitor.hss, [keys]) });
}

const attack = (name: string, title: string, write: Attack["write"], setting?: string): Attack => ({
  name,
  title,
  counter: "CommandGrammar",
  setting,
  write,
});

export const BROKEN_GRAMMAR: readonly Attack[] = [
  attack(
    "missing-flags",
    "A ULR with no ULR-Flags",
    bent(registrationAt, (ulr) => omitting(ulr, AVP.UlrFlags), STRIKE),
  ),
  attack(
    "doubled-flags",
    "A ULR with a second ULR-Flags",
    bent(registrationAt, (ulr) => adding(ulr, AVP.UlrFlags, 0), STRIKE),
  ),
  attack(
    "overlong-flags",
    "A ULR whose ULR-Flags has eight bytes",
    bent(registrationAt, (ulr) => replacing(ulr, AVP.UlrFlags, Buffer.from("0000000200000023", "hex")), STRIKE),
  ),
  attack(
    "vendorless-flags",
    "An IDR whose IDR-Flags lacks its vendor",
    toVisitorAt(mme, (envelope) => adding(idr(envelope), { ...s6aAvp("IDR-Flags"), vendorId: 0 }, 24), STRIKE),
  ),
  attack(
    "split-imsi",
    "An AIR with an @ inside the IMSI",
    bent(authenticationAt, (air, imsi) => replacing(air, AVP.UserName, `${imsi.slice(0, 7)}@${imsi.slice(7)}`), STRIKE),
  ),
  attack(
    "inner-application",
    "An S6a header over an Sh application id",
    bent(
      authenticationAt,
      (air) => appending(omitting(air, AVP.VendorSpecificApplicationId), applicationAvp(INTERNAL_APPLICATIONS.Sh)),
      STRIKE,
    ),
  ),
  attack(
    "many-vectors",
    "An AIR for 1,000 vectors",
    bent(authenticationAt, vectors(1000), STRIKE),
    "maxVectors under 1000",
  ),
  attack(
    "every-apn-at-mme",
    "A DSR that withdraws every APN at an MME",
    toVisitorAt(mme, everyApn, STRIKE),
    "a record to tell an MME by, which any stateful countermeasure keeps",
  ),
  ...recent(
    attack("overlong-imei", "A ULR with an IMEI of 900 digits", bent(registrationAt, imei(900), STRIKE)),
    attack("overlong-key", "An AIA with a key of 900 bytes", overlongKey),
  ),
];

function withoutPFlag(message: Buffer): Buffer {
  message.writeUInt8(message.readUInt8(4) & ~Flag.Proxiable, 4);
  return message;
}

export const ODD_GRAMMAR: readonly Journey[] = [
  {
    name: "newer-release",
    title: "A ULR has an AVP of a newer release, and no P flag",
    write: bent(registrationAt, (ulr) => withoutPFlag(adding(ulr, NEWER_AVP, "new"))),
  },
  {
    name: "five-vectors",
    title: "An MME asks for five vectors",
    sparedBy: { CommandGrammar: "maxVectors: 5 or more" },
    write: bent(authenticationAt, vectors(5)),
  },
  { name: "every-apn-at-sgsn", title: "A DSR withdraws every APN at an SGSN", write: toVisitorAt(sgsn, everyApn) },
  ...recent({
    name: "long-imei",
    title: "An IMEI has 16 digits, with its version",
    write: bent(registrationAt, imei(16)),
  }),
];
