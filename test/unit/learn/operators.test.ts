import { expect, test } from "vitest";
import { answered, conversation, inward, learned, outward } from "../../support/replay.ts";
import { PLMN, TGPP, air, avp, clr, nor, realmOf, ulr, visitedPlmn, visitorHere } from "../../support/wire.ts";

const [GB, GB_TOO] = ["23430", "23433"];
const attach = (options) => [answered(inward(air(options))), answered(inward(ulr(options)))];
const imsiOf = (plmn) => `${plmn}0000000001`;
/** A visitor of `plmn` attaches here. We ask `toRealm`, and `realm` answers. */
const visit = (plmn, toRealm, realm = toRealm) =>
  [air, ulr].map((make) => answered(outward(make({ ...visitorHere, imsi: imsiOf(plmn), toRealm })), { realm }));

async function listsOf(steps, options) {
  const { entries, suspects } = await learned(conversation(steps), options);
  const lists = entries.map(({ resource }) => resource).filter(({ kind }) => kind === "RealmList");
  expect(lists.filter(({ spec }) => spec.organisation === undefined)).toEqual([]);
  return { lists: lists.slice(1).map(({ spec }) => [spec.realms, spec.plmns]), suspects: suspects.messages };
}

test("a second PLMN behind one realm is learned, and its traffic is not suspect", async () => {
  expect(await listsOf(attach({ at: GB, visited: GB_TOO }))).toEqual({
    lists: [[[realmOf(GB)], [GB, GB_TOO]]],
    suspects: 0,
  });
});

test("an MME that keeps the name of a merged network makes that one the operator's", async () => {
  expect(await listsOf(attach({ at: GB_TOO, host: `mme1.${realmOf(GB)}` }))).toMatchObject({ suspects: 0 });
});

test("a second range of IMSIs behind one realm is learned", async () => {
  const cancel = answered(inward(clr({ of: GB, imsi: imsiOf(GB_TOO) })));
  expect(await listsOf([visit(GB_TOO, realmOf(GB)), cancel])).toEqual({
    lists: [[[realmOf(GB)], [GB, GB_TOO]]],
    suspects: 0,
  });
});

test.each([realmOf(GB), "lte.gb.example"])("a realm is one with %s, which answers for it", async (realm) => {
  const cancel = answered(inward(clr({ host: `hss1.${realm}`, realm, imsi: imsiOf(GB_TOO) })));
  const { lists, suspects } = await listsOf([visit(GB_TOO, realmOf(GB_TOO), realm), cancel]);
  expect([lists.map(([realms]) => realms), suspects]).toEqual([
    [[realm, realmOf(GB_TOO)].toSorted((a, b) => a.localeCompare(b))],
    0,
  ]);
});

test("realms that spell one PLMN are one operator", async () => {
  const ims = realmOf(GB).replace("epc", "ims");
  const { lists } = await listsOf([
    attach({ at: GB }),
    answered(inward(air({ at: GB, host: `a.${ims}`, realm: ims }))),
  ]);
  expect(lists).toEqual([[[realmOf(GB), ims], [GB]]]);
});

test.each([
  ["only asks for its keys", answered(inward(air({ at: GB, visited: GB_TOO })))],
  ["is refused", answered(inward(ulr({ at: GB, visited: GB_TOO })), { avps: [avp(268, 5004)] })],
  ["is in another country", attach({ at: GB, visited: PLMN.fr })],
  ["claims one that speaks for itself", [attach({ at: GB, visited: GB_TOO }), answered(inward(air({ at: GB_TOO })))]],
  ["names it where no check looks", answered(inward(nor({ at: GB, extra: [avp(1407, visitedPlmn(GB_TOO), TGPP)] })))],
])("a realm does not get another PLMN when it %s", async (_, steps) => {
  const { lists } = await listsOf([attach({ at: GB }), steps]);
  expect(lists[0]).toEqual([[realmOf(GB)], [GB]]);
});

test("a hub that answers for several countries makes no operator of them", async () => {
  const { lists } = await listsOf([GB, GB_TOO, PLMN.fr].map((plmn) => visit(plmn, realmOf(plmn), "hub.example")));
  expect(lists).toEqual([PLMN.fr, GB, GB_TOO].map((plmn) => [[realmOf(plmn)], [plmn]]));
});

test("--min-requests holds for a second PLMN too", async () => {
  const { lists } = await listsOf([attach({ at: GB }), attach({ at: GB, visited: GB_TOO })], { minRequests: 2 });
  expect(lists).toEqual([[[realmOf(GB)], [GB]]]);
});
