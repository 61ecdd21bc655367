// What a partner can try, to learn a name or to make the engine work. The mutation test tries many more.
import { describe, expect, test, vi } from "vitest";
import { MAX_NAMES, MAX_PLACES, MAX_WRONG_TRIES } from "../../../engine/hiding/allowance.ts";
import { seal, unseal } from "../../../engine/hiding/cipher.ts";
import { Message } from "../../../engine/wire/message.ts";
import { HSS, MME, UNLISTED, fromMme, inner, leaksIn, pseudonymOf as P } from "../../support/hiding.ts";
import { peer } from "../../support/site.ts";
import { HOME, PLMN, air, answerTo, avp, clr, idr, mmeOf, ulr } from "../../support/wire.ts";
import { CCR, DRA, GX, RAR, all, edge, texts, tgpp } from "./edge.ts";

vi.mock("../../../engine/hiding/cipher.ts", { spy: true });

const times = (count, make) => Array.from({ length: count }, (_, n) => make(n));
const scefs = (names) => names.map((name) => tgpp(3125, name));
const repeating = (request) => ({ avps: scefs(all(request, 3125)) });
const refusing = edge({ realNames: "Refuse" });

describe.each(["Route", "Refuse"])("with realNames: %s", (realNames) => {
  const site = edge({ realNames }, [peer("inner", "Home", "dra.internal")]);

  test("a pseudonym and 2,000 guesses beside it all come back as they were sent", () => {
    const names = [P(MME), ...times(2000, (n) => inner(`mme${n}`)), `x-claimed.${MME}`];
    const { request, answer } = site.in(idr({ toHost: P(MME), extra: scefs(names) }), repeating);
    expect([request.text(3125), texts(answer, 3125)]).toEqual([MME, names]);
  });

  test("the core is shown none of its names in a Route-Record, and all of the others", () => {
    const [ours, others] = [
      [DRA, `${DRA.toUpperCase()}.`, "dra.internal", UNLISTED],
      [mmeOf(PLMN.fr), "hub.ipx.example"],
    ];
    const { request } = site.in(
      clr({ toHost: P(UNLISTED), extra: [...ours, ...others].map((host) => avp(282, host)) }),
    );
    expect(texts(request, 282)).toEqual([...ours.map((host) => `x-claimed.${host}`), ...others]);
  });

  test("a name that only its pseudonym shows to be ours is not given to a node that may keep it", () => {
    const [names, session] = [[P(UNLISTED), P(`aaa://${MME}:3868`), P("mme7")], `${P(UNLISTED)};1`];
    const { request } = site.in(idr({ toHost: P(MME), session, extra: scefs(names) }));
    expect([texts(request, 3125), texts(site.back(ulr(fromMme), scefs(names)), 3125)]).toEqual([names, names]);
    expect(leaksIn(request.get(263))).toEqual([]);
  });

  test("but a node that names itself so gets that back in the answer", () => {
    const request = ulr({ ...fromMme, host: UNLISTED, extra: scefs([UNLISTED]) });
    expect(site.back(request, scefs([site.out(request).text(3125)])).text(3125)).toBe(UNLISTED);
  });

  test.each([UNLISTED, "mme7"])("%s is struck from any text, once it was turned back", (name) => {
    const { answer } = site.in(clr({ toHost: P(name) }), (request) => ({
      avps: [avp(9, `for x@${request.get(293)}`, 99)],
    }));
    expect(answer.text(9)).toBe("for x@hidden");
  });
});

test("a request of ours that left under real names and comes back has looped, whichever of them it has", () => {
  const hasLooped = (request) => refusing.hiding.hasLooped(new Message(request));
  const through = (host, options) => hasLooped(air({ ...options, extra: [avp(282, host)] }));
  expect([through(DRA, fromMme), through(inner("none"), fromMme)]).toEqual([true, true]);
  expect([through(DRA, {}), through(DRA, { ...fromMme, toRealm: HOME })]).toEqual([false, false]);
});

