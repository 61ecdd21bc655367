import { MAX_WAITING_SEGMENTS } from "./bounds.ts";
import type { Flow, Reassembly } from "./flow.ts";
import type { Gaps, Waiter } from "./gaps.ts";
import { MessageStream } from "./message-stream.ts";
import type { Moment } from "./packet.ts";
import { isOneMessage, startsMessage } from "./recognise.ts";

/** How many segments may each turn up ahead of all before them, at the start of a capture. */
const MAX_EARLIER_STREAMS = 16;

/** A payload. `wireEnd` is past `end` when the snap length cut it. */
interface Segment extends Moment {
  readonly buffer: Buffer;
  readonly start: number;
  readonly end: number;
  readonly wireEnd: number;
}

interface WaitingSegment extends Segment, Waiter {
  readonly position: number;
  isWaiting: boolean;
}

/** Puts one direction's segments in order, each byte once. A position is a sequence number that does not wrap. */
export class TcpStream {
  readonly #flow: Flow;
  readonly #reassembly: Reassembly;
  readonly #gaps: Gaps;
  readonly #depth: number;
  readonly #messages: MessageStream;
  /** The position of the next byte to read, once there is a place to start. */
  #next: number | undefined;
  /** Where reading began, if that was in mid-connection. */
  #first = -Infinity;
  /** Takes what proves to come before `#first`. */
  #earlier: TcpStream | undefined;
  /** By position. */
  readonly #waiting: WaitingSegment[] = [];
  #latest: Moment = { frame: 0, time: 0 };

  constructor(flow: Flow, reassembly: Reassembly, gaps: Gaps, depth = 0) {
    this.#flow = flow;
    this.#reassembly = reassembly;
    this.#gaps = gaps;
    this.#depth = depth;
    this.#messages = new MessageStream(flow, reassembly);
  }

  /** The connection's first byte is at `position`. */
  open(position: number): void {
    this.#next = position;
  }

  add(position: number, segment: Segment): void {
    const { buffer, start, end, frame, time } = segment;
    if (this.#next === undefined && this.#waiting.length === 0) {
      // The tail of a message waits, in case its head is only late.
      if (startsMessage(buffer, start, end) || isOneMessage(buffer, start, end)) this.#next = this.#first = position;
    }
    if (position < this.#first) this.#addEarlier(position, segment);
    if (this.#next === undefined || position > this.#next) return this.#wait(position, segment);

    const before = this.#next;
    this.#read(position, segment, segment);
    if (this.#waiting.length === 0 || this.#next === before) return;
    this.#latest = { frame, time };
    this.#readWaiting(-Infinity);
  }

  #read(position: number, { buffer, start, end, wireEnd }: Segment, moment: Moment): void {
    const unread = start + (this.#next ?? position) - position;
    if (unread >= wireEnd) return;
    if (unread < end) this.#messages.push(buffer, unread, end, moment);
    if (end < wireEnd) this.#messages.skip(wireEnd - Math.max(unread, end));
    this.#next = position + wireEnd - start;
  }

  #wait(position: number, { buffer, start, end, wireEnd, frame, time }: Segment): void {
    const giveUp = () => this.#readWaiting(position);
    const segment = { buffer, start, end, wireEnd, frame, time, position, isWaiting: true, giveUp };
    this.#waiting.splice(this.#waiting.findLastIndex((other) => other.position <= position) + 1, 0, segment);
    this.#gaps.add(segment);
    if (this.#waiting.length > MAX_WAITING_SEGMENTS) this.#waiting[0]?.giveUp();
  }

  /** Reads the segments whose turn has come, and passes over any gap before `through`. */
  #readWaiting(through: number): void {
    let count = 0;
    for (const segment of this.#waiting) {
      const { position } = segment;
      const next = (this.#next ??= this.#first = position);
      if (position > Math.max(next, through)) break;
      if (position > next) {
        if (this.#messages.isDiameter) this.#reassembly.losses.gaps++;
        this.#messages.skip(position - next);
        this.#next = position;
      }
      // A resend adds nothing, so it must not make what follows it look later.
      const isNew = position + segment.wireEnd - segment.start > next;
      if (isNew && segment.frame > this.#latest.frame) this.#latest = { frame: segment.frame, time: segment.time };
      this.#read(position, segment, this.#latest);
      segment.isWaiting = false;
      count++;
    }
    this.#waiting.splice(0, count);
  }

  #addEarlier(position: number, { buffer, start, end, wireEnd, frame, time }: Segment): void {
    if (this.#depth === MAX_EARLIER_STREAMS) return;
    const stop = start + this.#first - position;
    this.#earlier ??= new TcpStream(this.#flow, this.#reassembly, this.#gaps, this.#depth + 1);
    this.#earlier.add(position, {
      buffer,
      start,
      end: Math.min(end, stop),
      wireEnd: Math.min(wireEnd, stop),
      frame,
      time,
    });
  }
}
