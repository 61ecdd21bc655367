import type { MessageType, RuleDirection } from "../../../crds/vocabulary.ts";
import { type ByCommand, type Check, Traffic } from "../../inspection/check.ts";
import { type CommandKey, CommandTable } from "../../wire/command-table.ts";
import { sparing } from "./sparing.ts";

interface AvpRule extends CommandKey {
  readonly messageType: MessageType;
  readonly direction?: RuleDirection | undefined;
  readonly exemptRealmLists?: readonly string[] | undefined;
}

const { IngressRequest, IngressAnswer, EgressRequest, EgressAnswer } = Traffic;
const [INGRESS, EGRESS] = [IngressRequest | IngressAnswer, EgressRequest | EgressAnswer];
const TRAFFIC = {
  Request: IngressRequest | EgressRequest,
  Answer: IngressAnswer | EgressAnswer,
  Ingress: INGRESS,
  Egress: EGRESS,
  Both: INGRESS | EGRESS,
};

const trafficOf = ({ messageType, direction = "Ingress" }: AvpRule): number =>
  TRAFFIC[messageType] & TRAFFIC[direction];

/** What leaves is screened only where a rule asks for that. */
export const trafficOfRules = ({ rules }: { rules: readonly AvpRule[] }): number =>
  rules.reduce((traffic, rule) => traffic | trafficOf(rule), INGRESS);

/** Judges a message by the check that `checkOf` has made, once, of all the AVP rules that cover it. */
export function rulesByMessage<Rule extends AvpRule>(
  rules: readonly Rule[],
  checkOf: (covering: Rule[]) => Check,
): ByCommand {
  const tables: CommandTable<Check>[] = [];
  for (const traffic of [IngressRequest, IngressAnswer, EgressRequest, EgressAnswer]) {
    const table = (tables[traffic] = new CommandTable<Check>());
    const covering = new Map<string, [Rule, ...Rule[]]>();
    for (const rule of rules.filter((each) => trafficOf(each) & traffic)) {
      const command = `${rule.applicationId}:${rule.commandCode}`;
      covering.set(command, [...(covering.get(command) ?? ([] as const)), rule]);
    }
    for (const some of covering.values()) table.set(some[0], checkOf(some));
  }
  return { checkFor: ({ applicationId, commandCode }, traffic) => tables[traffic]?.get(applicationId, commandCode) };
}

/** For rules that each stand alone: the first objection of those that cover a message, and do not spare its partner. */
export const eachRule = <Rule extends AvpRule>(rules: readonly Rule[], checkOf: (rule: Rule) => Check): ByCommand =>
  rulesByMessage(rules, (covering) => {
    const checks = covering.map((rule) => sparing(rule.exemptRealmLists, checkOf(rule)));
    if (checks.length === 1 && checks[0] !== undefined) return checks[0];
    return (inspection, record) => {
      for (const check of checks) {
        const objection = check(inspection, record);
        if (objection !== undefined) return objection;
      }
      return undefined;
    };
  });
