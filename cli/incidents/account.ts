import { timestamp } from "../../engine/telemetry/timestamp.ts";
import { commandName } from "../../engine/wire/protocol.ts";
import type { Quoting } from "../report/quoting.ts";
import { countryOfRealm } from "../report/who.ts";
import { type Day, MAX_NAMES } from "./day.ts";
import type { Site } from "./days.ts";
import type { Flagged } from "./flagged.ts";
import type { Judged } from "./incidents.ts";
import { remediesOf } from "./remedy.ts";

const MAX_REASONS = 5;

/** An incident as every form of the report tells it, and as JSON has it. All its text has been through `Quoting`. */
export function accountOf({ incident, sort, why }: Judged, site: Site | undefined, quoting: Quoting) {
  const { sender, fates, subscribers, first, last } = incident;
  const quote = (text: string | undefined) => (text === undefined ? null : quoting.text(text));
  const names = (of: (day: Day) => Iterable<string>) => {
    const all = incident.names(of);
    const shown = all.slice(0, MAX_NAMES).map((name) => quoting.text(name));
    return all.length > MAX_NAMES ? [...shown, "..."] : shown;
  };
  const sample = ([finding]: Flagged) => ({
    time: timestamp(finding.time),
    engine: quote(finding.engine),
    peer: quote(finding.peer),
    peerHost: quote(site?.snapshot.peers.find(({ name }) => name === finding.peer)?.host),
    originHost: quote(finding.originHost),
    destination: quote(finding.destinationHost ?? finding.destinationRealm),
    sessionId: quote(finding.sessionId),
    routeRecords: (finding.routeRecords ?? []).slice(-MAX_NAMES).map((host) => quoting.text(host)),
  });
  const realms = names(({ sender: { realm = "(no realm)" } }) => [realm]);
  const list = site?.snapshot.realmLists.find(({ name }) => name === sender.partner);
  return {
    sort,
    why,
    countermeasures: incident.countermeasures,
    partner: quote(sender.partner),
    organisation: quote(list?.organisation),
    /** Of the realm, which without a partner is only a claim. */
    country: realms.length === 1 ? countryOfRealm(sender.realm ?? "", site?.networks) : null,
    realms,
    originHosts: names((day) => day.hosts),
    peers: names((day) => day.peers),
    commands: names((day) => [...day.commands].map((code) => commandName(Math.abs(code), code > 0))),
    messages: fates.messages,
    stopped: fates.stopped,
    stripped: incident.stripped,
    subscribers: subscribers.size,
    subscribersAreLowerBound: subscribers.isPartial,
    findings: [...incident.deeds.values()].slice(0, MAX_REASONS).map(({ countermeasure, reason = "", imsi }) => ({
      countermeasure,
      reason: quoting.reason(reason, imsi),
    })),
    first: sample(first),
    last: sample(last),
    changes: sort === "habit" ? remediesOf(incident, site) : [],
  };
}

export type Account = ReturnType<typeof accountOf>;
