// Redis's memory for a million subscribers of each kind, with host names as long as TS 23.003 makes them.
import { execFileSync } from "node:child_process";
import { openStore } from "../cli/flags/store.ts";
import { Networks } from "../engine/inspection/networks.ts";
import { Places } from "../engine/learning/places.ts";
import { placed } from "../engine/learning/positions.ts";
import { authenticated, registeredAbroad, registeredHere } from "../engine/learning/registrations.ts";
import { encodeRecord } from "../engine/state/codec.ts";
import type { RecordBytes } from "../engine/state/record-bytes.ts";
import { type Change, NO_RECORD, type Registration, type ServingNode, type Sighting } from "../engine/state/record.ts";
import type { StateStore } from "../engine/state/store.ts";
import { Imsi } from "../engine/wire/imsi.ts";
import { realmOf } from "../engine/wire/plmn.ts";
import { freePort, start, until } from "../test/support/process.ts";
import type { Row } from "./measure.ts";
import { scoped } from "./relays.ts";
import { HOME_PLMN } from "./site.ts";

const SUBSCRIBERS = 1_000_000;
const AT_ONCE = 10_000;
const time = Date.now();

const POLICY = { peerSets: [], realmLists: [], countermeasures: [] };
const places = new Places(POLICY, new Networks(POLICY));
const DAY_MS = 86_400_000;

function registration(node: ServingNode, seen: Sighting, home: string): Registration {
  const host = `${node === "MME" ? "mmec01.mmegi8001.mme" : "sgsn01"}.${realmOf(seen.plmn)}`;
  const [hss, hssRealm] = [`hss01.${realmOf(home)}`, home === HOME_PLMN ? "" : realmOf(home)];
  return { ...seen, node, host, hss, hssRealm, verified: true, combined: false, cancelledAt: 0, resetIds: [] };
}

function attach(plmn: string, day = 0, node: ServingNode = "MME"): Change[] {
  const seen = { plmn, time: time + day * DAY_MS };
  return [
    (record) => authenticated(record, seen, false),
    (record) => registeredAbroad(record, registration(node, seen, HOME_PLMN), false),
    (record) => placed(record, seen, false, places, false),
    // The old node confirms our CLR.
    (record) => ({ ...record, former: record.former.map((each) => ({ ...each, cause: "cancelled" })) }),
  ];
}
const journey = ["21401", "22201", "23415", "20801"].flatMap((plmn, day) => attach(plmn, day));

const KINDS: Record<string, Change[]> = {
  "outbound: authenticated, and registered at an MME": attach("20801"),
  "outbound: the same, having come from another country": [...attach("21401"), ...attach("20801", 1)],
  "outbound: the same, in the fourth country in four days": journey,
  "outbound: that journey, and registered at an SGSN too": [...journey, ...attach("20801", 4, "SGSN")],
  "inbound: one registration": [
    (record) => registeredHere(record, registration("MME", { plmn: HOME_PLMN, time }, "20801"), 1, false),
  ],
};

async function fill(store: StateStore, bytes: RecordBytes): Promise<void> {
  const write = (subscriber: number) =>
    new Promise<void>((written, reject) => {
      const fail = () => reject(new Error("a record was not written"));
      store.write(Imsi.of(`${262_010_000_000_000 + subscriber}`), undefined, bytes, time, store.ttlSeconds, {
        written: () => written(),
        conflicted: fail,
        writeFailed: fail,
      });
    });
  for (let first = 0; first < SUBSCRIBERS; first += AT_ONCE)
    await Promise.all(Array.from({ length: AT_ONCE }, (_, index) => write(first + index)));
}

const rowOf = (kind: string, changes: readonly Change[]): Promise<Row> =>
  scoped(async (cleanUp) => {
    const port = `${await freePort()}`;
    start("redis-server", ["--bind", "127.0.0.1", "--port", port, "--save", ""], { cleanUp });
    const store = openStore({ redis: `redis://127.0.0.1:${port}`, redisTimeoutMs: 60_000 });
    cleanUp(() => store.close());
    store.configure({ statePrefix: "roamwall", stateTtlSeconds: 2_592_000 }, true);
    await until("Redis", () => store.health.up);
    const bytes = encodeRecord(changes.reduce((record, change) => change(record, false), NO_RECORD));
    await fill(store, bytes);
    const info = execFileSync("redis-cli", ["-p", port, "info", "memory"], { encoding: "utf8" });
    const megabytes = (field: string) => Math.round(Number(new RegExp(`${field}:(\\d+)`).exec(info)?.[1]) / 1e6);
    const taken = `${megabytes("used_memory")} MB used, ${megabytes("used_memory_rss")} MB resident`;
    return [`Redis, for a million ${kind}`, `${taken}, with records of ${bytes.length} bytes`];
  });

export async function memory(): Promise<Row[]> {
  const rows = [];
  for (const [kind, changes] of Object.entries(KINDS)) rows.push(await rowOf(kind, changes));
  return rows;
}
