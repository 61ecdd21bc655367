// Engines at two sites on one real Redis, to which anything may happen. It is a carrier for the simulated roamers.
import { Nodes } from "../../cli/simulation/nodes.ts";
import { scratchFolder } from "./process.ts";
import { startRedis, untilReplicated } from "./redis.ts";
import { linkTo } from "./wan.ts";

const MODULES = [
  "cli/flags/store",
  "engine/pipeline/screener",
  "engine/telemetry/telemetry",
  "engine/inspection/inspection",
  "engine/wire/message",
];
/** What a peer makes of an answer that died with its engine. */
const UNANSWERED = { action: "drop", findings: [] };

export const ENGINES = ["paris-0", "paris-1", "lyon-0"];
export const SITES = ["paris", "lyon"];

export class TwoSites {
  nodes = new Nodes();
  /** By name. One that has been killed is not here. */
  engines = new Map();
  #cut = new Set();
  #witnesses = new Map();
  #waiting = new Map();
  #cleanUps = [];
  #cleanUp = (work) => void this.#cleanUps.push(work);
  #masterOf = {};
  #standby;
  #build;
  #policy;
  #folder;

  /** `load` imports a module of the build that is on trial. */
  async start(load, policy) {
    this.#build = Object.assign({}, ...(await Promise.all(MODULES.map(load))));
    this.#policy = policy;
    this.#folder = scratchFolder(this.#cleanUp);
    this.master = await this.#startRedis();
    for (const site of SITES) this.#masterOf[site] = this.master;
    for (const name of ENGINES) await this.revive(name);
  }

  async stop() {
    for (const name of ENGINES) await this.kill(name);
    for (const work of this.#cleanUps.toReversed()) await work();
  }

  /** `place` is a site or one engine. */
  cut(place) {
    this.#cut.add(place);
    for (const [name, { link }] of this.engines) link.isCut = this.#isCut(name);
  }

  heal(place) {
    this.#cut.delete(place);
    for (const [name, { link }] of this.engines) link.isCut = this.#isCut(name);
  }

  /** Whether the engine is keeping changes for Redis, or has been lately enough for the roll to say so. */
  owes(name) {
    return this.engines.get(name)?.screener.stateTally.writes.failed > 0;
  }

  /** Nothing more of it reaches Redis. Its witness and its note stay, as on a disk. */
  async kill(name) {
    const engine = this.engines.get(name);
    if (engine === undefined) return;
    this.engines.delete(name);
    this.#witnesses.set(name, engine.store.witness() ?? this.#witnesses.get(name));
    engine.link.isCut = true;
    engine.store.close();
    await engine.telemetry.close();
  }

  async revive(name) {
    if (this.engines.has(name)) return;
    const { openStore, Screener, Telemetry } = this.#build;
    const link = await linkTo(this.#masterOf[name.split("-")[0]].port, { cleanUp: this.#cleanUp });
    link.isCut = this.#isCut(name);
    const telemetry = await Telemetry.start({ name, output: async () => {} });
    const store = openStore({ redis: link.url }, undefined, this.#folder);
    const screener = new Screener({ store, observer: telemetry.observer });
    if (this.#witnesses.get(name)) store.recall(this.#witnesses.get(name), name);
    store.enrolment?.name(name);
    telemetry.metricsOf({ screener });
    telemetry.apply(this.#policy);
    await store.ready;
    screener.apply(this.#policy);
    await store.enrolment?.join();
    this.engines.set(name, { link, store, screener, telemetry });
  }

  /** A replica is promoted with all that has been written so far. The old master goes on taking writes. */
  async promote() {
    if (this.#standby !== undefined) return;
    this.#standby = await this.#startRedis("--replicaof", "127.0.0.1", `${this.master.port}`);
    await untilReplicated(this.master);
    await this.#standby.cli("replicaof", "no", "one");
  }

  /** The site's engines go over to the promoted replica. */
  follow(site) {
    if (this.#standby === undefined || this.#masterOf[site] === this.#standby) return;
    this.#masterOf[site] = this.#standby;
    for (const [name, { link }] of this.engines) if (name.startsWith(site)) link.leadTo(this.#standby.port);
    if (SITES.every((each) => this.#masterOf[each] === this.#standby))
      [this.master, this.#standby] = [this.#standby, undefined];
  }

  /** Resolves to the verdict, and to the alarms that stood as it was given. */
  screen({ screener, telemetry }, bytes, hop) {
    const inspection = screener.inspect(new this.#build.Message(bytes), hop);
    return new Promise((done) =>
      screener.screen(inspection, () => done({ inspection, alarms: telemetry.alarms().map(({ alarm }) => alarm) })),
    );
  }

  async request(exchange, engine) {
    const { direction, peer, sentAt: time, request } = exchange;
    const { inspection } = await this.screen(engine, request.bytes, { direction, peer, time });
    this.#waiting.set(exchange, { engine, request: inspection });
    return inspection;
  }

  async answer(exchange, bytes) {
    const { engine, request } = this.#waiting.get(exchange);
    if (![...this.engines.values()].includes(engine)) return UNANSWERED;
    const { direction, peer, answeredAt: time } = exchange;
    const hop = { direction: this.#build.opposite(direction), peer, time, request };
    return (await this.screen(engine, bytes, hop)).inspection;
  }

  #isCut(name) {
    return [...this.#cut].some((place) => name.startsWith(place));
  }

  #startRedis(...args) {
    return startRedis({ args: ["--repl-diskless-sync-delay", "0", ...args], cleanUp: this.#cleanUp });
  }
}
