import { plmn } from "../../crds/vocabulary.ts";
import { parseTime } from "../time.ts";
import { type Declaration, type Field, Unusable, detached, entriesOf } from "./declaration.ts";
import { NOUNS, organisationOf, realmsIn, shown, tadigOf, valuesIn } from "./declaration.ts";
import { MAX_PARTNER_ENTRIES } from "./limits.ts";
import type { Report } from "./report.ts";
import { type Reader, readXml } from "./xml.ts";

const SUMMARY = "OrganisationInfo/TADIGSummaryList/TADIGSummaryItem";
const NETWORK = "OrganisationInfo/NetworkList/Network";
const SCCP = `${NETWORK}/NetworkData/InternationalSCCPGatewaySection/InternationalSCCPGatewayInfo`;
const LTE = `${NETWORK}/NetworkData/LTEInfoSection/LTEInfo`;

/** Reads GSMA's RAEX IR.21, as far as a RealmList needs it. */
export function readIr21(file: string, xml: string, report: Report): Declaration {
  const found = { tadig: new Set<string>(), plmns: new Set<string>(), realms: new Set<string>() };
  let organisation = "";
  let hasSs7 = false;
  let sender: string | undefined;
  let revision: number | undefined;
  let effective: number | undefined;

  function add(field: Field, value: string, line: number): void {
    if (found[field].add(value).size > MAX_PARTNER_ENTRIES)
      throw new Unusable(`has more than ${MAX_PARTNER_ENTRIES} ${NOUNS[field]}s`, line);
  }

  const addTadig: Reader = (text, line) => valuesIn(text).forEach((code) => add("tadig", tadigOf(code, line), line));

  function plmnAt(path: string): Record<string, Reader> {
    let [mcc, mnc] = ["", ""];
    return {
      [`${path}/MCC`]: (text) => (mcc = valuesIn(text).join()),
      [`${path}/MNC`]: (text) => (mnc = valuesIn(text).join()),
      [path]: (_, line) => {
        if (mcc.length === 3 && plmn.safeParse(mcc + mnc).success) add("plmns", detached(mcc + mnc), line);
        else if (mcc + mnc !== "")
          throw new Unusable(
            `has no PLMN in MCC ${shown(mcc)} and MNC ${shown(mnc)}: it needs 3 digits, and 2 or 3`,
            line,
          );
        [mcc, mnc] = ["", ""];
      },
    };
  }

  readXml(xml, "TADIGRAEXIR21", {
    "RAEXIR21FileHeader/SenderTADIG": (text, line) => (sender = tadigOf(text, line)),
    "RAEXIR21FileHeader/FileCreationTimestamp": (text) => (revision = parseTime(text) || undefined),
    "OrganisationInfo/OrganisationName": (text) => (organisation = organisationOf(text)),
    [`${SUMMARY}/TADIGCode`]: addTadig,
    [`${NETWORK}/TADIGCode`]: addTadig,
    ...plmnAt(`${SUMMARY}/NetworkProperties`),
    ...plmnAt(`${NETWORK}/NetworkData/RoutingInfoSection/RoutingInfo/CCITT_E212_NumberSeries`),
    [`${SCCP}/InternationalSCCPCarrierList/SCCPCarrierItem/SCCPCarrierName`]: (text) =>
      (hasSs7 ||= valuesIn(text).length > 0),
    [`${LTE}/EffectiveDateOfChange`]: (text) => (effective = Math.max(effective ?? 0, parseTime(text) || 0)),
    [`${LTE}/RoamingInterconnection/Diameter/EPCRealmsForRoamingList/EPCRealmsForRoaming`]: (text, line) => {
      const realms = realmsIn(text);
      if (realms === undefined) report.warning(file, "this EPCRealmsForRoaming is no realm, and is left out", line);
      for (const realm of realms ?? []) add("realms", realm, line);
    },
  });

  const entries = entriesOf((field) => found[field]);
  // An agent may send for many operators, so a sender that is none of the networks does not say whose this is.
  if (entries.tadig.length > 0 && !found.tadig.has(sender ?? "")) sender = entries.tadig[0];
  if (sender === undefined) throw new Unusable("has no SenderTADIG and no TADIGCode, so it is nobody's");
  if (entries.plmns.length === 0) throw new Unusable("has no MCC and MNC");
  if (revision === undefined)
    report.warning(file, "has no FileCreationTimestamp that can be read, so it counts as the oldest revision");
  const tadig = entries.tadig.length > 0 ? entries.tadig : [sender];
  const interfaces = hasSs7 ? (["MAP"] as const) : [];
  return {
    ...entries,
    tadig,
    interfaces,
    file,
    organisation: organisation || sender,
    sender,
    revision: revision ?? 0,
    effective,
  };
}
