import fs from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { loadSite } from "../../../cli/manifests/load.ts";
import { ir21 } from "../../support/ir21.ts";
import { scratchFolder } from "../../support/process.ts";
import { manifestText, resource, siteFile, siteOf } from "../../support/site.ts";
import { HOME, PLMN, realmOf } from "../../support/wire.ts";
import { folderWith, imported, specsIn } from "./support.ts";

const OWN = realmOf("20897");
const first = { "a.xml": ir21({ realms: [OWN, "a.example", "b.example"] }) };
const next = (more) => ({
  "a.xml": ir21({ created: "2025-01-01T00:00:00Z", realms: [OWN, "b.example", "c.example"], ...more }),
});

/** A site with the first revision imported into it. */
async function importedSite() {
  const site = folderWith({ "site.yaml": manifestText(siteOf()) });
  const options = { filename: [site], dir: path.join(site, "partners") };
  await imported(first, { ...options, peerSet: "only-a" });
  const file = path.join(options.dir, "partner-frax1.yaml");
  const read = () => fs.readFileSync(file, "utf8");
  return { site, options, file, read, edit: (change) => fs.writeFileSync(file, change(read())) };
}

describe("a new revision", () => {
  test("changes what the partner changed, and keeps the user's fields, entries, removals and comments", async () => {
    const { site, options, read, edit } = await importedSite();
    edit(
      (text) =>
        `# Ticket 1\n${text.replace("realms: [a.example, b.example, ", "realms: [a.example, Hand.example, ")}  screening: DetectOnly # Ticket 2\n  # Ticket 3\n\n# Ticket 4\n`,
    );
    const { said } = await imported(next(), options);
    expect(specsIn(read())["partner-frax1"]).toMatchObject({
      realms: ["Hand.example", OWN, "c.example"],
      peerSet: "only-a",
      screening: "DetectOnly",
    });
    expect(read().match(/# Ticket \d/g)).toEqual([1, 2, 3, 4].map((nth) => `# Ticket ${nth}`));
    expect(said.split("\n").slice(0, 5)).toEqual([
      "partner-frax1 (Operator FRAX1): changed",
      "  + realm c.example",
      "  - realm a.example",
      "  = realm hand.example stays, as it was added by hand",
      "  = realm b.example stays out, as it was removed by hand",
    ]);
    expect((await loadSite([site])).snapshot).toBeDefined();

    const before = read();
    expect((await imported(next(), options)).said).toContain("0 new, 0 changed, 1 unchanged");
    expect(read()).toBe(before);
  });

  test("without --dir is printed, and no file changes", async () => {
    const { site, read } = await importedSite();
    const before = read();
    const { lists } = await imported(next(), { filename: [site] });
    expect(lists["partner-frax1"]).toMatchObject({ realms: ["b.example", OWN, "c.example"], peerSet: "only-a" });
    expect(read()).toBe(before);
  });

  test("is not undone by an older one", async () => {
    const { options, read } = await importedSite();
    await imported(next(), options);
    expect((await imported(first, options)).said).toContain("is from a newer revision, of 2025-01-01");
    expect(read()).toContain("c.example");
  });

  test("removes nothing until it takes effect", async () => {
    const { options, read } = await importedSite();
    const realms = () => specsIn(read())["partner-frax1"].realms;
    expect((await imported(next({ effective: "2999-01-01" }), options)).said).toContain("again from 2999-01-01");
    expect(realms()).toEqual(["a.example", "b.example", OWN, "c.example"]);
    await imported(next(), options);
    expect(realms()).toEqual(["b.example", OWN, "c.example"]);
  });

  test("is written where the user keeps the list, under the user's name, beside what else is there", async () => {
    const list = (name, code, plmn) =>
      `# ${name}\napiVersion: roamwall.io/v1\nkind: RealmList\nmetadata: { name: ${name} }\nspec:\n  network: Foreign\n  tadig: [${code}]\n  plmns:\n    # Theirs\n    - "${plmn}"\n`;
    const other = "kind:   Other\napiVersion: v1\n";
    const dir = folderWith({
      "all.yaml": [list("fr", "FRAX1", "20897"), other, list("it", "ITAX1", "22297")].join("---\n"),
    });
    await imported({ ...first, "b.xml": ir21({ networks: { ITAX1: "22297" } }) }, { dir });
    const parts = fs.readFileSync(path.join(dir, "all.yaml"), "utf8").split("---\n");
    expect([fs.readdirSync(dir), parts[1]]).toEqual([["all.yaml"], other]);
    expect(parts.join("").match(/# \w+/g)).toEqual(["# fr", "# Theirs", "# it", "# Theirs"]);
    expect([specsIn(parts[0]).fr.realms.length, specsIn(parts[2]).it.realms]).toEqual([3, [realmOf("22297")]]);
  });

  test("of a list from a cluster keeps its labels, and drops what the cluster added", async () => {
    const spec = { network: "Foreign", tadig: ["FRAX1"], plmns: ["20897"] };
    const held = { ...resource("RealmList", "fr", spec, { labels: { tier: "a" }, resourceVersion: "7" }), status: {} };
    const { text } = await imported(first, { filename: [siteFile([held])] });
    expect(text).toMatch(/name: fr\n {2}labels:\n {4}tier: a\n/);
    expect(text).not.toMatch(/resourceVersion|status/);
  });
});

describe("claims", () => {
  test.each([
    [{ realms: [OWN, HOME.toUpperCase()] }, "is our own"],
    [{ realms: [OWN, HOME.replace("epc", "ims")] }, "names our own PLMN"],
    [{ realms: [OWN, HOME.replace("mnc001", "mnc01")] }, "names our own PLMN"],
    [{ realms: [OWN, "3gppnetwork.org"] }, "takes in our own realm"],
    [{ networks: { FRAX1: "20897", FRAX2: PLMN.home } }, "is our own"],
    [{ networks: { FRAX1: "20897", FRAX2: `${PLMN.home}5` } }, "covers IMSIs of our own PLMN"],
    [{ networks: { FRAX1: "20897", FRAX2: "262001" } }, "has the realm of our own PLMN"],
  ])("%j on the home network is an error, and is left out", async (claim, cause) => {
    const { lists, said, isWhole } = await imported({ "a.xml": ir21(claim) }, { filename: [siteFile()] });
    expect(lists["partner-frax1"]).toMatchObject({ realms: [OWN], plmns: ["20897"] });
    expect(said).toMatch(new RegExp(`^a\\.xml: error: partner-frax1 claims .*, which ${cause}`));
    expect(isWhole).toBe(false);
  });

  test("a document under our own TADIG code changes nothing", async () => {
    const home = resource("RealmList", "home", {
      network: "Home",
      tadig: ["DEUX1"],
      realms: [HOME],
      plmns: [PLMN.home],
    });
    const own = ir21({ networks: { DEUX1: PLMN.home }, realms: ["theirs.example"] });
    for (const [site, cause] of [
      [[home], "which is the home network"],
      [[], "is left with no PLMN"],
    ]) {
      const { lists, said } = await imported({ "a.xml": own }, { filename: [siteFile(site)] });
      expect([lists, said]).toEqual([{}, expect.stringContaining(cause)]);
    }
  });

  test("what another partner has stays with it", async () => {
    const claim = ir21({ networks: { FRAX1: "20897", FRAX2: PLMN.fr }, realms: [OWN, realmOf(PLMN.es)] });
    const { lists, said } = await imported({ "a.xml": claim }, { filename: [siteFile()] });
    expect(lists["partner-frax1"]).toMatchObject({ realms: [OWN], plmns: ["20897"] });
    expect(said.match(/which RealmList\/partners has/g)).toHaveLength(2);
  });

  test("a realm that names another partner's PLMN is pointed out", async () => {
    const claim = ir21({ realms: [OWN, realmOf(PLMN.es).replace("epc", "ims")] });
    expect((await imported({ "a.xml": claim }, { filename: [siteFile()] })).said).toMatch(
      /warning: .* names a PLMN of RealmList\/partners/,
    );
  });

  test("a list that was written by hand is taken over only once the user has said that it is the operator's", async () => {
    const files = { "a.xml": ir21({ networks: { FRAX1: "20897", FRAX2: "20898" } }) };
    const siteWith = (more) => [
      siteFile([resource("RealmList", "fr", { network: "Foreign", plmns: ["20897"], ...more })]),
    ];
    const refused = await imported(files, { filename: siteWith({}) });
    expect([refused.lists, refused.said]).toEqual([{}, expect.stringContaining("give it tadig: [FRAX1]")]);
    const { lists } = await imported(files, { filename: siteWith({ tadig: ["FRAX1"], organisation: "Ours" }) });
    expect(lists).toMatchObject({ fr: { plmns: ["20897", "20898"], organisation: "Ours" } });
  });

  test("a stranger's document under a partner's code changes nothing", async () => {
    const { options, read } = await importedSite();
    const before = read();
    expect((await imported(next({ networks: { FRAX1: "22297" } }), options)).said).toContain("none of its PLMNs");
    expect(read()).toBe(before);
  });

  test("between newcomers an entry goes to the one that can back it, or to neither", async () => {
    const greedy = ir21({ networks: { AAAAA: "22297" }, realms: [realmOf("22297"), OWN, "a.example"] });
    const { lists, said } = await imported({ ...first, "0.xml": greedy });
    expect(Object.values(lists).map(({ realms }) => realms)).toEqual([[realmOf("22297")], ["b.example", OWN]]);
    expect(said).toContain("a.example, as does partner-frax1: neither gets it");
  });

  test("a network that one partner gives up passes to the other in one import", async () => {
    const dir = scratchFolder();
    await imported({ "a.xml": ir21({ networks: { FRAX1: "20897", FRAX2: "20898" } }) }, { dir });
    const buyer = ir21({ networks: { FRAB1: "20896", FRAX2: "20898" } });
    const { lists } = await imported({ ...next(), "b.xml": buyer }, { filename: [dir] });
    expect(Object.values(lists).map(({ plmns }) => plmns)).toEqual([["20896", "20898"], ["20897"]]);
  });
});

test("--peer-set must name one of the site's", async () => {
  await expect(imported(first, { filename: [siteFile()], peerSet: "only-b" })).rejects.toThrow('did you mean "only-a"');
});

describe("--dir", () => {
  test("no name leads out of it", async () => {
    const root = scratchFolder();
    await imported({ "a.csv": "Operator,PLMN\n../../x,20897\n/,20898\n" }, { dir: path.join(root, "a/b") });
    expect(fs.readdirSync(root, { recursive: true, encoding: "utf8" }).sort()).toEqual([
      "a",
      "a/b",
      "a/b/partner-20898.yaml",
      "a/b/partner-x.yaml",
    ]);
  });

  test("a file that holds something else is not replaced, nor is a link followed", async () => {
    const root = folderWith({ "dir/partner-frax1.yaml": "# Notes\n", outside: "" });
    fs.symlinkSync("../outside", path.join(root, "dir/partner-itax1.yaml"));
    const { said } = await imported(
      { ...first, "b.xml": ir21({ networks: { ITAX1: "22297" } }) },
      { dir: path.join(root, "dir") },
    );
    expect(said.match(/holds something else/g)).toHaveLength(2);
    expect(["dir/partner-frax1.yaml", "outside"].map((file) => fs.readFileSync(path.join(root, file), "utf8"))).toEqual(
      ["# Notes\n", ""],
    );
  });

  test("a list that the site has elsewhere is not written a second time", async () => {
    const { site, options, file } = await importedSite();
    fs.renameSync(file, path.join(site, "fr.yaml"));
    expect((await imported(next(), options)).said).toContain("the site would have it twice");
    expect(fs.readdirSync(options.dir)).toEqual([]);
  });

  test("a site whose lists cannot be read stops the import", async () => {
    const { options, edit } = await importedSite();
    edit((text) => text.replace("realms:", "relams:"));
    await expect(imported(next(), options)).rejects.toThrow(/partner-frax1\.yaml:\d+: error: .*relams/);
  });
});

test("an SCCP carrier gives a partner MAP, beside its other interfaces, until the user takes it out", async () => {
  const { options, read, edit } = await importedSite();
  const carrier = [
    "InternationalSCCPGatewaySection",
    "InternationalSCCPGatewayInfo",
    "InternationalSCCPCarrierList",
    "SCCPCarrierItem",
    "SCCPCarrierName",
  ].reduceRight((inner, name) => `<${name}>${inner}</${name}>`, "Example Carrier");
  const revision = { "a.xml": next()["a.xml"].replace(/<(\w+:)?NetworkData>/, `$&${carrier}`) };
  const interfaces = () => specsIn(read())["partner-frax1"].interfaces;
  edit((text) => `${text}  interfaces: [SGd]\n`);
  expect((await imported(revision, options)).said).toContain("+ interface MAP");
  expect(interfaces()).toEqual(["SGd", "MAP"]);
  edit((text) => text.replace("SGd, MAP", "SGd"));
  await imported(revision, options);
  expect(interfaces()).toEqual(["SGd"]);
});

test("a spreadsheet may name MAP and N32, and opens nothing else", async () => {
  const { lists } = await imported({ "a.csv": 'Operator,PLMN,Interfaces\nA,20897,"n32, MAP, S6c"\nB,21497,\n' });
  expect(Object.values(lists).map(({ interfaces }) => interfaces)).toEqual([["MAP", "N32"], undefined]);
});
