// An attach through an engine, between two programs that are other people's and unchanged.
import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { starterResources } from "../../../cli/starter/site.ts";
import { DEBIAN_PYTHON, S6A_CLIENT } from "../../support/components.ts";
import { HSS, hidingOn, leaksIn, pseudonymOf } from "../../support/hiding.ts";
import { authority } from "../../support/interop/authority.ts";
import { startEngine } from "../../support/lab.ts";
import { samplesIn } from "../../support/metrics.ts";
import { describeWith } from "../../support/needs.ts";
import { ROOT, freePort, scratchFolder, start, until } from "../../support/process.ts";
import { HOME, OURS, PLMN, mmeOf, realmOf } from "../../support/wire.ts";

const MME = mmeOf(PLMN.fr);
/** Visited-PLMN-Id as `printf` takes it: the client wants the three bytes, which are not UTF-8. */
const PLMN_BYTES = { [PLMN.fr]: String.raw`\002\370\020`, [PLMN.es]: String.raw`\022\364\020` };
const DICTIONARIES = ["rfc5777", "mip6i", "nasreq", "nas_mipv6", "dcca", "dcca_3gpp", "s6a"];

/** All that `init` writes, enforcing, with the two programs as its peers. */
function starterSite(settings = {}) {
  const edits = { site: { answerTimeoutMs: 60_000, ...settings }, core: { host: HSS }, ipx: { host: MME } };
  return starterResources({ plmns: [PLMN.home], partners: [PLMN.fr], mode: "Reject" }).map((each) => ({
    ...each,
    spec: { ...each.spec, ...edits[each.metadata.name] },
  }));
}

/** The messages in a program's log, each as its command and the first value of each AVP, by name. */
function messagesIn(log, command, avp) {
  const [, ...pieces] = log.split(command);
  return Array.from({ length: pieces.length / 2 }, (_, n) => {
    const avps = [...pieces[2 * n + 1].matchAll(avp)].map(([, name, value]) => [name, value]);
    return { command: pieces[2 * n], ...Object.fromEntries(avps.toReversed()) };
  });
}

/** NextEPC's HSS dials the engine. Gives a function that waits for so many of its S6a messages, and returns all. */
async function startHss(engine) {
  const [folder, database] = [scratchFolder(), await freePort()];
  const mongodb = start(DEBIAN_PYTHON, [path.join(ROOT, "test/support/interop/mongodb.py"), `${database}`, OURS]);
  await until("the database", () => mongodb.said().includes("ready"));

  const { cert, key, ca } = authority(folder).issue(HSS);
  const [diameter, settings, log, pid] = ["diameter.conf", "hss.yaml", "log", "pid"].map((name) =>
    path.join(folder, name),
  );
  fs.writeFileSync(
    diameter,
    `Identity = "${HSS}"; Realm = "${HOME}"; ListenOn = "127.0.0.1"; Port = ${await freePort()}; SecPort = 0;
    No_SCTP; No_IPv6; TLS_Cred = "${cert}", "${key}"; TLS_CA = "${ca}";
    LoadExtension = "dbg_msg_dumps.so" : "0x0080";
    ${DICTIONARIES.map((name) => `LoadExtension = "dict_${name}.so";`).join("\n")}
    ConnectPeer = "${engine.host}" { ConnectTo = "127.0.0.1"; Port = ${engine.port}; No_TLS; };`,
  );
  fs.writeFileSync(
    settings,
    `{ db_uri: "mongodb://127.0.0.1:${database}/nextepc", logger: { file: "${log}", trace: { diameter: 25 } }, hss: { freeDiameter: "${diameter}" } }`,
  );
  const hss = start("stdbuf", ["-oL", "nextepc-hssd", "-f", settings, "-p", pid]);
  await until("the HSS's link", async () => {
    if (hss.exitCode !== null) throw new Error(`the HSS exited: ${hss.said()}`);
    return (await engine.peerStatus("core")).state === "Open";
  });
  const logged = () =>
    messagesIn(hss.said(), /\]: +'([\w-]+)'$/m, /\]: +AVP: '([\w-]+)'.*? val=["<]?([^">\n]*)/g).filter(({ command }) =>
      /^(Authentication|Update)/.test(command),
    );
  return (count) => until("the HSS's log", () => logged().length >= count && logged());
}

