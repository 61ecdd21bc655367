import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { parse } from "yaml";
import { MAX_DAYS, MAX_STRANGERS } from "../../../cli/incidents/days.ts";
import { reviewed } from "../../support/review.ts";
import { compiled, resource, siteOf } from "../../support/site.ts";
import { DAY, HOUR, MINUTE, MONDAY, weekSite } from "../../support/week.ts";
import { PLMN, S6A, mmeOf, realmOf } from "../../support/wire.ts";

let serial = 0;
const finding = (at, fields = {}) =>
  `${JSON.stringify({
    level: "warn",
    time: new Date(MONDAY + at).toISOString(),
    engine: "fw-0",
    countermeasure: "PreviousLocation",
    action: "reject",
    reason: "the record names another",
    direction: "ingress",
    peer: "ipx-a",
    partner: "fr",
    applicationId: S6A,
    commandCode: 321,
    request: true,
    imsi: "26201********01",
    imsiToken: `t${++serial}`,
    originHost: mmeOf(PLMN.fr),
    originRealm: realmOf(PLMN.fr),
    sessionId: `s;${serial}`,
    ...fields,
    msg: "finding",
  })}\n`;
const event = (at, fields = {}) =>
  `${JSON.stringify({ level: "info", time: new Date(MONDAY + at).toISOString(), engine: "fw-0", ...fields })}\n`;
const series = (count, from, every, fields) =>
  Array.from({ length: count }, (_, index) =>
    finding(from + index * every, typeof fields === "function" ? fields(index) : fields),
  ).join("");
const WEEK = event(0) + event(7 * DAY);

