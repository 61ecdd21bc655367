// A link to a server on loopback, which can be cut or led elsewhere.
import { once } from "node:events";
import net from "node:net";
import { onTestFinished } from "vitest";

/** While it `isCut`, nothing crosses and nothing is closed. A connection that has lost bytes stays dead. */
export async function linkTo(port, { cleanUp = onTestFinished } = {}) {
  const sockets = new Set<net.Socket>();
  const server = net.createServer({ noDelay: true }, (near) => {
    const far = net.connect({ host: "127.0.0.1", port, noDelay: true });
    let isDead = false;
    for (const [from, to] of [
      [near, far],
      [far, near],
    ]) {
      sockets.add(from.on("error", () => {}).on("close", () => (sockets.delete(from), to.destroy())));
      from.on("data", (data) => (isDead ||= link.isCut) || to.write(data));
    }
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const reset = () => sockets.forEach((socket) => socket.destroy());
  cleanUp(() => (server.close(), reset()));
  const link = {
    url: `redis://127.0.0.1:${(server.address() as net.AddressInfo).port}`,
    isCut: false,
    /** Closes its connections, and leads new ones to this port. */
    leadTo(next) {
      port = next;
      reset();
    },
  };
  return link;
}