/** The client sends an AIR and then a ULR. Gives the answers that it printed. */
async function attach(engine, { imsi = OURS, visited = PLMN.fr } = {}) {
  const flags = [
    `-network_type tcp -addr 127.0.0.1:${engine.port} -diam_host ${MME} -diam_realm ${realmOf(PLMN.fr)}`,
    `-watchdog 0 -sleep 0 -imsi ${imsi} -plmnid "$(printf '${PLMN_BYTES[visited]}')"`,
  ];
  const client = start("sh", ["-c", `exec '${S6A_CLIENT}' ${flags.join(" ")}`]);
  await until("the client to finish", () => client.exitCode !== null && client.stderr.closed);
  expect(client.exitCode, client.said()).toBe(0);
  await until("its link to close", async () => (await engine.peerStatus("ipx")).state !== "Open");
  const messages = messagesIn(client.said(), /^[\w-]+ \((\w+)\)$/m, /^\t+([\w-]+) .*Value:\w+\{([^}\n]*)/gm);
  const [air, aia, , ula] = messages;
  return { air, aia, ula, said: client.said() };
}

const findersOf = async ({ metrics }) =>
  samplesIn(await metrics())
    .samples.filter(({ name, value }) => name === "roamwall_findings_total" && value > 0)
    .map(({ labels }) => labels.countermeasure);

describeWith(["nextepc", "s6aClient", "openssl"], "between go-diameter's S6a client and NextEPC's HSS", () => {
  test.each([
    ["in the open", {}, HSS],
    ["with topology hiding", hidingOn(), pseudonymOf(HSS)],
  ])("a roamer attaches %s", async (_, { site, env }, known) => {
    const engine = await startEngine(starterSite(site), { env });
    const hssSaw = await startHss(engine);
    const { air, aia, ula, said } = await attach(engine);

    const answered = { "Result-Code": "2001", "Origin-Host": known };
    expect(aia).toMatchObject({ command: "AIA", ...answered });
    expect(ula).toMatchObject({
      command: "ULA",
      ...answered,
      "Service-Selection": `0x${Buffer.from("internet").toString("hex")}`,
    });
    expect(leaksIn(Buffer.from(said)).length > 0).toBe(known === HSS);

    const asked = { "User-Name": OURS, "Origin-Host": MME, "Route-Record": MME, "Visited-PLMN-Id": "02 F8 10" };
    const saw = await hssSaw(4);
    expect(saw).toMatchObject([
      { command: "Authentication-Information-Request", ...asked },
      { command: "Authentication-Information-Answer" },
      { command: "Update-Location-Request", ...asked },
      { command: "Update-Location-Answer" },
    ]);
    expect(aia.KASME).toBe(`0x${saw[1].KASME.replaceAll(" ", "").toLowerCase()}`);
    // The client takes the engine for the HSS, which would answer 3002 to that name.
    expect([air, saw[0], saw[2]].map((each) => each["Destination-Host"])).toEqual([engine.host, undefined, undefined]);
    expect(await findersOf(engine)).toEqual([]);
  });

  test("a false network is refused before the HSS, and a stranger by the HSS", async () => {
    const engine = await startEngine(starterSite());
    const hssSaw = await startHss(engine);
    const refused = { "Result-Code": "5012", "Origin-Host": engine.host };
    expect(await attach(engine, { visited: PLMN.es })).toMatchObject({ aia: refused, ula: refused });
    expect(await findersOf(engine)).toContain("VisitedPlmnMatchesRealm");

    const stranger = `${PLMN.home}9999999999`;
    expect(await attach(engine, { imsi: stranger })).toMatchObject({
      aia: { "Experimental-Result-Code": "5001", "Origin-Host": HSS },
      ula: { "Origin-Host": HSS },
    });
    expect((await hssSaw(2)).slice(0, 2)).toMatchObject([
      { "User-Name": stranger },
      { command: "Authentication-Information-Answer" },
    ]);
  });
});
