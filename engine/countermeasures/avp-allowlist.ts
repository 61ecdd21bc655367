import { type ByCommand, type Objection, finding } from "../inspection/check.ts";
import type { AvpPath } from "../snapshot/avp-rules.ts";
import type { Settings } from "../snapshot/schema.ts";
import { MANDATORY_FLAG, avpCode, avpVendor, dataEnd, dataStart, isAvp, nextAvp } from "../wire/avp.ts";
import type { AvpKey } from "../wire/protocol.ts";
import { groupFault, pathName } from "./support/avp-path.ts";
import { rulesByMessage } from "./support/rules-by-message.ts";
import { sparing } from "./support/sparing.ts";

interface Allowed {
  readonly key: AvpKey;
  readonly path: AvpPath;
  /** Undefined when all that is inside is allowed. */
  readonly members: readonly Allowed[] | undefined;
}

/** Whether the AVP at `at` passes although no rule lists it. */
type Tolerance = (buffer: Buffer, at: number) => boolean;

/** A receiver ignores an AVP that it does not know, but acts on one that it knows whatever the M flag says. */
function unknownOptional(known: Readonly<Record<string, readonly number[]>>): Tolerance {
  const codes = new Map(Object.entries(known).map(([vendorId, each]) => [Number(vendorId), new Set(each)]));
  return (buffer, at) =>
    ((buffer[at + 4] ?? 0) & MANDATORY_FLAG) === 0 && !codes.get(avpVendor(buffer, at))?.has(avpCode(buffer, at));
}

/** A command may carry only the AVPs listed for it. Its rules make one list, so one that spares a partner does for all. */
export function avpAllowlist({ rules, known }: Settings<"AvpAllowlist">): ByCommand {
  const tolerates = known && unknownOptional(known);
  return rulesByMessage(rules, (covering) => {
    const paths = covering.flatMap((rule) => rule.paths);
    const allowed = treeOf(paths, 0);
    const spared = covering.flatMap(({ exemptRealmLists = [] }) => exemptRealmLists);
    return sparing(spared, ({ message }) =>
      judge(message.buffer, message.firstAvp, message.end, allowed, [], tolerates),
    );
  });
}

function treeOf(paths: readonly AvpPath[], depth: number): Allowed[] {
  const branches = new Map<string, { key: AvpKey; path: AvpPath; paths: AvpPath[] }>();
  for (const path of paths) {
    const key = path[depth];
    if (key === undefined) continue;
    const id = `${key.vendorId}:${key.code}`;
    const branch = branches.get(id) ?? { key, path: path.slice(0, depth + 1), paths: [] as AvpPath[] };
    branches.set(id, branch);
    branch.paths.push(path);
  }
  return [...branches.values()].map(({ key, path, paths: through }) => ({
    key,
    path,
    members: through.some(({ length }) => length === depth + 1) ? undefined : treeOf(through, depth + 1),
  }));
}

function judge(
  buffer: Buffer,
  start: number,
  end: number,
  allowed: readonly Allowed[],
  parent: AvpPath,
  tolerates: Tolerance | undefined,
): Objection | undefined {
  for (let at = start; at < end; at = nextAvp(buffer, at)) {
    const entry = allowed.find(({ key }) => isAvp(buffer, at, key));
    if (entry === undefined && tolerates?.(buffer, at)) continue;
    if (entry === undefined) return notListed(avpCode(buffer, at), avpVendor(buffer, at), parent);
    if (entry.members === undefined) continue;
    const objection =
      groupFault(buffer, at, entry.path) ??
      judge(buffer, dataStart(buffer, at), dataEnd(buffer, at), entry.members, entry.path, tolerates);
    if (objection !== undefined) return objection;
  }
  return undefined;
}

function notListed(code: number, vendorId: number, parent: AvpPath): Objection {
  const avp = vendorId === 0 ? `AVP ${code}` : `AVP ${code} of vendor ${vendorId}`;
  return finding(parent.length === 0 ? `${avp} is not listed` : `${avp} is not listed in ${pathName(parent)}`);
}
