// The on-call page's commands, word for word, against two engines in their pods.
import fs from "node:fs";
import { beforeAll, expect, test } from "vitest";
import { RESYNCHRONISATION, VECTORS, holdsKey } from "../support/keys.ts";
import { describeWith } from "../support/needs.ts";
import { REJECTED } from "../support/site.ts";
import { PLMN, air, answerTo, avp, ulr } from "../support/wire.ts";
import { KUBELET, useKubernetes } from "./support/kubernetes.ts";
import { Site, documented, eventually } from "./support/site.ts";

describeWith([...KUBELET, "tshark"], "on call", () => {
  const kubernetes = useKubernetes();
  const read = async (name) => fs.readFileSync(`${kubernetes.home}/${name}`);
  const logged = (text) => async () => {
    const logs = await Promise.all(site.engines.map((engine) => site.kubectl(`logs ${engine}`)));
    return logs.every((log) => log.includes(text));
  };
  let site;

  beforeAll(async () => {
    site = await Site.install(kubernetes, "frankfurt", {
      values: { engine: { imsiKeySecret: "imsi-key", peerWaitSeconds: 0 } },
      spec: { messageLog: { enabled: true } },
      before: () => kubernetes.sh(documented("create secret generic imsi-key")),
    });
  });

  test("trace follows a roamer across both engines, and its file holds no key", async () => {
    const links = [];
    for (const engine of site.engines) {
      await eventually("Redis", async () => JSON.parse(await site.admin(engine, "/status")).state.up);
      const address = await site.addressOf(engine);
      const open = (who) => eventually("a link", () => site.open(who, address));
      links.push({ a: await open("a"), core: await open("core") });
    }
    const command = documented("roamwall trace -n frankfurt").trim();
    const tracing = kubernetes.sh(`echo $$ > pid; exec ${command} -w roamer.pcapng > ladder`);
    await Promise.race([tracing, eventually("both traces", logged("trace started"))]);

    const [first, second] = links;
    first.core.answer = (request) => answerTo(request, { avps: [avp(268, 2001), VECTORS] });
    expect(holdsKey((await first.a.ask(air({ extra: [RESYNCHRONISATION] }))).bytes)).toBe(true);
    expect(await second.a.resultOf(ulr())).toBe(2001);
    // Another subscriber, with the same mask.
    for (const at of [PLMN.fr, PLMN.au]) await second.a.ask(ulr({ imsi: "262019999999901", at }));
    expect(await first.a.resultOf(air({ at: PLMN.au }))).toBe(REJECTED);

    for (const last of ["from the engine", "<-- ULA --- frankfurt-engine-1"])
      await eventually("each engine's last answer", async () => (await read("ladder")).includes(last));
    await kubernetes.sh("kill -INT $(cat pid)");
    await tracing;
    await eventually("both traces to end", logged("its client has gone"));
    const ladder = String(await read("ladder"));
    expect(ladder).toMatch(/ipx-a +-- AIR ---> frankfurt-engine-0 -- AIR ---> core/);
    expect(ladder).toMatch(/ipx-a +<-- ULA --- frankfurt-engine-1 <-- ULA --- core +2001 success/);
    expect(ladder).toMatch(/AIR ---x frankfurt-engine-0 .*rejected\n +TimeDistance: FR to AU/);

    const fields = await kubernetes.sh("tshark -r roamer.pcapng -T fields -e diameter.cmd.code -e diameter.KASME");
    const rows = fields
      .trim()
      .split("\n")
      .map((row) => row.trim());
    expect(rows.sort()).toEqual(["316", "316", "318", "318", "318", `318\t${"00".repeat(16)}`]);
    expect(holdsKey(await read("roamer.pcapng"))).toBe(false);
  });

  test("report tells of the attack from the pods' logs, and finds the roamer by the engines' key", async () => {
    const [week] = documented("roamwall report -n frankfurt --since").split("\n");
    expect(await kubernetes.sh(week)).toMatch(/attack +partners +Australia +ipx-a +TimeDistance/);
    const ofRoamer = await kubernetes.sh(documented("roamwall report -n frankfurt --subscriber"));
    expect(ofRoamer).toMatch(/^This subscriber had 1 message flagged, all stopped/);
  });

  test("someone who may list the pods, but not enter them, cannot trace", async () => {
    const asViewer = `
      kubectl -n frankfurt create serviceaccount viewer
      kubectl -n frankfurt create role viewer --verb=get,list --resource=pods
      kubectl -n frankfurt create rolebinding viewer --role=viewer --serviceaccount=frankfurt:viewer
      cp $KUBECONFIG viewer.conf
      kubectl --kubeconfig viewer.conf config set-credentials viewer --token=$(kubectl -n frankfurt create token viewer)
      kubectl --kubeconfig viewer.conf config set-context --current --user=viewer
      roamwall trace --kubeconfig viewer.conf -n frankfurt --partner partners --seconds 5`;
    await expect(kubernetes.sh(asViewer)).rejects.toThrow(/pods\/exec[^]*no engine could be traced/);
  });
});
