// Whose name is it: in Origin-Host, in the other hosts of a request, and in the gateways of a profile.
import { describe, expect, test } from "vitest";
import { screening } from "../../support/screening.ts";
import { countermeasure, peer, resource } from "../../support/site.ts";
import { HOME, PLMN, TGPP, air, answerTo, avp, clr, hssOf, idr, mmeOf } from "../../support/wire.ts";
import { realmOf, rsr, ulr, visitorHere } from "../../support/wire.ts";

const [FRANCE, SISTER, SPAIN, HUB, STRANGER] = [PLMN.fr, "20810", PLMN.es, PLMN.au, PLMN.jp].map(realmOf);
const [RIVAL, MERGED, CARRIER] = ["20820", "20899", "20404"].map(realmOf);
const OWN_NAME = "lte.operateur.example";
const list = (name, spec) => resource("RealmList", name, { network: "Foreign", ...spec });
const LISTS = [
  list("france", { organisation: "F", realms: [FRANCE, SISTER, OWN_NAME], plmns: [PLMN.fr, "20810"], hubs: [HUB] }),
  list("partners", { realms: [SPAIN, HUB, RIVAL], plmns: [PLMN.es, PLMN.au, "20820"] }),
  peer("ipx-b", "Foreign", `dra.${CARRIER}`),
];
const by = (type, settings?) => screening([...LISTS, countermeasure(type, settings)]);
const tgpp = (code, value) => avp(code, value, TGPP);

describe("OriginHostInRealm", () => {
  const { verdict } = by("OriginHostInRealm");
  test.each([SISTER, OWN_NAME, HUB, FRANCE.replace("epc", "ims")])("passes a French host in %s", (realm) =>
    expect(verdict(air({ host: `mme.${realm}` }))).toBe("pass"),
  );
  test.each([SPAIN, RIVAL, HOME, MERGED, `x${OWN_NAME}`, `x${SISTER}`, `${SISTER}.example`])(
    "finds one in %s",
    (realm) => expect(verdict(air({ host: `mme.${realm}` }))).toContain("is outside"),
  );
  test("tells apart the operators of a list that has no organisation", () =>
    expect(verdict(air({ at: PLMN.es, host: `mme.${HUB}` }))).toContain("is outside"));
});

describe("PathMatchesOrigin with allNames", () => {
  const { verdict } = by("PathMatchesOrigin", { allNames: true, hubs: [`ipx.${SPAIN}`] });
  const proxy = (host) => avp(284, [avp(280, host), avp(33, "state")]);
  const PLACES = {
    "Session-Id": (host) => clr({ session: `${host};1;2` }),
    "Proxy-Host": (host) => clr({ extra: [proxy("dra.ipx.example"), proxy(host)] }),
    "Destination-Host": (host) => clr({ toHost: host }),
  };

  describe.each(Object.entries(PLACES))("in %s", (place, naming) => {
    test.each([`a.${SPAIN}`, `A.${SPAIN.toUpperCase()}.`, `a.${FRANCE}.${STRANGER}`, `a.${RIVAL}`])(
      "finds %s",
      (host) => {
        expect(verdict(naming(host))).toContain(`${place} names a.`);
        expect(by("PathMatchesOrigin").verdict(naming(host))).toBe("pass");
      },
    );
    test.each(["", "string-s6a", "dra.ipx.example", `a.${HUB}`, `a.ipx.${SPAIN}`, `a.${realmOf("90155")}`])(
      "passes %j",
      (host) => expect(verdict(naming(host))).toBe("pass"),
    );
  });

  test.each([
    ["a session of the operator's other realm", clr({ session: `hss.${SISTER};1` })],
    ["a session of a network that may have merged into it", clr({ session: `hss.${MERGED};1` })],
    ["another operator's APN later in the Session-Id", clr({ session: `${hssOf(PLMN.fr)};1;internet.${SPAIN}` })],
    ["the Session-Id of the ULR", clr({ session: `${mmeOf(PLMN.home)};1` })],
    ["a CLR to our old MME in the session of the new one", clr({ session: `${mmeOf(PLMN.home, 2)};1` })],
    ["an ASR in our gateway's session", clr({ app: 4, command: 274, session: `pgw.${HOME};1` })],
    ["our own edge as a proxy", clr({ extra: [proxy(`dea.${HOME}`)] })],
    [
      "a proxy that the path shows",
      clr({ extra: [avp(282, "dea"), avp(282, `a.${STRANGER}`), proxy(`b.${STRANGER}`)] }),
    ],
    ["an HSS that keeps the name of a network that merged into ours", air({ toHost: hssOf("26203") })],
  ])("passes %s", (_what, request) => expect(verdict(request)).toBe("pass"));

  test.each([
    ["a URI for a session's host", clr({ session: `aaa://hss.${SPAIN}:3868;1` })],
    ["a session's host that only starts as the sender's", clr({ session: `${hssOf(PLMN.fr)}.${SPAIN};1` })],
    ["a request for our realm that would be sent back", air({ toHost: hssOf(PLMN.fr) })],
  ])("finds %s", (_what, request) => expect(verdict(request)).toContain("not among that partner's hubs"));

  test("a carrier that is named in an operator's domain may be a proxy on its own link only", () => {
    const request = clr({ extra: [proxy(`dra2.${CARRIER}`)] });
    expect([verdict(request, { peer: "ipx-b" }), verdict(request)]).toEqual(["pass", expect.stringMatching(/Proxy/)]);
  });
});

