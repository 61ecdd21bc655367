import { expect, test } from "vitest";
import { expectRelayed, startLab } from "../../support/lab.ts";
import { describeWith } from "../../support/needs.ts";
import { until } from "../../support/process.ts";
import { startRedis } from "../../support/redis.ts";
import { countermeasure } from "../../support/site.ts";
import { ulr } from "../../support/wire.ts";

describeWith(["redis"], "an engine that starts while Redis loads its data", () => {
  test("relays meanwhile, and takes Redis up afterwards", async () => {
    const slowly = ["--key-load-delay", "20000", "--loading-process-events-interval-bytes", "1024"];
    const redis = await startRedis({ args: slowly });
    await redis.cli("eval", "for n = 1, 20000 do redis.call('SET', n, string.rep('x', 20) .. n) end", 0);
    await redis.cli("save");
    await redis.restart({ hasStarted: /Loading RDB/ });

    const flags = ["--redis", redis.url, "--redis-timeout-ms", "2000"];
    const lab = await startLab([countermeasure("PreviousLocation")], { flags });
    await expectRelayed(lab.a, lab.core, ulr());
    expect(await redis.cli("ping")).toMatch(/^LOADING/);
    expect(lab.child.said()).toMatch(/LOADING|perhaps loading its data/);

    await redis.cli("config", "set", "key-load-delay", 0);
    await until("Redis to be up", async () => (await lab.status()).state.up);
  });
});
