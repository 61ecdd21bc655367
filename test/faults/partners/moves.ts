// All that one partner can do: send requests of any kind, and answer ours in any way. The simplest of each comes first.
import fc from "fast-check";
import { MME } from "../../support/hiding.ts";
import {
  HOME,
  PLMN,
  S6A,
  TGPP,
  air,
  answerTo,
  avp,
  message,
  mmeOf,
  realmOf,
  visitedPlmn,
  visitorHere,
} from "../../support/wire.ts";
import { CARRIERS, IGNORED, ROGUE, STACK_BYTES, UNSUPPORTED, dutifulAnswer } from "./interconnect.ts";

const MAX_BYTES_IN_A_MOVE = 20e6;
const [HOST, REALM] = [mmeOf(ROGUE), realmOf(ROGUE)];
const times = (count, make) => Array.from({ length: count }, (_, n) => make(n));
const words = (...values) => Buffer.from(values.map((value) => value.toString(16).padStart(8, "0")).join(""), "hex");

/** Faults lie just under a bound, and just over. */
const near = (bound) => fc.integer({ min: -100, max: 25 }).map((step) => bound + 4 * step);
const bytes = fc.oneof(
  { weight: 3, arbitrary: fc.constant(0) },
  fc.nat(70_000),
  ...[15_360, 61_440, 65_536, 262_144].map(near),
);
const count = fc.oneof(
  { weight: 8, arbitrary: fc.constant(1) },
  fc.integer({ min: 2, max: 400 }),
  fc.constantFrom(3000, 9000, 17_000),
);
const mostly = (usual, ...others) => fc.oneof({ weight: 2, arbitrary: fc.constant(usual) }, fc.constantFrom(...others));

/** Ways to make a request about `size` bytes longer. */
const BALLAST = {
  avp: (size) => [avp(64_000, Buffer.alloc(size), 193)],
  proxyInfo: (size) => [avp(284, [avp(280, HOST), avp(33, Buffer.alloc(size))])],
  proxyInfos: (size) => times(size >> 5, () => avp(284, [avp(280, "a.b"), avp(33, "abcd")])),
  // With a loop, so that freeDiameter must make the answer itself.
  oddProxyInfo: () => [avp(284, [avp(280, HOST), avp(33, "state"), avp(278, "x")]), avp(282, "hss.ipx.example")],
  failedAvp: (size) => [avp(UNSUPPORTED, Buffer.alloc(size))],
  routeRecords: (size) => times(size >> 4, (n) => avp(282, `a${n}.b`)),
  userIds: (size) => times(Math.floor(size / 24), (n) => avp(1444, `${ROGUE}${n + 1e6}`, TGPP)),
  pseudonyms: (size, { pseudonym }) => times(1 + (size >> 7), () => avp(3125, pseudonym, TGPP)),
  sessionId: () => [],
};

const asking = fc.record({
  move: fc.constant("asks"),
  carrier: fc.nat(1),
  command: fc.oneof(
    fc.constant(318),
    fc.constantFrom(316, 317, 319, 321, 322, 272, 999),
    fc.constantFrom(257, 280, 282),
  ),
  app: mostly(S6A, 0, 4, 0xffff_ffff),
  flags: mostly(0xc0, 0x80, 0xd0, 0xe0, 0x40),
  from: mostly("itself", "its carrier", "nobody"),
  to: mostly("the realm", "the engine", "a pseudonym", "a stranger"),
  ballast: fc.constantFrom(...Object.keys(BALLAST)),
  bytes,
  count,
  /** Whether the core takes its time over them. */
  isIgnored: fc.boolean(),
  isOneSubscriber: fc.boolean(),
  isBroken: mostly(false, false, true),
  carrierLeavesRecord: mostly(true, false),
});

const answering = fc.record({
  move: fc.constant("answers"),
  core: fc.nat(1),
  how: fc.constantFrom("long", "never", "3002", "3004", "overloaded", "as a DPA", "broken", "with pseudonyms"),
  bytes,
  count,
});

