// docs/sites.md: its table of faults, and its commands.
import { afterAll, beforeAll, beforeEach, expect, test } from "vitest";
import { describeWith } from "../../support/needs.ts";
import { until } from "../../support/process.ts";
import { KUBELET, useKubernetes } from "../support/kubernetes.ts";
import { layOutPlaces } from "../support/places.ts";
import { documented, eventually } from "../support/site.ts";

const PLACES = ["frankfurt", "hamburg", "voter"];
const write = (place, key = "any") => place.cli(`set ${key} written`);
const untilWritable = (place, key) => until("a write", async () => (await write(place, key)) === "OK", 120_000);
const untilItHas = (place, key) => until(key, async () => (await place.cli(`get ${key}`)) === "written", 120_000);
const askSentinel = async (place, what) => JSON.parse(await place.cli(`-p 26379 --json sentinel ${what} roamwall`));

// Each test starts from a whole layout, with the master where the last one left it.
describeWith(["namespaces", "redis", "kubectl"], "the Redis of two sites and a voter", () => {
  const cleanUps = [];
  let places, frankfurt, hamburg, voter;

  beforeAll(async () => {
    places = await layOutPlaces(PLACES, (step) => cleanUps.unshift(step));
    [frankfurt, hamburg, voter] = places;
    await Promise.all(places.map((place) => place.start()));
  });
  afterAll(async () => {
    for (const step of cleanUps) await step();
  });
  beforeEach(async () => {
    const isSound = ({ flags, "master-link-status": link = "ok" }) => !flags.includes(",") && link === "ok";
    for (const place of places)
      await until(
        "each Sentinel to see all the others",
        async () => {
          const seen = await Promise.all(["master", "replicas", "sentinels"].map((what) => askSentinel(place, what)));
          return seen.flat().filter(isSound).length === 5;
        },
        120_000,
      );
  });

  test("keeps its master when the sites lose only each other", async () => {
    await frankfurt.cutFrom(hamburg);
    await until("Hamburg to miss it", async () => (await askSentinel(hamburg, "master")).flags.includes("s_down"));
    await untilWritable(frankfurt, "apart");
    expect(await write(hamburg)).toMatch(/^READONLY/);
    await frankfurt.rejoin(hamburg);
    await untilItHas(hamburg, "apart");
  });

  test("goes on without the voter", async () => {
    await voter.kill();
    await untilWritable(frankfurt, "no-voter");
    await voter.start();
    await untilItHas(voter, "no-voter");
  });

  test("has stopped a master that is cut off before the other site takes a write, and a restart does not revive it", async () => {
    await frankfurt.cutFrom(hamburg, voter);
    await untilWritable(hamburg, "cut");
    expect(await write(frankfurt)).toMatch(/^NOREPLICAS/);
    await frankfurt.kill();
    await frankfurt.start();
    expect(await write(frankfurt)).toMatch(/^NOREPLICAS/);

    await frankfurt.rejoin(hamburg, voter);
    await untilItHas(frankfurt, "cut");
    expect(await write(frankfurt)).toMatch(/^READONLY/);
  });

  test("hands over to the other site before a master stops, with every write and no full copy", async () => {
    const writer = hamburg.launch("redis-cli", "-r", "-1", "-i", "0.002", "incr", "count");
    await until("writes", async () => Number(await frankfurt.cli("get count")) > 100);
    await hamburg.stop();
    expect(await frankfurt.cli("role")).toMatch(/^master/);

    await writer.exited;
    expect(await frankfurt.cli("get count")).toBe(writer.said().match(/^\d+$/gm).at(-1));
    await untilWritable(frankfurt);
    expect(await frankfurt.cli("info stats")).toMatch(/^sync_full:0\b/m);
    await hamburg.start();
  });

  test("does not let a master that comes back empty empty the others", async () => {
    await frankfurt.kill();
    frankfurt.loseVolume();
    await frankfurt.start();
    await untilWritable(hamburg);
    await untilItHas(frankfurt, "cut");
  });

  test("goes on at one site when the other is gone, even after a restart of the master there", async () => {
    await frankfurt.kill();
    await hamburg.kill();
    await hamburg.start();
    await untilWritable(hamburg);
    expect(await hamburg.cli("get cut")).toBe("written");
    expect(await write(voter)).toMatch(/^READONLY/);
  });
});

describeWith(KUBELET, "the same, with a namespace of one cluster for each place", () => {
  const kubernetes = useKubernetes({ images: ["base"] });

  test("installs word for word, and passes the check before a drain", async () => {
    // Pods keep their own addresses here.
    const fromPods = '[{"op": "replace", "path": "/spec/ingress/0/from/2/ipBlock/cidr", "value": "10.244.0.0/16"}]';
    for (const place of PLACES)
      await kubernetes.sh(`PASSWORD=secret; kubectl create namespace ${place}
        ${documented("apply -k examples/redis-sites").replaceAll("hamburg", place)}
        kubectl -n ${place} patch networkpolicy/redis --type=json -p '${fromPods}'`);
    await eventually("two sound replicas", async () => {
      const said = await kubernetes.sh(documented("sentinel replicas roamwall"));
      return said.match(/^(flags\nslave|master-link-status\nok)$/gm)?.length === 4;
    });
    expect(await kubernetes.sh("kubectl -n frankfurt exec redis-0 -c redis -- redis-cli set any written")).toBe("OK\n");
  });
});
