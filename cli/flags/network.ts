import { identity, plmn } from "../../crds/vocabulary.ts";
import { listOf } from "./common.ts";

export const addPlmns = listOf(
  (text) => plmn.safeParse(text).data,
  "Write a PLMN as its MCC and then its MNC, such as 26201 or 310150.",
);
export const addRealms = listOf(
  (text) => identity.safeParse(text).data,
  "Write a realm as a domain name, such as epc.mnc001.mcc262.3gppnetwork.org.",
);