export const stories = fc.array(fc.oneof({ weight: 3, arbitrary: asking }, answering), { minLength: 1, maxLength: 3 });

const BROKEN_AVP = words(99, 0x4000_0000);
let serial = 0;

function requestOf(move, net, ballast) {
  const { command, app, flags, from, to } = move;
  const host = { itself: HOST, "its carrier": CARRIERS[move.carrier] }[from];
  const toHost = { "the engine": net.engine.host, "a pseudonym": net.pseudonym, "a stranger": "x.example" }[to];
  const isToMme = [317, 319, 322].includes(command);
  const imsi = `${isToMme ? ROGUE : PLMN.home}9${`${move.isOneSubscriber ? 0 : ++serial}`.padStart(9, "0")}`;
  const own = { 318: [avp(1408, [avp(1410, 1, TGPP)], TGPP)], 316: [avp(1032, 1004, TGPP), avp(1405, 2, TGPP)] }[
    command
  ];
  return message({ command, app, flags }, [
    avp(263, `${HOST};${++serial};`.padEnd(move.ballast === "sessionId" ? move.bytes : 0, "s")),
    avp(277, 1),
    host && avp(264, host),
    avp(296, REALM),
    toHost && avp(293, toHost),
    avp(283, HOME),
    command !== 322 && avp(1, imsi),
    ...(own ? [...own, avp(1407, visitedPlmn(ROGUE), TGPP)] : []),
    move.isIgnored && avp(IGNORED, "", 193),
    ballast,
    move.carrierLeavesRecord && avp(282, HOST),
    move.isBroken && BROKEN_AVP,
  ]);
}

function answerOf({ how, bytes: size }, net, request, carrier) {
  if (how === "never") return net.hold(carrier, dutifulAnswer(request));
  if (how === "3002" || how === "3004")
    return answerTo(request, { avps: [avp(268, Number(how))], flags: 0x60, realm: "ipx.example" });
  if (how === "as a DPA") net.hold(carrier, dutifulAnswer(request));
  const report = avp(623, [avp(624, words(0, ++serial)), avp(626, 1), avp(627, 100)]);
  const more = {
    long: BALLAST.avp(size),
    overloaded: [report],
    broken: [BROKEN_AVP],
    "with pseudonyms": BALLAST.pseudonyms(size, net),
  }[how];
  return dutifulAnswer(how === "as a DPA" ? { ...request, command: 282 } : request, undefined, more);
}

/** A real carrier has its own link to the partner, which the partner must keep if anything is to get through. */
export function withinFreeDiameter(move) {
  const tamed = { ...move, bytes: Math.min(move.bytes, STACK_BYTES - 500), count: Math.min(move.count, 200) };
  if (move.move === "answers")
    return move.how === "broken" || move.how === "as a DPA" ? { ...tamed, how: "long" } : tamed;
  // The carrier would exit too, if it had to answer one itself.
  if (move.ballast === "oddProxyInfo") Object.assign(tamed, { flags: 0xc0, app: S6A, from: "itself" });
  return { ...tamed, flags: tamed.flags | 0x40, app: tamed.app || S6A, isBroken: false, carrierLeavesRecord: false };
}

export function play(move, net) {
  const many = Math.min(move.count, Math.ceil(MAX_BYTES_IN_A_MOVE / (move.bytes + 300)));
  if (move.move === "asks") {
    const ballast = Buffer.concat(BALLAST[move.ballast](move.bytes, net));
    return void net.carriers[move.carrier].socket.write(
      Buffer.concat(times(many, () => requestOf(move, net, ballast))),
    );
  }
  net.rogueAnswer = (request, carrier) => answerOf(move, net, request, carrier);
  const visitor = () => air({ ...visitorHere, host: MME, toRealm: REALM, imsi: `${ROGUE}0000000001` });
  net.cores[move.core].socket.write(Buffer.concat(times(many, visitor)));
}
