// A screener on any store, with a clock that the test moves, and the stores to run it on.
import { expect, onTestFinished } from "vitest";
import { openStore } from "../../cli/flags/store.ts";
import { opposite } from "../../engine/inspection/inspection.ts";
import { Screener } from "../../engine/pipeline/screener.ts";
import { RecordBytes } from "../../engine/state/record-bytes.ts";
import { lookUp } from "../../engine/state/lookup.ts";
import { Imsi } from "../../engine/wire/imsi.ts";
import { Message } from "../../engine/wire/message.ts";
import { until } from "./process.ts";
import { snapshotOf } from "./site.ts";
import { OURS, answerTo } from "./wire.ts";

const lent = new RecordBytes();
/** A text, with a character for each byte, as a store or the codec takes it, and back. */
export const bytesFrom = (text) => lent.copyFrom(Buffer.from(text, "latin1"));
export const textFrom = ({ buffer, start, end }) => buffer.toString("latin1", start, end);

/** The deadline is long, since a busy machine is not what these tests are about. */
export async function openRedis(url, flags = {}, log?) {
  const store = openStore({ redis: url, redisTimeoutMs: 30_000, ...flags }, log);
  onTestFinished(() => store.close());
  await store.ready;
  return store;
}

export class StateLab {
  time = Date.now();

  constructor(store, resources, site = {}, options = {}) {
    this.store = store;
    this.site = site;
    this.screener = new Screener({ store, ...options });
    this.apply(resources);
  }

  apply(resources, site = {}) {
    this.screener.apply(snapshotOf(resources, { ...this.site, ...site }));
  }

  get tally() {
    return this.screener.stateTally;
  }

  #screen(bytes, hop) {
    const inspection = this.screener.inspect(new Message(bytes), { peer: "ipx-a", time: this.time, ...hop });
    return new Promise((done) => this.screener.screen(inspection, done));
  }

  /** Screens a request alone. */
  request(bytes, direction = "ingress", hop = {}) {
    return this.#screen(bytes, { direction, ...hop });
  }

  /** Screens the answer to the inspection of a request. `options` are those of `answerTo`. */
  answer(request, options = {}) {
    return this.#screen(answerTo(request.message.bytes, options), { direction: opposite(request.direction), request });
  }

  /** Screens a request and, when it is relayed, its answer. Resolves to the request's inspection. */
  async exchange(bytes, direction = "ingress", answer = {}) {
    const request = await this.request(bytes, direction);
    if (request.isRelayed) await this.answer(request, answer);
    return request;
  }

  async passes(bytes, direction = "ingress", answer = {}) {
    const { action, findings, failure } = await this.exchange(bytes, direction, answer);
    expect({ action, findings, failure }).toEqual({ action: "pass", findings: [], failure: undefined });
  }

  /** An egress request. */
  sends(bytes, answer = {}) {
    return this.passes(bytes, "egress", answer);
  }

  async isRejected(bytes, reason = /./, direction = "ingress") {
    const { action, findings } = await this.exchange(bytes, direction);
    expect(action).toBe("reject");
    expect(findings.at(-1).reason).toMatch(reason);
  }

  async isDetected(bytes, direction = "ingress") {
    expect((await this.exchange(bytes, direction)).action).toBe("detect");
  }

  /** Waits until this engine has seen that every engine is storing. */
  untilWhole() {
    const { health } = this.store;
    return until("all engines to be storing", async () => {
      await this.bytesOf().catch(() => {});
      return health.up && health.enginesBehind().length === 0;
    });
  }

  async recordOf(imsi = OURS) {
    return (await lookUp(this.store, Imsi.of(imsi), this.screener.networks.roamerOf(imsi), this.time)).record;
  }

  /** Replaces a record's bytes, whatever they were. */
  plant(bytes, imsi = OURS, seconds = this.store.ttlSeconds, expected?) {
    return new Promise((written, writeFailed) => {
      const conflicted = (_, present) => written(this.plant(bytes, imsi, seconds, present));
      const writer = { written, conflicted, writeFailed };
      this.store.write(Imsi.of(imsi), expected, bytesFrom(bytes), this.time, seconds, writer);
    });
  }

  bytesOf(imsi = OURS) {
    return new Promise((resolve, readFailed) =>
      this.store.read(Imsi.of(imsi), this.time, { loaded: (bytes) => resolve(textFrom(bytes)), readFailed }),
    );
  }
}
