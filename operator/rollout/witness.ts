import { MAX_OWING, WITNESS_FILE, type Witness, parseWitness } from "../../engine/snapshot/witness.ts";
import { messageOf } from "../../engine/text.ts";
import type { OwnedObject } from "../kube/owned-object.ts";
import type { Term } from "../term.ts";
import type { Engine } from "./engine.ts";

/** The least time between two writes: for a new marker or debt, and for counts that have merely risen. */
const SAVE_EVERY_MS = { news: 5000, progress: 600_000 };

const identityOf = (witness: Witness | undefined): string =>
  JSON.stringify([witness?.statePrefix, witness?.groups.map(({ id }) => id), witness?.owing]);

/** One engine's witness, with all who owe. An engine that is gone, or has not reached Redis yet, still owes what it did. */
function merged(engines: readonly Engine[], stored: Witness | undefined): Witness | undefined {
  const heard = new Map(
    engines.flatMap(({ name, report }) => (report?.stateWitness ? [[name, report.stateWitness]] : [])),
  );
  const owing = [
    ...(stored?.owing.filter((name) => !heard.has(name)) ?? []),
    ...[...heard].flatMap(([name, witness]) => (witness.owing.length > 0 ? name : [])),
  ];
  const witness = engines.find(({ name, isCurrent }) => isCurrent && heard.has(name))?.report?.stateWitness;
  return witness && { ...witness, owing: owing.slice(-MAX_OWING).sort() };
}

/** Keeps what the engines know of Redis beside their policy, where an engine that starts finds it. */
export class WitnessKeeper {
  readonly #term: Term;
  readonly #configMap: OwnedObject;
  #savedAt = -Infinity;

  constructor(term: Term, configMap: OwnedObject) {
    this.#term = term;
    this.#configMap = configMap;
  }

  /** A failure holds up no rollout, and is tried again. */
  async keep(engines: readonly Engine[]): Promise<void> {
    const { data } = this.#configMap.current ?? {};
    const stored = parseWitness(data?.[WITNESS_FILE] ?? "");
    const witness = merged(engines, stored);
    const text = JSON.stringify(witness);
    if (witness === undefined || data === undefined || text === data[WITNESS_FILE]) return;
    const change = identityOf(witness) === identityOf(stored) ? "progress" : "news";
    if (performance.now() < this.#savedAt + SAVE_EVERY_MS[change]) return;
    this.#savedAt = performance.now();
    await this.#configMap
      .save({ data: { ...data, [WITNESS_FILE]: text } })
      .catch((error: unknown) => this.#term.log.warn({ error: messageOf(error) }, "cannot store the state witness"));
  }
}
