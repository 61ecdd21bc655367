// Runs a scenario script where it can reach nothing else: in new namespaces, or on a kernel of its own.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { afterAll, beforeAll } from "vitest";
import { CACHE } from "../components.ts";
import { ROOT, scratchFolder, start } from "../process.ts";

const HERE = path.dirname(fileURLToPath(import.meta.url));

/**
 * Plays it once, before the tests of the enclosing `describe`, and gives a function that returns what it saw. It has a
 * process namespace too, so that all it started ends with it.
 */
function play(scenario, args, wrap) {
  const chores = [];
  const cleanUp = (chore) => chores.unshift(chore);
  let seen;
  beforeAll(async () => {
    const folder = scratchFolder(cleanUp);
    const command = [process.execPath, "--import", "tsx", path.join(HERE, scenario), folder, ...args];
    const apart = ["--net", "--pid", "--mount-proc", "--fork", "--kill-child"];
    const child = start("unshare", [...apart, ...wrap(command, folder)], { cwd: ROOT, cleanUp });
    await child.exited;
    const file = path.join(folder, "seen.json");
    if (!fs.existsSync(file)) throw new Error(`${scenario} failed:\n${child.said().slice(-20_000)}`);
    seen = JSON.parse(fs.readFileSync(file, "utf8"));
  });
  afterAll(async () => {
    for (const chore of chores) await chore();
  });
  return () => seen;
}

export const inNamespaces = (scenario, ...args) => play(scenario, args, (command) => command);

/** User-mode Linux has SCTP whether or not this kernel does. It sees this machine's files, and none of its network. */
export const inUserModeLinux = (scenario, ...args) =>
  play(scenario, args, (command, folder) => {
    const init = path.join(folder, "init");
    const script = `#!/bin/sh
      export PATH='${process.env.PATH}' XDG_CACHE_HOME='${path.dirname(CACHE)}'
      mount -t proc proc /proc
      mkdir -p '${folder}/lib' && ln -s /usr/lib/uml/modules '${folder}/lib/modules'
      modprobe -d '${folder}' -a ipv6 veth hmac md5 sctp sch_ingress cls_u32 act_gact
      cd '${ROOT}' && ${command.map((word) => `'${word}'`).join(" ")}
      echo o > /proc/sysrq-trigger
      sleep 10
    `;
    fs.writeFileSync(init, script, { mode: 0o755 });
    const boot = ["mem=3G", "rootfstype=hostfs", "rootflags=/", "rw", "quiet", "con=null", "con0=null,fd:1"];
    const shim = path.join(folder, "whole-xstate.so");
    execFileSync("gcc", ["-O2", "-shared", "-fPIC", "-Wl,-z,now", "-o", shim, path.join(HERE, "whole-xstate.c")]);
    const kernel = ["env", `LD_PRELOAD=${shim}`, "linux.uml", ...boot, `uml_dir=${folder}`, `init=${init}`];
    // Under a shell, since the first process of a namespace does not get the signals that this kernel sends itself.
    return ["sh", "-c", '"$@"; true', "sh", ...kernel];
  });
