import { z } from "zod";
import { API_VERSION, KINDS, KIND_NAMES, type Kind, type Spec } from "../../crds/resources.ts";
import { resourceName } from "../../crds/vocabulary.ts";
import { type Draft, salvage, withoutNulls } from "./draft.ts";
import { type Path, type Problem, brief } from "./problems.ts";
import { schemaFaults } from "./schema-faults.ts";
import { isMapping } from "./values.ts";

const MAX_PROBLEMS = 1000;

const KEPT_BY_KUBERNETES = [
  "annotations",
  "creationTimestamp",
  "deletionGracePeriodSeconds",
  "deletionTimestamp",
  "finalizers",
  "generateName",
  "generation",
  "managedFields",
  "ownerReferences",
  "resourceVersion",
  "selfLink",
  "uid",
];

const anything = z.unknown().optional();
const envelope = z.strictObject({
  apiVersion: z.literal(API_VERSION),
  kind: z.enum(KIND_NAMES),
  metadata: z.strictObject({
    name: resourceName,
    namespace: z.string().optional(),
    labels: z.record(z.string(), z.string()).default({}),
    ...Object.fromEntries(KEPT_BY_KUBERNETES.map((field) => [field, anything])),
  }),
  spec: anything,
  status: anything,
});

type Labels = Readonly<Record<string, string | undefined>>;
export type LabelSelector = { readonly matchLabels?: Labels };
export type Countermeasure = Resource<"SecurityCountermeasure">;

const textOf = (value: unknown, otherwise: string): string => (typeof value === "string" ? brief(value) : otherwise);

/** One of the compiler's inputs, read as far as it can be, and the problems found with it so far. */
export class Resource<Of extends Kind = Kind> {
  readonly id: NonNullable<Problem["resource"]>;
  /** Undefined when it is none of ours. */
  readonly kind: Kind | undefined;
  readonly name: string;
  readonly isNamed: boolean;
  readonly namespace: string | undefined;
  /** Empty outside a cluster. */
  readonly createdAt: string;
  readonly spec: Draft<Spec<Of>>;
  readonly isTrial: boolean;
  /** Whether the schema took all of it, so that what `spec` lacks was left out on purpose. */
  readonly isWhole: boolean;
  readonly problems: Problem[] = [];
  readonly #labels: Labels | undefined;
  readonly #faulty = new Set<string>();
  #hasUnknownFields = false;

  constructor(input: unknown, index: number) {
    const raw = isMapping(input) ? input : {};
    const rawMetadata = isMapping(raw.metadata) ? raw.metadata : {};
    this.id = { kind: textOf(raw.kind, "(no kind)"), name: textOf(rawMetadata.name, "(no name)"), index };
    const { kind, metadata } = this.#read(envelope, input, []);
    this.kind = kind;
    this.name = this.id.name;
    this.isNamed = metadata?.name !== undefined;
    this.namespace = metadata?.namespace || undefined;
    this.#labels = metadata?.labels;
    this.createdAt = textOf(rawMetadata.creationTimestamp, "");
    this.spec = (kind === undefined ? {} : this.#read(KINDS[kind].spec, raw.spec ?? {}, ["spec"])) as Draft<Spec<Of>>;
    this.isTrial = isMapping(this.spec) && "trial" in this.spec && this.spec.trial === true;
    this.isWhole = this.problems.length === 0;
  }

  get title(): string {
    return `${this.id.kind}/${this.name}`;
  }

  /** What seems to be missing from such a resource may only be misspelt. */
  get hasUnknownFields(): boolean {
    return this.#hasUnknownFields;
  }

  /** Only for a resource without errors. */
  get validSpec(): Spec<Of> {
    return this.spec as Spec<Of>;
  }

  /** An absent selector selects nothing, and an empty one everything. */
  isSelectedBy(selector: LabelSelector | undefined): boolean {
    const wanted = selector?.matchLabels;
    return wanted !== undefined && Object.entries(wanted).every(([key, value]) => this.#labels?.[key] === value);
  }

  /** Whether the schema refused this field of the spec, or one around it. */
  isFaulty(path: Path): boolean {
    const full = ["spec", ...path];
    return full.some((_, at) => this.#faulty.has(full.slice(0, at + 1).join()));
  }

  /** `path` starts inside the spec. A field that the schema has refused is not blamed again. */
  error(path: Path, message: string): void {
    if (!this.isFaulty(path)) this.report("error", ["spec", ...path], message);
  }

  warning(path: Path, message: string): void {
    this.report("warning", ["spec", ...path], message);
  }

  report(severity: Problem["severity"], path: Path, message: string): void {
    const problem = { severity, resource: this.id, path, message };
    if (this.problems.length < MAX_PROBLEMS) this.problems.push(problem);
    // Warnings must not crowd out the error that makes the site invalid.
    else if (this.problems[MAX_PROBLEMS]?.severity !== "error")
      this.problems[MAX_PROBLEMS] = {
        ...problem,
        path: [],
        message: `has more than ${MAX_PROBLEMS} problems; the rest are not shown`,
      };
  }

  #read<Schema extends z.ZodType>(schema: Schema, input: unknown, root: Path): Draft<z.output<Schema>> {
    const asGiven = schema.safeParse(input);
    if (asGiven.success) return asGiven.data as Draft<z.output<Schema>>;
    const value = withoutNulls(schema, input);
    const { error } = schema.safeParse(value);
    const faults = error === undefined ? [] : schemaFaults(schema, value, error);
    this.#hasUnknownFields ||= error?.issues.some(({ code }) => code === "unrecognized_keys") ?? false;
    for (const { path, message } of faults) {
      this.report("error", [...root, ...path], message);
      this.#faulty.add([...root, ...path].join());
    }
    return (salvage(schema, value) ?? {}) as Draft<z.output<Schema>>;
  }
}
