import { expect, test } from "vitest";
import { openStore } from "../../../cli/flags/store.ts";
import { describeAddress, parseRedisUrl } from "../../../engine/state/redis/address.ts";

test.each([
  ["redis://db", { topology: "single", tls: false, nodes: [{ host: "db", port: 6379 }], database: 0 }],
  ["REDISS://[::1]:7000/3\n", { tls: true, nodes: [{ host: "::1", port: 7000 }], database: 3 }],
  ["redis://:p%40ss@db/", { username: undefined, password: "p@ss" }],
  ["redis://me:a/b@c:d#e@db", { username: "me", password: "a/b@c:d#e", nodes: [{ host: "db" }] }],
  ["redis+sentinel://a,b:1/main/2", { master: "main", database: 2, nodes: [{ port: 26379 }, { port: 1 }] }],
  ["rediss+cluster://a,b", { topology: "cluster", tls: true, nodes: [{ port: 6379 }, { port: 6379 }] }],
])("%j is read", (url, address) => expect(parseRedisUrl(url)).toMatchObject(address));

test("an address is described without its credentials", () => {
  expect(describeAddress(parseRedisUrl("redis+sentinel://me:secret@[::1],b/main"))).toBe("[::1]:26379,b:26379/main");
});

test.each([
  [{ redis: "" }, /must be redis:\/\/HOST/],
  [{ redis: "http://:secret@db" }, /must be redis:\/\/HOST/],
  [{ redis: "redis://me:secret" }, /host or port/],
  [{ redis: "redis://:secret@db:70000" }, /host or port/],
  [{ redis: "redis://:secret@a,b" }, /several hosts/],
  [{ redis: "redis://db?password=secret" }, /no options/],
  [{ redis: "redis://db/secret" }, /not a number/],
  [{ redis: "redis://:secret%@db" }, /%25/],
  [{ redis: "redis+sentinel://:secret@a" }, /no master/],
  [{ redis: "redis+cluster://a/1" }, /only one/],
  [{ redis: "redis://127.0.0.1", redisCaFile: "ca.pem" }, /start it with rediss/],
  [{ redis: "rediss://127.0.0.1", redisCertFile: "a.pem" }, /go together/],
  [{ redis: "rediss://127.0.0.1", redisCaFile: "absent.pem" }, /cannot read --redis-ca-file.*absent.pem/],
  [{ redis: "rediss://127.0.0.1", redisCaFile: "package.json" }, /not in PEM form/],
])("%j is refused, and no secret is quoted", (flags, reason) => {
  expect(() => openStore(flags)).toThrow(reason);
  expect(() => openStore(flags)).not.toThrow("secret");
});
