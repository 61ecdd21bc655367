// One namespace is one site, so these need no prefix. The chart relies on them.
export const LEASE = "roamwall-operator";
export const SIGNING_KEY_SECRET = "roamwall-signing-key";
export const POLICY_CONFIG_MAPS = { production: "roamwall-policy", trial: "roamwall-trial-policy" } as const;

export const ENGINE_LABELS = { "app.kubernetes.io/name": "roamwall", "app.kubernetes.io/component": "engine" };
export const ENGINE_SELECTOR = Object.entries(ENGINE_LABELS)
  .map((label) => label.join("="))
  .join();
/** The chart's pods, and those of a Redis beside it. */
export const POD_SELECTOR = "app.kubernetes.io/name in (roamwall,redis,valkey)";
export const SERVICE_SELECTOR = "app.kubernetes.io/name=roamwall,app.kubernetes.io/component=diameter";
export const POD_NAME_LABEL = "statefulset.kubernetes.io/pod-name";
export const ADDRESSES_ANNOTATION = "roamwall.io/host-ip-addresses";
export const TRIAL_LABEL = "roamwall.io/trial";
export const ADMIN_PORT_NAME = "admin";

export const OWN_LABELS = { "app.kubernetes.io/name": "roamwall", "app.kubernetes.io/managed-by": "roamwall-operator" };
