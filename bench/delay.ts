// A TCP proxy on loopback that holds everything for half of a round trip in each direction.
// usage: delay.ts PORT TARGET_PORT ROUND_TRIP_MS
import net from "node:net";

const [port, target, roundTripMs = 0] = process.argv.slice(2).map(Number);
const later = (work: () => unknown) => (roundTripMs === 0 ? work() : setTimeout(work, roundTripMs / 2));

function carry(from: net.Socket, to: net.Socket): void {
  from.on("data", (chunk: Buffer) => later(() => to.write(chunk)));
  from.on("close", () => later(() => to.end())).on("error", () => to.destroy());
}

net
  .createServer({ noDelay: true }, (near) => {
    const far = net.connect({ host: "127.0.0.1", port: Number(target), noDelay: true });
    carry(near, far);
    carry(far, near);
  })
  .listen(port, "127.0.0.1");
