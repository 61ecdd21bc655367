import { type Check, lacks } from "../inspection/check.ts";
import { hasRight } from "../learning/rights.ts";
import { clip } from "../text.ts";
import { Command } from "../wire/protocol.ts";
import { type RecordCheck, aboutRoamers, isNamed, unregistered } from "./support/record-check.ts";

export const fromServingNode: Check = ({ originHost, s6aCommand, time }, record) => {
  if (originHost === undefined) return lacks("Origin-Host");
  const right = s6aCommand === Command.PurgeUe ? "purge" : "notify";
  if (hasRight(record, right, time, ({ host }) => isNamed(host, originHost))) return undefined;
  const hosts = record.registrations.map(({ host }) => host);
  return unregistered(`the subscriber is not registered at ${clip(originHost)}`, hosts, record);
};

/** Only a node that serves our subscriber may purge them, or report on them. */
export const previousLocation = (): RecordCheck =>
  aboutRoamers("outbound", [Command.PurgeUe, Command.Notify], fromServingNode);