test("an exempt partner's request is left as it is", () => {
  const request = idr({ extra: [avp(282, DRA), ...scefs([HSS])] });
  expect(edge({ realNames: "Refuse", exemptRealmLists: ["partners"] }).in(request).request.bytes).toEqual(request);
});

test("a guess in a partner's answer is the same guess when our node repeats it", () => {
  const kept = refusing.back(ulr(fromMme), scefs([MME, P(MME)]));
  expect(texts(refusing.out(ulr({ ...fromMme, extra: scefs(all(kept, 3125)) })), 3125)).toEqual([MME, P(MME)]);
});

test.each([`${HSS};1`, `aaa://${HSS}:3868;1`, `${P(HSS)};${MME}`, `${P(UNLISTED)};1`, `theirs;${P(MME)};${MME}`])(
  "a session that a partner begins as %s has that id in our RAR",
  (session) => {
    const kept = refusing.in(air({ app: GX, session })).request.text(263);
    expect(refusing.out(air({ ...fromMme, host: HSS, app: GX, command: RAR, session: kept })).text(263)).toBe(session);
  },
);

test.each([`${P(MME)};${P(UNLISTED)}`, `${P("gy")};${P("hss7")};${P(UNLISTED)}`])(
  "a session that a partner's RAR makes up as %s shows no name in our update",
  (session) => {
    const toHost = P(inner("pgw1"));
    const kept = refusing.in(clr({ app: GX, command: RAR, toHost, session })).request.text(263);
    const update = air({ ...fromMme, host: inner("pgw1"), app: GX, command: CCR, session: kept });
    expect(refusing.out(update).text(263)).toBe(session);
  },
);

test("a guess in the Origin-Host of an answer is a claim too", () => {
  const request = ulr(fromMme);
  const answer = refusing.hiding.turnBackAnswer(new Message(answerTo(request, { host: HSS })), new Message(request));
  expect(answer.originHost).toBe(`x-claimed.${HSS}`);
});

describe("one message", () => {
  const forged = (n) => `h1${"a".repeat(61)}.r${n}.${HOME}`;
  function runsOf(cipher, act) {
    cipher.mockClear();
    act();
    return cipher.mock.calls.length;
  }

  test("has only a few false pseudonyms tried, and no flood of them puts a node out of reach", () => {
    const site = edge();
    const toHost = P(MME);
    const extra = times(1000, forged).flatMap((name) => [tgpp(3125, name), avp(282, name)]);
    const flood = new Message(clr({ toHost: forged(-1), extra }));
    const runs = runsOf(unseal, () => [site.hiding.hasLooped(flood), site.hiding.turnBackRequest(flood, "ipx-a")]);
    expect(runs).toBe(site.pseudonyms.fingerprints.length * (1 + 2 * MAX_WRONG_TRIES));
    for (let n = 0; n < 600; n++) site.in(clr({ toHost: forged(-2 - n) }));
    expect(site.in(clr({ toHost, extra })).request.text(293)).toBe(MME);
  });

  test("has a bounded number of names hidden, and the rest struck", () => {
    const site = edge();
    const request = ulr({ ...fromMme, extra: scefs(times(1000, (n) => inner(`scef${n}`))) });
    expect(runsOf(seal, () => expect(leaksIn(site.out(request).bytes)).toEqual([]))).toBe(MAX_NAMES);
  });

  test("grows by a bounded number of pseudonyms, and by one Session-Id", () => {
    const avps = times(1000, () => [tgpp(2064, "n"), avp(263, "s"), avp(279, [avp(263, "s")])]).flat();
    const { answer } = refusing.in(air({ session: "s".repeat(10_000) }), { avps });
    expect(answer.bytes.length).toBeLessThan(Buffer.concat(avps).length + 2 * 10_000 + MAX_PLACES * 256);
  });

  test("may nest groups as deep as it likes", () => {
    const deep = times(3000, Number).reduce((member) => avp(7000, [member]), tgpp(3125, MME));
    expect(leaksIn(refusing.in(air({ extra: [deep] }), { avps: [deep] }).answer.bytes)).toEqual([]);
  });
});
