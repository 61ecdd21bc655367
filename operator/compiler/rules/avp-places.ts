// AVP rules whose path does not occur in their command, by the grammar of S6a/S6d.
import {
  type CommandGrammar,
  type GrammarAvp,
  type Member,
  S6A_GRAMMAR,
  grammarOf,
} from "../../../crds/grammar/grammar.ts";
import type { MessageType } from "../../../crds/vocabulary.ts";
import { type Dictionary, namesIn } from "../avps/dictionary.ts";
import { type Path, quote } from "../problems.ts";
import type { Countermeasure } from "../resource.ts";
import { isPresent } from "../values.ts";

const MAX_SUGGESTED = 3;

interface Scope {
  readonly applicationId?: number;
  readonly commandCode?: number;
  readonly messageType?: MessageType;
}

/**
 * What a rule wants of its AVP. One that is `tolerated` or `forbidden` may well be foreign to the command, so such a
 * rule is in doubt only when the command has the AVP in another place.
 */
type Use = "required" | "judged" | "tolerated" | "forbidden";

const isSame = (a: GrammarAvp, b: GrammarAvp): boolean => a.code === b.code && a.vendorId === b.vendorId;

function occursIn(members: readonly Member[] | undefined, [first, ...rest]: readonly GrammarAvp[]): boolean {
  if (first === undefined || members === undefined) return true;
  return members.some((member) => isSame(member, first) && occursIn(member.members, rest));
}

const pathsTo = (leaf: GrammarAvp, members: readonly Member[] = []): string[] =>
  members.flatMap((member) =>
    isSame(member, leaf) ? member.name : pathsTo(leaf, member.members).map((path) => `${member.name}/${path}`),
  );

function correctionOf(leaf: GrammarAvp, { commandCode }: CommandGrammar, isRequired: boolean): string {
  const carriers = S6A_GRAMMAR.filter(({ members }) => pathsTo(leaf, members).length > 0);
  const otherSide = carriers.find((each) => each.commandCode === commandCode);
  if (otherSide) return `did you mean messageType: ${otherSide.isRequest ? "Request" : "Answer"}?`;
  if (carriers.length === 0) return isRequired ? "remove the rule's min" : "check the rule's application and command";
  const named = carriers.slice(0, MAX_SUGGESTED).map((each) => `${each.name} (${each.commandCode})`);
  return `did you mean ${named.join(" or ")}?`;
}

function faultOf(steps: readonly GrammarAvp[], scope: Scope, use: Use): string | undefined {
  const { applicationId = 0, commandCode = 0, messageType } = scope;
  const sides = messageType === "Both" ? [true, false] : [messageType === "Request"];
  const commands = sides.flatMap((isRequest) => grammarOf(applicationId, commandCode, isRequest) ?? []);
  const lacking = commands.filter(({ members }) => !occursIn(members, steps));
  const [[command], leaf] = [lacking, steps.at(-1)];
  // A member is required only in the groups that are there.
  const isRequired = use === "required" && occursIn(command?.members, steps.slice(0, -1));
  if (command === undefined || leaf === undefined || (!isRequired && lacking.length < commands.length))
    return undefined;

  const places = [...new Set(lacking.flatMap(({ members }) => pathsTo(leaf, members)))];
  if (places.length === 0 && (use === "tolerated" || use === "forbidden")) return undefined;
  const meant = places
    .toSorted((a, b) => a.length - b.length)
    .slice(0, MAX_SUGGESTED)
    .map(quote)
    .join(" or ");
  const effect = isRequired
    ? "every honest one is vulnerable"
    : use === "tolerated"
      ? "this allows nothing"
      : "this never fits";
  const where = `${steps.map(({ name }) => name).join("/")} does not occur in ${lacking.map(({ name }) => name).join(" or ")}`;
  return `${where}, so ${effect}; ${meant === "" ? correctionOf(leaf, command, isRequired) : `did you mean ${meant}?`}`;
}

/** `ownAvps` are the site's additions to the dictionary, in lower case, which may stand anywhere. */
export function warnOfAvpPaths(each: Countermeasure, dictionary: Dictionary, ownAvps: ReadonlySet<string>): void {
  function check(text: string | undefined, scope: Scope, use: Use, at: Path): void {
    if (text === undefined || scope.messageType === undefined) return;
    const steps = namesIn(text).map((name) => dictionary.get(name));
    if (!steps.every(isPresent)) return;
    // A path that is wrong in itself has its error.
    if (steps.slice(0, -1).some(({ type }) => type !== "Grouped")) return;
    const own = steps.findIndex(({ name }) => ownAvps.has(name.toLowerCase()));
    const fault = faultOf(own === -1 ? steps : steps.slice(0, own), scope, own === -1 ? use : "forbidden");
    if (fault !== undefined) each.warning(at, fault);
  }

  const { avpValueDenylist, avpCount, avpAllowlist } = each.spec;
  avpValueDenylist?.rules?.forEach((rule = {}, at) =>
    check(rule.avp, rule, "judged", ["avpValueDenylist", "rules", at, "avp"]),
  );
  avpCount?.rules?.forEach((rule = {}, at) =>
    check(rule.avp, rule, rule.min ? "required" : rule.max === 0 ? "forbidden" : "judged", [
      "avpCount",
      "rules",
      at,
      "avp",
    ]),
  );
  avpAllowlist?.rules?.forEach((rule = {}, at) =>
    rule.avps?.forEach((avp, nth) => check(avp, rule, "tolerated", ["avpAllowlist", "rules", at, "avps", nth])),
  );
}
