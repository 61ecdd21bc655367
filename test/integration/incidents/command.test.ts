import { createHmac } from "node:crypto";
import { once } from "node:events";
import fs from "node:fs";
import { createServer } from "node:http";
import path from "node:path";
import { gzipSync } from "node:zlib";
import { expect, onTestFinished, test } from "vitest";
import { startLab } from "../../support/lab.ts";
import { BIN, roamwall, scratchFolder, start, until } from "../../support/process.ts";
import { countermeasure, manifestText, siteFile } from "../../support/site.ts";
import { IMSI_KEY, weekOf, weekSite } from "../../support/week.ts";
import { OURS, air } from "../../support/wire.ts";

function saved(name, content, folder = scratchFolder()) {
  fs.writeFileSync(path.join(folder, name), content);
  return path.join(folder, name);
}

test("a week in a folder, a gzipped file and standard input is one report", async () => {
  const [first, second] = await weekOf(weekSite());
  const half = first.indexOf("\n", first.length / 2) + 1;
  const folder = path.dirname(saved("fw-0.log.1.gz", gzipSync(first.slice(0, half))));
  const args = [folder, saved("fw-0.log", first.slice(half)), "-", "-f", saved("site.yaml", manifestText(weekSite()))];
  const input = second.replace(/^\{/gm, "[pod/fw-1/engine] {");
  const { status, stdout, stderr } = roamwall(["report", ...args, "--since", "2026-01-05"], { input });
  expect([status, stderr]).toEqual([0, ""]);
  expect(stdout).toMatch(/^6 attacks, 2 habits \(2 cutting roamers off\) and 0 unclear incidents\.\n.*2,262 flagged/);
});

test("an engine's token finds its subscriber among those with the same mask", async () => {
  const key = saved("key", `${IMSI_KEY.toString()}\r\n`);
  const site = { messageLog: { enabled: true } };
  const lab = await startLab([countermeasure("OriginHostInRealm")], { site, flags: ["--imsi-key-file", key] });
  for (const imsi of [OURS, "262019999999901"]) await lab.a.ask(air({ host: `h${imsi.at(7)}.example`, imsi }));
  await until("both findings", () => lab.child.said().includes("h9.example"));
  expect(lab.child.said()).toContain(
    `"imsiToken":"${createHmac("sha256", IMSI_KEY).update(OURS).digest("hex").slice(0, 16)}"`,
  );
  const { stdout } = roamwall(["report", "-", "--subscriber", OURS, "--imsi-key-file", key, "--since", "1h"], {
    input: lab.child.said(),
  });
  expect(stdout).toMatch(/^This subscriber had 1 message flagged[^]*AIR +h0\.example +ipx-a +reject/);
});

test("logs that are given are reported on, though the cluster refuses everything", async () => {
  const api = createServer((_, response) => response.writeHead(403).end()).listen(0, "127.0.0.1");
  onTestFinished(() => void api.close());
  await once(api, "listening");
  const cluster = { server: `http://127.0.0.1:${api.address().port}`, "insecure-skip-tls-verify": true };
  const config = {
    clusters: [{ name: "a", cluster }],
    users: [{ name: "a", user: { token: "a" } }],
    contexts: [{ name: "a", context: { cluster: "a", user: "a" } }],
    "current-context": "a",
  };
  const log = saved("fw-0.log", '{"time":"2026-01-05T00:00:00Z","engine":"fw-0"}');
  const flags = ["--kubeconfig", saved("config", JSON.stringify(config)), "--subscriber", OURS];
  const child = start(process.execPath, [BIN, "report", log, ...flags]);
  expect(await once(child, "close")).toEqual([0, null]);
  expect(child.said()).toMatch(/warning: cannot list the engines.*\n.*warning: cannot read the site/);
  expect(child.said()).toContain("No countermeasure objected");
});

test("--csv-dir with the log off is warned of", async () => {
  const lab = await startLab([], { flags: ["--csv-dir", scratchFolder()] });
  expect(await until("the warning", () => /.*messageLog\.enabled.*/.exec(lab.child.said())?.[0])).toContain(
    '"level":"warn"',
  );
});

test.each([
  [["report"], 2, /name the logs/],
  [["report", "nowhere.log"], 1, /there is no such file/],
  [["report", "examples/roaming.pcap"], 1, /use roamwall screen/],
  [["report", "-", "--since", "2026-02-30"], 2, /Write a time such as/],
  [["report", "-", "--since", "1h", "--until", "2h"], 2, /must come before/],
  [["report", "-", "-f", "-"], 2, /only one of a log and -f can be standard input/],
  [["import", "-", "-f", "-"], 2, /only one of a document and -f/],
  [["subscriber", "forget", "-", "-f", "-"], 2, /only one of the list and -f/],
  [["report", "-", "--imsi-key-file", "/dev/null"], 1, /has under 16 bytes/],
])("%j is refused with %i and a cause", (args, expected, cause) => {
  const { status, stdout, stderr } = roamwall(args);
  expect([status, stdout, stderr]).toEqual([expected, "", expect.stringMatching(cause)]);
});

test("an engine does not start with a key that it cannot read", () => {
  const { status, stderr } = roamwall(["engine", "-f", siteFile(), "--imsi-key-file", "nowhere"], { timeout: 60_000 });
  expect([status, stderr]).toEqual([1, expect.stringContaining("cannot read --imsi-key-file")]);
});
