import { hash } from "node:crypto";
import { closeSync, openSync, readSync } from "node:fs";
import type { Log } from "../log.ts";
import { messageOf } from "../text.ts";

export const KEY_VARIABLE = "ROAMWALL_HIDING_KEY";
const MAX_KEYS = 8;
const KEY_IN_BASE64 = /^[\w+/-]{43}=?$/;
const MAX_FILE_BYTES = 4096;
/** Polled, since a mounted Secret changes by a swap of links that a watch on the file would miss. */
const POLL_MS = 1000;

export interface HidingKey {
  /** Tells keys apart in a log or a status, and gives nothing of them away. */
  readonly fingerprint: string;
  readonly bytes: Uint8Array;
}

/** The first hides, and all of them turn back. */
export type HidingKeys = readonly HidingKey[];

/** Keys in base64, parted by commas or white space. An error names `source`, and never quotes it. */
export function parseKeys(text: string, source: string): HidingKeys {
  const words = text.split(/[\s,]+/).filter((word) => word !== "");
  if (words.length > MAX_KEYS)
    throw new Error(`${source} holds ${words.length} words, and at most ${MAX_KEYS} keys are taken`);
  if (words.length === 0) throw new Error(`${source} holds no key`);
  return [...new Set(words)].map((word) => {
    if (!KEY_IN_BASE64.test(word)) {
      const place = words.indexOf(word) + 1;
      throw new Error(`key ${place} in ${source} is not 32 bytes in base64; make one with: openssl rand -base64 32`);
    }
    const bytes = new Uint8Array(Buffer.from(word, "base64"));
    return { bytes, fingerprint: hash("sha256", bytes).slice(0, 8) };
  });
}

export function readKeys(file: string): HidingKeys {
  const content = Buffer.alloc(MAX_FILE_BYTES + 1);
  let length = 0;
  try {
    const descriptor = openSync(file, "r");
    try {
      for (let more; (more = readSync(descriptor, content, length, content.length - length, null)) > 0;) length += more;
    } finally {
      closeSync(descriptor);
    }
  } catch (error) {
    throw new Error(`cannot read the hiding key file ${file}: ${messageOf(error)}`, { cause: error });
  }
  if (length > MAX_FILE_BYTES) throw new Error(`${file} is over ${MAX_FILE_BYTES} bytes, so it is no key file`);
  // Windows PowerShell writes UTF-16.
  const isWide = content[0] === 0xff && content[1] === 0xfe;
  return parseKeys(content.toString(isWide ? "utf16le" : "utf8", 0, length), file);
}

/** Offers the file's keys to `take`, which says whether they are new. A bad change keeps the last good ones. */
export function followKeys(file: string, take: (keys: HidingKeys) => boolean, log: Log): void {
  let lastFault: string | undefined;
  setInterval(() => {
    try {
      const keys = readKeys(file);
      lastFault = undefined;
      if (take(keys)) log.info({ fingerprints: keys.map(({ fingerprint }) => fingerprint) }, "hiding keys reloaded");
    } catch (error) {
      const reason = messageOf(error);
      if (reason !== lastFault) log.warn({ reason }, "hiding keys not reloaded; any that it has stay");
      lastFault = reason;
    }
  }, POLL_MS).unref();
}