describe("reading", () => {
  const three = series(3, 0, 1000);
  const eachLine = (change) => three.replace(/.+/g, change);

  test.each([
    ["kubectl's marks", eachLine((line) => `[pod/fw-0/engine] 2026-01-05T00:00:00.123456789Z ${line}`)],
    ["a runtime's marks", eachLine((line) => `2026-01-05T00:00:00.1Z stdout F ${line}`)],
    ["Docker's wrapping", eachLine((line) => JSON.stringify({ log: `${line}\n`, stream: "stdout" }))],
    [
      "members in another order",
      eachLine((line) => JSON.stringify(Object.fromEntries(Object.entries(JSON.parse(line)).reverse()))),
    ],
    ["Windows' line ends and mark", `\uFEFF${three.replaceAll("\n", "\r\n")}`],
    ["UTF-16", Buffer.from(`\uFEFF${three}`, "utf16le")],
    ["a collector's time", eachLine((line) => line.replace(/"time":"(.{10})T(.*?)Z"/, '"@timestamp":"$1 $2+0000"'))],
    ["gzip", gzipSync(three)],
    ["no last line end", three.trimEnd()],
  ])("%s", async (_, file) => {
    for (const readSize of [5, 1 << 18])
      expect(await reviewed(file, { readSize })).toMatchObject({ incidents: [{ messages: 3 }], warnings: [] });
  });

  test("whatever is skipped or missing is told", async () => {
    const noise = `panic: no\n{"other":1}\n${"x".repeat(3 << 20)}\n`;
    const files = [
      noise + three + finding(0, { time: "yesterday" }) + three.slice(0, 200),
      gzipSync(event(0, { alarm: "LogPaused" })).subarray(0, -4),
    ];
    expect(await reviewed(files)).toMatchObject({
      incidents: [{ messages: 3 }],
      warnings: [
        "test1.pcap is cut off",
        /^2 lines skipped: a finding/,
        /^3 lines skipped: not/,
        /counts are too low/,
      ].map((each) => expect.stringMatching(each)),
    });
  });

  test("what is no log is refused, and a log with no findings is not taken for a quiet week", async () => {
    await expect(reviewed("kind: RealmList\n")).rejects.toThrow(/no line of .* is an engine's/);
    expect((await reviewed(WEEK)).warnings).toEqual([expect.stringContaining("messageLog.enabled")]);
  });

  test("a full IMSI in the log is masked in the report", async () => {
    const log = finding(0, {
      imsi: "262010000000001",
      originHost: "262010000000001.example",
      sessionId: "a;262010000000001",
    });
    expect((await reviewed(log)).as("text")).not.toContain("262010000000001");
    expect((await reviewed(log, { showImsis: true })).as("text")).toContain("262010000000001");
  });

  test("a detected and then rejected message is one, stopped; a stripped one is no attack that got through", async () => {
    const first = finding(0, { countermeasure: "AvpCount", action: "detect", sessionId: "a" });
    const log = first + series(50, 0, 0, { action: "strip", originRealm: "b" }) + finding(3, { sessionId: "a" });
    const { incidents, as } = await reviewed(WEEK + log);
    expect(incidents).toMatchObject([
      { messages: 50, stopped: 0, stripped: 50 },
      { messages: 1, stopped: 1 },
    ]);
    expect(as("text")).toMatch(/^2 attacks, /);
  });

  test.each([
    ["the same engine's, of the next seconds", series(900, 0, 5, { action: "detect", originRealm: "b" })],
    ["another engine's, of later hours", series(900, 0, HOUR, { action: "detect", originRealm: "b", engine: "fw-1" })],
  ])("a message's findings are put together across %s", async (_, between) => {
    const first = finding(0, { countermeasure: "AvpCount", action: "detect", sessionId: "a" });
    const { incidents } = await reviewed(first + between + finding(4500, { sessionId: "a" }));
    expect(incidents.map(({ messages }) => messages).sort((a, b) => a - b)).toEqual([1, 900]);
  });

  test("two senders who use one Session-Id are two incidents", async () => {
    const first = finding(0, { countermeasure: "AvpCount", action: "detect", sessionId: "a", originRealm: "b" });
    const { incidents } = await reviewed(first + finding(3, { sessionId: "a" }));
    expect(incidents.map(({ realms }) => realms)).toEqual([[realmOf(PLMN.fr)], ["b"]]);
  });

  test("a CSV line whose command is no number is told of, and not counted", async () => {
    const line = (code) =>
      `2026-01-05T00:00:00.000Z,${S6A},${code},a,h.a,b,,Rejected,Request,X,s,ipx-a,Outbound_Roamer\n`;
    expect(await reviewed(line(316) + line("ULR"))).toMatchObject({
      incidents: [{ messages: 1 }],
      warnings: [expect.stringMatching(/^1 line skipped: a finding/)],
    });
  });

  test("without the site, a TADIG code is not taken for a partner with no incidents", async () => {
    const told = async (partner) => (await reviewed(finding(0, { partner: "gauls" }), { partner })).as("text");
    expect(await told("FRAF1")).toContain("A TADIG code is known only with -f");
    expect(await told("gauls")).not.toContain("TADIG");
  });

  test.each(["2026-01-05T23:59:59.999Z", "2028-02-29T10:20:30.456Z"])("the time %s is read exactly", async (time) => {
    expect((await reviewed(finding(0, { time }))).incidents).toMatchObject([{ first: { time } }]);
  });
});

describe("judging", () => {
  const slip = { countermeasure: "OriginHostInRealm" };
  const unlisted = { countermeasure: "RealmAllowlist", partner: undefined, originRealm: realmOf("23415") };
  test.each([
    ["bursts two days apart", WEEK + series(9, HOUR, 1000) + series(9, 3 * DAY, 1000), ["attack", "attack"]],
    ["a habit that skips a day", WEEK + series(9, 0, HOUR) + series(9, 3 * DAY, HOUR), ["habit"]],
    ["a habit with a surge in it", series(100, 0, HOUR) + series(500, DAY, 1000), ["unclear"]],
    ["a slow scan", series(100, 0, HOUR, { countermeasure: "LowAndSlow" }), ["unclear"]],
    ["a small partner's slip", series(100, 0, HOUR, { ...slip, imsiToken: "one" }), ["habit"]],
    ["a slip that began an hour ago", WEEK + series(50, 7 * DAY - HOUR, MINUTE, slip), ["unclear"]],
    ["what fills a short log", series(50, 0, MINUTE), ["unclear"]],
    ["a lone finding", WEEK + finding(DAY), ["attack"]],
    ["a lone missing record", WEEK + finding(DAY, { reason: "x: no registration is on record" }), ["unclear"]],
    ["an unlisted network's steady traffic", series(100, 0, HOUR, unlisted), ["unclear"]],
    ["a made-up realm's steady traffic", series(100, 0, HOUR, { ...unlisted, originRealm: "x.example" }), ["attack"]],
    ["our own core's", series(100, 0, HOUR, { direction: "egress" }), ["unclear"]],
  ])("%s", async (_, log, sorts) => {
    const { incidents } = await reviewed(log);
    expect(incidents.map(({ sort }) => sort)).toEqual(sorts);
    expect(incidents.flatMap(({ changes }) => changes)).toHaveLength(Number(sorts[0] === "habit"));
  });
});

describe("the narrowest change", () => {
  const changeFor = async (fields, resources = weekSite()) => {
    const [{ changes }] = (await reviewed(series(100, 0, HOUR, fields), { resources })).incidents;
    return { ...changes[0], value: parse(changes[0].yaml) };
  };
  const visited = (visitedPlmn) => ({ countermeasure: "VisitedPlmnMatchesRealm", visitedPlmn });

  test.each([
    [visited("20802"), "fr", { organisation: "Gaulois Mobile", plmns: [PLMN.fr, "20802"] }],
    [
      { countermeasure: "PathMatchesOrigin", reason: "it claims a, but came through dea.hub.example, which is not" },
      "fr",
      { hubs: ["dea.hub.example"] },
    ],
    [{}, "previous-location", { overrides: [{ realmLists: ["fr"], mode: "Detect" }] }],
  ])("%j changes %s, and leaves the site valid", async (fields, name, value) => {
    expect(await changeFor(fields)).toMatchObject({ name, value });
    const changed = weekSite().map((each) =>
      each.metadata.name === name ? { ...each, spec: { ...each.spec, ...value } } : each,
    );
    expect(() => compiled(changed)).not.toThrow();
  });

  test("spares a partner one AVP rule, and not the others", async () => {
    const fields = {
      countermeasure: "AvpValueDenylist",
      commandCode: 319,
      reason: "IDR-Flags has the denied bits 0x8 set",
    };
    const { advice, value } = await changeFor(fields);
    expect([advice, value]).toEqual([
      expect.stringMatching(/the rule on IDR-Flags for IDR/),
      { exemptRealmLists: ["fr"] },
    ]);
  });

  test("a partner's name for itself cannot end a code block in Markdown", async () => {
    const organisation = `${"a".repeat(90)} \`\`\` ${"b".repeat(90)}`;
    const resources = weekSite().map((each) =>
      each.metadata.name === "fr" ? { ...each, spec: { ...each.spec, organisation } } : each,
    );
    const { as } = await reviewed(series(100, 0, HOUR, visited("20802")), { resources });
    expect(as("markdown").match(/^ *```.*/gm)).toEqual(["```yaml", "```"]);
  });

  test("never gives a partner another's PLMN, or ours", async () => {
    for (const plmn of [PLMN.es, PLMN.home]) expect((await changeFor(visited(plmn))).kind).toBe("ExceptionRule");
  });

  test("spares one realm of a list that holds many operators, on its own links", async () => {
    const { value } = await changeFor({ partner: "partners" }, siteOf());
    expect(value.spec).toMatchObject({ match: { realms: [realmOf(PLMN.fr)] }, peerSet: "only-a" });
    expect(() => compiled(siteOf([resource(value.kind, value.metadata.name, value.spec)]))).not.toThrow();
  });
});

test("past its bounds every message is still counted, and made-up realms crowd out no partner", async () => {
  const made = series(MAX_STRANGERS + 500, 0, 1, (index) => ({
    countermeasure: "RealmAllowlist",
    partner: undefined,
    originRealm: `r${index}`,
  }));
  expect((await reviewed(WEEK + made + series(7, DAY, 1))).incidents).toMatchObject([
    { messages: MAX_STRANGERS + 500 },
    { messages: 7, partner: "fr" },
  ]);
  const { incidents } = await reviewed(series(MAX_DAYS + 10, 0, DAY));
  expect(incidents).toMatchObject([{ messages: MAX_DAYS }, { messages: 10, realms: ["(all the rest)"] }]);
});
