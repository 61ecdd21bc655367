import type { Spec } from "../../../crds/resources.ts";
import type { AvpPath } from "../../../engine/snapshot/avp-rules.ts";
import type { Settings } from "../../../engine/snapshot/schema.ts";
import type { Draft } from "../draft.ts";
import { type Path, quote, suggestion } from "../problems.ts";
import type { Resource } from "../resource.ts";
import { Repeats } from "../rules/repeats.ts";
import { commandOf } from "../rules/settings.ts";
import { type AvpDefinition, type Dictionary, namesIn } from "./dictionary.ts";
import { FORMATS, encodeValue } from "./values.ts";
import { isPresent } from "../values.ts";

const MAX_PATH_STEPS = 8;

type Blocks = Required<Spec<"SecurityCountermeasure">>;
type Scope = Pick<
  Settings<"AvpCount">["rules"][number],
  "applicationId" | "commandCode" | "messageType" | "direction" | "exemptRealmLists"
>;
type ValueRule = Draft<Blocks["avpValueDenylist"]["rules"][number]>;
export type AvpSettings = Settings<"AvpValueDenylist" | "AvpCount" | "AvpAllowlist">;

const wirePath = (steps: readonly AvpDefinition[]): AvpPath =>
  steps.map(({ name, code, vendorId }) => ({ name, code, vendorId }));

function scopeOf({
  applicationId,
  commandCode,
  messageType,
  direction,
  exemptRealmLists: spared,
}: Draft<Scope>): Scope | undefined {
  const isValid = applicationId !== undefined && commandCode !== undefined && messageType !== undefined;
  return isValid
    ? { applicationId, commandCode, messageType, direction, exemptRealmLists: spared?.filter(isPresent) }
    : undefined;
}

/** Checks one countermeasure's AVP rules, and turns their names and values into what is on the wire. */
class AvpRules {
  readonly #resource: Resource;
  readonly #dictionary: Dictionary;
  readonly #repeats: Repeats;

  constructor(resource: Resource, dictionary: Dictionary) {
    this.#resource = resource;
    this.#dictionary = dictionary;
    this.#repeats = new Repeats(resource);
  }

