import { type ByCommand, finding, lacks, only } from "../inspection/check.ts";
import type { Networks } from "../inspection/networks.ts";
import type { Settings } from "../snapshot/schema.ts";
import { clip } from "../text.ts";
import { commandSet } from "../wire/command-table.ts";

/** The network that a request says it serves must be the one that it comes from. */
export function visitedPlmnMatchesRealm(
  { commands }: Settings<"VisitedPlmnMatchesRealm">,
  networks: Networks,
): ByCommand {
  return only(commandSet(commands), ({ visitedPlmn, originRealm }) => {
    if (visitedPlmn === undefined) return undefined;
    if (originRealm === undefined) return lacks("Origin-Realm");
    const plmns = networks.plmnsOf(originRealm);
    // Whatever else a stranger may speak for, vectors for our own network are not its to have.
    const isOursAlone =
      networks.listOfPlmn(visitedPlmn)?.network === "Home" && networks.networkOf(originRealm) !== "Home";
    return !isOursAlone && (plmns === undefined || plmns.includes(visitedPlmn))
      ? undefined
      : finding(`Visited-PLMN-Id ${visitedPlmn} is not the network of ${clip(originRealm)}`);
  });
}
