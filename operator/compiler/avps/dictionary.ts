import { createRequire } from "node:module";
import { S6A_AVPS, avpsOf, wordsOf } from "../../../crds/grammar/grammar.ts";
import type { Spec } from "../../../crds/resources.ts";
import type { AvpType } from "../../../crds/vocabulary.ts";
import { TGPP } from "../../../engine/wire/protocol.ts";
import type { Draft } from "../draft.ts";
import { MAX_SUGGESTIONS, suggestion } from "../problems.ts";
import { ADDED } from "./additions.ts";
import { ENUMERATIONS, RETYPED } from "./corrections.ts";

export interface AvpDefinition {
  readonly name: string;
  readonly code: number;
  readonly vendorId: number;
  readonly type: AvpType;
  readonly enums?: readonly { readonly name: string; readonly code: number }[];
}

type PackagedAvp = Omit<AvpDefinition, "type"> & { readonly type?: AvpType | "IPAddress" };

const PLACEHOLDER = /^(dummy|unassigned|unallocated|reserved|experimental-use|implementation-specific)$|[^\w-]/i;

/** Where vendors share a name, 3GPP's is meant, and then the IETF's. */
const rankOf = ({ vendorId }: PackagedAvp): number => (vendorId === TGPP ? 0 : vendorId === 0 ? 1 : 2);

function typeOf({ type = "OctetString", enums }: PackagedAvp): AvpType {
  if (type === "IPAddress") return "Address";
  return type === "Integer32" && enums !== undefined ? "Enumerated" : type;
}

const wordsByType = (table: Partial<Record<AvpType, string>>) =>
  Object.entries(table).flatMap(([type, text]) => wordsOf(text).map((word) => [type as AvpType, word] as const));

function loadBuiltIn(): Map<string, AvpDefinition> {
  const { avps } = createRequire(import.meta.url)("diameter/dictionary.json") as { avps: PackagedAvp[] };
  const byName = new Map<string, AvpDefinition>();
  const amend = (name: string, change: (avp: AvpDefinition) => Partial<AvpDefinition>) => {
    const avp = byName.get(name.toLowerCase());
    if (avp === undefined) throw new Error(`a correction names ${name}, which is not in the dictionary`);
    byName.set(name.toLowerCase(), { ...avp, ...change(avp) });
  };

  for (const avp of avps.toSorted((a, b) => rankOf(a) - rankOf(b))) {
    const { name, code, vendorId, enums } = avp;
    if (!PLACEHOLDER.test(name) && !byName.has(name.toLowerCase()))
      byName.set(name.toLowerCase(), { name, code, vendorId, type: typeOf(avp), enums });
  }
  for (const avp of avpsOf(ADDED)) byName.set(avp.name.toLowerCase(), avp);
  for (const avp of S6A_AVPS.values()) {
    const { code, vendorId } = byName.get(avp.name.toLowerCase()) ?? {};
    if (code === avp.code && vendorId === avp.vendorId) amend(avp.name, () => avp);
    else byName.set(avp.name.toLowerCase(), avp);
  }
  for (const [type, name] of wordsByType(RETYPED)) amend(name, () => ({ type }));
  for (const [avp, values] of Object.entries(ENUMERATIONS)) {
    const added = Object.entries(values).map(([name, code]) => ({ name, code }));
    amend(avp, ({ enums = [] }) => ({ enums: [...added, ...enums] }));
  }
  return byName;
}

/** The names in a path such as `Subscription-Data/AMBR`. */
export const namesIn = (path: string): string[] => path.split(/[/;]/).map((name) => name.trim());

let loaded: ReadonlyMap<string, AvpDefinition> | undefined;
/** A megabyte of JSON, so it is read only for a site that names an AVP. */
const builtIn = () => (loaded ??= loadBuiltIn());

/** AVPs by name, in any case: the site's own, then the built-in ones. */
export class Dictionary {
  /** An entry that is invalid is here as undefined, so that the rules that name it are not blamed too. */
  readonly #own = new Map<string, AvpDefinition | undefined>();
  #suggestionsLeft = MAX_SUGGESTIONS;

  constructor(additions: Draft<Spec<"ScreeningSite">["avps"]> = []) {
    for (const { name, code, vendorId, type } of additions.map((avp) => avp ?? {})) {
      if (name === undefined) continue;
      const isValid = code !== undefined && vendorId !== undefined && type !== undefined;
      this.#own.set(name.toLowerCase(), isValid ? { name, code, vendorId, type } : undefined);
    }
  }

  has(name: string): boolean {
    return this.#own.has(name.toLowerCase()) || builtIn().has(name.toLowerCase());
  }

  get(name: string): AvpDefinition | undefined {
    const key = name.toLowerCase();
    return this.#own.has(key) ? this.#own.get(key) : builtIn().get(key);
  }

  /** Every code that has a name, by vendor, in order. */
  codesByVendor(): Record<number, number[]> {
    const codes: Record<number, number[]> = {};
    for (const avp of [...this.#own.values(), ...builtIn().values()]) {
      if (avp !== undefined) (codes[avp.vendorId] ??= []).push(avp.code);
    }
    for (const ofVendor of Object.values(codes)) ofVendor.sort((a, b) => a - b);
    return codes;
  }

  /** The end of a message about an unknown name; empty when nothing is near. */
  suggestionFor(name: string): string {
    if (this.#suggestionsLeft-- <= 0) return "";
    const names = [...this.#own.values(), ...builtIn().values()].flatMap((avp) => avp?.name ?? []);
    return suggestion(name, names);
  }
}
