import type { Change, Sighting, Stored, SubscriberRecord } from "./record.ts";
import type { History } from "./store.ts";

/** How a location probe ended: with a position, a failure, or neither. */
export interface ProbeOutcome {
  readonly position?: Sighting | undefined;
  readonly failure?: string | undefined;
}

/** A subscriber's state, as one message finds it. */
export interface SubscriberState {
  /** With all that earlier messages taught. */
  readonly record: SubscriberRecord;
  /** What was read, or undefined when nothing could be. */
  readonly stored: Stored | undefined;
  /** Why the record could not be read. */
  readonly failure: string | undefined;
  /** What else came with the record. Undefined when nothing was read. */
  readonly history: History | undefined;
  learn(change: Change): void;
  /** Holds back this access and all later ones, until the function returned is called. */
  hold(): (outcome: ProbeOutcome) => void;
}

/** A change that could not be stored, with what decides which is given up first. */
export interface Lesson {
  readonly change: Change;
  /** The RealmList at its message's foreign end, or empty. */
  readonly partner: string;
  /** Whether an honest request could be refused for want of it. The loss of any other only spares somebody. */
  readonly isVital: boolean;
}

/** One message's business with its subscriber's record. */
export interface Access {
  readonly time: number;
  /** Whether the record must be read for it. */
  readonly reads: boolean;
  /** An earlier read, good enough to base a write on: if it is stale, the write says so. */
  readonly known: Stored | undefined;
  /** Set when a probe has ended while it waited. */
  probed: ProbeOutcome | undefined;
  /** Called again after a `hold`. */
  perform(state: SubscriberState): void;
  /** Asked of a change that it has made, if that must wait. */
  lessonOf(change: Change): Lesson;
  /** What it taught is stored, or cannot be. `stored` is the record as it was last read or written. */
  finish(stored: Stored | undefined): void;
}
