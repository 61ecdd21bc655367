import { findingOnOldRecord, lacks } from "../inspection/check.ts";
import type { Networks } from "../inspection/networks.ts";
import { type Fact, hasRight } from "../learning/rights.ts";
import type { Settings } from "../snapshot/schema.ts";
import type { Registration } from "../state/record.ts";
import { clip } from "../text.ts";
import { Command } from "../wire/protocol.ts";
import { type RecordCheck, aboutRoamers, isNamed, unregistered } from "./support/record-check.ts";

const COMMANDS = [Command.InsertSubscriberData, Command.DeleteSubscriberData, Command.CancelLocation];

const MATCHES = {
  Host: { avp: "Origin-Host", sent: "originHost", stored: "hss", held: "host" },
  Realm: { avp: "Origin-Realm", sent: "originRealm", stored: "hssRealm", held: "realm" },
} as const;

/** An MME's code and group are in hex (TS 23.003, 19.4.2.4). */
const unnumbered = (host: string): string => host.replaceAll(/(?<=mmec|mmegi)[\da-f]+|\d+/g, "");

/** Trying each node in turn finds a visitor's region. A name that is unlike the serving node's may be an agent's. */
const isWrongNode = (node: string, registrations: readonly Registration[]): boolean =>
  registrations.every(({ host }) => host !== node) &&
  registrations.some(({ host }) => unnumbered(host) === unnumbered(node));

/** Only the HSS that accepted a visitor's registration may cancel it, or change their profile. */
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
    if (hasRight(record, right, time, isSender)) {
      const node = inspection.destinationHost;
      // A full list may lack the serving node, and so may a record whose last ULA we missed.
      const knowsNodes = record.pending === null && registrations.length < maxRegistrations;
      return right === "changeProfile" && knowsNodes && node !== undefined && isWrongNode(node, registrations)
        ? findingOnOldRecord(`the subscriber is not registered at ${clip(node)}`, registrations)
        : undefined;
    }
    const holders = registrations.map((registration) => registration[stored]);
    return unregistered(`the subscriber is not registered with ${clip(sender)}`, holders, record);
  });
}
