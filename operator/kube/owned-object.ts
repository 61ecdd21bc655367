import { OWN_LABELS } from "../names.ts";
import type { Term } from "../term.ts";
import { CORE } from "./api.ts";
import { Mirror } from "./mirror.ts";
import type { DataObject } from "./objects.ts";

/** One ConfigMap or Secret of the operator's. It is watched by name, which is all that the Role allows. */
export class OwnedObject {
  readonly name: string;
  readonly mirror: Mirror<DataObject>;

  constructor(term: Term, plural: "configmaps" | "secrets", name: string, onChange: () => void) {
    this.name = name;
    this.mirror = new Mirror(
      term,
      { group: CORE, plural, query: { fieldSelector: `metadata.name=${name}` } },
      onChange,
    );
  }

  get current(): DataObject | undefined {
    return this.mirror.get(this.name);
  }

  /** Fails when someone else has written it since it was last seen. */
  async save(content: Pick<DataObject, "data" | "binaryData">): Promise<void> {
    const { current, name } = this;
    await (current === undefined
      ? this.mirror.write("POST", [], { metadata: { name, labels: OWN_LABELS }, ...content })
      : this.mirror.write("PUT", [name], { ...current, ...content }));
  }
}
