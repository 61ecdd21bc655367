import { SaxesParser } from "saxes";
import { clip } from "../../engine/text.ts";
import { entryOf } from "../maps.ts";
import { Unusable } from "./declaration.ts";
import { MAX_VALUE_LENGTH, MAX_XML_ATTRIBUTES, MAX_XML_DEPTH, MAX_XML_STRETCH } from "./limits.ts";

const SLICE = 1 << 18;

/** Called at the end of an element, with its own text. */
export type Reader = (text: string, line: number) => void;

/** The elements that are wanted, by their names without prefixes. All others are passed over, and cost no memory. */
interface Wanted {
  readonly read?: Reader;
  readonly inside: Map<string, Wanted>;
}

function treeOf(readers: Readonly<Record<string, Reader>>): Wanted {
  const root: Wanted = { inside: new Map() };
  for (const [path, read] of Object.entries(readers)) {
    let node = root;
    for (const name of path.split("/")) node = entryOf(node.inside, name, () => ({ inside: new Map() }));
    Object.assign(node, { read });
  }
  return root;
}

/**
 * Calls `readers` by their paths under the root, which must be `rootName`. The parser
 * reads no DTD, so it expands and fetches nothing: any entity but XML's own five is an error.
 */
export function readXml(xml: string, rootName: string, readers: Readonly<Record<string, Reader>>): void {
  const parser = new SaxesParser();
  const tree = treeOf(readers);
  const open: (Wanted | undefined)[] = [];
  let text = "";
  let attributes = 0;
  let stretch = 0;
  const blankLines = /^\s*/.exec(xml)?.[0].replace(/[^\n]/g, "").length ?? 0;
  const refuse = (cause: string): never => {
    throw new Unusable(cause, parser.line + blankLines);
  };

  function collect(more: string): void {
    if (open.at(-1)?.inside.size !== 0) return;
    if ((text += more).length > MAX_VALUE_LENGTH) refuse(`has a value of more than ${MAX_VALUE_LENGTH} characters`);
  }

  parser.on("text", collect);
  parser.on("cdata", collect);
  parser.on("attribute", () => {
    if (++attributes > MAX_XML_ATTRIBUTES) refuse(`has an element with more than ${MAX_XML_ATTRIBUTES} attributes`);
  });
  parser.on("opentag", ({ name }) => {
    attributes = stretch = 0;
    if (open.length === MAX_XML_DEPTH) refuse(`is nested more than ${MAX_XML_DEPTH} levels deep`);
    if (open.length > 0) open.push(open.at(-1)?.inside.get(localName(name)));
    else if (localName(name) === rootName) open.push(tree);
    else refuse(`is XML, but its root is ${clip(name, 64)} and not ${rootName}`);
  });
  parser.on("closetag", () => {
    const read = open.pop()?.read;
    if (read === undefined) return;
    read(text.trim(), parser.line + blankLines);
    text = "";
  });
  parser.on("error", ({ message }) =>
    refuse(`is not well-formed XML: ${clip(message.replace(/^\d+:\d+: /, ""), 100)}`),
  );
  for (let at = xml.search(/\S/); at < xml.length; at += SLICE) {
    if ((stretch += SLICE) > MAX_XML_STRETCH) refuse(`has more than ${MAX_XML_STRETCH} characters between two tags`);
    parser.write(xml.slice(at, at + SLICE));
  }
  parser.close();
}

const localName = (name: string): string => name.slice(name.indexOf(":") + 1);
