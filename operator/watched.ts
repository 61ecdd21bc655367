import { CORE } from "./kube/api.ts";
import { OwnedObject } from "./kube/owned-object.ts";
import { Mirror } from "./kube/mirror.ts";
import type { Pod, Service, StatefulSet } from "./kube/objects.ts";
import {
  ENGINE_LABELS,
  ENGINE_SELECTOR,
  POD_SELECTOR,
  POLICY_CONFIG_MAPS,
  SERVICE_SELECTOR,
  SIGNING_KEY_SECRET,
} from "./names.ts";
import { type ResourceMirrors, type SiteResource, isUnedited, mirrorResources } from "./resources.ts";
import type { TrackName } from "./rollout/track.ts";
import type { Term } from "./term.ts";

/** All that the operator sees of its namespace. */
export class Watched {
  readonly byKind: ResourceMirrors;
  readonly pods: Mirror<Pod>;
  readonly statefulSets: Mirror<StatefulSet>;
  readonly services: Mirror<Service>;
  readonly signingKey: OwnedObject;
  readonly redisPassword: OwnedObject | undefined;
  readonly hidingKey: OwnedObject | undefined;
  readonly configMaps: Readonly<Record<TrackName, OwnedObject>>;
  /** How many refreshes are under way. */
  #refreshing = 0;

  /** `onEdit` is for the site's resources, and `onChange` for the rest. */
  constructor(term: Term, onEdit: () => void, onChange: () => void) {
    const secret = (name: string) => new OwnedObject(term, "secrets", name, onChange);
    const configMap = (track: TrackName) => new OwnedObject(term, "configmaps", POLICY_CONFIG_MAPS[track], onChange);
    const optional = (group: string, plural: string, labelSelector: string) => ({
      group,
      plural,
      query: { labelSelector },
      isOptional: true,
    });
    this.byKind = mirrorResources(term, (before, after) => {
      // Each kind has a watch of its own, so the end of a suspension can overtake the changes that it was to gather.
      if (before?.spec?.suspend && !after?.spec?.suspend) void this.#refresh(Object.values(this.byKind)).then(onEdit);
      else if (before === undefined || after === undefined || !isUnedited(before, after)) onEdit();
    });
    this.pods = new Mirror(term, { group: CORE, plural: "pods", query: { labelSelector: POD_SELECTOR } }, onChange);
    this.statefulSets = new Mirror(term, optional("/apis/apps/v1", "statefulsets", ENGINE_SELECTOR), onChange);
    this.services = new Mirror(term, optional(CORE, "services", SERVICE_SELECTOR), onChange);
    this.signingKey = secret(SIGNING_KEY_SECRET);
    this.redisPassword = term.redisSecret === undefined ? undefined : secret(term.redisSecret);
    this.hidingKey = term.hidingSecret === undefined ? undefined : secret(term.hidingSecret);
    this.configMaps = { production: configMap("production"), trial: configMap("trial") };
  }

  /** Undefined while they are being listed: a policy made then could lack a whole kind, or half of a change. */
  get resources(): SiteResource[] | undefined {
    return this.#refreshing > 0 ? undefined : Object.values(this.byKind).flatMap(({ items }) => items);
  }

  get enginePods(): Pod[] {
    return this.pods.items.filter(({ metadata: { labels } }) =>
      Object.entries(ENGINE_LABELS).every(([key, value]) => labels?.[key] === value),
    );
  }

  /** Resolves when everything has been listed once. */
  start(): Promise<void> {
    const owned = [this.signingKey, this.redisPassword, this.hidingKey, ...Object.values(this.configMaps)];
    const workloads = [this.pods, this.statefulSets, this.services];
    const mirrors = [...Object.values(this.byKind), ...workloads, ...owned.flatMap((each) => each?.mirror ?? [])];
    const listed = this.#refresh(mirrors);
    for (const mirror of mirrors) void mirror.run();
    return listed;
  }

  async #refresh(mirrors: readonly { refresh(): Promise<void> }[]): Promise<void> {
    this.#refreshing++;
    await Promise.all(mirrors.map((mirror) => mirror.refresh()));
    this.#refreshing--;
  }
}
