// Builds the Dockerfile with buildah and no network, on a base made of this machine's own programs.
import fs from "node:fs";
import path from "node:path";
import { run } from "../../chart/support/helm.ts";
import { RELEASED_ROOT } from "../../support/components.ts";
import { ROOT, scratchFolder } from "../../support/process.ts";

export const REGISTRY = "registry.test";
export const RELEASED_TAG = "released";
const RELEASED_ARCHIVE = `${RELEASED_ROOT}-node-${process.version}.tar`;

// Busybox's own `find` lacks what the Dockerfile asks of it. With Redis, the base can be its image too.
const PROGRAMS = "busybox sh find redis-server redis-cli";
/** What a pod's sandbox runs. */
const PAUSE = '["sh", "-c", "trap exit TERM; sleep 2147483647 & wait"]';

const linesOf = async (...command) => (await run(command[0], command.slice(1))).trim().split("\n");

async function layOutBase(folder) {
  function copy(from, to = from) {
    fs.mkdirSync(path.dirname(path.join(folder, to)), { recursive: true });
    fs.cpSync(fs.realpathSync(from), path.join(folder, to), { recursive: true, verbatimSymlinks: true });
  }
  const programs = [process.execPath, ...(await linesOf("which", ...PROGRAMS.split(" ")))];
  for (const program of programs) copy(program, `/usr/bin/${path.basename(program)}`);
  const libraries = await run("sh", ["-c", 'ldd "$@" || true', "ldd", ...programs]);
  for (const library of new Set(libraries.match(/\/\S+(?= \(0x)/g))) copy(library);
  const applets = (await linesOf("busybox", "--list")).map((applet) => path.join(folder, "usr/bin", applet));
  for (const applet of applets) if (!fs.existsSync(applet)) fs.symlinkSync("busybox", applet);
  const [npm] = await linesOf("which", "npm");
  copy(path.resolve(fs.realpathSync(npm), "../.."), "/usr/lib/npm");
  fs.symlinkSync("../lib/npm/bin/npm-cli.js", path.join(folder, "usr/bin/npm"));
  fs.symlinkSync("usr/bin", path.join(folder, "bin"));
  for (const empty of ["etc", "root", "tmp"]) fs.mkdirSync(path.join(folder, empty), { recursive: true });
  // Gives the build its home, where npm looks for its settings.
  fs.writeFileSync(path.join(folder, "etc/passwd"), "root:x:0:0::/root:/bin/sh\n");
  fs.chmodSync(folder, 0o755);
}

/** Resolves to the paths of archives: `base`, `today` and `released`. The last is kept in the cache. */
export async function buildImages(cleanUp) {
  const folder = scratchFolder(cleanUp);
  const storage = [`--root=${folder}/storage`, `--runroot=${folder}/run`];
  const buildah = async (...args) => (await run("buildah", [...storage, ...args])).trim();
  // A working container's mount would keep the folder from being removed.
  cleanUp(() => buildah("rm", "--all"));
  async function save(tag, name) {
    await buildah("push", "--quiet", tag, `docker-archive:${folder}/${name}.tar:${tag}`);
    return `${folder}/${name}.tar`;
  }

  const base = await buildah("from", "scratch");
  await layOutBase(await buildah("mount", base));
  await buildah("config", "--env=PATH=/usr/bin", `--entrypoint=${PAUSE}`, base);
  await buildah("commit", "--quiet", "--rm", base, "localhost/base");

  // Packages come from the cache that `npm ci` filled, which is keyed by the registry's address.
  const [[cache], [registry]] = await Promise.all(
    ["cache", "registry"].map((name) => linesOf("npm", "config", "get", name)),
  );
  fs.writeFileSync(
    `${folder}/npmrc`,
    `offline=true\nupdate-notifier=false\ncache=/npm-cache\nlogs-max=0\nregistry=${registry}\n`,
  );
  async function build(source, version) {
    const tag = `${REGISTRY}/roamwall:${version}`;
    const mounts = [`--volume=${cache}:/npm-cache`, `--volume=${folder}/npmrc:/root/.npmrc:ro`];
    const offline = ["--network=none", "--pull-never", "--build-arg=BASE_IMAGE=localhost/base", ...mounts];
    await buildah("build", "--runtime=runc", ...offline, `--tag=${tag}`, source);
    return save(tag, version);
  }

  if (!fs.existsSync(RELEASED_ARCHIVE)) {
    const cwd = scratchFolder(cleanUp);
    for (const file of ["package.json", "package-lock.json"])
      fs.copyFileSync(`${RELEASED_ROOT}/${file}`, `${cwd}/${file}`);
    await run("npm", ["ci", "--ignore-scripts", "--prefer-offline", "--include=dev", "--no-audit"], { cwd });
    fs.copyFileSync(await build(RELEASED_ROOT, RELEASED_TAG), `${RELEASED_ARCHIVE}.new`);
    fs.renameSync(`${RELEASED_ARCHIVE}.new`, RELEASED_ARCHIVE);
  }
  const { version } = JSON.parse(fs.readFileSync(path.join(ROOT, "package.json"), "utf8"));
  return {
    base: await save("localhost/base:latest", "base"),
    today: await build(ROOT, version),
    released: RELEASED_ARCHIVE,
  };
}
