import { type ByCommand, type Check, type Objection, Traffic, excess, finding, lacks } from "../inspection/check.ts";
import { maskImsi, userIdsOf } from "../inspection/imsi.ts";
import type { Networks } from "../inspection/networks.ts";
import type { Settings } from "../snapshot/schema.ts";
import { clip } from "../text.ts";
import { s6aCommandOf } from "../wire/command-table.ts";
import type { Imsi } from "../wire/imsi.ts";
import { Command } from "../wire/protocol.ts";
import { isOfHub, thirdPartyGateways } from "./support/gateways.ts";

/** Only a subscriber's own network speaks as their HSS, is asked about them, or carries their data. */
export function imsiMatchesRealm({ gateways }: Settings<"ImsiMatchesRealm">, networks: Networks): ByCommand {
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

  /** To refuse a ULA would cut the visitor off, and a doubtful gateway is no reason to lose the rest of an IDR. */
  const inProfile: Check = (inspection) => {
    const { message, partner } = inspection;
    const found = thirdPartyGateways(inspection, networks).filter(
      (each) => !isOfHub(each, partner?.hubs) && (message.isRequest || !each.isLeftOver),
    );
    const worst = found.find(({ isDoubtful }) => !isDoubtful) ?? found[0];
    if (worst === undefined) return undefined;
    const reason = `the profile sends data to ${clip(worst.name)}, which is not among that partner's hubs`;
    return message.isRequest && !worst.isDoubtful
      ? finding(reason)
      : excess(
          reason,
          found.map(({ at }) => at),
        );
  };

  const withProfile = (check: Check): Check =>
    gateways ? (inspection, record) => check(inspection, record) ?? inProfile(inspection, record) : check;

  const checks = new Map<number | undefined, Check>([
    [Command.InsertSubscriberData, withProfile(fromHss)],
    [Command.DeleteSubscriberData, fromHss],
    [Command.CancelLocation, fromHss],
    [Command.AuthenticationInformation, toHss],
    [Command.UpdateLocation, toHss],
    [Command.PurgeUe, toHss],
    [Command.Notify, toHss],
    [Command.Reset, withProfile(reset)],
  ]);
  return {
    checkFor(command, traffic) {
      if (traffic === Traffic.IngressRequest) return checks.get(s6aCommandOf(command));
      return s6aCommandOf(command) === Command.UpdateLocation ? inProfile : undefined;
    },
  };
}
