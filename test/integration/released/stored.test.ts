// In an upgrade and in a rollback, each build reads what the other has stored.
import { generateKeyPairSync } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { expectRefused, expectRelayed, startLab } from "../../support/lab.ts";
import { describeWith } from "../../support/needs.ts";
import { freePort, scratchFolder, start, until } from "../../support/process.ts";
import { patiently, startRedis } from "../../support/redis.ts";
import { lastRelease, releases, today } from "../../support/released.ts";
import { REJECTED, countermeasure } from "../../support/site.ts";
import { PLMN, air, idr, mmeOf, pur, ulr, visitorHere } from "../../support/wire.ts";

const DIRECTIONS = releases.flatMap((released) => [
  [released.name, today.name, released, today, released],
  [today.name, released.name, today, released, released],
]);

const ofRelease = (file) => (released) => path.join(released.root, file);

function starter(released) {
  const file = path.join(scratchFolder(), "site.yaml");
  fs.writeFileSync(file, released.roamwall(["init", "--plmn", "26201", "--partner", "20801"]).stdout);
  return file;
}

/** A folder as the operator's ConfigMap gives it to an engine. */
async function mounted(build, site, trial) {
  const [{ loadSnapshot }, { pack }, { seal }] = await Promise.all(
    ["cli/manifests/load", "engine/snapshot/packing", "engine/snapshot/envelope"].map(build.module),
  );
  const snapshot = await loadSnapshot([site], { trial });
  const { publicKey, privateKey } = generateKeyPairSync("ed25519");
  const folder = scratchFolder();
  fs.writeFileSync(
    path.join(folder, "snapshot"),
    seal({ namespace: "lab", trial, counter: 1 }, await pack(snapshot), privateKey),
  );
  fs.writeFileSync(path.join(folder, "public-key.pem"), publicKey.export({ type: "spki", format: "pem" }));
  return { folder, snapshot };
}

describeWith(["released"], "snapshots", () => {
  test("of today's starter site open in the last release, which passes over the limits that it lacks", async () => {
    const { snapshot } = await mounted(today, starter(today), false);
    const [{ pack }, { unpack }] = await Promise.all(
      [today, lastRelease].map((build) => build.module("engine/snapshot/packing")),
    );
    const limitsIn = ({ countermeasures }) => countermeasures.find(({ type }) => type === "LowAndSlow").settings;
    const { unusedVectors, handovers, ...released } = limitsIn(snapshot);
    expect([unusedVectors, handovers, limitsIn(await unpack(await pack(snapshot)))]).toEqual([300, 500, released]);
  });

  describe.each(DIRECTIONS)("that %s compiles, %s", (_writer, _reader, writer, reader, released) => {
    // The golden sites have peers to dial, so no engine is started on them.
    test.each([
      ["defaults", false],
      ["every-field", false],
      ["every-field", true],
    ])("opens whole: %s, trial %s", async (name, trial) => {
      const { snapshot } = await mounted(
        writer,
        ofRelease(`test/unit/compiler/golden/${name}.in.yaml`)(released),
        trial,
      );
      const [{ pack }, { unpack }] = await Promise.all(
        [writer, reader].map((build) => build.module("engine/snapshot/packing")),
      );
      expect(await unpack(await pack(snapshot))).toMatchObject(JSON.parse(JSON.stringify(snapshot)));
    });

    test.each([
      ["example", ofRelease("examples/site")],
      ["starter", starter],
    ])("starts on: the released %s site", async (_, siteOf) => {
      const { folder, snapshot } = await mounted(writer, siteOf(released), false);
      expect(snapshot.peers.filter(({ connect }) => connect)).toEqual([]);
      const admin = `127.0.0.1:${await freePort()}`;
      const flags = [
        "--policy-dir",
        folder,
        "-n",
        "lab",
        "--name",
        "fw-0",
        "--listen",
        "127.0.0.1:0",
        "--admin",
        admin,
      ];
      const engine = start(process.execPath, [reader.bin, "engine", ...flags]);
      const version = await until("a policy", async () => {
        if (engine.exitCode !== null || engine.said().includes('"level":"error"')) throw new Error(engine.said());
        return (await (await fetch(`http://${admin}/status`).catch(() => undefined))?.json())?.policyVersion;
      });
      expect(version).toBe(snapshot.version);
    });
  });
});

describeWith(["released"], "today's starter site", () => {
  test("opens in the last release without the settings that it does not know, and here with them", async () => {
    const { snapshot } = await mounted(today, starter(today), false);
    const [ours, theirs] = await Promise.all(
      [today, lastRelease].map((build) => build.module("engine/snapshot/packing")),
    );
    const packed = await ours.pack(snapshot);
    const pathOf = ({ countermeasures }) => countermeasures.find(({ type }) => type === "PathMatchesOrigin").settings;
    expect(pathOf(await theirs.unpack(packed))).toEqual({ hubs: [] });
    expect(pathOf(await ours.unpack(packed))).toEqual({ hubs: [], allNames: true });
  });
});

describeWith(["released", "redis"], "records in Redis", () => {
  test.each(DIRECTIONS)("that %s writes, %s judges by and adds to", async (_writer, _reader, ...builds) => {
    const { url } = await startRedis();
    const policy = ["TimeDistance", "PreviousLocation", "SourceHostMme", "SourceHostHss"].map((type) =>
      countermeasure(type),
    );
    const [writer, reader] = await Promise.all(
      builds.slice(0, 2).map(({ bin }, index) => startLab(policy, { bin, name: `fw-${index}`, flags: patiently(url) })),
    );
    await expectRelayed(writer.a, writer.core, air());
    await expectRelayed(writer.a, writer.core, ulr());
    await expectRelayed(writer.core, writer.a, ulr(visitorHere));

    await expectRefused(reader.a, reader.core, air({ at: PLMN.au }), REJECTED);
    await expectRefused(reader.a, reader.core, pur({ host: mmeOf(PLMN.fr, 66) }), REJECTED);
    await expectRefused(reader.a, reader.core, idr({ of: PLMN.es }), REJECTED);
    await expectRelayed(reader.a, reader.core, idr());
    await expectRelayed(reader.a, reader.core, ulr({ host: mmeOf(PLMN.fr, 2) }));

    await expectRelayed(writer.a, writer.core, pur({ host: mmeOf(PLMN.fr, 2) }));
  });
});