describe("ImsiMatchesRealm with gateways", () => {
  const { verdict, inspect } = by("ImsiMatchesRealm", { gateways: true });
  const oi = (name) => tgpp(1427, name);
  const gateway = (realm, host = `topon.s8.pgw.node.${realm}`) =>
    avp(486, [avp(348, [avp(283, realm), avp(293, host)])]);
  const apn = (...members) => tgpp(1429, [tgpp(1430, [avp(493, "internet"), ...members])]);
  const changing = (...parts) => idr({ hop: 1, session: "s", extra: [tgpp(1400, parts)] });
  const [STATIC, DYNAMIC] = [tgpp(1438, 0), tgpp(1438, 1)];
  const JAPAN = "mnc010.mcc440.gprs";

  const request = ulr(visitorHere);
  const ula = (...parts) => answerTo(request, { avps: [avp(268, 2001), tgpp(1400, parts)] });
  const screened = (answer) => inspect(answer, { request: inspect(request, { direction: "egress" }) });

  test.each([
    ["its own identifier, with a region", oi("North.MNC001.mcc208.gprs")],
    ["its other network's", oi("mnc010.mcc208.gprs")],
    ["that of a network that may have merged into it", oi("mnc099.mcc208.gprs")],
    ["its hub's", oi("mnc001.mcc505.gprs")],
    ["its own with an MNC of two digits", oi("mnc01.mcc208.gprs")],
    ["an empty one", oi("")],
    ["one in the form of MAP", oi("\x06mnc001\x06mcc208\x04gprs")],
    ["its hub's gateway", apn(gateway(HUB))],
    ["our gateway, for local breakout", apn(gateway(HOME))],
    ["a gateway with a private name", apn(gateway("localdomain"))],
    ["a third party's SCEF that only gets reports", tgpp(3122, [tgpp(3125, `scef.${SPAIN}`)])],
  ])("passes %s", (_what, part) =>
    expect([verdict(changing(part)), screened(ula(part)).findings]).toEqual(["pass", []]),
  );

  test.each([
    ["an identifier for every APN", oi(JAPAN), []],
    ["a listed rival's in the same country", oi("mnc020.mcc208.gprs"), []],
    ["one with a dot after it", oi(`${JAPAN.toUpperCase()}.`), []],
    ["one that starts as its own", oi(`mnc001.mcc208.gprs.${JAPAN}`), []],
    ["one that a NUL cuts short", oi(`${JAPAN}\0.mnc001.mcc208.gprs`), []],
    ["one with an MNC of two digits", oi("mnc10.mcc440.gprs"), []],
    ["one for a single APN", apn(oi(JAPAN), DYNAMIC), [apn(DYNAMIC)]],
    ["one for a PDP context", tgpp(1467, [tgpp(1469, [oi(JAPAN)])]), [tgpp(1467, [tgpp(1469, [])])]],
    ["a gateway", apn(gateway(SPAIN), STATIC), [apn(STATIC)]],
    ["a gateway under the partner's realm", apn(gateway(FRANCE, `pgw.${STRANGER}`)), [apn()]],
    ["an SCEF for non-IP data", apn(tgpp(3125, `scef.${SPAIN}`)), [apn()]],
  ])("finds %s, and takes it out of a ULA", (_what, part, kept) => {
    expect(inspect(changing(part)).action).toBe("reject");
    expect(verdict(rsr({ extra: [tgpp(1400, [part])] }))).toContain("the profile sends data to");
    const { isRelayed, outgoing } = screened(ula(part));
    expect([isRelayed, outgoing.bytes]).toEqual([true, ula(...kept)]);
    expect(by("ImsiMatchesRealm").verdict(changing(part))).toBe("pass");
  });

  test("an identifier of no operator is taken out, and excuses no third party beside it", () => {
    const part = oi("rogue.example");
    const { isRelayed, outgoing } = inspect(changing(part));
    expect([isRelayed, outgoing.bytes, screened(ula(part)).outgoing.bytes]).toEqual([true, changing(), ula()]);
    expect(inspect(changing(part, apn(gateway(SPAIN)))).action).toBe("reject");
  });

  test.each([
    ["marked as dynamic", apn(gateway(SPAIN), DYNAMIC), apn(DYNAMIC)],
    ["under the wildcard APN", apn(tgpp(1472, [avp(493, "corp"), gateway(SPAIN)])), apn()],
  ])("a gateway of the last stay, %s, passes in a ULA, and an IDR goes on without it", (_how, part, kept) => {
    const { isRelayed, outgoing } = inspect(changing(part));
    expect([screened(ula(part)).findings, isRelayed, outgoing.bytes]).toEqual([[], true, changing(kept)]);
  });
});
