import { Document, isMap, isScalar, isSeq, parseAllDocuments, visit } from "yaml";
import { manifest } from "../../crds/resources.ts";
import { textOf } from "../manifests/decode.ts";
import { YAML_OPTIONS, laidOut, yamlOf } from "../manifests/write.ts";
import { entryOf } from "../maps.ts";
import { FIELDS } from "./declaration.ts";
import { IMPORTED } from "./known-lists.ts";
import type { Merged } from "./updates.ts";

/** A list's new text, and where in its file's text it stands, from its first key on, if it can be edited there. */
export interface Written {
  readonly list: Merged;
  readonly text: string;
  readonly place?: { readonly source: string; readonly start: number; readonly end: number };
}

/** What a cluster adds to a resource, and would refuse or misread on its way back. */
const OF_THE_CLUSTER = ["creationTimestamp", "generation", "managedFields", "resourceVersion", "uid"];

function hasAliases(document: Document): boolean {
  let found = false;
  visit(document, { Alias: () => void (found = true) });
  return found;
}

const isEditable = (each: Document.Parsed): boolean =>
  each.errors.length === 0 &&
  each.get("kind") === "RealmList" &&
  isMap(each.contents) &&
  !each.contents.flow &&
  !hasAliases(each);

/** A file's text, and by their names the lists in it that can be edited where they stand. */
function editableIn(bytes: Uint8Array) {
  const source = textOf(bytes) ?? "";
  const documents = [...parseAllDocuments(source, YAML_OPTIONS)].filter(isEditable);
  return { source, documents: new Map(documents.map((each) => [each.getIn(["metadata", "name"]), each])) };
}

/** Sets what an import decides, and leaves the user's other fields, order and comments as they are. */
function edited(document: Document, list: Merged): string {
  for (const field of FIELDS) {
    const node = document.getIn(["spec", field], true);
    const had = list.known?.[field] ?? [];
    if (isSeq(node)) {
      const isKept = (item: unknown) => {
        const value = isScalar(item) ? String(item.value) : "";
        return list[field].includes(field === "realms" ? value.toLowerCase() : value);
      };
      const added = list[field].filter((value) => !had.includes(value));
      node.items = [...node.items.filter(isKept), ...added.map((value) => document.createNode(value))];
    } else if (list[field].length > 0) {
      document.setIn(["spec", field], laidOut(document.createNode(list[field])));
    }
  }
  if (list.interfaces.length > (list.known?.spec.interfaces?.length ?? 0))
    document.setIn(["spec", "interfaces"], laidOut(document.createNode(list.interfaces)));
  document.setIn(["spec", "organisation"], list.organisation);
  if (!isMap(document.getIn(["metadata", "annotations"]))) document.deleteIn(["metadata", "annotations"]);
  document.setIn(["metadata", "annotations", IMPORTED], JSON.stringify(list.imported));
  // The marker is between documents, and not part of either.
  if (document.directives) document.directives.docStart = null;
  return yamlOf(document);
}

/** Writes lists as YAML. Many may stand in one file, which is parsed once. */
export class Manifests {
  readonly #files = new Map<string, ReturnType<typeof editableIn>>();
  readonly #peerSet: string | undefined;

  /** `peerSet` is for new lists. */
  constructor(peerSet: string | undefined) {
    this.#peerSet = peerSet;
  }

  of(list: Merged): Written {
    const { name, known, organisation } = list;
    if (known === undefined) {
      const fresh = manifest("RealmList", name, { network: "Foreign", organisation, peerSet: this.#peerSet });
      return { list, text: edited(new Document(fresh, YAML_OPTIONS), list) };
    }
    const { source, documents } = entryOf(this.#files, known.file, () => editableIn(known.bytes));
    const own = documents.get(name);
    if (own?.contents) {
      const [start, , end] = own.contents.range;
      const text = edited(Object.assign(own.clone(), { comment: null }), list);
      return { list, text, place: { source, start, end } };
    }
    const { status: _, ...resource } = known.resource;
    const copy = laidOut(new Document(resource, YAML_OPTIONS));
    for (const field of OF_THE_CLUSTER) copy.deleteIn(["metadata", field]);
    return { list, text: edited(copy, list) };
  }
}
