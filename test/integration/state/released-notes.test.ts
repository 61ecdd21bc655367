// The first release's own codec and rules, on records that have notes.
import { beforeAll, expect, test } from "vitest";
import { describeWith } from "../../support/needs.ts";
import { firstRelease } from "../../support/released.ts";
import { PLMN, VISITOR, idr, nor, pur, ulr, visitorHere } from "../../support/wire.ts";
import { DAY, HOUR, Story } from "../../support/story.ts";

describeWith(["released"], "a record with notes, in the first release", () => {
  let old;
  beforeAll(async () => {
    const names = ["engine/state/codec", "engine/state/lessons", "engine/geography/positions"];
    old = Object.assign({}, ...(await Promise.all(names.map(firstRelease.module))));
  });

  async function changedByOld(story, change, imsi?) {
    const record = old.decodeRecord(await story.bytesOf(imsi));
    expect(record).toBeTypeOf("object");
    await story.plant(old.encodeRecord(change(record, false)), imsi);
    return record;
  }

  async function displaced() {
    const story = new Story();
    await story.attaches(PLMN.fr);
    story.wait(2 * DAY);
    await story.attaches(PLMN.au);
    story.wait(HOUR);
    return story;
  }

  test("opens with all that it knows of, and its notes survive a change", async () => {
    const story = await displaced();
    expect(await changedByOld(story, old.authenticated({ plmn: PLMN.au, time: story.time }))).toMatchObject({
      registrations: [{ plmn: PLMN.au, verified: true }],
      positions: [{ plmn: PLMN.au }, { plmn: PLMN.fr }],
    });
    await story.passes(pur());
    await story.contests(PLMN.fr);
  });

  test("counts no note that a registration there has outdated", async () => {
    const story = await displaced();
    await story.isCancelledIn(PLMN.au);
    story.wait(DAY);
    const seen = { plmn: PLMN.jp, time: story.time };
    const added = { ...seen, node: "MME", host: "m.jp", hss: "h", hssRealm: "", verified: true, combined: false };
    await changedByOld(story, old.registeredAbroad(added, seen, old.positionKeeper()));
    await story.cannotAttach(PLMN.es);
    await story.passes(nor({ host: "m.jp" }));
    await story.contests(PLMN.au);
  });

  test("is a visitor with no registration while their ULA is awaited", async () => {
    const story = new Story();
    await story.request(ulr(visitorHere), "egress");
    expect(await changedByOld(story, (record) => record, VISITOR)).toMatchObject({ hasRegistered: false });
    await story.passes(idr());
  });
});
