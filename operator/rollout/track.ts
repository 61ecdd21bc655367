import { createPublicKey } from "node:crypto";
import { isDeepStrictEqual } from "node:util";
import { isEmpty } from "../../engine/snapshot/empty.ts";
import {
  type Audience,
  type Header,
  PUBLIC_KEY_FILE,
  SNAPSHOT_FILE,
  seal,
  unseal,
} from "../../engine/snapshot/envelope.ts";
import { unpack } from "../../engine/snapshot/packing.ts";
import type { Snapshot } from "../../engine/snapshot/schema.ts";
import { messageOf } from "../../engine/text.ts";
import type { OwnedObject } from "../kube/owned-object.ts";
import type { POLICY_CONFIG_MAPS } from "../names.ts";
import { type SiteResource, isTrial } from "../resources.ts";
import type { Term } from "../term.ts";
import type { Report } from "./engine-client.ts";
import { HeldGenerations } from "./generations.ts";
import type { SigningKey } from "./secrets.ts";
import { WitnessKeeper } from "./witness.ts";

export interface Policy extends Pick<Header, "lastGoodScreening" | "productionVersion" | "hostAddresses"> {
  readonly snapshot: Snapshot;
  readonly packed: Buffer;
}

interface Issued extends Policy {
  readonly counter: number;
  readonly publicPem: string;
  readonly sealed: Buffer;
}

export type TrackName = keyof typeof POLICY_CONFIG_MAPS;
export type Tracks = Readonly<Record<TrackName, Track>>;

/** A counter that keeps running ahead must not make the operator write as fast as an engine can answer. */
const CATCH_UP_EVERY_MS = 5000;

const isSame = (a: Policy, b: Policy): boolean =>
  a.snapshot.version === b.snapshot.version &&
  String(a.snapshot.switchedPartners) === String(b.snapshot.switchedPartners) &&
  a.lastGoodScreening === b.lastGoodScreening &&
  a.productionVersion === b.productionVersion &&
  isDeepStrictEqual(a.hostAddresses, b.hostAddresses);

/** The succession of policies for one group of engines, production or trial, and the ConfigMap that has the latest. */
export class Track {
  readonly name: TrackName;
  readonly audience: Audience;
  readonly generations = new HeldGenerations();
  readonly witness: WitnessKeeper;
  current: Issued | undefined;
  readonly #term: Term;
  readonly #configMap: OwnedObject;
  #mayCatchUpAt = 0;

  constructor(term: Term, name: TrackName, configMap: OwnedObject) {
    this.name = name;
    this.audience = { namespace: term.api.namespace, trial: name === "trial" };
    this.witness = new WitnessKeeper(term, configMap);
    this.#configMap = configMap;
    this.#term = term;
  }

  /** Absent until the site has been valid once. */
  get lastGood(): Issued | undefined {
    return this.current === undefined || isEmpty(this.current.snapshot) ? undefined : this.current;
  }

  /** Whether a resource is meant for these engines. */
  readonly takes = (resource: SiteResource): boolean => this.audience.trial || !isTrial(resource);

  /** Carries on from the ConfigMap. The key beside the snapshot is the one to check, since the Secret may be lost. */
  async resume(): Promise<void> {
    const { current: stored, name } = this.#configMap;
    if (stored === undefined) return;
    const sealed = Buffer.from(stored.binaryData?.[SNAPSHOT_FILE] ?? "", "base64");
    await this.adopt(sealed, stored.data?.[PUBLIC_KEY_FILE] ?? "").catch((error: unknown) =>
      this.#term.log.warn({ configMap: name, error: messageOf(error) }, "cannot use the stored snapshot"),
    );
  }

  /** Takes up a snapshot that an earlier operator issued, if it is further on than the current one. */
  async adopt(sealed: Buffer, publicPem: string): Promise<void> {
    const { header, packed } = await unseal(sealed, createPublicKey(publicPem), this.audience);
    if (header.counter <= (this.lastGood?.counter ?? 0)) return;
    const snapshot = await unpack(packed);
    if (snapshot.version !== this.current?.snapshot.version) this.generations.clear();
    this.current = { ...header, snapshot, packed, publicPem, sealed };
  }

  /** Whether an engine has something that the current snapshot cannot replace: a sign that records were lost. */
  isOvertakenBy({ rollout: { counter }, policyVersion }: Report): boolean {
    // No site rolls out once a millisecond. An engine that claims so must not use up the counter for the others.
    if (counter > Date.now()) return false;
    const { counter: own = 0, snapshot } = this.current ?? {};
    return counter > own || (counter === own && counter > 0 && policyVersion !== snapshot?.version);
  }

  /** Makes `policy` the current one. It is stored first, so that no engine has what the next operator would lack. */
  async issue(policy: Policy, key: SigningKey, reports: readonly Report[]): Promise<Issued> {
    const { current } = this;
    const heeded = performance.now() < this.#mayCatchUpAt ? [] : reports;
    const ahead = heeded.filter((report) => this.isOvertakenBy(report)).map(({ rollout }) => rollout.counter);
    const stands = current?.publicPem === key.publicPem && isSame(current, policy) && ahead.length === 0;
    const issued = stands ? current : this.#seal(policy, Math.max(current?.counter ?? 0, ...ahead) + 1, key);
    await this.#store(issued);
    this.current = issued;
    if (ahead.length > 0) {
      this.generations.restartAt(issued.counter);
      this.#mayCatchUpAt = performance.now() + CATCH_UP_EVERY_MS;
    }

    const { log, metrics } = this.#term;
    metrics.snapshotBytes.set({ track: this.name }, issued.packed.length);
    if (issued.snapshot.version !== current?.snapshot.version) {
      metrics.rollouts.inc({ track: this.name });
      log.info({ track: this.name, policyVersion: issued.snapshot.version, counter: issued.counter }, "rolling out");
    }
    return issued;
  }

  #seal(policy: Policy, counter: number, { privateKey, publicPem }: SigningKey): Issued {
    const { packed, lastGoodScreening, productionVersion, hostAddresses } = policy;
    const header = { ...this.audience, counter, lastGoodScreening, productionVersion, hostAddresses };
    return { ...policy, counter, publicPem, sealed: seal(header, packed, privateKey) };
  }

  async #store({ sealed, publicPem }: Issued): Promise<void> {
    const { data, binaryData } = this.#configMap.current ?? {};
    const encoded = sealed.toString("base64");
    if (data?.[PUBLIC_KEY_FILE] === publicPem && binaryData?.[SNAPSHOT_FILE] === encoded) return;
    await this.#configMap.save({
      data: { ...data, [PUBLIC_KEY_FILE]: publicPem },
      binaryData: { [SNAPSHOT_FILE]: encoded },
    });
  }
}
