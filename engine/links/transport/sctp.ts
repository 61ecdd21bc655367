import { lookup } from "node:dns/promises";
import { closeSync } from "node:fs";
import net from "node:net";
import { networkInterfaces } from "node:os";
import { setTimeout as sleep } from "node:timers/promises";
import type { Log } from "../../log.ts";
import { plainAddress } from "../addresses.ts";
import type { Acceptor, Arrive, Channel, Endpoint } from "./channel.ts";
import * as kernel from "./sctp-kernel.ts";
import { SctpStream } from "./sctp-stream.ts";
import { serve, tcpChannel } from "./tcp.ts";

/** Node cannot wait for a connection that it did not start. */
const CONNECT_POLL_MS = 20;

const isWildcard = (address: string): boolean => address === "0.0.0.0" || address === "::";

const resolve = (hosts: readonly string[]): Promise<string[]> =>
  Promise.all(hosts.map(async (host) => plainAddress((await lookup(host)).address)));

/** Addresses, or the names of interfaces, whose addresses a pod's template cannot know. */
function ownAddresses(names: readonly string[]): string[] {
  const interfaces = new Map(Object.entries(networkInterfaces()));
  return names.flatMap((name) => {
    if (net.isIP(name) !== 0) return [plainAddress(name)];
    const found = interfaces.get(name === "localhost" ? "lo" : name)?.filter(({ scopeid }) => !scopeid) ?? [];
    if (found.length > 0) return found.map(({ address }) => address);
    throw new Error(`${name} is neither an address nor an interface with one (${[...interfaces.keys()].join(", ")})`);
  });
}

/** What a CER or CEA should list: every address of our end (RFC 6733, 5.3.5). */
function localAddresses(bound: readonly string[], remote: string, primary: readonly string[]): readonly string[] {
  if (bound.length > 0 && !bound.some(isWildcard)) return bound;
  let all;
  try {
    all = Object.values(networkInterfaces()).flatMap((addresses) => addresses ?? []);
  } catch {
    // Asking takes a descriptor, and this link may have had the last.
    return primary;
  }
  const usable = all.filter(({ address, scopeid }) => net.isIP(address) === net.isIP(remote) && !scopeid);
  const external = usable.filter(({ internal }) => !internal);
  return (external.length > 0 ? external : usable).map(({ address }) => address);
}

function sctpChannel(socket: net.Socket, bound: readonly string[], log: Log): Channel {
  const { address, port, localAddresses: primary } = tcpChannel(socket);
  const stream = new SctpStream(socket, log);
  return {
    socket: stream,
    announce: stream.announce,
    transport: "SCTP",
    address,
    port,
    localAddresses: localAddresses(bound, address, primary),
  };
}

/** A socket bound to `local`, and made ready by `prepare`. It is closed again if anything fails. */
async function socketAt(local: string[], port: number, remote: string[], prepare?: (fd: number) => Promise<void>) {
  const fd = kernel.open([...local, ...remote]);
  try {
    kernel.configure(fd);
    if (local.length > 0) kernel.bind(fd, local, port);
    await prepare?.(fd);
    return fd;
  } catch (error) {
    closeSync(fd);
    throw error;
  }
}

export async function listenSctp({ addresses, port }: Endpoint, arrive: Arrive, log: Log): Promise<Acceptor> {
  const local = ownAddresses(addresses);
  const fd = await socketAt(local, port, []);
  const server = net.createServer((socket) => {
    const channel = sctpChannel(socket, local, log);
    arrive(channel.socket, channel.address).ready(channel);
  });
  return serve(server, { fd }, log);
}

/** One association to all of the endpoint's addresses, from all of `from`, or from any address when that is empty. */
export async function connectSctp(
  { addresses, port }: Endpoint,
  from: readonly string[],
  signal: AbortSignal,
  log: Log,
): Promise<Channel> {
  const local = ownAddresses(from).filter((address) => !isWildcard(address));
  const remote = await resolve(addresses);
  const fd = await socketAt(local, 0, remote, async (connecting) => {
    kernel.startConnecting(connecting, remote, port);
    while (!kernel.isConnected(connecting)) await sleep(CONNECT_POLL_MS, undefined, { signal });
  });
  return sctpChannel(new net.Socket({ fd, readable: true, writable: true }), local, log);
}
