import type { Link } from "../links/link.ts";
import { putInt32 } from "../wire/avp.ts";
import { VERSION, encodeAvp } from "../wire/encode.ts";
import type { Message } from "../wire/message.ts";
import { AVP } from "../wire/protocol.ts";
import { isTooLong } from "../wire/sizes.ts";
import { MAX_PENDING } from "./backlog.ts";
import { Congestion } from "./congestion.ts";
import { PendingTable } from "./pending-table.ts";
import type { Share } from "./share.ts";
import { Silence } from "./silence.ts";
import type { PeerTally, RelayTally } from "./tally.ts";

const NOTHING = Buffer.alloc(0);

/** A request that was sent on a leg. It is answered, unanswered or stranded, once. */
export interface Pending {
  /** As it is sent. */
  readonly request: Message;
  /** Its party's, at the peer that it is sent to. */
  readonly share: Share;
  /** On the monotonic clock. */
  readonly deadline: number;
  /** Called at each sweep that finds it waiting. One that stays must let go of the reads that brought what it holds. */
  lingers(): void;
  answered(answer: Message, by: Leg): void;
  /** It timed out, or `by` gave an answer with a defect. */
  unanswered(by: Leg, defective?: Message): void;
  /** The leg broke or became suspect. */
  stranded(): void;
}

/** The relay's side of one link: what it writes there, and the requests that wait for an answer from there. */
export class Leg {
  readonly link: Link;
  readonly peerTally: PeerTally;
  /** What a request from here has appended to it. */
  readonly routeRecord: Buffer;
  /** The party of its own requests, when it is a Home peer's and they concern no partner. No RealmList has a space. */
  readonly party: string;
  readonly congestion: Congestion;
  closed = false;
  readonly #tally: RelayTally;
  readonly #pending: PendingTable<Pending>;
  readonly #silence: Silence;

  constructor(link: Link, tally: RelayTally) {
    this.link = link;
    this.peerTally = tally.of(link.peer.name);
    this.routeRecord = encodeAvp(AVP.RouteRecord, link.identity);
    this.party = `peer ${link.peer.name}`;
    this.congestion = new Congestion(link);
    this.#tally = tally;
    this.#pending = new PendingTable(() => link.nextHopByHop());
    this.#silence = new Silence(link);
  }

  /** Whether a message from `source` could make the peer close the link. The core knows what its own nodes can take. */
  cannotTake(message: Message, source: Leg): boolean {
    const { peer } = this.link;
    return (
      isTooLong(message, peer.maxMessageBytes) && (peer.network === "Foreign" || source.link.peer.network === "Foreign")
    );
  }

  /** Whether the peer can be given one more request of this party's. */
  hasRoomFor({ length }: Message, share: Share): boolean {
    return !share.to.isFull(MAX_PENDING[this.link.peer.network]) && this.congestion.admits(share, length);
  }

  /** Sends the request with a new Hop-by-Hop id, `flags` added and `appended` last. */
  sendRequest(pending: Pending, flags = 0, appended: Buffer = NOTHING): void {
    const { request, share } = pending;
    const { outbox } = this.link;
    const hopByHop = this.#pending.add(pending);
    const length = request.length + appended.length;
    const at = outbox.reserve(length, request);
    request.copyTo(outbox.buffer, at);
    outbox.buffer.set(appended, at + request.length);
    putInt32(outbox.buffer, at, (VERSION << 24) | length);
    outbox.buffer[at + 4] = request.flags | flags;
    putInt32(outbox.buffer, at + 12, hopByHop);
    share.to.add(request.length);
    share.retries.earn();
  }

  sendAnswer(answer: Message, request: Message): void {
    const { outbox } = this.link;
    const at = outbox.reserve(answer.length, request);
    answer.copyTo(outbox.buffer, at);
    putInt32(outbox.buffer, at + 12, request.hopByHop);
  }

  receiveAnswer(answer: Message): void {
    const { hopByHop } = answer;
    const pending = this.#pending.get(hopByHop);
    const { discardedAnswers } = this.#tally;
    if (pending === undefined) discardedAnswers.unmatched++;
    else if (!answer.answers(pending.request)) discardedAnswers.mismatched++;
    else if (answer.defect === undefined) this.#take(hopByHop)?.answered(answer, this);
    else {
      discardedAnswers.malformed++;
      this.#take(hopByHop)?.unanswered(this, answer);
    }
  }

  sweep(now: number, timeoutMs: number): void {
    const late = this.expire(now);
    this.peerTally.reports.expire(now);
    this.#silence.check(now, timeoutMs, late, this.#pending.size);
  }

  /** Gives up the requests that are late, and counts them. */
  expire(now: number): number {
    const late = this.#pending.idsWhere((pending) => {
      if (now < pending.deadline) pending.lingers();
      return now >= pending.deadline;
    });
    this.#tally.timeouts += late.length;
    for (const hopByHop of late) this.#take(hopByHop)?.unanswered(this);
    return late.length;
  }

  strand(): void {
    for (const hopByHop of this.#pending.idsWhere(() => true)) this.#take(hopByHop)?.stranded();
  }

  #take(hopByHop: number): Pending | undefined {
    const pending = this.#pending.get(hopByHop);
    if (pending === undefined) return undefined;
    this.#pending.delete(hopByHop);
    pending.share.to.remove(pending.request.length);
    return pending;
  }
}
