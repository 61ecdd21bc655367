import { readFile, rename, writeFile } from "node:fs/promises";
import path from "node:path";
import type { Engine } from "../../engine/engine.ts";
import type { Log } from "../../engine/log.ts";
import { WITNESS_FILE, type Witness, parseWitness } from "../../engine/snapshot/witness.ts";
import { messageOf } from "../../engine/text.ts";
import { UsageError, UserError } from "../errors.ts";
import type { EngineFlags } from "./flags.ts";

const SAVE_EVERY_MS = 1000;

export function witnessOf(engine: Engine): Witness | undefined {
  const { store, stateTally } = engine.screener;
  const witness = store.witness?.();
  return witness && !store.health.up && stateTally.lateChanges > 0
    ? { ...witness, owing: [engine.status().name] }
    : witness;
}

/** Hands the file's witness to the store, and resolves to its text, which is empty when there is no such file. */
async function recall(file: string, engine: Engine, name: string): Promise<string> {
  const text = await readFile(file, "utf8").then(
    (content) => content.trim(),
    (error: NodeJS.ErrnoException) => (error.code === "ENOENT" ? "" : Promise.reject(error)),
  );
  const witness = parseWitness(text);
  if (witness !== undefined) engine.screener.store.recall?.(witness, name);
  else if (text !== "") throw new Error("it holds something else, and is left as it is");
  return text;
}

/** In one step, and onto the disk, since a power cut is what the file is for. */
async function replace(file: string, text: string): Promise<void> {
  await writeFile(`${file}.new`, text, { flush: true });
  await rename(`${file}.new`, file);
}

async function keepInFile(file: string, engine: Engine, name: string, log: Log): Promise<() => Promise<void>> {
  let saved = "";
  try {
    saved = await recall(file, engine, name);
    await replace(file, saved);
  } catch (error) {
    throw new UserError(`cannot use --state-witness-file ${file}: ${messageOf(error)}`);
  }

  let isFailing = false;
  async function save(): Promise<void> {
    const witness = witnessOf(engine);
    const text = witness === undefined ? saved : JSON.stringify(witness);
    try {
      if (text !== saved) await replace(file, text);
      [saved, isFailing] = [text, false];
    } catch (error) {
      if (!isFailing) log.error({ file, error: messageOf(error) }, "cannot write the state witness");
      isFailing = true;
    }
  }
  let saving: Promise<void> | undefined;
  const saveUnlessBusy = () => (saving ??= save().finally(() => (saving = undefined)));
  const timer = setInterval(() => void saveUnlessBusy(), SAVE_EVERY_MS).unref();
  return async () => {
    clearInterval(timer);
    await saving;
    await save();
  };
}

/**
 * Tells the store what was known of Redis before this engine started: by its own file, or by the one that the operator
 * keeps beside the policy. Resolves to what is to be done at the end.
 */
export async function followWitness(flags: EngineFlags, engine: Engine, log: Log): Promise<() => Promise<void>> {
  const { stateWitnessFile, policyDir, redis, name } = flags;
  if (stateWitnessFile !== undefined) {
    if (redis === undefined) throw new UsageError("--state-witness-file needs --redis");
    return keepInFile(stateWitnessFile, engine, name, log);
  }
  if (policyDir !== undefined) {
    await recall(path.join(policyDir, WITNESS_FILE), engine, name).catch((error: unknown) =>
      log.warn({ folder: policyDir, error: messageOf(error) }, "cannot read the mounted state witness"),
    );
  }
  return async () => {};
}
