import type { CountermeasureType } from "../../../crds/countermeasure-types.ts";
import type { Scene, Sending } from "../script.ts";
import type { Cast } from "./cast.ts";

export interface Story {
  /** Released: scripts may look for it in the self-test's JSON. */
  readonly name: string;
  readonly title: string;
  /** Played with one partner for each peer, since it is long and the partner makes no difference. */
  readonly oncePerPeer?: boolean;
  /** The second release did not play it, so a site that was written for that one is not held to it. */
  readonly isRecent?: boolean;
  write(scene: Scene, cast: Cast): void;
}

export interface Attack extends Story {
  /** The countermeasure that is meant to stop it. */
  readonly counter: CountermeasureType;
  /** What that countermeasure's settings need for it. */
  readonly setting?: string;
}

export interface Journey extends Story {
  /** For a countermeasure that is known to trip over this journey, the setting that spares it. */
  readonly sparedBy?: Readonly<Partial<Record<CountermeasureType, string>>>;
}

export const STRIKE: Sending = { role: "strike" };
export const GROUNDWORK: Sending = { role: "groundwork" };

export const recent = <Each extends Story>(...stories: Each[]): Each[] =>
  stories.map((story) => ({ ...story, isRecent: true }));
