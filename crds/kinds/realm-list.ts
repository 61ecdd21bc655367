import { z } from "zod";
import { INTERFACE_NAMES, UNSEEN_INTERFACES } from "../applications.ts";
import { identity, network, plmn, resourceName, set, shaped } from "../vocabulary.ts";

export const tadig = shaped(/^[A-Z0-9]{5}$/, 5, "a TADIG code: five capital letters or digits, such as DEUD1");

export const realmListSpec = z.strictObject({
  network: network.describe("Whether these are our own, or a roaming partner's."),
  organisation: z
    .string()
    .min(1)
    .max(256)
    .optional()
    .describe("The one operator that owns the list. With it, each of the realms speaks for each of the PLMNs."),
  tadig: set(tadig, 1000).optional().describe("Its TADIG codes."),
  realms: set(identity, 10_000).default([]).describe("The network's Diameter realms."),
  plmns: set(plmn, 10_000).default([]).describe('Its PLMNs: MCC then MNC, in quotes, such as "26201".'),
  peerSet: resourceName
    .optional()
    .describe("The PeerSet on which these realms are expected. Absent: every foreign peer."),
  interfaces: set(z.enum([...INTERFACE_NAMES, ...UNSEEN_INTERFACES]), 16)
    .optional()
    .describe(
      "What this partner may use beyond S6a/S6d, whatever the allow-lists say. With MAP or N32, it also registers roamers where the engines cannot see.",
    ),
  hubs: set(identity, 256)
    .optional()
    .describe("Hosts or realms of other operators that carry this partner's requests or data, or answer for it."),
  screening: z
    .enum(["Enforce", "DetectOnly"])
    .optional()
    .describe("DetectOnly stops nothing from or to this partner, even in an invalid or suspended site."),
});
