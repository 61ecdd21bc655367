/** The narrowest change of policy that spares a habit. */
import { stringify } from "yaml";
import { API_VERSION } from "../../crds/resources.ts";
import { identity, plmn } from "../../crds/vocabulary.ts";
import { commandName } from "../../engine/wire/protocol.ts";
import { YAML_OPTIONS } from "../manifests/write.ts";
import { MAX_NAMES } from "./day.ts";
import type { Site } from "./days.ts";
import type { Incident } from "./incident.ts";
import { isSlip } from "./judgement.ts";
import { AVP_RULES, type Logged, avpOf } from "./logged.ts";

export interface Remedy {
  /** The resource to change, or to add. Its name is null when only the site could tell. */
  readonly kind: string;
  readonly name: string | null;
  /** Neither holds anything but valid names and digits. */
  readonly advice: string;
  readonly yaml: string;
}

/** Lines are not folded, or a partner's name for itself could put the end of a Markdown code block on one. */
const yamlOf = (value: unknown): string => stringify(value, { ...YAML_OPTIONS, lineWidth: 0 });
const validName = (text: string | undefined): string | undefined => identity.safeParse(text).data;

interface Habit {
  readonly incident: Incident;
  readonly finding: Logged;
  readonly site: Site | undefined;
  readonly realm: string;
  /** Undefined also for a list of many operators, of which the others are not to be spared. */
  readonly partner: string | undefined;
}

function countermeasureOf({ site, finding: { countermeasure } }: Habit) {
  const name = site?.snapshot.countermeasures.find(({ type }) => type === countermeasure)?.name ?? null;
  return { kind: "SecurityCountermeasure", name, called: name ?? `of type ${countermeasure}` };
}

/** The check goes on as before, against the truth. */
function addPlmns({ incident, finding, site, partner }: Habit): Remedy | undefined {
  const list = site?.networks.listOf(incident.sender.realm);
  const plmns = incident.names((day) => day.visitedPlmns);
  const isFree = (each: string) => plmn.safeParse(each).success && (site?.networks.listOfPlmn(each) ?? list) === list;
  if (finding.countermeasure !== "VisitedPlmnMatchesRealm" || list === undefined || partner === undefined)
    return undefined;
  if (plmns.length === 0 || plmns.length > MAX_NAMES || !plmns.every(isFree)) return undefined;
  return {
    kind: "RealmList",
    name: partner,
    advice: `If its IR.21 lists ${plmns.join(" and ")}, set these in the RealmList ${partner}.`,
    yaml: yamlOf({ organisation: list.organisation ?? partner, plmns: [...new Set([...list.plmns, ...plmns])] }),
  };
}

/** The one agent through which its traffic comes, or the one gateway that its profiles name. */
function addHub({ finding, site, partner }: Habit): Remedy | undefined {
  const [, through, answering] =
    /(?:came through|names|sends data to) (\S+), which|^(\S+) answered /.exec(finding.reason ?? "") ?? [];
  const hub = validName(through ?? answering);
  const list = site?.snapshot.realmLists.find(({ name }) => name === partner);
  if (!/^(PathMatchesOrigin|AnswerOrigin|ImsiMatchesRealm)$/.test(finding.countermeasure) || !hub || list === undefined)
    return undefined;
  const advice = `If the partner confirms that ${hub} acts for it, set this in the RealmList ${list.name}.`;
  return {
    kind: "RealmList",
    name: list.name,
    advice,
    yaml: yamlOf({ hubs: [...new Set([...(list.hubs ?? []), hub])] }),
  };
}

function allowLocation(habit: Habit): Remedy | undefined {
  const { finding, partner } = habit;
  if (partner === undefined || finding.countermeasure !== "LocationRequest") return undefined;
  const { called, ...resource } = countermeasureOf(habit);
  const advice = `If the agreement lets it locate its subscribers, add this to the SecurityCountermeasure ${called}.`;
  return { ...resource, advice, yaml: yamlOf({ locationRequest: { exemptRealmLists: [partner] } }) };
}

/** The countermeasure's other rules still hold for the partner. */
function spareFromRule(habit: Habit): Remedy | undefined {
  const { finding, partner } = habit;
  const avp = avpOf(finding);
  if (partner === undefined || !AVP_RULES.has(finding.countermeasure) || !/^[\w./-]+$/.test(avp)) return undefined;
  const { called, ...resource } = countermeasureOf(habit);
  const rule = `${finding.countermeasure === "AvpAllowlist" ? "" : `on ${avp} `}for ${commandName(finding.commandCode, finding.request)}`;
  const advice = `In the SecurityCountermeasure ${called}, add this to the rule ${rule}.`;
  return { ...resource, advice, yaml: yamlOf({ exemptRealmLists: [partner] }) };
}

/** What could be an attack stays in sight. */
function onlyDetect(habit: Habit): Remedy | undefined {
  const { finding, partner } = habit;
  if (partner === undefined || isSlip(finding)) return undefined;
  const { called, ...resource } = countermeasureOf(habit);
  const advice = `In the SecurityCountermeasure ${called}, put this override first. The findings go on being logged.`;
  return { ...resource, advice, yaml: yamlOf({ overrides: [{ realmLists: [partner], mode: "Detect" }] }) };
}

function exception({ finding: { countermeasure }, site, realm, partner }: Habit): Remedy {
  const name = `${(partner ?? realm).slice(0, 180)}-${countermeasure.toLowerCase()}`;
  const scope = partner
    ? { match: { realmLists: [partner] } }
    : { match: { realms: [realm] }, peerSet: site?.networks.listOf(realm)?.peerSet };
  const spec = { countermeasures: [countermeasure], ...scope, reason: "A habit of this partner's equipment." };
  const yaml = yamlOf({ apiVersion: API_VERSION, kind: "ExceptionRule", metadata: { name }, spec });
  return { kind: "ExceptionRule", name, advice: "Add this ExceptionRule.", yaml };
}

export function remediesOf(incident: Incident, site: Site | undefined): Remedy[] {
  const realm = validName(incident.sender.realm);
  if (realm === undefined) return [];
  const list = site?.networks.listOf(realm);
  const isShared = list !== undefined && list.organisation === undefined && list.realms.length > 1;
  const partner = isShared ? undefined : validName(incident.sender.partner);
  const remedies = [...incident.deeds.values()].map((finding) => {
    const habit = { incident, finding, site, realm, partner };
    return (
      addPlmns(habit) ??
      addHub(habit) ??
      allowLocation(habit) ??
      spareFromRule(habit) ??
      onlyDetect(habit) ??
      exception(habit)
    );
  });
  return [...new Map(remedies.map((remedy) => [remedy.advice + remedy.yaml, remedy])).values()];
}
