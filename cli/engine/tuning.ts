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
}
