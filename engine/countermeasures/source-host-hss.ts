import { findingOnOldRecord, lacks } from "../inspection/check.ts";
import type { Networks } from "../inspection/networks.ts";
import { type Fact, hasRight } from "../learning/rights.ts";
import type { Settings } from "../snapshot/schema.ts";
import { clip } from "../text.ts";
import { Command } from "../wire/protocol.ts";
import { type RecordCheck, aboutRoamers, isNamed, unregistered } from "./support/record-check.ts";

const COMMANDS = [Command.InsertSubscriberData, Command.DeleteSubscriberData, Command.CancelLocation];

const MATCHES = {
  Host: { avp: "Origin-Host", sent: "originHost", stored: "hss", held: "host" },
  Realm: { avp: "Origin-Realm", sent: "originRealm", stored: "hssRealm", held: "realm" },
} as const;

/** Only the HSS that accepted a visitor's registration may cancel it, or change their profile at the node that has it. */
export function sourceHostHss({ match, maxRegistrations }: Settings<"SourceHostHss">, networks: Networks): RecordCheck {
  const { avp, sent, stored, held } = MATCHES[match];

  function isOneOperator(known: string, realm: string | undefined): boolean {
    if (realm === undefined || isNamed(known, realm)) return realm !== undefined;
    const list = networks.listOf(known);
    return list?.organisation !== undefined && list === networks.listOf(realm);
  }
  const speaksFor = match === "Host" ? isNamed : isOneOperator;

  return aboutRoamers("inbound", COMMANDS, (inspection, record) => {
    const sender = inspection[sent];
    if (sender === undefined) return lacks(avp);
    const [{ registrations }, { s6aCommand, time }] = [record, inspection];
    const right = s6aCommand === Command.CancelLocation ? "cancel" : "changeProfile";
    // Until the ULA says which HSS it is, any in the realm that was asked may be.
    const isSender = (fact: Fact) =>
      fact.cause === "asked" ? isOneOperator(fact.realm, inspection.originRealm) : speaksFor(fact[held], sender);
    // Only the serving node knows the IMSI, so trying each in turn finds the visitor's region. A full list may lack it.
    const node =
      right === "cancel" || registrations.length >= maxRegistrations ? undefined : inspection.destinationHost;
    const isAtNode = ({ registration }: Fact) => node === undefined || (registration?.host ?? node) === node;
    if (hasRight(record, right, time, (fact) => isSender(fact) && isAtNode(fact))) return undefined;
    if (hasRight(record, right, time, isSender))
      return findingOnOldRecord(`the subscriber is not registered at ${clip(node ?? "")}`, registrations);
    const holders = registrations.map((registration) => registration[stored]);
    return unregistered(`the subscriber is not registered with ${clip(sender)}`, holders, record);
  });
}
