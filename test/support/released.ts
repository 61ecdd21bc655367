// The releases, built from the project's history. Tests that use them go inside `describeWith(["released"], ...)`.
import { spawnSync } from "node:child_process";
import path from "node:path";
import { RELEASES } from "./components.ts";
import { BIN, ROOT } from "./process.ts";

const buildOf = (name, root, bin) => ({
  name,
  root,
  /** `startEngine` and `startLab` take it as `bin`. */
  bin,
  /** Runs its executable to the end. */
  roamwall: (args) => spawnSync(process.execPath, [bin, ...args], { maxBuffer: 1 << 28, encoding: "utf8" }),
  /** One of its modules, such as "engine/snapshot/schema". */
  module: (file) => import(path.join(root, "dist", `${file}.js`)),
});

/** Oldest first. */
export const releases = RELEASES.map(({ name, root }) => buildOf(name, root, path.join(root, "dist/cli/main.js")));
export const [firstRelease, lastRelease] = [releases[0], releases.at(-1)];
export const today = buildOf("today's build", ROOT, BIN);
