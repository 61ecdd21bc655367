// A handset and the nodes that serve it: attach, tracking area update, purge and recovery (TS 23.401, 5.3).
import { HOUR, MINUTE, SECOND } from "../../../cli/simulation/script.ts";
import { Result } from "./forms.ts";
import { Hss } from "./hss.ts";
import { Line, REFUSED } from "./line.ts";

/** After a refusal: T3411, and then T3402 (TS 24.301). */
const RETRIES_MS = [10 * SECOND, 12 * MINUTE];

/** Ends a life: the phone was refused, and again at each retry. */
export class LockedOut extends Error {}

export class Phone extends Line {
  /** The node whose cell it is in. */
  serving;
  isAttached = false;
  /** One that ignores every CLR on purpose. */
  deafNode;
  /** The nodes that hold the subscription, each with the time at which it will purge them, or Infinity. */
  #held = new Map();
  #registeredAt = 0;

  constructor(world, network, imsi, time) {
    super(world, imsi, time);
    this.network = network;
    this.hss = new Hss(this, network);
    this.cancelsPurged = network.operator.isHome ? this.chance(0.5) : network.operator.cancelsPurged;
  }

  /** Lets time pass, in which nodes that have lost sight of the phone purge it. */
  async wait(least, most = least) {
    const end = this.time + Math.round(this.random.between(least, most));
    for (;;) {
      let [first, due] = [undefined, end];
      for (const [node, time] of this.#held) if (time < due) [first, due] = [node, time];
      if (first === undefined) break;
      this.time = Math.max(this.time, due);
      this.#held.delete(first);
      if (first === this.serving) this.isAttached = false;
      await this.call("PUR", first, this.hss.frontEnd, () => this.hss.purge(first));
    }
    this.time = Math.max(this.time, end);
  }

  /** The serving node hears no more of it. */
  fallSilent() {
    if (this.#held.get(this.serving) !== Infinity) return;
    this.#held.set(this.serving, this.time + Math.round(this.random.between(2 * HOUR, 48 * HOUR)));
  }

  /** After INITIAL_ATTACH_PROCEDURE a node detaches the phone, but keeps the subscription until it purges. */
  cancelled(kind, node) {
    const isServing = node.host === this.serving?.host && node.isSgsn === this.serving.isSgsn;
    if (isServing) this.isAttached = false;
    if (kind === "CLR (withdrawal)") this.#release({ host: node.host, isSgsn: !node.isSgsn });
    if (kind !== "CLR (initial attach)") this.#release(node);
    else if (isServing) this.fallSilent();
    return Result.Success;
  }

  /** A node that serves several PLMNs is one node. */
  #release({ host, isSgsn }) {
    for (const node of this.#held.keys()) if (node.host === host && node.isSgsn === isSgsn) this.#held.delete(node);
  }

  authenticate(node, result = Result.Success) {
    return this.call("AIR", node, this.hss.frontEnd, () => result);
  }

  /** The phone is now in the cells of `node`, which has yet to tell the HSS. */
  campOn(node) {
    this.fallSilent();
    this.#release(node);
    this.serving = node;
  }

  /** Whether the HSS took the ULR. Some cancel the old node before they answer, and some after. */
  async register(node, isAttach, meanwhile?) {
    this.campOn(node);
    const cancelsFirst = this.chance(0.5);
    const result = await this.call(isAttach ? "ULR (attach)" : "ULR (move)", node, this.hss.frontEnd, async () => {
      this.hss.update(node, isAttach);
      if (cancelsFirst) await this.hss.sendCancellations();
      await meanwhile?.();
      return Result.Success;
    });
    this.pause(0, 2 * SECOND);
    await this.hss.sendCancellations();
    this.isAttached = result === Result.Success;
    if (!this.isAttached) return false;
    if (node.isMap) return true;
    this.#held.set(node, Infinity);
    this.#registeredAt = this.time;
    this.undecidable = undefined;
    return true;
  }

  async attach(node, meanwhile?) {
    for (let retries = 0; ; retries++) {
      if ((await this.authenticate(node)) !== REFUSED) {
        this.pause(200, 2 * SECOND);
        if (await this.register(node, true, meanwhile)) return this.openSession();
      }
      if (retries === RETRIES_MS.length) throw new LockedOut();
      await this.wait(RETRIES_MS[retries]);
    }
  }

  /** It moves while attached, and its security context with it. If that is refused, it attaches afresh. */
  async moveTo(node) {
    if (!(await this.register(node, false))) await this.attach(node);
  }

  async openSession() {
    if (this.chance(this.serving.isHome ? 0.05 : 0.5)) await this.call("CCR", this.serving, this.network.pcrf);
  }

  notify(kind = "NOR (gateway)") {
    return this.call(kind, this.serving, this.hss.frontEnd, () => this.hss.notify(this.serving));
  }

  /** It uses the radio, and so finds out if it has been detached. After an RSR, its node confirms the registration. */
  async makeContact() {
    if (!this.isAttached) return this.attach(this.serving);
    const { restartedAt } = this.world;
    const restart = restartedAt.get(this.network.operator);
    if (restart > this.#registeredAt && restart < this.time) {
      this.world.tally.happened("registration confirmed after an RSR");
      return this.moveTo(this.serving);
    }
    if (this.hss.mme === this.serving) this.hss.heard();
    return undefined;
  }
}
