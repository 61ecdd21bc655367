import { once } from "node:events";
import net from "node:net";
import type { Log } from "../../log.ts";
import { plainAddress } from "../addresses.ts";
import type { Acceptor, Channel, Endpoint } from "./channel.ts";

/** The kernel's queue of connections not yet accepted: deep, so that a burst does not make an honest SYN wait. */
const BACKLOG = 4096;

export const tcpChannel = (socket: net.Socket): Channel => ({
  socket,
  transport: "TCP",
  address: plainAddress(socket.remoteAddress ?? "::"),
  port: socket.remotePort ?? 0,
  localAddresses: [plainAddress(socket.localAddress ?? "::")],
});

export async function serve(
  server: net.Server,
  where: net.ListenOptions | { fd: number },
  log: Log,
): Promise<Acceptor> {
  await once(server.listen(where, BACKLOG), "listening");
  server.on("error", ({ message }) => log.error({ reason: message }, "cannot accept a connection"));
  return { port: (server.address() as net.AddressInfo).port, close: () => server.close() };
}

export const listenTcp = ({ addresses, port }: Endpoint, log: Log, accept: (socket: net.Socket) => void) =>
  serve(net.createServer({ noDelay: true }, accept), { host: addresses[0], port }, log);

/** Waits for `event`, and destroys the socket if it fails or is given up first. */
export async function connected(socket: net.Socket, event: string, signal: AbortSignal): Promise<void> {
  try {
    await once(socket, event, { signal });
  } catch (error) {
    socket.on("error", () => {}).destroy();
    // A name with several addresses fails with one error for each, and no message of its own.
    throw error instanceof AggregateError ? (error.errors[0] as Error) : error;
  }
}

export async function connectTcp({ addresses, port }: Endpoint, signal: AbortSignal): Promise<net.Socket> {
  const socket = net.connect({ host: addresses[0], port, noDelay: true });
  await connected(socket, "connect", signal);
  return socket;
}
