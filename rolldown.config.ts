/**
 * Links the engine's modules into one file, in place of what tsc made of their entry. V8 looks up and checks an import at
 * every use, but compiles what one function declares as constants. An engine is an eighth faster for it.
 */
import path from "node:path";
import { defineConfig } from "rolldown";

const ENTRY = "dist/cli/engine/run.js";
const UNLINKED = [
  // The rest of the command throws and catches these errors too, so there must be only one of each class.
  "dist/cli/errors.js",
  "dist/engine/snapshot/packing.js",
  // Loaded only when it is needed.
  "dist/engine/links/transport/sctp.js",
].map((file) => path.resolve(file));

/** Every line stays where it is, so the source map holds. */
function inOneFunction(code: string): { code: string; map: null } {
  const [, imports, body, names] = /^((?:import .*\n)+)([^]*)export (\{.*\});\s*$/.exec(code) ?? [];
  if (body === undefined) throw new Error(`the linked ${ENTRY} is not imports, a body and one export`);
  const constant = body.replace(/^var (?=[\w$]+ = class\b)/gm, "const ");
  return {
    code: `${imports?.trimEnd()} export const ${names} = (() => {\n${constant}return ${names}; })();`,
    map: null,
  };
}

export default defineConfig({
  input: ENTRY,
  platform: "node",
  external: (id, _importer, isResolved) => (isResolved ? UNLINKED.includes(id) : !/^[./]|^dist\//.test(id)),
  optimization: { inlineConst: true },
  plugins: [{ name: "in-one-function", renderChunk: inOneFunction }],
  output: { file: ENTRY, sourcemap: true, sourcemapExcludeSources: true },
});
