import { type HidingKeys, KEY_VARIABLE } from "./hiding/keys.ts";
import { Pseudonyms } from "./hiding/pseudonyms.ts";
import { type Endpoint, Links, type PeerStatus, type TlsFiles } from "./links/links.ts";
import { PeerWait } from "./links/peer-wait.ts";
import { type Log, SILENT } from "./log.ts";
import { type Pausable, atOnce, inSlices } from "./pausable.ts";
import { Prober } from "./probe/prober.ts";
import { rateExchangeIn } from "./rates/exchange.ts";
import { MessageRates } from "./rates/message-rates.ts";
import { Clock } from "./relay/clock.ts";
import { Relay } from "./relay/relay.ts";
import { Shield } from "./relay/shield.ts";
import { Tracer } from "./relay/trace/tracer.ts";
import { Screener, type ScreenerOptions } from "./pipeline/screener.ts";
import { Refusal } from "./snapshot/packing.ts";
import type { Snapshot } from "./snapshot/schema.ts";
import { messageOf } from "./text.ts";

const isUnsupported = (error: unknown): boolean =>
  ((error as Error).cause as NodeJS.ErrnoException | undefined)?.code === "EPROTONOSUPPORT";

const NO_HIDING_KEY = new Refusal(
  "NoHidingKey",
  `topologyHiding is enabled, but the engine has no hiding key: set ${KEY_VARIABLE}, or give --hiding-key-file`,
);

export interface EngineOptions extends Pick<ScreenerOptions, "observer" | "store"> {
  /** Stands for `{engine}` in the site's `originHost`. */
  readonly name: string;
  readonly log?: Log;
  readonly tls?: TlsFiles | undefined;
  readonly hidingKeys?: HidingKeys | undefined;
  /** Where SCTP dials from. */
  readonly sctpAddresses?: readonly string[] | undefined;
  /** Once it listens, how long it may stay unready for want of a peer. */
  readonly peerWaitMs?: number;
  /** The time by which messages are screened, in epoch milliseconds. Timers keep to real time. */
  readonly now?: () => number;
}

export interface EngineStatus {
  readonly name: string;
  readonly ready: boolean;
  readonly draining: boolean;
  readonly awaitedPeers: readonly string[];
  readonly policyVersion: string | null;
  /** The fingerprints of its hiding keys, the one that hides first. */
  readonly hidingKeys: readonly string[];
  readonly peers: readonly PeerStatus[];
  readonly state: { readonly store: "memory" | "redis"; readonly up: boolean; readonly recovering: boolean };
}

/** A Diameter edge agent that screens what it relays: frame, screen, route, send. */
export class Engine {
  readonly screener: Screener;
  readonly relay: Relay;
  readonly links: Links;
  readonly pseudonyms: Pseudonyms;
  readonly prober = new Prober((request, timeoutMs, done) => this.relay.originate(request, timeoutMs, done));
  readonly #rates: MessageRates;
  readonly #now: () => number;
  readonly #name: string;
  readonly #log: Log;
  #policyVersion: string | null = null;
  readonly #peerWaitMs: number;
  /** Begins when the engine listens. */
  #peerWait: PeerWait | undefined;
  #draining = false;

  constructor({
    name,
    log = SILENT,
    tls,
    hidingKeys = [],
    sctpAddresses,
    peerWaitMs = 0,
    now = Date.now,
    observer,
    store,
  }: EngineOptions) {
    this.#name = name;
    this.#log = log;
    this.#now = now;
    this.#peerWaitMs = peerWaitMs;
    this.#rates = new MessageRates(store && rateExchangeIn(store), now);
    this.screener = new Screener({ observer, store, prober: this.prober, rates: this.#rates });
    const clock = new Clock(now);
    this.pseudonyms = new Pseudonyms(hidingKeys);
    this.relay = new Relay(
      this.screener,
      clock,
      new Tracer(name, this.screener, log),
      this.pseudonyms,
      new Shield(this.#rates),
      log,
    );
    this.links = new Links({ listener: this.relay, log, tls, sctpAddresses });
  }

  get isReady(): boolean {
    return this.#policyVersion !== null && this.#peerWait?.check().length === 0 && !this.#draining;
  }

  apply(snapshot: Snapshot): void {
    atOnce(this.#changeTo(snapshot));
  }

  /** Like `apply`, but the old policy goes on screening while the new one is made ready. Await one before the next. */
  async swap(snapshot: Snapshot): Promise<void> {
    await (this.#policyVersion === null ? atOnce : inSlices)(this.#changeTo(snapshot));
  }

  /** Resolves to the ports that were bound. */
  async listen(...endpoints: readonly Endpoint[]): Promise<number[]> {
    const ports = [];
    for (const endpoint of endpoints) {
      try {
        ports.push(await this.links.listen(endpoint));
        this.#log.info({ ...endpoint, port: ports.at(-1) }, "listening");
      } catch (error) {
        // A node without SCTP must not take the TCP peers down with it.
        if (!isUnsupported(error)) throw error;
        this.#log.error({ error: messageOf(error) }, "carrying on without SCTP");
      }
    }
    this.#peerWait ??= new PeerWait(() => this.links.absentPeers(), this.#peerWaitMs, this.#log);
    return ports;
  }

  status(): EngineStatus {
    const { isReady: ready, screener } = this;
    const { kind, up } = screener.store.health;
    return {
      name: this.#name,
      ready,
      draining: this.#draining,
      awaitedPeers: this.#peerWait?.check() ?? [],
      policyVersion: this.#policyVersion,
      hidingKeys: this.pseudonyms.fingerprints,
      peers: this.links.status(),
      state: { store: kind, up, recovering: screener.isRecovering(this.#now()) },
    };
  }

  /** Lets pending requests finish, for at most `drainMs`. The DPR comes last, since peers close after their DPA. */
  async stop(drainMs = 0): Promise<void> {
    if (this.#peerWait !== undefined) this.#log.info({ pending: this.relay.tally.pending }, "draining");
    this.#draining = true;
    this.links.stopAccepting();
    await this.relay.drain(drainMs);
    this.relay.tracer.stop();
    this.#rates.stop();
    await this.links.disconnect();
  }

  *#changeTo(snapshot: Snapshot): Pausable<void> {
    const { version, site, peers } = snapshot;
    if (version === this.#policyVersion) return;
    if (site.topologyHiding?.enabled && this.pseudonyms.fingerprints.length === 0) throw NO_HIDING_KEY;
    const origin = { host: site.originHost.replaceAll("{engine}", this.#name.toLowerCase()), realm: site.originRealm };
    const startScreening = yield* this.screener.prepare(snapshot);
    yield;
    // No pause from here on, so that every message meets one policy.
    // The engines of two sites may have one name, and those of one site one Origin-Host.
    this.screener.store.enrolment?.name(origin.host === site.originHost ? `${this.#name}@${origin.host}` : origin.host);
    startScreening();
    this.relay.apply(snapshot, origin);
    this.links.apply({ origin, site, peers });
    this.#policyVersion = version;
    this.#log.info({ policyVersion: version, originHost: origin.host, screening: site.screening }, "policy applied");
  }
}
