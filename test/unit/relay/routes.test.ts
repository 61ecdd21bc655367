import { describe, expect, test } from "vitest";
import { Routes } from "../../../engine/relay/routes.ts";
import { Message } from "../../../engine/wire/message.ts";
import { S6A, air, avp } from "../../support/wire.ts";

const CORE = { name: "core", network: "Home" };
const PARTNER = { name: "partner", network: "Foreign" };

/** Peers are Foreign unless their name starts with "home", and relays if it ends in "relay". Gives the chosen peer's name, or the Result-Code. */
function routing(table, closed = []) {
  const whole = (route) => ({ priority: 10, weight: 1, ...(typeof route === "string" ? { realm: route } : route) });
  const peers = Object.entries(table).map(([name, routes]) => ({
    name,
    network: name.startsWith("home") ? "Home" : "Foreign",
    host: `${name}.example`,
    routes: routes.filter((route) => !route.imsiPrefixes).map(whole),
    imsiRoutes: routes.filter((route) => route.imsiPrefixes).map(whole),
  }));
  const realmLists = [{ network: "Home", realms: ["our.realm"] }];
  const hops = Object.fromEntries(peers.map(({ name }) => [name, closed.includes(name) ? undefined : { name }]));
  const routes = new Routes(
    { peers, realmLists },
    { open: (name) => hops[name], isRelay: (name) => name.endsWith("relay") },
  );
  return (toRealm, { sender = CORE, avoided, ...options } = {}) => {
    const hop = routes.choose(
      new Message(air({ toRealm, ...options })),
      sender ?? undefined,
      avoided && [hops[avoided]],
    );
    return hop.name ?? hop;
  };
}

describe("by realm", () => {
  const table = {
    exact: [{ realm: "a.b.c", priority: 90 }],
    long: [{ realm: "*.b.c", priority: 50 }],
    short: ["*.c"],
    any: ["*"],
  };

  test("the most specific realm with an open peer wins, whatever its priority", () => {
    const closing = [[], ["exact"], ["exact", "long"], ["exact", "long", "short"], Object.keys(table)];
    expect(closing.map((closed) => routing(table, closed)("A.B.C"))).toEqual(["exact", "long", "short", "any", 3002]);
  });

  test("a suffix starts at a dot, and does not match the bare name", () => {
    const route = routing(table);
    expect(["x.y.b.c", "ab.c", "b.c", "c", `${"x.".repeat(50_000)}b.c`].map((realm) => route(realm))).toEqual([
      "long",
      "short",
      "short",
      "any",
      "long",
    ]);
  });

  test("the lowest priority wins, and the next takes over", () => {
    const pair = { second: [{ realm: "*", priority: 20 }], first: ["*"] };
    expect([routing(pair)("x"), routing(pair, ["first"])("x")]).toEqual(["first", "second"]);
  });

  test("equal priorities share by weight, evenly interleaved", () => {
    const route = routing({
      heavy: [{ realm: "*", weight: 3 }],
      light: ["*"],
      spare: [{ realm: "*", priority: 11, weight: 100 }],
    });
    expect(Array.from({ length: 8 }, () => route("x")[0]).join("")).toBe("hhlhhhlh");
  });

  test("a route serves only its applications", () => {
    const route = routing({ s6a: [{ realm: "x", applicationIds: [S6A] }] });
    expect([route("x"), route("x", { app: 4 })]).toEqual(["s6a", 3003]);
  });

  test("no route, or no realm, is 3003", () => {
    expect([routing({ one: ["x"] })("y"), routing({ one: ["*"] })(null)]).toEqual([3003, 3003]);
  });
});

