// What an HSS holds and does for one subscriber (TS 29.272, 5.2.1). It believes whatever reaches it.
import { Result } from "./forms.ts";

const sideOf = (node) => (node.isSgsn ? "sgsn" : "mme");
const leftFor = (old) => (old.isSgsn ? "CLR (SGSN update)" : "CLR (MME update)");

export class Hss {
  mme;
  sgsn;
  /** CLRs that are due, as `[kind, node]`. */
  #due = [];

  /** `phone` stands for the serving nodes too, which are told of a cancellation. */
  constructor(phone, network) {
    Object.assign(this, { phone, network });
  }

  /** Any of them may answer, or speak next. */
  get frontEnd() {
    return this.phone.random.pick(this.network.frontEnds);
  }

  holds(node) {
    return this[sideOf(node)]?.host === node.host;
  }

  /** A ULR, or its like over MAP, which cancels the MME since the two cannot both be registered. */
  update(node, isAttach) {
    const [same, other] = node.isSgsn ? [this.sgsn, this.mme] : [this.mme, this.sgsn];
    if (same !== undefined && same.host !== node.host) this.#due.push([leftFor(same), same]);
    if (other !== undefined && other.host !== node.host) {
      if (node.isMap || other.isMap) {
        this.#due.push([leftFor(other), other]);
        this[sideOf(other)] = undefined;
      } else if (isAttach) this.#due.push(["CLR (initial attach)", other]);
    }
    this[sideOf(node)] = node;
    if (!node.isSgsn || node.isMap) this.heard();
    return Result.Success;
  }

  async sendCancellations() {
    while (this.#due.length > 0) await this.cancel(...this.#due.shift());
  }

  cancel(kind, node) {
    const isIgnored = node.operator.ignoresClr && node.host !== this.phone.serving.host && !node.isMap;
    if (isIgnored || node === this.phone.deafNode) {
      this.phone.world.tally.happened("a CLR that was ignored");
      return this.phone.ask(kind, this.frontEnd, node);
    }
    return this.phone.call(kind, this.frontEnd, node, () => this.phone.cancelled(kind, node));
  }

  purge(node) {
    if (this.holds(node) && !this.phone.cancelsPurged) this[sideOf(node)] = undefined;
    if (!node.isSgsn && (this.mme === undefined || this.holds(node)))
      this.phone.world.carrier.nodes.forget(this.phone.imsi);
    return Result.Success;
  }

  notify(node) {
    return this.holds(node) ? Result.Success : Result.UnknownNode;
  }

  /** Keeps up what the location probe would be told. */
  heard() {
    const { world, imsi, time } = this.phone;
    if (!this.network.operator.isHome) return;
    if (this.mme === undefined) world.carrier.nodes.forget(imsi);
    else world.carrier.nodes.register(imsi, { mme: this.mme, hss: this.network.frontEnds[0], time });
  }
}
