import { describe, expect, test } from "vitest";
import { countermeasure, exception } from "../support/site.ts";
import { HOME, OURS, PLMN, TGPP, VISITOR, air, avp, clr, dsr, hssOf, idr, message, mmeOf } from "../support/wire.ts";
import { nor, pur, realmOf, towardsMme, ulr, visitorHere } from "../support/wire.ts";

const FR2 = mmeOf(PLMN.fr, 2);
const failureOf = async (lab, bytes) => (await lab.exchange(bytes)).failure?.reason;

function ccr({ type = 1, named = [PLMN.fr], imsi = OURS, members = [avp(450, 1), avp(444, imsi)], rats = [] } = {}) {
  const subscriber = imsi && avp(443, members);
  const ends = [avp(263, "pgw;1"), avp(264, `pgw.${HOME}`), avp(296, HOME), avp(283, HOME)];
  const places = named.map((plmn) => avp(18, plmn, TGPP));
  return message({ command: 272, app: 16777238 }, [
    ...ends,
    avp(416, type),
    subscriber,
    ...places,
    ...rats.map((rat) => avp(1032, rat, TGPP)),
  ]);
}

export function checks(open) {
  describe("PreviousLocation", () => {
    test.each([nor, pur])("takes a %o only from the MME or SGSN on record", async (request) => {
      const lab = await open([countermeasure("PreviousLocation")]);
      await lab.isRejected(request(), /no registration is on record/);
      await lab.passes(ulr());
      await lab.passes(ulr({ sgsn: true, host: "sgsn.example" }));
      await lab.isRejected(request({ host: FR2 }), /not registered at mme2.*names sgsn.example and mme1/);
      await lab.passes(request({ host: mmeOf(PLMN.fr).toUpperCase() }));
      await lab.passes(request({ host: "sgsn.example" }));
      await lab.passes(request({ imsi: VISITOR }));
    });

    test("passes the resend of a PUR for a while, and nothing else that borrows its Session-Id", async () => {
      const lab = await open([countermeasure("PreviousLocation"), countermeasure("SourceHostMme")]);
      for (const bytes of [air(), ulr(), pur({ session: "s" }), pur({ session: "s" })]) await lab.passes(bytes);
      lab.time += 24 * 3_600_000;
      await lab.isRejected(pur({ session: "s" }), /no registration is left/);
      await lab.isRejected(pur({ session: "s", host: FR2 }));
      await lab.isRejected(nor({ session: "s" }));
      for (const bytes of [air(), ulr(), pur({ session: "s" }), nor()]) await lab.passes(bytes);
    });

    test("finds a doubled identity vulnerable, and fails for a missing one", async () => {
      const lab = await open([countermeasure("PreviousLocation")]);
      await lab.passes(ulr());
      await lab.isRejected(nor({ extra: [avp(264, FR2)] }), /Origin-Host occurs more than once/);
      await lab.isRejected(nor({ imsi: VISITOR, extra: [avp(1, OURS)] }), /User-Name occurs more than once/);
      await lab.isRejected(nor({ imsi: "x" }), /not an IMSI/);
      await lab.passes(air({ extra: [avp(1, OURS)] }));
      expect(await failureOf(lab, nor({ imsi: null }))).toBe("User-Name is missing");
      expect(await failureOf(lab, nor({ host: null }))).toBe("Origin-Host is missing");
    });
  });

  describe("SourceHostHss", () => {
    test.each([idr, dsr, clr])("takes a %o only from the HSS that answered", async (request) => {
      const lab = await open([countermeasure("SourceHostHss")]);
      await lab.isRejected(request(), /no registration is on record/);
      await lab.sends(ulr({ ...visitorHere, toHost: hssOf(PLMN.fr) }), { host: hssOf(PLMN.fr, 2) });
      await lab.isRejected(request(), /not registered with hss1.*names hss2/);
      await lab.passes(request({ host: hssOf(PLMN.fr, 2) }));
      await lab.passes(request({ imsi: OURS }));
    });

    test("asks only for the realm with match: Realm", async () => {
      const lab = await open([countermeasure("SourceHostHss", { match: "Realm" })]);
      await lab.sends(ulr(visitorHere));
      await lab.passes(idr({ host: "front-end.example" }));
      await lab.isRejected(idr({ realm: realmOf(PLMN.es) }), /not registered with epc.mnc001.mcc214/);
    });

    test("passes the resend of a CLR from the same HSS", async () => {
      const lab = await open([countermeasure("SourceHostHss")]);
      await lab.sends(ulr(visitorHere));
      await lab.passes(clr({ session: "s" }));
      lab.time += 24 * 3_600_000;
      await lab.passes(clr({ session: "s" }));
      await lab.isRejected(clr({ session: "s", host: hssOf(PLMN.fr, 2) }));
      await lab.isRejected(idr({ session: "s" }));
      lab.time += 6 * 24 * 3_600_000;
      await lab.isRejected(clr({ session: "s" }));
    });

    test("lets no detected CLR end a registration", async () => {
      const lab = await open([countermeasure("SourceHostHss", undefined, { mode: "Detect" })]);
      await lab.sends(ulr(visitorHere));
      await lab.isDetected(clr({ host: hssOf(PLMN.fr, 2) }));
      await lab.passes(idr());
    });
  });

  describe("SourceHostMme", () => {
    test("takes a ULR only from a network that authenticated the subscriber", async () => {
      const lab = await open([countermeasure("SourceHostMme")]);
      await lab.isRejected(ulr(), /no authentication is on record/);
      await lab.passes(air());
      await lab.isRejected(ulr({ at: "20810" }), /not authenticated in 20810, but in 20801/);
      await lab.passes(ulr({ host: FR2 }));
      await lab.passes(ulr({ imsi: VISITOR }));
      expect(await failureOf(lab, ulr({ visited: null }))).toBe("Visited-PLMN-Id is missing");
    });

    test("asks only for the country with match: Country, whichever of its MCCs", async () => {
      const lab = await open([countermeasure("SourceHostMme", { match: "Country" })]);
      await lab.passes(air({ at: PLMN.us }));
      await lab.passes(ulr({ at: "310150" }));
      await lab.isRejected(ulr(), /not authenticated in FR/);
    });

    test("takes a PUR only from the node of a verified registration", async () => {
      const lab = await open([countermeasure("SourceHostMme", undefined, { mode: "Detect" })]);
      await lab.isDetected(ulr());
      lab.apply([countermeasure("SourceHostMme")]);
      await lab.passes(air());
      await lab.isRejected(pur(), /followed no authentication/);
      await lab.passes(ulr());
      await lab.isRejected(pur({ host: FR2 }));
      await lab.passes(pur());
    });

    test("verifies a ULR that only another countermeasure flagged", async () => {
      const other = countermeasure("OriginHostInRealm", undefined, { mode: "Detect" });
      const lab = await open([other, countermeasure("SourceHostMme")]);
      await lab.passes(air());
      await lab.isDetected(ulr({ realm: "elsewhere.example" }));
      await lab.passes(pur());
    });
  });

  describe("SessionIntegrity", () => {
    test.each(["ingress", "internal", "egress"])("asks for a registration in the network named, %s", async (way) => {
      const lab = await open([countermeasure("SessionIntegrity")]);
      await lab.isRejected(ccr(), /not registered in 20801/, way);
      await lab.passes(ulr());
      await lab.passes(ccr(), way);
      await lab.passes(ccr({ named: ["208001"] }), way);
      await lab.isRejected(ccr({ named: ["20810"] }), /not registered in 20810: the record names 20801/, way);
      await lab.isRejected(ccr({ named: [PLMN.fr, PLMN.es] }), /21401/, way);
      await lab.passes(pur());
      await lab.isRejected(ccr(), /no registration is left/, way);
    });

    test("takes a session on 3G from the country whose node our HSS has cancelled, and no other", async () => {
      const [UTRAN, EUTRAN] = [1000, 1004];
      const lab = await open([countermeasure("SessionIntegrity")]);
      await lab.passes(ulr());
      await lab.isRejected(ccr({ named: ["20810"], rats: [UTRAN] }));
      await lab.sends(clr({ ...towardsMme(PLMN.fr), own: [avp(1420, 0, TGPP)] }));
      await lab.passes(ccr({ named: ["20810"], rats: [UTRAN] }));
      for (const rats of [[], [EUTRAN], [UTRAN, EUTRAN]]) await lab.isRejected(ccr({ rats }));
      for (const plmn of [PLMN.es, "208xx"]) await lab.isRejected(ccr({ named: [plmn], rats: [UTRAN] }));
      lab.time += 8 * 86_400_000;
      await lab.isRejected(ccr({ rats: [UTRAN] }));
    });

    test("takes our own gateway for a member of no PeerSet", async () => {
      const lab = await open([
        countermeasure("SessionIntegrity", undefined, { overrides: [{ peerSet: "only-a", mode: "Drop" }] }),
        exception("via-a", ["SessionIntegrity"], { plmns: [PLMN.home] }, { peerSet: "only-a" }),
      ]);
      await lab.passes(ccr());
      expect((await lab.request(ccr(), "internal", { peer: undefined })).action).toBe("reject");
    });

    test("reads every member of a Subscription-Id, since a PCRF may read any one", async () => {
      const lab = await open([countermeasure("SessionIntegrity")]);
      await lab.isRejected(ccr({ members: [avp(450, 1), avp(444, VISITOR), avp(444, OURS)] }), /more than one IMSI/);
      await lab.isRejected(ccr({ members: [avp(450, 0), avp(450, 1), avp(444, OURS)] }), /not registered/);
    });

    test("leaves updates, sessions at home and visitors alone, without a read", async () => {
      const lab = await open([countermeasure("SessionIntegrity")]);
      for (const options of [{ type: 2 }, { named: [] }, { named: [PLMN.home] }, { named: ["26202"] }])
        await lab.passes(ccr(options), "internal");
      await lab.passes(ccr({ imsi: VISITOR }), "internal");
      expect(lab.tally.reads.ok).toBe(0);
      expect(await failureOf(lab, ccr({ imsi: "" }))).toBe("the IMSI is missing");
    });
  });
}
