import { createHash, randomBytes } from "node:crypto";
import { z } from "zod";
import type { GroupWitness } from "../../snapshot/witness.ts";
import type { Roamer } from "../record.ts";
import { type Reset, Resets } from "../resets.ts";
import type { History } from "../store.ts";
import type { Client } from "./client.ts";
import type { GroupKeys } from "./keys.ts";
import { Progress } from "./progress.ts";
import { type Question, asItIs, script } from "./request.ts";
import { MARK, NEWEST, SYNCHRONISE, append } from "./scripts.ts";

/** The scripts' numbers for the logs. */
const LOG_OF: Readonly<Record<Roamer, string>> = { outbound: "1", inbound: "2" };
/** An id is this long, unless the time before which records may be stale follows. */
const ID_DIGITS = 16;
/** Key by key, another engine's entries can be in a log before the marker counts them. So some more are fetched. */
const UNCOUNTED_ENTRIES = 256;

const entry = z.tuple([z.number(), z.string(), z.string(), z.string()]);
const text = z.instanceof(Buffer).transform(String);
const marked = z.tuple([z.unknown(), z.int(), z.int(), z.int()]);
const synchronised = z.tuple([z.instanceof(Buffer), z.int(), z.array(text), z.array(text)]);

/**
 * Released engines take no fifth member, so the partner's number goes into the time's decimals. After these zeros it is
 * too small for a double to hold, and they read the time as it was.
 */
const ZEROS = "000000";
const PARTNER = new RegExp(`^\\[\\d+\\.${ZEROS}(\\d+)`);

const numberOf = (partner: string): number => createHash("sha256").update(partner).digest().readUIntBE(0, 6);

/** The script's arguments for the resets of one RSR. */
export function entriesOf(roamer: Roamer, resets: readonly Reset[]): string[] {
  const decimals = `${ZEROS}${numberOf(resets[0]?.partner ?? "")}`;
  return resets.flatMap(({ time, hss, host, prefix }) => [
    LOG_OF[roamer],
    Buffer.from(`[${time}.${decimals},${JSON.stringify([hss, host, prefix]).slice(1)}`).toString("latin1"),
  ]);
}

/** An entry that cannot be read ends nothing. */
function resetOf(json: string): Reset | undefined {
  try {
    const [time, hss, host, prefix] = entry.parse(JSON.parse(json));
    return { time: Math.floor(time), hss, host, prefix, partner: PARTNER.exec(json)?.[1] ?? "" };
  } catch {
    return undefined;
  }
}

/** This engine's copy of the marker, the progress and the resets. Every read fetches the first two as well. */
export class SharedHistory implements History {
  resets = new Resets();
  lostAt = 0;
  staleBefore = 0;
  isIncomplete = false;
  readonly partnerLosses = new Map<string, number>();
  /** Empty until Redis has given one. */
  id = "";
  progress: Progress;
  /** Redis has evicted keys, and its marker is yet to say so. */
  hasEvicted = false;
  readonly keys: GroupKeys;
  #lacksUpTo = 0;
  #marker = "";
  /** The marker that Redis should have. */
  #known: string;

  /** With a witness, it judges Redis as the engine that left it would have. */
  constructor(keys: GroupKeys, witness?: GroupWitness) {
    this.keys = keys;
    this.#known = witness === undefined ? "" : `1 ${witness.id} ${witness.lostAt} 0 0`;
    this.progress = new Progress(witness && Buffer.from(witness.progress, "base64"));
  }

  get witness(): GroupWitness {
    return { id: this.id, lostAt: this.lostAt, progress: this.progress.seen.toString("base64") };
  }

  /** A loss that another engine has marked covers this one only if it was marked later. */
  lacksWritesUpTo(time: number): void {
    this.#lacksUpTo = Math.max(this.#lacksUpTo, time);
    this.progress.isBehind ||= this.lostAt < time;
  }

  isCurrent(marker: string, mayWrite: boolean): boolean {
    return marker === this.#marker && (!mayWrite || (this.id !== "" && !this.progress.isBehind && !this.hasEvicted));
  }

  /** Its reply, when called, brings this copy up to date. */
  synchronisation(mayWrite: boolean, ttlSeconds: number, entries: readonly string[]): Question<() => void> {
    const { progress, keys } = this;
    const noticed = !mayWrite ? "" : progress.isBehind ? "behind" : this.hasEvicted ? "evicted" : "";
    const id = mayWrite ? randomBytes(ID_DIGITS / 2).toString("hex") : "";
    const args = [this.#known, id, `${Date.now()}`, `${ttlSeconds}`, noticed, ...entries];
    const request = script(SYNCHRONISE, [keys.marker, ...keys.logs], args, (reply) => {
      const [marker, isWhole, outbound, inbound] = synchronised.parse(reply);
      return () => {
        if (noticed !== "") this.hasEvicted = false;
        if (noticed === "behind" && progress === this.progress) this.progress = new Progress();
        this.#takeMarker(marker.toString("latin1"));
        if (isWhole) this.resets = new Resets();
        this.#add("outbound", outbound);
        this.#add("inbound", inbound);
      };
    });
    request.keyByKey = (client) => this.#synchroniseKeyByKey(client, args, entries.length > 0);
    return request;
  }

  async #synchroniseKeyByKey(client: Client, args: readonly string[], hasEntries: boolean): Promise<unknown> {
    const { marker, logs } = this.keys;
    const run = (lua: string, key: string, given = args) => client.send(script(lua, [key], given, asItIs));
    if (hasEntries) await Promise.all(logs.map((log, index) => run(append(index + 1), log)));
    const [found, isWhole, ...unseen] = marked.parse(await run(MARK, marker));
    const fetch = async (log: string, count = 0) =>
      count > 0 ? run(NEWEST, log, [`${count + UNCOUNTED_ENTRIES}`]) : [];
    return [found, isWhole, ...(await Promise.all(logs.map((log, index) => fetch(log, unseen[index]))))];
  }

  #takeMarker(marker: string): void {
    const [, id = "", lostAt] = /^1 ([\da-f]+) (\d+) /i.exec(marker) ?? [];
    // Counts from before a loss say nothing after it.
    if (this.#known !== "" && !this.#known.startsWith(`1 ${id} `)) this.progress = new Progress();
    this.#marker = this.#known = marker;
    this.id = id;
    this.lostAt = Number(lostAt) || 0;
    this.staleBefore = Number.parseInt(id.slice(ID_DIGITS), 16) || 0;
    this.lacksWritesUpTo(this.#lacksUpTo);
    if (this.lostAt >= this.#lacksUpTo) this.#lacksUpTo = 0;
  }

  #add(roamer: Roamer, entries: readonly string[]): void {
    for (const reset of entries.map(resetOf)) if (reset !== undefined) this.resets.add(roamer, reset);
  }
}
