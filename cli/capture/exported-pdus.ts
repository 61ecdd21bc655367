import { MAX_FLOWS } from "./bounds.ts";
import { Flow, type Reassembly, reversed } from "./flow.ts";
import type { Layer } from "./layers.ts";
import { MessageStream } from "./message-stream.ts";
import { type Packet, uint16 } from "./packet.ts";
import { Recent } from "./recent.ts";

export const Tag = {
  End: 0,
  Dissector: 12,
  HeuristicDissector: 13,
  Ipv4Source: 20,
  Ipv4Destination: 21,
  Ipv6Source: 22,
  Ipv6Destination: 23,
  PortType: 24,
  SourcePort: 25,
  DestinationPort: 26,
} as const;

/** What Wireshark exports below the application, by the name of its dissector. */
const LOWER_LAYERS: ReadonlyMap<string, Layer> = new Map([
  ...["ip", "ipv6"].map((name) => [name, "IP"] as const),
  ...["eth", "eth_withoutfcs", "eth_withfcs", "eth_maybefcs"].map((name) => [name, "Ethernet"] as const),
]);
const NO_ADDRESS = "\0\0\0\0";

/** The values by their tags, one character for each byte. The packet's start moves past them. */
function tagsOf(packet: Packet): Map<number, string> {
  const { buffer, end } = packet;
  const tags = new Map<number, string>();
  for (let tag = -1; tag !== Tag.End && packet.start <= end;) {
    const value = packet.start + 4;
    tag = uint16(buffer, packet.start);
    packet.start = value + uint16(buffer, packet.start + 2);
    tags.set(tag, buffer.toString("latin1", value, packet.start));
  }
  return tags;
}

function pathOf(tags: ReadonlyMap<number, string>): string {
  const pair = (source: number, bytes: number) => {
    const ends = [tags.get(source), tags.get(source + 1)];
    return ends.every((address) => address?.length === bytes) ? ends.join("") : undefined;
  };
  return pair(Tag.Ipv4Source, 4) ?? pair(Tag.Ipv6Source, 16) ?? NO_ADDRESS + NO_ADDRESS;
}

/** Wireshark's "Export PDUs", which is also how probes and decrypted TLS sessions are handed over. */
export class ExportedPdus {
  readonly #reassembly: Reassembly;
  readonly #senders = new Recent<string, { readonly flow: Flow; readonly stream: MessageStream }>(MAX_FLOWS);

  constructor(reassembly: Reassembly) {
    this.#reassembly = reassembly;
  }

  read(packet: Packet): Layer | undefined {
    const tags = tagsOf(packet);
    if (packet.start > packet.end) return "exported PDU without data";
    // With a table and a port in place of a name, only the content tells.
    const [name] = (tags.get(Tag.Dissector) ?? tags.get(Tag.HeuristicDissector) ?? "diameter").split("\0");
    if (name !== "diameter") {
      return LOWER_LAYERS.get(name ?? "") ?? `exported ${/^[\w-]{1,32}$/.exec(name ?? "")?.[0] ?? "other"} PDU`;
    }
    const stream = this.#streamOf(pathOf(tags), tags.get(Tag.SourcePort), tags.get(Tag.DestinationPort));
    stream.push(packet.buffer, packet.start, packet.end, packet);
    if (packet.end < packet.wireEnd) stream.skip(packet.wireEnd - packet.end);
    return undefined;
  }

  #streamOf(path: string, from = "", to = ""): MessageStream {
    const key = path + from.slice(-2) + to.slice(-2);
    const known = this.#senders.get(key);
    if (known !== undefined) return known.stream;
    const flow = new Flow(path);
    const stream = new MessageStream(flow, this.#reassembly);
    this.#senders.set(key, { flow, stream });
    // With no addresses and no ports, the one flow is its own reverse.
    const back = this.#senders.get(reversed(path) + to.slice(-2) + from.slice(-2));
    if (back !== undefined) flow.pairWith(back.flow);
    return stream;
  }
}
