// A real engine between two carriers and two core nodes, with one honest partner and one that does as it likes.
import fs from "node:fs";
import path from "node:path";
import { starterResources } from "../../../cli/starter/site.ts";
import { HSS, MME, hidingOn, leaksIn } from "../../support/hiding.ts";
import { authority } from "../../support/interop/authority.ts";
import { startEngine } from "../../support/lab.ts";
import { farEnd, hostOf } from "../../support/links.ts";
import { scratchFolder, start, until } from "../../support/process.ts";
import { peer } from "../../support/site.ts";
import { HOME, PLMN, TGPP, air, answerTo, avp, parse, realmOf, ulr, visitorHere } from "../../support/wire.ts";

export const ROGUE = PLMN.es;
/** AVPs by which a request tells a core node how to go wrong. */
export const [IGNORED, UNSUPPORTED] = [64_001, 64_002];
export const CARRIERS = ["dea.ipx.example", "dea.ipx-two.example"];
const CORES = [`dra.${HOME}`, `dra2.${HOME}`];
/** What freeDiameter takes, and the scripted nodes with it. */
export const STACK_BYTES = 65_535;
const PATIENCE_MS = 40_000;
const RELAY = avp(258, 0xffff_ffff);

function siteOf(mode, settings, isReleased) {
  const site = starterResources({ plmns: [PLMN.home], partners: [PLMN.fr, ROGUE], mode });
  const specOf = (name) => site.find(({ metadata }) => metadata.name === name).spec;
  Object.assign(specOf("site"), { answerTimeoutMs: 2 * PATIENCE_MS, ...settings });
  specOf("carriers").peers.push("ipx2");
  // The last release plays too, and lacks these settings.
  if (isReleased) {
    delete specOf("low-and-slow").lowAndSlow;
    delete specOf("imsi-matches-realm").imsiMatchesRealm;
    delete specOf("path-matches-origin").pathMatchesOrigin;
    delete specOf("source-host-mme").sourceHostMme.attachFromHome;
  }
  const seconds = [
    peer("core2", "Home", CORES[1], { routes: [{ realm: HOME }] }),
    peer("ipx2", "Foreign", CARRIERS[1], { routes: [{ realm: "*" }] }),
  ];
  return [...site, ...seconds];
}

const copyOf = ({ code, data, vendor }) => avp(code, data, vendor);
const proxyInfosOf = ({ avps }) => avps.filter(({ code }) => code === 284).map(copyOf);
/** A subscription of a few kilobytes, which is more than a congested link is given unasked. */
const SUBSCRIPTION = avp(1400, [avp(1424, 0, TGPP), avp(64_000, Buffer.alloc(3000), 193)], TGPP);

/** An answer with all that RFC 6733 has a node repeat, and with the names that a monitoring report confirms. */
export function dutifulAnswer(request, host, more = []) {
  const failed = request.avps.find(({ code }) => code === UNSUPPORTED);
  const outcome = failed ? [avp(268, 5001), avp(279, [copyOf(failed)])] : [avp(268, 2001)];
  const confirmed = request.avps.filter(({ code }) => code === 3125).map(copyOf);
  const body = request.command === 316 ? [avp(1406, 1, TGPP), SUBSCRIPTION] : [];
  return answerTo(request, {
    host,
    avps: [...outcome, avp(277, 1), ...body, ...confirmed, ...more, ...proxyInfosOf(request)],
  });
}

/** Has `onMessage` see each message's bytes before the node does. */
function watch(node, onMessage) {
  let unread = Buffer.alloc(0);
  node.socket.prependListener("data", (data) => {
    unread = Buffer.concat([unread, data]);
    for (
      let length;
      unread.length >= 4 && (length = unread.readUIntBE(1, 3)) <= unread.length;
      unread = unread.subarray(length)
    )
      onMessage(unread.subarray(0, length));
  });
}

/** A scripted node that stands for `host` and for all behind it. */
async function scripted(engine, host, cleanUp) {
  const node = await engine.dial(host, { realm: host.endsWith(HOME) ? HOME : undefined, cleanUp });
  await node.hello([RELAY]);
  return node;
}

