/**
 * Links the engine's modules into one file, in place of what tsc made of their entry. V8 looks up and checks an import at
 * every use, but compiles what one function declares as constants. An engine is about a tenth faster for it.
 */
import path from "node:path";
import { rollup } from "@rollup/wasm-node";

const ENTRY = path.resolve("dist/cli/engine/run.js");
const UNLINKED = [
  // The rest of the command throws and catches these errors too, so there must be only one of each class.
  "dist/cli/errors.js",
  "dist/engine/snapshot/packing.js",
  // Loaded only when it is needed.
  "dist/engine/links/transport/sctp.js",
].map((file) => path.resolve(file));

/** Every line stays where it is, so the source map holds. */
function inOneFunction(code: string): { code: string; map: null } {
  const [, imports, body, names] = /^((?:import .*\n)+)\n([^]*)export (\{.*\});\s*$/.exec(code) ?? [];
  if (body === undefined) throw new Error(`the linked ${ENTRY} is not imports, a body and one export`);
  return { code: `${imports}export const ${names} = (() => {\n${body}return ${names}; })();`, map: null };
}

const linked = await rollup({
  input: ENTRY,
  external: (id, _importer, isResolved) => (isResolved ? UNLINKED.includes(id) : id !== ENTRY && !id.startsWith(".")),
  treeshake: false,
  plugins: [{ name: "in-one-function", renderChunk: inOneFunction }],
});
await linked.write({ file: ENTRY, sourcemap: true, sourcemapExcludeSources: true });
