// Keys and inner names for the tests of topology hiding.
import { seal } from "../../engine/hiding/cipher.ts";
import { parseKeys } from "../../engine/hiding/keys.ts";
import { HOME, visitorHere } from "./wire.ts";

export const [KEY, OTHER_KEY] = [1, 2].map((byte) => Buffer.alloc(32, byte).toString("base64"));
export const keysOf = (...keys) => parseKeys(keys.join(), "the test");
export const pseudonymOf = (name, key = KEY, realm = HOME) => seal(keysOf(key)[0].bytes, name, realm);

/** Options for `startLab`. */
export const hidingOn = (settings = {}, site = {}) => ({
  site: { topologyHiding: { enabled: true, ...settings }, ...site },
  env: { ...process.env, ROAMWALL_HIDING_KEY: KEY },
});

export const inner = (node) => `${node}.rack-3.${HOME}`;
export const [MME, HSS] = [inner("mme7"), inner("hss7")];
/** A node that lies in no listed realm. */
export const UNLISTED = "mme7.rack-3.internal";
export const fromMme = { ...visitorHere, host: MME };

/** The inner names, or pieces of them, that are in these bytes. A pseudonym has no dash, and so cannot match by chance. */
export const leaksIn = (bytes) => bytes.toString("latin1").match(/rack-3|\bdra\.epc|mme7\b|hss7\b/gi) ?? [];
