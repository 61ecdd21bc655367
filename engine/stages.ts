import { emptyList } from "./lists.ts";

/**
 * A message's way is several times as long as a processor's instruction cache. So the messages of one read all pass
 * through one stage before any enters the next, which saves a fifth of the time. Those that pass through the same
 * stages keep their order, so none may skip one.
 */
let isGathering = false;
/** The stages that have work, in the order in which they were given their first. */
const due: { drain(): void }[] = [];

export class Stage<Item, Context> {
  readonly #work: (item: Item, context: Context) => void;
  /** Each item, and then its context. */
  #waiting: (Item | Context)[] = emptyList();

  constructor(work: (item: Item, context: Context) => void) {
    this.#work = work;
  }

  /** Outside `inStages`, the work is done at once. */
  take(item: Item, context: Context): void {
    if (!isGathering) return this.#work(item, context);
    if (this.#waiting.push(item, context) === 2) due.push(this);
  }

  drain(): void {
    const waiting = this.#waiting;
    this.#waiting = emptyList();
    for (let at = 0; at < waiting.length; at += 2) this.#work(waiting[at] as Item, waiting[at + 1] as Context);
  }
}

/** All the work that `begin` gives to stages, and that they give to others, is done when this returns. */
export function inStages(begin: () => void): void {
  if (isGathering) return begin();
  isGathering = true;
  try {
    begin();
    for (let stage; (stage = due.shift());) stage.drain();
  } finally {
    isGathering = false;
  }
}
