import { AGREED_INTERFACES, INTERNAL_APPLICATIONS } from "../../crds/applications.ts";
import { manifest } from "../../crds/resources.ts";
import type { Snapshot } from "../../engine/snapshot/schema.ts";
import { FROM_HSS, FROM_SERVING_NODE } from "../starter/avp-rules.ts";
import { baseline, baselineOf, withoutPartners } from "../starter/baseline.ts";
import { applicationsOf, commandListOf, homeListOf, peerOf, siteOf, snapshotOf } from "./entries.ts";
import type { Home } from "./home.ts";
import type { Operator } from "./operators.ts";
import type { SeenCommand, SeenPeer } from "./survey.ts";

/** S6c hands out IMSIs, so a capture alone does not open it. */
const HOME_ONLY_APPLICATIONS: ReadonlySet<number> = new Set([
  ...Object.values(INTERNAL_APPLICATIONS),
  AGREED_INTERFACES.S6c.applicationId,
]);

/** The baseline, enforcing, less all that depends on knowing the partners. What it stops is suspect whoever they are. */
export function consistencyPolicy(
  home: Home,
  peers: readonly SeenPeer[],
  seen: readonly SeenCommand[],
  operators: readonly Operator[] = [],
): Snapshot {
  const mode = "Reject";
  const others = seen.filter(({ applicationId }) => !HOME_ONLY_APPLICATIONS.has(applicationId));
  const countermeasures = baseline(mode, {
    ApplicationAllowlist: baselineOf("ApplicationAllowlist", {
      mode,
      applicationAllowlist: { applications: applicationsOf(others).map((id) => ({ id })) },
    }),
    CommandAllowlist: baselineOf("CommandAllowlist", {
      mode,
      commandAllowlist: {
        outboundRoamers: commandListOf(FROM_SERVING_NODE, others),
        inboundRoamers: commandListOf(FROM_HSS, others),
      },
    }),
    RealmAllowlist: baselineOf("RealmAllowlist", { mode, realmAllowlist: { ingressOrigin: false } }),
    ...withoutPartners(mode),
    ImsiMatchesRealm: baselineOf("ImsiMatchesRealm", { mode, imsiMatchesRealm: {} }),
    PathMatchesOrigin: baselineOf("PathMatchesOrigin", { enabled: false }),
    AnswerOrigin: baselineOf("AnswerOrigin", { enabled: false }),
    MessageRate: baselineOf("MessageRate", { enabled: false }),
  });
  const lists = operators.map(({ realms, plmns }, index) =>
    manifest("RealmList", `operator-${index}`, {
      network: "Foreign",
      organisation: "one",
      realms: [...realms],
      plmns: [...plmns],
    }),
  );
  const network = [siteOf(home), homeListOf(home), ...lists, ...peers.map((peer) => peerOf(peer))];
  return snapshotOf([...network, ...countermeasures.map(({ resource }) => resource)]);
}
