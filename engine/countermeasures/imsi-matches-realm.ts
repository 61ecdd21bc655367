import { type ByCommand, type Check, type Objection, finding, lacks } from "../inspection/check.ts";
import { maskImsi, userIdsOf } from "../inspection/imsi.ts";
import type { Networks } from "../inspection/networks.ts";
import { clip } from "../text.ts";
import { s6aCommandOf } from "../wire/command-table.ts";
import type { Imsi } from "../wire/imsi.ts";
import { Command } from "../wire/protocol.ts";

/** Only a subscriber's own network speaks as their HSS, and only their own network is asked about them. */
export function imsiMatchesRealm(_settings: unknown, networks: Networks): ByCommand {
  /** A string is a User-Id. */
  function judge(imsi: Imsi | string, avp: string, realm: string | undefined): Objection | undefined {
    if (realm === undefined) return lacks(avp);
    const plmns = networks.plmnsOf(realm);
    if (plmns === undefined) return undefined;
    for (const plmn of plmns) if (imsi.startsWith(plmn)) return undefined;
    const whose = typeof imsi === "string" ? `User-Id ${maskImsi(clip(imsi, 15))}` : `IMSI ${maskImsi(imsi.digits)}`;
    return finding(`${whose} is not of network ${clip(plmns.join(" or ")) || "none"}, which ${avp} names`);
  }

  const fromHss: Check = (inspection) => {
    const { subscriber, roamer } = inspection;
    if (subscriber === undefined) return lacks("User-Name");
    return roamer === "inbound" ? judge(subscriber, "Origin-Realm", inspection.originRealm) : undefined;
  };

  const toHss: Check = (inspection) => {
    const { subscriber, roamer } = inspection;
    if (subscriber === undefined) return lacks("User-Name");
    return roamer === "outbound" ? judge(subscriber, "Destination-Realm", inspection.destinationRealm) : undefined;
  };

  const reset: Check = (inspection) =>
    userIdsOf(inspection.message)
      .filter((prefix) => networks.roamerOf(prefix) === "inbound")
      .map((prefix) => judge(prefix, "Origin-Realm", inspection.originRealm))
      .find((objection) => objection !== undefined);

  const checks = new Map<number | undefined, Check>([
    [Command.InsertSubscriberData, fromHss],
    [Command.DeleteSubscriberData, fromHss],
    [Command.CancelLocation, fromHss],
    [Command.AuthenticationInformation, toHss],
    [Command.UpdateLocation, toHss],
    [Command.PurgeUe, toHss],
    [Command.Notify, toHss],
    [Command.Reset, reset],
  ]);
  return { checkFor: (command) => checks.get(s6aCommandOf(command)) };
}
