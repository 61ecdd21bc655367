import { COUNTERMEASURES, type CountermeasureType } from "../../../crds/countermeasure-types.ts";
import { blockOf } from "../../../crds/kinds/security-countermeasure.ts";
import type { Spec } from "../../../crds/resources.ts";
import type { Draft } from "../draft.ts";
import type { Path } from "../problems.ts";
import type { Countermeasure } from "../resource.ts";
import type { Site } from "../site.ts";
import { Repeats, checkRepeats } from "./repeats.ts";
import { isPresent } from "../values.ts";

type Blocks = Required<Spec<"SecurityCountermeasure">>;

/** The block of a type's settings, or its defaults when the spec has none. */
export const settingsOf = (spec: Countermeasure["spec"], type: CountermeasureType): Readonly<Record<string, unknown>> =>
  spec[blockOf(type)] ?? COUNTERMEASURES[type].settings.parse({});

/** What a schema cannot say about the settings that name no AVP. */
export function checkSettings(each: Countermeasure, site: Site): void {
  const { applicationAllowlist, commandAllowlist, visitedPlmnMatchesRealm, messageRate, timeDistance } = each.spec;

  const applications = applicationAllowlist?.applications;
  const path = ["applicationAllowlist", "applications"];
  checkRepeats(each, path, applications, ({ id }) => (id === undefined ? undefined : `application ${id}`));
  applications?.forEach((one, at) => site.checkReference(each, [...path, at, "peerSet"], "PeerSet", one?.peerSet));

  checkCommands(each, ["commandAllowlist", "inboundRoamers"], commandAllowlist?.inboundRoamers);
  checkCommands(each, ["commandAllowlist", "outboundRoamers"], commandAllowlist?.outboundRoamers);
  checkCommands(each, ["visitedPlmnMatchesRealm", "commands"], visitedPlmnMatchesRealm?.commands);
  checkRepeats(each, ["messageRate", "limits"], messageRate?.limits, limitOf);
  if (timeDistance !== undefined) checkTimeDistance(each, timeDistance);
}

export const commandOf = ({ applicationId, commandCode }: { applicationId?: number; commandCode?: number }) =>
  applicationId === undefined || commandCode === undefined
    ? undefined
    : `command ${commandCode} of application ${applicationId}`;

function limitOf(limit: Draft<Blocks["messageRate"]["limits"][number]>): string | undefined {
  const command = commandOf(limit);
  return command && (limit.per === "Partner" ? `${command} per Partner` : command);
}

function checkCommands(each: Countermeasure, path: Path, entries: Draft<Blocks["commandAllowlist"]>["inboundRoamers"]) {
  const repeats = new Repeats(each);
  entries?.forEach((entry, index) =>
    entry?.commandCodes?.forEach((commandCode, at) => {
      const command = commandOf({ applicationId: entry.applicationId, commandCode });
      if (command !== undefined) repeats.note([...path, index, "commandCodes", at], command);
    }),
  );
}

const pairOf = ({ between }: { between?: readonly (string | undefined)[] }) =>
  between?.length === 2 && between.every(isPresent) ? `the pair ${between.toSorted().join(" and ")}` : undefined;

function checkTimeDistance(each: Countermeasure, settings: Draft<Blocks["timeDistance"]>): void {
  const countryOf = ({ mcc }: { mcc?: string }) => mcc && `MCC ${mcc}`;
  checkRepeats(each, ["timeDistance", "pairs"], settings.pairs, pairOf);
  checkRepeats(each, ["timeDistance", "continents"], settings.continents, pairOf);
  checkRepeats(each, ["timeDistance", "neighbours"], settings.neighbours, countryOf);
  checkRepeats(each, ["timeDistance", "countries"], settings.countries, countryOf);
  settings.pairs?.forEach((pair, index) => {
    const [a, b] = pair?.between ?? [];
    if (a !== undefined && b !== undefined && (a.length === 3) !== (b.length === 3))
      each.error(["timeDistance", "pairs", index, "between"], `must be two MCCs or two PLMNs, not ${a} and ${b}`);
  });
}
