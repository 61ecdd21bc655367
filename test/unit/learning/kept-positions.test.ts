import { expect, test } from "vitest";
import { Networks } from "../../../engine/inspection/networks.ts";
import { Places } from "../../../engine/learning/places.ts";
import { placed } from "../../../engine/learning/positions.ts";
import { NO_RECORD } from "../../../engine/state/record.ts";
import { countermeasure, snapshotOf } from "../../support/site.ts";
import { DAY } from "../../support/story.ts";

function placesOf(settings?) {
  const snapshot = snapshotOf([countermeasure("TimeDistance", settings)]);
  return new Places(snapshot, new Networks(snapshot));
}

/** The record after a believed sighting in each network, a day apart. */
const after = (plmns, places = placesOf()) =>
  plmns.reduce((record, plmn, day) => placed(record, { plmn, time: (day + 1) * DAY }, false, places, false), NO_RECORD);
const keptAfter = (...given) => after(...given).positions.map(({ plmn }) => plmn);

test("the last four countries are kept, newest first", () => {
  expect(keptAfter(["26801", "21401", "20801", "22801", "22201"])).toEqual(["22201", "22801", "20801", "21401"]);
});

test("a country is kept once, by its last network, whichever of its MCCs that has", () => {
  expect(keptAfter(["20801", "310260", "311280", "312530", "313100", "310410"])).toEqual(["310410", "20801"]);
});

test("a return to a country gives it its latest time", () => {
  expect(after(["20801", "21401", "20801"]).positions).toMatchObject([
    { plmn: "20801", time: 3 * DAY, displacedAt: 0 },
    { plmn: "21401", time: 2 * DAY, displacedAt: 3 * DAY },
  ]);
});

test("networks that cannot be located push no country out, and go when they can no longer take the subscriber back", () => {
  const countries = ["21401", "20801", "22801", "22201"];
  const stops = ["90112", "29901", "99999"];
  expect(keptAfter([...countries, ...stops])).toEqual(["99999", "29901", ...countries.toReversed()]);
  expect(keptAfter(["20801", "90112", "21401", "21401"])).toEqual(["21401", "20801"]);
});

test("an MCC that the site has placed is a country", () => {
  const places = placesOf({ countries: [{ mcc: "299", latitude: 1, longitude: 1 }] });
  expect(keptAfter(["29901", "20801", "20801"], places)).toEqual(["20801", "29901"]);
});

test("a country goes after a week", () => {
  expect(keptAfter(["21401", ...Array(7).fill("20801")])).toEqual(["20801"]);
});

test.each(["20802", "26201"])("a sighting in %s that arrives late gives way to a newer one", (plmn) => {
  const record = after(["20801"]);
  expect(placed(record, { plmn, time: 5 }, false, placesOf(), true)).toBe(record);
});
