import { MAX_NAME_LENGTH, NAME_PATTERN } from "../../../crds/names.ts";
import { type Objection, finding } from "../../inspection/check.ts";
import { clip } from "../../text.ts";

const DOT = 0x2e;

export const isInRealm = (host: string, realm: string): boolean =>
  host.endsWith(realm) && (host.length === realm.length || host.charCodeAt(host.length - realm.length - 1) === DOT);

export const outsideRealm = (host: string, realm: string): Objection =>
  finding(`${clip(host)} is outside ${clip(realm)}`);

const MAX_KNOWN_NAMES = 16_384;
/** The same names come in nearly every message, and finding one here costs a fraction of matching it. */
const validNames = new Set<string>();

export function invalidName(avp: string, name: string | undefined): Objection | undefined {
  if (name === undefined || validNames.has(name)) return undefined;
  if (name.length > MAX_NAME_LENGTH || !NAME_PATTERN.test(name))
    return finding(`${avp} "${clip(name)}" is not a valid name`);
  if (validNames.size === MAX_KNOWN_NAMES) validNames.clear();
  validNames.add(name);
  return undefined;
}
