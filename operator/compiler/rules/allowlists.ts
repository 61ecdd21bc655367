import { Application } from "../../../engine/wire/protocol.ts";
import type { Countermeasure } from "../resource.ts";
import { applicationSlip } from "./numbers.ts";

const ROAMERS = ["inboundRoamers", "outboundRoamers"] as const;

/** One that screens other peers than the opener's may shut out an application on purpose. */
const covers = ({ spec }: Countermeasure, peerSet: string | undefined): boolean =>
  spec.peerSet === undefined || spec.peerSet === peerSet;

const carriesTraffic = (id: number | undefined): id is number =>
  id !== undefined && id !== Application.Base && id !== Application.Relay && applicationSlip(id) === undefined;

/** A request must pass both allowlists, so an application that only one of them has stays shut. */
export function warnOfHalfOpenApplications(running: readonly Countermeasure[]): void {
  const [ofApplications, ofCommands] = ["ApplicationAllowlist", "CommandAllowlist"].map((type) =>
    running.find(({ spec, isWhole }) => spec.type === type && isWhole),
  );
  if (ofApplications === undefined || ofCommands === undefined) return;
  const applications = ofApplications.spec.applicationAllowlist?.applications ?? [];
  const entriesOf = (roamers: (typeof ROAMERS)[number]) => ofCommands.spec.commandAllowlist?.[roamers] ?? [];
  const withCommands = new Set(ROAMERS.flatMap(entriesOf).map((entry) => entry?.applicationId));

  applications.forEach(({ id, peerSet = ofApplications.spec.peerSet } = {}, at) => {
    if (carriesTraffic(id) && !withCommands.has(id) && covers(ofCommands, peerSet))
      ofApplications.warning(
        ["applicationAllowlist", "applications", at, "id"],
        `application ${id} stays shut, since the CommandAllowlist ${ofCommands.name} has none of its commands: ` +
          "add them to inboundRoamers or outboundRoamers there",
      );
  });
  if (!covers(ofApplications, ofCommands.spec.peerSet)) return;
  for (const roamers of ROAMERS) {
    entriesOf(roamers).forEach(({ applicationId: id } = {}, at) => {
      if (carriesTraffic(id) && !applications.some((each) => each?.id === id))
        ofCommands.warning(
          ["commandAllowlist", roamers, at, "applicationId"],
          `application ${id} stays shut, since the ApplicationAllowlist ${ofApplications.name} lacks it: ` +
            "add it to the applications there",
        );
    });
  }
}
