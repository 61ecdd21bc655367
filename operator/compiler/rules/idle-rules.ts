// Rules that are valid, but that no message can ever meet.
import { S6A_APPLICATION, grammarOf } from "../../../crds/grammar/grammar.ts";
import type { Countermeasure } from "../resource.ts";

/** What an MME tells an HSS of a subscriber's whereabouts. The danger is in the answers that leave. */
const WHEREABOUTS = /^\s*(EPS-Location-Information|EPS-User-State|Local-Time-Zone|Last-UE-Activity-Time)\b/i;

function warnOfUnscreenedAnswers(each: Countermeasure, block: "avpValueDenylist" | "avpCount"): void {
  each.spec[block]?.rules?.forEach((rule, index) => {
    if (
      each.isWhole &&
      rule?.messageType === "Answer" &&
      rule.direction === undefined &&
      WHEREABOUTS.test(rule.avp ?? "")
    )
      each.warning(
        [block, "rules", index],
        "covers only answers that come in, so it never runs on what our MMEs say of a visitor: " +
          "add direction: Egress, or direction: Ingress if that is meant",
      );
  });
}

export function warnOfIdleRules(each: Countermeasure, members: ReadonlyMap<string, readonly string[]>): void {
  const { visitedPlmnMatchesRealm, avpCount, realmAllowlist, peerSet, overrides } = each.spec;
  warnOfUnscreenedAnswers(each, "avpValueDenylist");
  warnOfUnscreenedAnswers(each, "avpCount");

  visitedPlmnMatchesRealm?.commands?.forEach((entry, index) =>
    entry?.commandCodes?.forEach((code = 0, at) => {
      const request = entry.applicationId === S6A_APPLICATION ? grammarOf(S6A_APPLICATION, code, true) : undefined;
      if (request?.members.every(({ name }) => name !== "Visited-PLMN-Id"))
        each.warning(
          ["visitedPlmnMatchesRealm", "commands", index, "commandCodes", at],
          `${request.name} has no Visited-PLMN-Id, so this never runs; did you mean 316 (ULR) or 318 (AIR)?`,
        );
    }),
  );

  avpCount?.rules?.forEach((rule, index) => {
    if (each.isWhole && rule?.min === 0 && rule.max === undefined)
      each.warning(["avpCount", "rules", index], "allows any number, so it never finds anything: give it min or max");
  });

  if (realmAllowlist !== undefined && Object.values(realmAllowlist).every((isOn) => isOn === false))
    each.warning(["realmAllowlist"], "has every check off, so it never finds anything: set ingressOrigin: true");

  const screened = members.get(peerSet ?? "");
  overrides?.forEach((override, index) => {
    const peers = members.get(override?.peerSet ?? "") ?? [];
    if (screened?.length && peers.length > 0 && !peers.some((peer) => screened.includes(peer)))
      each.warning(
        ["overrides", index, "peerSet"],
        `never applies, since only the PeerSet ${peerSet} is screened: add these peers to it, or remove spec.peerSet`,
      );
  });
}
