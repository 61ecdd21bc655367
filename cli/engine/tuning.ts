import { readdirSync } from "node:fs";
import { constants, getPriority, setPriority } from "node:os";
import { setFlagsFromString } from "node:v8";

/** V8 reads these flags at each collection or compilation, so they can be set after its start. */
export function tuneV8(): void {
  // Garbage is nearly all messages that live for a millisecond. So little survives that waking other threads costs more
  // than they save, and lengthens the pause.
  setFlagsFromString("--no-parallel-scavenge");
  // After one burst of pending requests, V8 would allocate them all as old from then on.
  setFlagsFromString("--no-allocation-site-pretenuring");
  // The relay path is many short functions, which soon use up the usual allowance for inlining.
  setFlagsFromString("--max-inlined-bytecode-size-small=160");
  setFlagsFromString("--max-inlined-bytecode-size=1000");
  setFlagsFromString("--max-inlined-bytecode-size-cumulative=3000");
  // Its loops are short, and a second copy of each only takes room in the instruction cache.
  setFlagsFromString("--no-turbo-loop-peeling");
  if (!process.version.startsWith("v20.")) return;
  // Node 20 compiles short functions first, and then again into their callers, just when a new engine has least time.
  // With these, all wait equally long. Later releases would complain of the flags.
  setFlagsFromString("--ticks-before-optimization=2");
  setFlagsFromString("--max-bytecode-size-for-early-opt=0");
  setFlagsFromString("--bytecode-size-allowance-per-tick=10000");
}

/** Leaves a helper a tenth of a core that it shares with a flood, so that compiling and logging go on. */
const HELPER_NICENESS = 10;

/**
 * Puts V8's and libuv's threads behind the one that relays, which would otherwise wait for milliseconds whenever the
 * compiler ran on its core. Only Linux gives each thread a priority. Without it the engine works all the same.
 */
export function lowerHelperThreads(): void {
  try {
    const threads = readdirSync("/proc/self/task").map(Number);
    // A /proc from another PID namespace has other numbers, which here may be other processes.
    if (!threads.includes(process.pid)) return;
    const priority = Math.min(getPriority() + HELPER_NICENESS, constants.priority.PRIORITY_LOW);
    for (const thread of threads) if (thread !== process.pid) setPriority(thread, priority);
  } catch {
    // There is no /proc, or a sandbox refuses.
  }
}
