import { type Direction, type Inspection, opposite, type Hop } from "../../engine/inspection/inspection.ts";
import { Screener } from "../../engine/pipeline/screener.ts";
import type { Peer, Snapshot } from "../../engine/snapshot/schema.ts";
import { isPeersOwn } from "../../engine/wire/link-commands.ts";
import type { Message } from "../../engine/wire/message.ts";
import { isLinkLocal } from "../../engine/wire/protocol.ts";
import { isTooLong } from "../../engine/wire/sizes.ts";
import type { CapturedMessage, Flow } from "../capture/flow.ts";
import { Screened } from "./screened.ts";
import { Senders } from "./senders.ts";
import { Unanswered } from "./unanswered.ts";

/** The messages that keep a link up. They go no further than the link, and are never screened. */
export const isLinkMessage = ({ commandCode }: Message): boolean => isLinkLocal(commandCode);

const foreignName = (peer: Peer | undefined) => (peer?.network === "Foreign" ? peer.name : undefined);
const ignore = () => {};

/** Puts captured messages through one policy, on the capture's clock, with subscriber state in memory. */
export class Replay {
  readonly snapshot: Snapshot;
  readonly screener = new Screener();
  readonly #senders: Senders;
  readonly #unanswered = new Unanswered();

  constructor(snapshot: Snapshot) {
    this.snapshot = snapshot;
    this.screener.apply(snapshot);
    this.#senders = new Senders(snapshot.peers);
  }

  screen(batch: readonly CapturedMessage[]): Screened[] {
    const screened = batch.map((captured) => this.#screen(captured));
    this.#unanswered.settle();
    return screened;
  }

  #screen({ frame, flow, message, time }: CapturedMessage): Screened {
    this.#senders.hear(flow, message);
    const hop = message.isRequest ? this.#ofRequest(flow, message, time) : this.#ofAnswer(flow, message, time);
    const inspection = this.screener.inspect(message, hop);
    const refusal = this.#reasonToRefuse(inspection, flow);
    if (refusal !== undefined) inspection.action = message.isRequest ? "reject" : "drop";
    if (refusal === undefined && !isLinkMessage(message)) this.screener.screen(inspection, ignore);
    if (message.isRequest) this.#unanswered.add(flow, inspection);
    return new Screened(frame, inspection, refusal);
  }

  #ofRequest(flow: Flow, message: Message, time: number): Hop {
    const sender = this.#senders.senderOf(flow);
    const receiver = sender?.network === "Foreign" ? undefined : this.#senders.receiverOf(flow);
    const direction = this.#directionOf(message, sender, receiver);
    const peer = sender && foreignName(direction === "ingress" ? sender : receiver);
    return { direction, peer, sender: sender?.name, time, request: undefined, relayable: true };
  }

  /** An answer whose request the capture lacks, or the policy would have stopped, is screened but teaches nothing. */
  #ofAnswer(flow: Flow, message: Message, time: number): Hop {
    const request = this.#unanswered.take(flow, message);
    if (request === undefined) return { ...this.#ofRequest(flow, message, time), relayable: false };
    const sender = this.#senders.senderOf(flow);
    const direction = opposite(request.direction);
    const peer = direction === "ingress" ? foreignName(sender) : request.peer;
    return { direction, peer, sender: sender?.name, time, request, relayable: request.isRelayed };
  }

  #directionOf(message: Message, sender: Peer | undefined, receiver: Peer | undefined): Direction {
    const { networks } = this.screener;
    const from = sender?.network ?? networks.networkOf(message.originRealm);
    if (from !== "Home") return "ingress";
    const { destinationRealm } = message;
    const isByReceiver = destinationRealm === undefined || (sender !== undefined && receiver !== undefined);
    const to = isByReceiver ? (receiver?.network ?? "Home") : networks.networkOf(destinationRealm);
    return to === "Home" ? "internal" : "egress";
  }

  /** What an engine turns away before screening. */
  #reasonToRefuse({ message, direction }: Inspection, flow: Flow): string | undefined {
    const { length, defect, isRequest, originHost, originRealm } = message;
    if (length > this.snapshot.site.maxMessageBytes) return `${length} bytes is over the site's maxMessageBytes`;
    if (defect?.kind === "TooManyAvps") return "it has too many AVPs";
    if (defect !== undefined) return `the AVP at byte ${defect.offset} has a wrong length`;
    if (isLinkMessage(message)) {
      // A capture may lack the capabilities exchange, so the sender is given the benefit of the doubt on its realm.
      const peer = { originHost: this.#senders.senderOf(flow)?.host ?? originHost, originRealm };
      return isRequest && !isPeersOwn(message, peer) ? "it is a link's own command, and was relayed" : undefined;
    }
    const fits = direction === "internal" || !isTooLong(message, this.#senders.receiverOf(flow)?.maxMessageBytes);
    return fits ? undefined : `${length} bytes, with what an answer repeats, is more than the next node can take`;
  }
}
