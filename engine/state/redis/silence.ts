import type { Redis } from "ioredis";

const LOOKS = 8;

/**
 * Closes the node's connection when it has owed an answer for `silenceMs` and sent nothing. ioredis's own
 * `socketTimeout` does the same with a timer and a listener for every command.
 */
export function closedWhenSilent(node: Redis, silenceMs: number): Redis {
  return node.on("connect", () => {
    const { stream } = node;
    let silentLooks = 0;
    stream.on("data", () => (silentLooks = 0));
    const timer = setInterval(() => {
      silentLooks = node.commandQueue.length > 0 ? silentLooks + 1 : 0;
      if (silentLooks > LOOKS) stream.destroy(new Error(`no answer in ${silenceMs} ms`));
    }, silenceMs / LOOKS).unref();
    stream.once("close", () => clearInterval(timer));
  });
}
