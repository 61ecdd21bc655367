import { once } from "node:events";
import fs from "node:fs";
import net from "node:net";
import { createHistogram } from "node:perf_hooks";
import tls from "node:tls";
import { applicationAvp } from "../cli/simulation/messages/envelope.ts";
import { Outbox } from "../engine/links/outbox.ts";
import { encodeAvp, encodeMessage } from "../engine/wire/encode.ts";
import { Framer } from "../engine/wire/framer.ts";
import type { Message } from "../engine/wire/message.ts";
import { type Origin, OwnAnswer } from "../engine/wire/own-answer.ts";
import { AVP, Application, Command, Flag, Result, TGPP } from "../engine/wire/protocol.ts";
import { type CleanUp, until } from "../test/support/process.ts";
import type { Relay } from "./relays.ts";
import { CARRIER, CORE, ENGINE_HOST } from "./site.ts";
import type { Template, Traffic } from "./traffic.ts";

/** An id's low bits name its slot. */
const SLOT_BITS = 12;

export function capabilitiesRequest({ host, realm }: Origin): Buffer {
  const header = {
    flags: Flag.Request,
    commandCode: Command.CapabilitiesExchange,
    applicationId: 0,
    hopByHop: 1,
    endToEnd: 1,
  };
  return encodeMessage(header, [
    encodeAvp(AVP.OriginHost, host),
    encodeAvp(AVP.OriginRealm, realm),
    encodeAvp(AVP.HostIpAddress, Uint8Array.of(0, 1, 127, 0, 0, 1)),
    encodeAvp(AVP.VendorId, 0),
    encodeAvp(AVP.ProductName, "load"),
    encodeAvp(AVP.SupportedVendorId, TGPP),
    applicationAvp(Application.S6a),
  ]);
}

function connect({ port, credentials }: Relay): net.Socket {
  const socket = net.connect({ port, host: "127.0.0.1", noDelay: true });
  if (credentials === undefined) return socket;
  const [cert, key] = [fs.readFileSync(credentials.cert), fs.readFileSync(credentials.key)];
  return tls.connect({ socket, cert, key, ca: cert, servername: ENGINE_HOST });
}

async function openLink(
  relay: Relay,
  origin: Origin,
  receive: (message: Message, outbox: Outbox) => void,
  cleanUp: CleanUp,
) {
  const socket = connect(relay);
  const outbox = new Outbox(socket, () => {});
  const agreed = new OwnAnswer(origin, { resultCode: Result.Success });
  const framer = new Framer(1 << 20, (message) => {
    if (message.applicationId !== Application.Base) receive(message, outbox);
    else if (message.isRequest) outbox.send(agreed.to(message));
    else socket.emit("capabilities", message.resultCode);
  });
  cleanUp(() => void socket.destroy());
  socket.on("data", (chunk: Buffer) => framer.push(chunk)).write(capabilitiesRequest(origin));
  const [result] = (await once(socket, "capabilities")) as [number];
  if (result !== Result.Success) throw new Error(`the relay answered the CER of ${origin.host} with ${result}`);
  return outbox;
}

/** One subscriber at a time, on their way through their transactions. */
interface Slot {
  readonly index: number;
  subscriber: number;
  journey: readonly Template[];
  step: number;
  sentAt: number;
}

export interface LoadOptions {
  readonly traffic: Traffic;
  readonly subscribers: number;
  /** How many requests may be pending. */
  readonly window: number;
  /** Absent: as fast as the window allows. */
  readonly perSecond?: number;
  /** Is told each round trip of a paced load. */
  readonly timed?: (template: Template, microseconds: number) => void;
}

/** Plays the carrier and the home core around a relay on loopback. */
export class Load {
  answered = 0;
  refused = 0;
  /** How many journeys have begun. */
  begun = 0;
  /** Round trips in microseconds, under a paced load. */
  readonly latency = createHistogram();
  readonly #options: LoadOptions;
  readonly #slots: Slot[];
  /** Used in turn, or a journey could stand half done until its subscriber had made another. */
  readonly #idle: Slot[];
  #links: { carrier: Outbox; core: Outbox } | undefined;
  #sent = 0;
  /** It pauses when it has sent so many. */
  #limit = Infinity;

  constructor(options: LoadOptions) {
    this.#options = options;
    this.#slots = Array.from({ length: options.window }, (_, index) => ({
      index,
      subscriber: 0,
      journey: [],
      step: 0,
      sentAt: 0,
    }));
    this.#idle = [...this.#slots];
  }

  async start(relay: Relay, cleanUp: CleanUp): Promise<void> {
    const open = (origin: Origin) =>
      openLink(relay, origin, (message, outbox) => this.#receive(message, outbox), cleanUp);
    this.#links = { carrier: await open(CARRIER), core: await open(CORE) };
    // freeDiameter routes to a peer a moment after it has answered the CER.
    await new Promise((settled) => setTimeout(settled, 300));
    const { perSecond = Infinity } = this.#options;
    const started = performance.now();
    const pace = setInterval(() => {
      const due = Math.min(this.#limit, ((performance.now() - started) * perSecond) / 1000);
      for (let slot; this.#sent < due && (slot = this.#idle.shift());) this.#send(slot);
    }, 1);
    cleanUp(() => clearInterval(pace));
  }

  /** Pauses after so many `more` requests, and resolves when nothing is pending. */
  async pause(more = 0): Promise<void> {
    this.#limit = this.#sent + more;
    await until("the last answers", () => this.#sent >= this.#limit && this.#idle.length === this.#slots.length);
  }

  resume(): void {
    this.#limit = Infinity;
  }

  #send(slot: Slot): void {
    if (slot.step >= slot.journey.length) {
      slot.subscriber = this.begun++ % this.#options.subscribers;
      slot.journey = this.#options.traffic(slot.subscriber);
      slot.step = 0;
    }
    const template = slot.journey[slot.step];
    const outbox = template?.isIngress ? this.#links?.carrier : this.#links?.core;
    if (template === undefined || outbox === undefined) return;
    const id = ((this.#sent++ << SLOT_BITS) | slot.index) & 0x1fff_ffff;
    const at = outbox.reserve(template.request.length);
    template.writeRequest(outbox.buffer, at, id, slot.subscriber);
    if (this.#options.perSecond !== undefined) slot.sentAt = performance.now();
  }

  #receive(message: Message, outbox: Outbox): void {
    const slot = this.#slots[message.endToEnd & ((1 << SLOT_BITS) - 1)];
    const template = slot?.journey[slot.step];
    // It has come after the relay gave its request up, which counted as a refusal.
    if (slot === undefined || template === undefined) return;
    if (message.isRequest) {
      const at = outbox.reserve(template.answer.length);
      return template.writeAnswer(outbox.buffer, at, message.endToEnd, message.hopByHop);
    }
    this.answered++;
    if (!message.isSuccess) this.refused++;
    slot.step++;
    if (this.#options.perSecond !== undefined) {
      const microseconds = Math.ceil((performance.now() - slot.sentAt) * 1000);
      this.latency.record(microseconds);
      this.#options.timed?.(template, microseconds);
    } else if (this.#sent < this.#limit) return this.#send(slot);
    this.#idle.push(slot);
  }
}
