// Mutated messages through the rewriting of topology hiding.
import { setImmediate as nextTick } from "node:timers/promises";
import { expect, test } from "vitest";
import { HSS, KEY, MME, UNLISTED, fromMme, inner, keysOf, leaksIn, pseudonymOf } from "../../support/hiding.ts";
import { HOME, TGPP, air, answerTo, avp, avpsIn, clr, idr, parse, towardsMme, ulr } from "../../support/wire.ts";
import { mutateMessage } from "./mutate-message.ts";
import { isWellFormed, relayRig } from "./relay-rig.ts";
import { deadlineFor, mutations, seeded } from "./seeded.ts";

const COUNT = mutations(10_000);
const [GX, GY, RAR] = [16777238, 4, 258];
/** Origin-Host, Error-Message, Route-Record, Redirect-Host and Error-Reporting-Host, which leave with no name of ours. */
const ALWAYS_HIDDEN = [264, 281, 282, 292, 294];

const proxy = (host) => avp(284, [avp(280, host), avp(33, host)]);
const monitoring = (scef) => avp(1400, [avp(3122, [avp(3124, 1, TGPP), avp(3125, scef, TGPP)], TGPP)], TGPP);
const gateway = avp(873, [avp(874, [avp(2064, "mme7", TGPP), avp(9, `at ${MME}.`, 99)], TGPP)], TGPP);

const OURS = [
  ulr({ ...fromMme, extra: [proxy(inner("proxy")), avp(282, inner("lb")), proxy(inner("lb"))] }),
  air({ ...fromMme, app: GX, session: `${MME.toUpperCase()};1;${MME}` }),
  air({ ...fromMme, app: GY, host: `${MME}.`, session: `gy;${MME};1;mme7.rack-3`, extra: [gateway] }),
  idr({ ...towardsMme("20801"), host: HSS, own: [monitoring(inner("scef"))] }),
];
const THEIRS = [
  clr({ toHost: pseudonymOf(MME), extra: [proxy("proxy.ipx.example"), avp(282, "hub.ipx.example")] }),
  idr({ toHost: pseudonymOf(MME).toUpperCase(), own: [monitoring(pseudonymOf(inner("scef")))] }),
  clr({ app: GX, toHost: pseudonymOf(MME), session: `${pseudonymOf(MME)};1;=${pseudonymOf(MME.toUpperCase())}` }),
  clr({ app: GY, command: RAR, toHost: pseudonymOf(UNLISTED), session: `gy;${pseudonymOf(UNLISTED)};1` }),
];

/** A node of ours that repeats all of a request in its complaint, and so whatever was turned back. */
function complaintAbout(request) {
  const reasons = [avp(281, `${HSS} dislikes it`), avp(294, HSS), avp(292, `aaa://${HSS}`)];
  const echoes = parse(request).avps.flatMap(({ code, vendor, data }) =>
    code === 284 && vendor === 0 ? [avp(284, data)] : [],
  );
  const avps = [avp(268, 5004), ...reasons, avp(279, request.subarray(20)), ...echoes];
  // The tests' own `answerTo` takes any AVP with the code for the Session-Id, whatever its vendor.
  return answerTo(
    { ...parse(request), get: (code) => plain(request, code)[0] },
    { host: HSS, realm: "home.example", avps },
  );
}

const plain = (bytes, code) =>
  parse(bytes).avps.flatMap((each) => (each.code === code && each.vendor === 0 ? [each.data] : []));

/** A node of ours that is itself at fault can put a name where no rule looks, in its realm, or into a partner's. */
function mustBeHidden(bytes) {
  if (plain(bytes, 296).flatMap(leaksIn).length > 0) return [];
  const names = ALWAYS_HIDDEN.flatMap((code) => plain(bytes, code));
  return names.filter((data) => !/^[\w.:/-]+\.mcc(?!262)\d+\.3gppnetwork\.org\.?$/i.test(data));
}

test(
  "no mutation draws a name out, breaks a message, or changes what an answer echoes",
  { timeout: deadlineFor(COUNT, 1) },
  async () => {
    const below = seeded();
    const { engine, core, partner, deliver, settle } = relayRig({
      hidingKeys: keysOf(KEY),
      site: { screening: "Disabled", topologyHiding: { enabled: true } },
    });
    const faults = [];
    let completed = 0;

    for (let turn = 0; turn < COUNT && faults.length === 0; turn++) {
      const isOurs = below(2) === 0;
      const [from, to] = isOurs ? [core, partner] : [partner, core];
      const original = (isOurs ? OURS : THEIRS)[below(4)];
      const request = below(4) === 0 ? original : mutateMessage(original, below);
      const sent = deliver(from, request);
      const [forwarded] = sent.far;
      const honest = forwarded && (isOurs ? answerTo(forwarded) : complaintAbout(forwarded));
      const answer = honest && (request === original ? mutateMessage(honest, below) : honest);
      const back = answer && !(answer[4] & 0x80) ? deliver(to, answer).far : [];
      const left = isOurs ? sent.far : [...sent.near, ...back];
      const fault = (what) => faults.push(`${what}: ${request.toString("hex")} ${answer?.toString("hex")}`);

      if (![...sent.far, ...sent.near, ...back].every(isWellFormed)) fault("the engine wrote a malformed message");
      const isOursMutated = isOurs ? request !== original : answer !== honest;
      const leaks = (isOursMutated ? left.flatMap(mustBeHidden) : left).flatMap(leaksIn);
      if (leaks.length > 0) fault(`${leaks.join()} left`);
      for (const bytes of back) {
        const ids = plain(bytes, 263).filter((id) => !id.equals(plain(request, 263)[0] ?? Buffer.alloc(1)));
        if (ids.length > 0 || plain(bytes, 284).join() !== plain(request, 284).join()) fault("an echo differs");
        completed++;
      }
      settle();
      if (turn % 5000 === 0) await nextTick();
    }

    await engine.stop();
    expect(faults).toEqual([]);
    expect(completed).toBeGreaterThan(COUNT / 3);
  },
);

