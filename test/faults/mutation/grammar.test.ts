// Mutated messages through the enforcing baseline, read again by the tests' own decoder when they come out.
import { setImmediate as nextTick } from "node:timers/promises";
import { expect, test } from "vitest";
import { S6A_AVPS, grammarOf } from "../../../crds/grammar/grammar.ts";
import { S6A, TGPP, air, answerTo, avp, avpsIn, dsr, idr, parse, pur, ulr, visitorHere } from "../../support/wire.ts";
import { mutateMessage } from "./mutate-message.ts";
import { isWellFormed, relayRig } from "./relay-rig.ts";
import { deadlineFor, mutations, seeded } from "./seeded.ts";

const COUNT = mutations(20_000);
const BYTES = { Unsigned32: 4, Integer32: 4, Enumerated: 4, Time: 4, Unsigned64: 8 };

const tgpp = (code, value) => avp(code, value, TGPP);
const is =
  ({ code, vendorId }) =>
  (each) =>
    each.code === code && each.vendor === vendorId;
const SUCCESS = avp(268, 2001);
const CELL = tgpp(1496, [tgpp(1600, [tgpp(1602, "the cell")])]);
/** A mutation can leave the parts of a location bare. */
const WHEREABOUTS = [1496, 1600, 1601, 1602, 1603, 1604, 1605, 1606, 1607, 1608, 1609];
const TRACE = tgpp(1458, [tgpp(1459, "ref123"), tgpp(1452, "collector")]);
const APN = tgpp(1430, [tgpp(1423, 1), tgpp(1456, 2), avp(493, "internet"), tgpp(1435, [tgpp(516, 1), tgpp(515, 2)])]);
const PROFILE = [tgpp(1424, 0), tgpp(1429, [tgpp(1423, 1), tgpp(1428, 0), APN])];

/** The grammar again, as plainly as it can be said. */
function breachOf(avps, members, isRequest, isTop = true) {
  for (const member of members) {
    const { name, min, max, type } = member;
    const found = avps.filter(is(member));
    const isStrict = isRequest && isTop;
    if (isStrict && found.length < min && name !== "Destination-Host") return `no ${name}`;
    const extra = found.slice(max).filter(({ data }) => isStrict || !data.equals(found[0].data));
    if (extra.length > 0 && name !== "Vendor-Specific-Application-Id") return `another ${name}`;
    if (found.some(({ data }) => data.length !== (BYTES[type] ?? data.length))) return `the length of ${name}`;
    const inner = member.members && found.map(({ data }) => breachOf(avpsIn(data), member.members, isRequest, false));
    if (inner?.some(Boolean)) return `${name}: ${inner.find(Boolean)}`;
  }
  return undefined;
}

const PLAIN = new Set(
  [...S6A_AVPS.values()].flatMap(({ type, vendorId, code }) => (type === "Grouped" ? [] : `${vendorId}/${code}`)),
);

const MOST_DEPTH = 16;

/** The AVPs with their members, less the secret ones and the groups that nest too deep to tell. */
const treeOf = (avps, isSecret, depth = 0) =>
  avps.flatMap((each) => {
    const members = PLAIN.has(`${each.vendor}/${each.code}`) ? [] : avpsIn(each.data);
    if (isSecret?.(each) || (isSecret && depth === MOST_DEPTH && members.length > 0)) return [];
    const last = members.at(-1)?.data;
    const read = last ? last.byteOffset + last.length - each.data.byteOffset : 0;
    const rest = each.data.subarray(Math.ceil(read / 4) * 4).toString("hex");
    return [[each.code, treeOf(members, isSecret, depth + 1), rest]];
  });