describe("by IMSI", () => {
  const serving = (...imsiPrefixes) => [{ realm: "x", priority: 50, imsiPrefixes }];
  const table = { hss: ["x"], mvno: serving("262017", "262018"), meters: serving("2620179") };
  const [OURS, MVNO, METER] = ["262010000000001", "262018000000001", "262017900000001"];

  test("the longest prefix wins, whatever its priority, and the others take the plain route", () => {
    const route = routing(table);
    expect([OURS, MVNO, METER, null].map((imsi) => route("x", { imsi }))).toEqual(["hss", "mvno", "meters", "hss"]);
  });

  test("a session's subscriber is the one in Subscription-Id", () => {
    const extra = [avp(443, [avp(450, 1), avp(444, MVNO)])];
    expect(routing(table)("x", { app: 4, command: 272, imsi: null, extra })).toBe("mvno");
  });

  test("Destination-Host comes first", () => {
    expect(routing(table)("x", { imsi: MVNO, toHost: "hss.example" })).toBe("hss");
  });

  test("a prefix holds only for its route's applications", () => {
    const gx = [{ realm: "x", imsiPrefixes: ["26201"], applicationIds: [16777238] }];
    expect(routing({ hss: ["x"], gx })("x")).toBe("hss");
  });

  test("when their carrier is down, subscribers take any other", () => {
    expect(routing(table, ["meters"])("x", { imsi: METER })).toBe("hss");
  });

  describe("at home", () => {
    const home = { "home-relay": ["x"], "home-mvno": serving("262017"), "home-meters": serving("2620179") };
    const inward = { imsi: METER, sender: PARTNER };

    test("when their HSS is down, subscribers go to its twin, and never to a node that may lack them", () => {
      const without = (more) => routing({ ...home, ...more }, ["home-meters"])("x", inward);
      expect([{ "home-twin": serving("2620179") }, {}].map(without)).toEqual(["home-twin", 3002]);
    });

    test("what is addressed to an MME takes the plain route, and what is addressed to an HSS its own", () => {
      const route = (command) => routing(home)("x", { ...inward, command, toHost: "behind.an.agent" });
      expect([317, 319, 320, 316, 321].map(route)).toEqual([
        ...Array(3).fill("home-relay"),
        ...Array(2).fill("home-meters"),
      ]);
    });
  });
});

describe("by Destination-Host", () => {
  const table = { bare: [], elsewhere: ["y"], gx: [{ realm: "x", applicationIds: [16777238] }], fallback: ["x"] };

  test.each([
    ["a peer with no routes", "BARE.example", [], "bare"],
    ["a peer whose routes are for other realms", "elsewhere.example", [], "elsewhere"],
    ["not a peer whose routes allow only other applications", "gx.example", [], "fallback"],
    ["a host that is no peer", "mme.example", [], "fallback"],
  ])("%s", (_, toHost, closed, expected) => expect(routing(table, closed)("x", { toHost })).toBe(expected));

  test("a closed peer with no route to stand in is 3002", () => {
    expect(routing(table, ["bare"])("z", { toHost: "bare.example" })).toBe(3002);
  });
});

describe("when the peer in Destination-Host is down", () => {
  const to = (name, table) => routing(table, [name])("x", { toHost: `${name}.example` });

  test("no other server is given the request", () => expect(to("mme1", { mme1: ["x"], mme2: ["x"] })).toBe(3002));

  test("an agent is, since it may have a way there", () => {
    const servers = { mme1: ["x"], mme2: [{ realm: "x", priority: 1 }] };
    expect([to("mme1", { ...servers, relay: ["x"] }), to("mme1", { ...servers, any: ["*"] })]).toEqual([
      "relay",
      "any",
    ]);
  });

  test("and it is an agent, the realm's routes serve", () => {
    expect(to("relay", { relay: ["x"], hss: ["x"] })).toBe("hss");
  });
});

describe("a peer that the request has been through", () => {
  const route = routing({ first: ["*"], second: [{ realm: "*", priority: 20 }] });
  const through = (...names) => ({ extra: names.map((name) => avp(282, `${name}.example`)) });

  test("is not chosen, by realm or by name", () => {
    expect(route("x", through("other", "FIRST"))).toBe("second");
    expect(route("x", { ...through("first"), toHost: "first.example" })).toBe("second");
  });

  test("leaves 3002 when there is no other", () => expect(route("x", through("second", "first"))).toBe(3002));
  test("is also one that has just refused it", () => expect(route("x", { avoided: "first" })).toBe("second"));
});

describe.each([
  ["by realm", {}],
  ["by host", { toHost: "other.example" }],
])("never, %s", (_, options) => {
  const route = routing({ other: ["*"] });

  test("from a Foreign peer to a Foreign peer", () => expect(route("x", { ...options, sender: PARTNER })).toBe(3003));
  test("to a Foreign peer for a home realm", () => expect(route("our.realm", options)).toBe(3003));
  test("from the engine itself to a Foreign peer", () => expect(route("x", { ...options, sender: null })).toBe(3003));
  test("back to its sender", () =>
    expect(route("x", { ...options, sender: { name: "other", network: "Home" } })).toBe(3003));
});

test("a forbidden route does not hide a less specific one", () => {
  expect(routing({ other: ["x"], home: ["*"] })("x", { sender: PARTNER })).toBe("home");
});
