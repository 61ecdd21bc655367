import { type ByCommand, finding } from "../inspection/check.ts";
import type { Networks } from "../inspection/networks.ts";
import type { Settings } from "../snapshot/schema.ts";
import { agreementOf } from "./support/agreements.ts";

/** Only the listed applications may come in, each from its own peers, and those that a partner's RealmList opens. */
export function applicationAllowlist(
  { applications }: Settings<"ApplicationAllowlist">,
  networks: Networks,
): ByCommand {
  const allowed = new Map(applications.map(({ id, peerSet }) => [id, networks.peersIn(peerSet)]));
  return {
    checkFor({ applicationId }) {
      const isAllowedOn = allowed.get(applicationId);
      return (inspection) => {
        if (isAllowedOn?.(inspection.peer) || agreementOf(inspection)) return undefined;
        const fault = isAllowedOn === undefined ? "is not listed" : `is not allowed from ${inspection.peer}`;
        return finding(`application ${applicationId} ${fault}`);
      };
    },
  };
}
