import type { KubeObject } from "../kube/objects.ts";

const keyOf = ({ metadata }: KubeObject): string => `${metadata.uid}/${metadata.generation}`;

/**
 * Which generation of each resource a track's policy holds, and since which counter. So an engine that missed the
 * latest rollout counts against only the resources that changed in it.
 */
export class HeldGenerations {
  #since = new Map<string, number>();

  /** Absent when the current policy does not hold this generation. */
  since(resource: KubeObject): number | undefined {
    return this.#since.get(keyOf(resource));
  }

  holds(resource: KubeObject): boolean {
    return this.#since.has(keyOf(resource));
  }

  record(held: readonly KubeObject[], counter: number): void {
    this.#since = new Map(held.map((resource) => [keyOf(resource), this.since(resource) ?? counter]));
  }

  /** For when earlier counters cannot be trusted to mean what they mean here. */
  restartAt(counter: number): void {
    for (const key of this.#since.keys()) this.#since.set(key, counter);
  }

  clear(): void {
    this.#since.clear();
  }
}