async function mutate(each) {
  const below = seeded();
  const rig = relayRig();
  const { engine, core, partner, deliver } = rig;
  const counts = { relayed: 0, found: 0 };
  const faults = [];
  for (let turn = 0; turn < COUNT && faults.length === 0; turn++) {
    // A visitor and a roamer of its own for each few turns keep the stateful checks out of the way.
    const serial = String(turn >> 3).padStart(10, "0");
    const [visitor, roamer] = [`20801${serial}`, `26201${serial}`];
    if (turn % 8 === 0) deliver(partner, answerTo(deliver(core, ulr({ ...visitorHere, imsi: visitor })).far[0]));
    const fault = each({ ...rig, visitor, roamer, counts, turn, bend: (bytes) => mutateMessage(bytes, below) });
    if (fault) faults.push(fault);
    rig.settle();
    if (turn % 5000 === 0) await nextTick();
  }
  await engine.stop();
  expect({ faults, crashes: rig.crashes }).toEqual({ faults: [], crashes: [] });
  expect(Math.min(counts.relayed, counts.found)).toBeGreaterThan(COUNT / 20);
}

test("what is relayed from a partner is true to its command's grammar", { timeout: deadlineFor(COUNT, 1) }, () =>
  mutate(({ deliver, core, partner, visitor, roamer, counts, turn, bend }) => {
    const ula = () =>
      answerTo(deliver(core, ulr({ ...visitorHere, imsi: visitor })).far[0], { avps: [SUCCESS, tgpp(1400, PROFILE)] });
    const bytes = bend(
      [
        () => air({ imsi: roamer, extra: [tgpp(1408, [tgpp(1410, 1), tgpp(1412, 1)])] }),
        () => idr({ imsi: visitor, extra: [tgpp(1400, PROFILE), tgpp(1490, 4)] }),
        () => dsr({ imsi: visitor, extra: [tgpp(1421, 8), tgpp(1423, 2)] }),
        ula,
      ][turn % 4](),
    );
    const { far, judged } = deliver(partner, bytes);
    if (judged.message.buffer !== bytes) return undefined;
    counts.found += judged.findings.some(({ countermeasure }) => countermeasure === "CommandGrammar");
    if (!judged.isRelayed || far.length === 0) return undefined;
    counts.relayed++;
    const { avps, app, command, flags } = parse(far[0]);
    const grammar = grammarOf(app, command, flags >= 0x80);
    const breach = grammar && breachOf(avps, grammar.members, grammar.isRequest);
    return breach && `${breach}: ${bytes.toString("hex")}`;
  }),
);

test("a message that is stripped loses what it must, and nothing else", { timeout: deadlineFor(COUNT, 1) }, () =>
  mutate(({ deliver, core, partner, visitor, counts, turn, bend }) => {
    const answering = (from, request, ...avps) =>
      answerTo(deliver(from, request).far[0] ?? request, { avps: [SUCCESS, ...avps] });
    const report = tgpp(3123, [tgpp(3124, 1), CELL, tgpp(3127, 1)]);
    const [from, original, secrets] = [
      () => [core, answering(partner, idr({ imsi: visitor, extra: [tgpp(1400, PROFILE)] }), CELL, report), WHEREABOUTS],
      () => [partner, answering(core, ulr({ ...visitorHere, imsi: visitor }), tgpp(1400, [TRACE, ...PROFILE])), [1458]],
      () => [core, pur({ ...visitorHere, imsi: visitor, extra: [CELL] }), WHEREABOUTS],
    ][turn % 8 === 7 ? 2 : turn % 2]();
    const bytes = bend(original);
    const { far, judged } = deliver(from, bytes);
    if (judged.message.buffer !== bytes || !judged.isRelayed || far.length === 0 || parse(bytes).app !== S6A)
      return undefined;
    counts.relayed++;
    counts.found += judged.findings.some(({ action }) => action === "strip");

    const isSecret = ({ code, vendor }) => vendor === TGPP && secrets.includes(code);
    const came = parse(far[0]).avps.slice(0, bytes[4] & 0x80 ? -1 : undefined);
    const [expected, actual] = [treeOf(parse(bytes).avps, isSecret), treeOf(came, undefined)];
    const isRight = isWellFormed(far[0]) && JSON.stringify(actual) === JSON.stringify(expected);
    return isRight ? undefined : `${bytes.toString("hex")} became ${far[0].toString("hex")}`;
  }),
);