  valueRule(rule: ValueRule, at: Path): Settings<"AvpValueDenylist">["rules"] {
    const { values = [], anyBits = 0 } = rule;
    if (
      values.length === 0 &&
      anyBits === 0 &&
      !this.#resource.hasUnknownFields &&
      !this.#resource.isFaulty([...at, "anyBits"])
    )
      this.#resource.error([...at, "values"], "is empty: a rule needs values or anyBits");
    const scope = scopeOf(rule);
    const steps = this.#resolve(rule.avp, [...at, "avp"], scope);
    const avp = steps?.at(-1);
    if (steps === undefined || avp === undefined || this.#resource.isFaulty([...at, "type"])) return [];
    const type = rule.type ?? avp.type;
    if (type === "Grouped") {
      this.#resource.error([...at, "avp"], `${avp.name} is Grouped and has no value: name an AVP inside it`);
      return [];
    }

    const { form, maskBits = 0, ignoreCase = false, fixedBytes } = FORMATS[type];
    if (anyBits >= 2 ** maskBits)
      this.#resource.error([...at, "anyBits"], `this mask does not fit ${avp.name} (${type})`);
    const repeats = new Repeats(this.#resource);
    const encoded = values.flatMap((text, index) => {
      if (text === undefined) return [];
      const hex = encodeValue(text, type, avp);
      if (hex === undefined) {
        const names = avp.enums?.map(({ name }) => name) ?? [];
        const isNameless = type === "Enumerated" && names.length === 0;
        const meant = isNameless ? "; the dictionary names none of its values" : suggestion(text, names);
        const message = `${quote(text)} does not fit ${avp.name} (${type}): it must be ${form}${meant}`;
        this.#resource.error([...at, "values", index], message);
        return [];
      }
      repeats.note([...at, "values", index], `the value ${quote(text)}`, [hex]);
      return [{ text, hex }];
    });
    return scope ? [{ ...scope, path: wirePath(steps), values: encoded, ignoreCase, anyBits, fixedBytes }] : [];
  }

  countRule(rule: Draft<Blocks["avpCount"]["rules"][number]>, at: Path): Settings<"AvpCount">["rules"] {
    const { min = 0, max } = rule;
    if (max !== undefined && min > max) this.#resource.error([...at, "min"], `min (${min}) is above max (${max})`);
    const scope = scopeOf(rule);
    const steps = this.#resolve(rule.avp, [...at, "avp"], scope);
    return scope && steps ? [{ ...scope, path: wirePath(steps), min, max }] : [];
  }

  allowRule(rule: Draft<Blocks["avpAllowlist"]["rules"][number]>, at: Path): Settings<"AvpAllowlist">["rules"] {
    const scope = scopeOf(rule);
    const directions = rule.direction === "Both" ? ["Ingress", "Egress"] : [rule.direction ?? "Ingress"];
    const paths = (rule.avps ?? []).map((text, index) =>
      this.#resolve(text, [...at, "avps", index], scope, directions),
    );
    return scope ? [{ ...scope, paths: paths.filter(isPresent).map(wirePath) }] : [];
  }

  /** Only allowlists differ by `directions`. The CRD keys the other rules without it. */
  #resolve(
    text: string | undefined,
    at: Path,
    scope: Scope | undefined,
    directions = [""],
  ): AvpDefinition[] | undefined {
    if (text === undefined) return undefined;
    const names = namesIn(text);
    const faults = this.#faultsOf(names);
    for (const fault of faults) this.#resource.error(at, fault);
    const steps = names.map((name) => this.#dictionary.get(name));
    if (faults.length > 0 || !steps.every(isPresent)) return undefined;
    if (scope !== undefined) {
      const key = `${commandOf(scope)} ${steps.map(({ code, vendorId }) => `${vendorId}:${code}`).join()}`;
      const sides = scope.messageType === "Both" ? ["Request", "Answer"] : [scope.messageType];
      const keys = sides.flatMap((side) => directions.map((direction) => `${direction} ${side} ${key}`));
      this.#repeats.note(at, `${quote(text)} in ${commandOf(scope)}`, keys);
    }
    return steps;
  }

  #faultsOf(names: readonly string[]): string[] {
    if (names.length > MAX_PATH_STEPS) return [`a path has at most ${MAX_PATH_STEPS} names, not ${names.length}`];
    return names.flatMap((name, index) => {
      if (name === "") return ["a name in this path is empty"];
      if (!this.#dictionary.has(name)) {
        const otherwise = "; add it to the avps of the ScreeningSite";
        return [`unknown AVP ${quote(name)}${this.#dictionary.suggestionFor(name) || otherwise}`];
      }
      const type = this.#dictionary.get(name)?.type ?? "Grouped";
      return index < names.length - 1 && type !== "Grouped" ? [`${name} is ${type}, so no AVP is inside it`] : [];
    });
  }
}

/** The settings of a countermeasure that names AVPs; undefined for any other. Complete only if it has no errors. */
export function compileAvpRules(each: Resource<"SecurityCountermeasure">, dictionary: Dictionary) {
  const { avpValueDenylist, avpCount, avpAllowlist } = each.spec;
  const compiler = new AvpRules(each, dictionary);
  const block = <Rule, Compiled>(
    name: string,
    rules: readonly (Rule | undefined)[] | undefined,
    compile: (rule: Rule, at: Path) => Compiled[],
  ) => rules && { rules: rules.flatMap((rule, index) => (rule ? compile(rule, [name, "rules", index]) : [])) };
  const allowlist = block("avpAllowlist", avpAllowlist?.rules, (rule, at) => compiler.allowRule(rule, at));
  if (allowlist && avpAllowlist?.allowUnknownOptional) return { ...allowlist, known: dictionary.codesByVendor() };
  return (
    block("avpValueDenylist", avpValueDenylist?.rules, (rule, at) => compiler.valueRule(rule, at)) ??
    block("avpCount", avpCount?.rules, (rule, at) => compiler.countRule(rule, at)) ??
    allowlist
  );
}