/** freeDiameter is `host`, and relays between the engine and a scripted node. */
async function behindFreeDiameter(engine, host, cleanUp) {
  const folder = scratchFolder(cleanUp);
  const save = (file, text) => (fs.writeFileSync(path.join(folder, file), text), path.join(folder, file));
  const isHome = host.endsWith(HOME);
  const name = isHome ? "hss" : "partner";
  const behind = await farEnd(name, (node) => {
    const capabilities = [
      avp(268, 2001),
      avp(257, Buffer.from("00017f000001", "hex")),
      avp(266, 0),
      avp(269, "node"),
      RELAY,
    ];
    capabilities[3][4] = 0;
    node.answerBase = (request) =>
      answerTo(request, {
        host: node.host,
        realm: node.realm,
        avps: capabilities.slice(0, request.command === 257 ? 5 : 1),
      });
  });
  const { cert, key, ca } = authority(folder).issue(host);
  const dial = (whom, port) => `ConnectPeer = "${whom}" { ConnectTo = "127.0.0.1"; Port = ${port}; No_TLS; };`;
  const routes = save("routes", `* : "${engine.host}" += 100; * : "${hostOf(name)}" += 100;`);
  const configuration = `
    Identity = "${host}"; Realm = "${isHome ? HOME : "ipx.example"}"; Port = 0; SecPort = 0; No_SCTP; No_IPv6;
    ListenOn = "127.0.0.1"; TcTimer = 1; TLS_Cred = "${cert}", "${key}"; TLS_CA = "${ca}";
    LoadExtension = "rt_default.fdx" : "${routes}";
    ${dial(engine.host, engine.port)} ${dial(hostOf(name), behind.port)}`;
  const daemon = start("stdbuf", ["-oL", "freeDiameterd", "-c", save("conf", configuration)], { cleanUp });
  await until(`${host} to have its links`, () => daemon.said().split("-> 'STATE_OPEN'").length === 3);
  return behind.calls.at(-1);
}

/** `mode` is every countermeasure's. Other options go to `startEngine`. */
export async function interconnect({ mode, hides, freeDiameter, cleanUp, ...options }) {
  const { site, env } = hidingOn({ enabled: hides });
  const engine = await startEngine(siteOf(mode, site, options.bin !== undefined), { env, cleanUp, ...options });
  const connect = (host) => (freeDiameter ? behindFreeDiameter : scripted)(engine, host, cleanUp);
  const [carriers, cores] = await Promise.all([CARRIERS, CORES].map((hosts) => Promise.all(hosts.map(connect))));
  const breaches = new Set();
  /** The answers that nodes are holding back. */
  const held = [];
  const hold = (node, answer) => void held.push([node, answer]);
  const net = { engine, carriers, cores, hold, pseudonym: MME, rogueAnswer: (request) => dutifulAnswer(request) };

  for (const node of [...carriers, ...cores]) {
    node.keepsRequests = false;
    const isCarrier = carriers.includes(node);
    watch(node, (bytes) => {
      if (bytes.length > STACK_BYTES) breaches.add(`a node was sent ${bytes.length} bytes, and closes its link`);
      if (hides && isCarrier) for (const name of leaksIn(bytes)) breaches.add(`the name ${name} left`);
    });
    node.answer = (request) => {
      if (!isCarrier)
        return request.get(IGNORED) ? hold(node, dutifulAnswer(request, HSS)) : dutifulAnswer(request, HSS);
      if (request.text(283) === realmOf(ROGUE)) return net.rogueAnswer(request, node);
      if (request.command === 316) net.pseudonym = request.text(264);
      return dutifulAnswer(request);
    };
    // What a partner sends under application 0 reaches a node as a base request.
    const { answerBase } = node;
    node.answerBase = (request) =>
      [257, 280, 282].includes(request.command) ? answerBase(request) : node.answer(request);
  }

  let subscribers = 0;
  async function attach(node, options, prefix) {
    const imsi = `${prefix}${`${++subscribers}`.padStart(10, "0")}`;
    for (const request of [
      air({ ...options, imsi, extra: [avp(1408, [avp(1410, 1, TGPP)], TGPP)] }),
      ulr({ ...options, imsi }),
    ]) {
      let timer;
      const silence = new Promise((resolve) => (timer = setTimeout(resolve, PATIENCE_MS)));
      const answer = await Promise.race([node.ask(request), silence]).finally(() => clearTimeout(timer));
      if (answer?.result !== 2001)
        return void breaches.add(
          `an honest ${parse(request).command} for ${prefix} got ${answer?.result ?? "no answer"}`,
        );
    }
  }

  /** Attaches a roamer of the honest partner's through each node, and gives every breach of the promise so far. */
  async function check() {
    await Promise.all([
      ...carriers.map((node) => attach(node, {}, PLMN.home)),
      ...cores.map((node) => attach(node, { ...visitorHere, host: MME }, PLMN.fr)),
    ]);
    for (const { name, state, opened } of (await engine.status()).peers)
      if (state !== "Open" || opened !== 1) breaches.add(`the link to ${name} closed`);
    return [...breaches];
  }

  const release = () => held.splice(0).forEach(([node, answer]) => node.socket.write(answer));
  return Object.assign(net, { check, release });
}
