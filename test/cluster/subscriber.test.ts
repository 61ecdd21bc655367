import { expect, inject, test } from "vitest";
import { Cluster, KUBERNETES } from "../support/cluster.ts";
import { expectRelayed, startLab } from "../support/lab.ts";
import { describeWith } from "../support/needs.ts";
import { roamwall } from "../support/process.ts";
import { patiently, startRedis } from "../support/redis.ts";
import { countermeasure, siteOf } from "../support/site.ts";
import { OURS, PLMN, ulr } from "../support/wire.ts";

describeWith([...KUBERNETES, "redis"], "roamwall subscriber with a kubeconfig", () => {
  test("finds the record by the namespace's ScreeningSite, even when the rest is invalid or unreadable", async () => {
    const cluster = new Cluster(inject("cluster"));
    const [redis, namespace] = await Promise.all([startRedis(), cluster.createNamespace()]);
    const [extra, site] = [[countermeasure("TimeDistance")], { statePrefix: "edge" }];
    const { core, a } = await startLab(extra, { site, flags: patiently(redis.url) });
    await expectRelayed(a, core, ulr());

    const kubectl = (args, input) => cluster.kubectl(["-n", namespace, ...args.split(" ")], input);
    const subscriber = (action, kubeconfig, ...more) =>
      roamwall(["subscriber", action, OURS, "--redis", redis.url, "-o", "json", ...more], {
        env: { ...process.env, KUBECONFIG: kubeconfig },
      });
    const asAdmin = (action, ...more) => subscriber(action, cluster.kubeconfig, "-n", namespace, ...more);
    const inFrance = { roamer: "outbound", positions: [{ plmn: PLMN.fr }] };
    const failure = (said) => ({ status: 1, stderr: expect.stringMatching(said) });
    expect(asAdmin("show")).toMatchObject(failure(new RegExp(`^roamwall: .*${namespace}: it has no ScreeningSite`)));

    await kubectl("apply -f -", siteOf(extra, site));
    const whole = asAdmin("show", "--visited-plmn", PLMN.au);
    expect(JSON.parse(whole.stdout)).toMatchObject({ ...inFrance, arrival: { allowed: false } });

    const support = cluster.writeKubeconfig({ token: await cluster.tokenOf(namespace, "default"), namespace });
    expect(subscriber("show", support)).toMatchObject(failure(/^roamwall: .*forbidden.*\n$/));
    await kubectl("create role support --verb=list --resource=screeningsites");
    await kubectl(`create rolebinding support --role=support --serviceaccount=${namespace}:default`);
    expect(JSON.parse(subscriber("show", support).stdout)).toMatchObject(inFrance);

    await kubectl("delete realmlist home");
    expect(asAdmin("show", "--visited-plmn", PLMN.au)).toMatchObject(failure(/needs the whole site/));
    const forgotten = subscriber("forget", undefined, "--kubeconfig", cluster.kubeconfig, "-n", namespace);
    expect(JSON.parse(forgotten.stdout)).toEqual({ imsi: OURS, forgotten: true });
  });
});
