import { type Objection, finding } from "../inspection/check.ts";
import type { Settings } from "../snapshot/schema.ts";
import { CommandTable } from "../wire/command-table.ts";
import { commandName } from "../wire/protocol.ts";
import { LIGHT_LOAD } from "./fair-cut.ts";
import { Meter } from "./meter.ts";
import type { PeerRate } from "./shedding.ts";

type Setting = Settings<"MessageRate">["limits"][number];
export type Per = NonNullable<Setting["per"]>;

/** Stands for all senders that are no partner, and in a capture for all that are no known peer. */
export const UNKNOWN = "";

/** One entry of `limits`, with a meter for each peer or partner. */
class Limit {
  readonly applicationId: number;
  readonly commandCode: number;
  readonly perSecond: number;
  /** As each first needs one. */
  readonly #meters: Map<string, Meter>;
  /** Those that the other engines may need to hear of, so that a report does not cost a step for each partner. */
  readonly #busy: Map<string, Meter>;
  readonly #busyAbove: number;
  readonly #owners: ReadonlySet<string>;
  readonly #isExact: boolean;
  // Made once, since a flood gets one for nearly every message.
  readonly #objection: Objection;
  readonly #toUnknown: Objection;

  constructor(setting: Setting, owners: ReadonlySet<string>, before: Limit | undefined) {
    const { applicationId, commandCode, perSecond, per = "Peer" } = setting;
    this.applicationId = applicationId;
    this.commandCode = commandCode;
    this.perSecond = perSecond;
    this.#meters = new Map(before && [...before.#meters].filter(([owner]) => owners.has(owner)));
    this.#busy = new Map(this.#meters);
    this.#owners = owners;
    // Partners are many, so their meters are the small kind, and most are never shared.
    this.#isExact = per === "Peer";
    this.#busyAbove = per === "Peer" ? 0 : perSecond * LIGHT_LOAD;
    const limit = `limit of ${perSecond} a second for ${commandName(commandCode)} (application ${applicationId})`;
    this.#objection = finding(`this ${per.toLowerCase()} has reached its ${limit}`);
    this.#toUnknown =
      per === "Peer" ? this.#objection : finding(`senders that are no partner have reached their ${limit}`);
  }

  /** Undefined for a peer or partner that the policy does not have, which bounds the meters. */
  meterOf(owner: string): Meter | undefined {
    let meter = this.#meters.get(owner);
    if (meter === undefined && this.#owners.has(owner))
      this.#meters.set(owner, (meter = new Meter({ isExact: this.#isExact })));
    return meter;
  }

  /** Counts a request against its owner's meter. One that then goes on is given to `pass`. */
  offer(owner: string, sender: string, time: number): Objection | undefined {
    const meter = this.meterOf(owner);
    if (meter === undefined) return undefined;
    const hasRoom = meter.offer(sender, time, this.perSecond);
    if (meter.demandAt(time) > this.#busyAbove) this.#busy.set(owner, meter);
    return hasRoom ? undefined : owner === UNKNOWN ? this.#toUnknown : this.#objection;
  }

  pass(owner: string, sender: string, time: number): void {
    this.#meters.get(owner)?.pass(sender, time);
  }

  busyAt(time: number): ReadonlyMap<string, Meter> {
    for (const [owner, meter] of this.#busy) if (meter.demandAt(time) <= this.#busyAbove) this.#busy.delete(owner);
    return this.#busy;
  }
}

/** A policy's limits for each peer, or those for each partner. Meters carry over from the policy before. */
export class Limits {
  readonly all: readonly Limit[];
  readonly byCommand = new CommandTable<Limit>();

  constructor(settings: readonly Setting[], owners: readonly { readonly name: string }[], before?: Limits) {
    const names = new Set([...owners.map(({ name }) => name), UNKNOWN]);
    this.all = settings.map(
      (setting) => new Limit(setting, names, before?.byCommand.get(setting.applicationId, setting.commandCode)),
    );
    for (const limit of this.all) this.byCommand.set(limit, limit);
  }
}

export interface SiteLimits extends Readonly<Record<Per, Limits>> {
  /** By the peer that the requests go to. */
  readonly towards: ReadonlyMap<string, PeerRate>;
}