const STORIES = Math.ceil(COUNT / 20);
const tgpp = (code, value) => avp(code, value, TGPP);
const nested = (depth, member) => (depth === 0 ? member : avp(7000 + depth, [nested(depth - 1, member)], 99));
const scefsIn = (data) =>
  avpsIn(data).flatMap((each) => (each.code === 3125 ? [`${each.data}`] : each.code > 1000 ? scefsIn(each.data) : []));
const scefsOf = (bytes) => scefsIn(bytes.subarray(20));

/** Where a partner can write a name, and what a node reads there besides every SCEF-ID. */
const SOURCES = [
  { write: (name) => ({ extra: [monitoring(name)] }), read: () => [] },
  { write: (name) => ({ extra: [nested(5, tgpp(3125, name))] }), read: () => [] },
  { write: (name) => ({ extra: [avp(282, name)] }), read: (bytes) => plain(bytes, 282).slice(0, -1).map(String) },
  { write: (name) => ({ session: `${name};1` }), read: (bytes) => [`${plain(bytes, 263)[0]}`.split(";")[0]] },
  { write: (name) => ({ host: name }), read: (bytes) => plain(bytes, 264).map(String) },
];

/** Where a node can repeat it. */
const PLACES = [
  (name) => tgpp(3142, [tgpp(3125, name)]),
  (name) => tgpp(2402, name.toLowerCase()),
  (name) => nested(4, tgpp(3125, name)),
  (name) => nested(20, tgpp(3125, name)),
  (name) => avp(64000, `no route to ${name}.`),
  (name) => avp(9, `\x00\x01${name}\x00\xff`, 99),
  (name) => avp(279, [tgpp(3122, [tgpp(3125, name)])]),
  (name) => avp(279, [avp(64000, name)]),
  (name) => nested(1, proxy(name)),
  (name) => tgpp(874, [tgpp(2064, name)]),
  (name) => avp(294, name),
];

test(
  "whatever a node repeats, at once or later, no pseudonym is opened and a right guess fares as a wrong one",
  { timeout: deadlineFor(STORIES, 20) },
  async () => {
    const below = seeded();
    const pick = (list) => list[below(list.length)];
    const site = { screening: "Disabled", topologyHiding: { enabled: true, realNames: "Refuse" } };
    const [one, two] = [1, 2].map(() => relayRig({ hidingKeys: keysOf(KEY), site }));

    /** All that the partner sees when `node` repeats what it was told, in its answer and then through another engine. */
    function seen({ node, asked, source, beside, places }, guess) {
      const told = source.write(guess);
      const extra = [...(told.extra ?? []), monitoring(beside)];
      const { far, near } = one.deliver(one.partner, idr({ ...asked, ...told, extra }));
      const repeated = far.flatMap((bytes) => [...source.read(bytes), ...scefsOf(bytes), `${plain(bytes, 293)[0]}`]);
      const avps = repeated.flatMap((name) => places.map((place) => place(name)));
      const later = ulr({ ...fromMme, host: node, session: `${node};2`, hop: 2, extra: avps });
      const left = [
        ...near,
        ...far.flatMap((bytes) => one.deliver(one.core, answerTo(bytes, { host: node, realm: HOME, avps })).far),
        ...two.deliver(two.core, later).far,
      ];
      two.settle();
      expect(left.map(isWellFormed)).toEqual([true, true]);
      return left.map((bytes) => bytes.toString("latin1", 20)).join();
    }

    for (let turn = 0; turn < STORIES; turn++) {
      const node = pick([MME, inner("MME7"), `${MME}.`, UNLISTED]);
      const story = {
        node,
        asked: { toHost: pseudonymOf(node), session: "theirs;1", hop: 1 },
        source: pick(SOURCES),
        beside: pseudonymOf(pick([node, `aaa://${node}:3868`, UNLISTED, "mme7", HSS])),
        places: [pick(PLACES), pick(PLACES)],
      };
      const right = pick([node, node.toUpperCase(), `${node}.`]);
      const wrong = right.replace("7", "8");
      const [ifRight, ifWrong] = [seen(story, right), seen(story, wrong)];
      const told = JSON.stringify({
        turn,
        node,
        right,
        places: story.places.map(String),
        source: `${story.source.write}`,
      });
      const unguessed = ifWrong.replaceAll(wrong, "").replaceAll(wrong.toLowerCase(), "");
      expect(leaksIn(Buffer.from(unguessed, "latin1")), told).toEqual([]);
      expect(ifRight.replace(/(mme)7/gi, "$18"), told).toBe(ifWrong);
      if (turn % 500 === 0) await nextTick();
    }
    await Promise.all([one.engine.stop(), two.engine.stop()]);
  },
);
