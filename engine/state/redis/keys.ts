import { Imsi } from "../../wire/imsi.ts";

/**
 * The hash tags of the sixteen groups of keys. Their slots lie evenly over a Cluster's range, and a group's keys can
 * be read or written in one command. Part of the stored format.
 */
export const GROUP_TAGS = "u0 qp dj wz d2 pv uh iy ly h9 uv q6 9s qn dt ha".split(" ");

/** The IMSI modulo 16, as its last four digits are. */
export const groupOf = (imsi: Imsi): number => imsi.number & (GROUP_TAGS.length - 1);

export interface GroupKeys {
  readonly marker: string;
  readonly progress: string;
  readonly roll: string;
  readonly logs: readonly [outbound: string, inbound: string];
  /**
   * Never written. Reading it with the marker shows what a subscriber with no record would meet: a slot that is moving,
   * or a server that was not thought to be in a Cluster.
   */
  readonly probe: string;
}

const startOf = (prefix: string, group: number): string => `${prefix}:{${GROUP_TAGS[group]}}:`;

/** A record's key, which nearly always goes into a command without ever being a string. */
class RecordKey {
  readonly length: number;
  readonly #start: Buffer;
  readonly #imsi: Imsi;

  constructor(start: Buffer, imsi: Imsi) {
    this.length = start.length + imsi.length;
    this.#start = start;
    this.#imsi = imsi;
  }

  copyTo(target: Buffer, at: number): void {
    const start = this.#start;
    for (let index = 0; index < start.length; index++) target[at + index] = start[index] ?? 0;
    this.#imsi.copyTo(target, at + start.length);
  }

  toString(): string {
    return this.#start.toString("latin1") + this.#imsi.digits;
  }
}

export type Key = string | RecordKey;

/** The keys under one `statePrefix`. */
export class Keys {
  readonly prefix: string;
  readonly #starts: readonly Buffer[];

  constructor(prefix: string) {
    this.prefix = prefix;
    this.#starts = GROUP_TAGS.map((_, group) => Buffer.from(startOf(prefix, group), "latin1"));
  }

  record(imsi: Imsi): Key {
    return new RecordKey(this.#starts[groupOf(imsi)] as Buffer, imsi);
  }

  /** For SCAN. It matches more than records. */
  get pattern(): string {
    return `${this.prefix.replace(/[*?[\]\\]/g, "\\$&")}:{??}:[0-9]*`;
  }

  /** Undefined unless the key is a record's. */
  imsiOf(key: string): string | undefined {
    const imsi = /:(\d{6,15})$/.exec(key)?.[1];
    return imsi !== undefined && this.record(Imsi.of(imsi)).toString() === key ? imsi : undefined;
  }

  /** Outside a Cluster, the keys of group 0 serve all groups. */
  group(group: number, isCluster: boolean): GroupKeys {
    const start = startOf(this.prefix, group);
    return {
      marker: `${start}marker`,
      progress: `${start}progress`,
      roll: `${start}roll`,
      logs: [`${start}resets:outbound`, `${start}resets:inbound`],
      probe: `${startOf(this.prefix, isCluster ? group : 1)}probe`,
    };
  }
}
