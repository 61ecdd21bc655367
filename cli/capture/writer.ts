/** Writes Diameter messages as a pcap: Ethernet, IPv4 and TCP, on connections that were open before it began. */
import { entryOf } from "../maps.ts";

export interface Endpoint {
  /** IPv4. */
  readonly address: string;
  readonly port: number;
}

export interface SentMessage {
  /** Epoch milliseconds. A fraction is kept to the microsecond. */
  readonly time: number;
  readonly from: Endpoint;
  readonly to: Endpoint;
  readonly bytes: Uint8Array;
}

// Big-endian, version 2.4, a snap length of 262144, Ethernet.
const FILE_HEADER = Buffer.from("a1b2c3d4" + "00020004" + "0000000000000000" + "00040000" + "00000001", "hex");
const BATCH_BYTES = 1 << 20;
const SEGMENT_BYTES = 1460;

// Offsets in a record.
const ETHERNET = 16;
const IP = ETHERNET + 14;
const TCP = IP + 20;
const PAYLOAD = TCP + 20;

/** One direction of a connection. */
interface Sender {
  /** What is the same in each of its records. */
  readonly headers: Buffer;
  sequence: number;
}

function senderOf(from: Endpoint, to: Endpoint): Sender {
  const [source = [], destination = []] = [from, to].map(({ address }) => address.split(".").map(Number));
  const headers = Buffer.alloc(PAYLOAD);
  headers.set([2, 0, ...destination, 2, 0, ...source, 0x08, 0x00], ETHERNET);
  headers.set([0x45, 0, 0, 0, 0, 0, 0x40, 0, 64, 6, 0, 0, ...source, ...destination], IP);
  headers.writeUInt16BE(from.port, TCP);
  headers.writeUInt16BE(to.port, TCP + 2);
  // No options, PSH and ACK, the widest window.
  headers.set([0x50, 0x18, 0xff, 0xff], TCP + 12);
  return { headers, sequence: 1 };
}

function checksum(buffer: Buffer, start: number, end: number, sum = 0): number {
  for (let at = start; at < end; at++) sum += (buffer[at] ?? 0) << ((at - start) % 2 === 0 ? 8 : 0);
  return 0xffff - (sum % 0xffff || 0xffff);
}

function writeRecord(record: Buffer, time: number, sender: Sender, acknowledged: number, segment: Uint8Array): void {
  const { length } = record;
  const microseconds = Math.round(time * 1000);
  record.set(sender.headers);
  record.set(segment, PAYLOAD);
  record.writeUInt32BE(Math.floor(microseconds / 1e6), 0);
  record.writeUInt32BE(microseconds % 1e6, 4);
  record.writeUInt32BE(length - ETHERNET, 8);
  record.writeUInt32BE(length - ETHERNET, 12);
  record.writeUInt16BE(length - IP, IP + 2);
  record.writeUInt16BE(checksum(record, IP, TCP), IP + 10);
  record.writeUInt32BE(sender.sequence, TCP + 4);
  record.writeUInt32BE(acknowledged, TCP + 8);
  // The pseudo-header is the two addresses, which lie just ahead of TCP, the protocol and the length.
  record.writeUInt16BE(checksum(record, TCP - 8, length, 6 + length - TCP), TCP + 16);
  sender.sequence = (sender.sequence + segment.length) >>> 0;
}

/** The file in pieces of a megabyte, for `pipeline` or `Buffer.concat`. */
export function* pcapOf(messages: Iterable<SentMessage>): Generator<Buffer> {
  const senders = new Map<string, Sender>();
  const sender = (from: Endpoint, to: Endpoint) =>
    entryOf(senders, `${from.address}:${from.port}>${to.address}:${to.port}`, () => senderOf(from, to));

  let batch = Buffer.allocUnsafe(BATCH_BYTES);
  let filled = FILE_HEADER.copy(batch);
  for (const { time, from, to, bytes } of messages) {
    for (let at = 0; at < bytes.length; at += SEGMENT_BYTES) {
      const segment = bytes.subarray(at, at + SEGMENT_BYTES);
      if (filled + PAYLOAD + segment.length > BATCH_BYTES) {
        yield batch.subarray(0, filled);
        batch = Buffer.allocUnsafe(BATCH_BYTES);
        filled = 0;
      }
      const record = batch.subarray(filled, (filled += PAYLOAD + segment.length));
      writeRecord(record, time, sender(from, to), sender(to, from).sequence, segment);
    }
  }
  yield batch.subarray(0, filled);
}
