import type { Inspection } from "../../inspection/inspection.ts";
import type { Partner } from "../../inspection/networks.ts";
import { hashOf, rememberedHashes, subscriberOf } from "./keys.ts";

const [ofPartner, ofListedRealm] = [rememberedHashes(0), rememberedHashes(1)];

/** A claim on a link where the partner is not expected is counted apart. So is each operator of a list that holds many. */
export function senderOf(partner: Partner | undefined, realm = ""): number {
  if (partner === undefined) return hashOf(realm, 2);
  return partner.organisation === undefined ? ofListedRealm(realm) : ofPartner(partner.name);
}

/** Who asks about whom, as keys are made of them. */
export interface Asking {
  readonly sender: number;
  readonly subscriber: number;
  /** Whose room in the table its counts take. */
  readonly partner: string | undefined;
}

export const askingOf = ({ partner, originRealm, subscriber: imsi }: Inspection): Asking | undefined =>
  imsi && { sender: senderOf(partner, originRealm), subscriber: subscriberOf(imsi), partner: partner?.name };
