import fs from "node:fs";
import type { Readable } from "node:stream";
import { readAtMost } from "../../engine/snapshot/transfer.ts";
import { type Listing, type ManifestFile, STANDARD_INPUT, cannotRead } from "./find.ts";
import { MAX_FILE_BYTES, MAX_SITE_BYTES, MEBIBYTE } from "./limits.ts";
import { type LocatedProblem, fileError } from "./problem.ts";

/** The bytes of a site's manifests, and why any are not there. */
export interface Sources {
  readonly files: readonly { readonly file: string; readonly bytes: Uint8Array }[];
  readonly problems: readonly LocatedProblem[];
}

export async function boundedBytes(stream: Readable): Promise<Buffer> {
  const bytes = await readAtMost(stream, MAX_FILE_BYTES);
  if (bytes !== undefined) return bytes;
  throw new Error(`it is larger than ${MAX_FILE_BYTES / MEBIBYTE} MiB, the limit for one file`);
}

export const readBounded = (file: string): Promise<Buffer> =>
  boundedBytes(file === STANDARD_INPUT ? process.stdin : fs.createReadStream(file));

export const labelOf = (file: string): string => (file === STANDARD_INPUT ? "(standard input)" : file);

/** Reads listed files. What came from standard input or a pipe is kept, since a second reading would find it empty. */
export class SourceReader {
  readonly #streams = new Map<string, Promise<Uint8Array>>();

  async read(listing: Listing): Promise<Sources> {
    const files = [];
    const problems = [...listing.problems];
    let total = 0;
    for (const entry of listing.files) {
      const file = labelOf(entry.file);
      try {
        const bytes = await this.#bytesOf(entry);
        total += bytes.length;
        files.push({ file, bytes });
      } catch (error) {
        problems.push(cannotRead(file, error));
      }
      if (total > MAX_SITE_BYTES)
        return {
          files: [],
          problems: [fileError(file, `takes the site past ${MAX_SITE_BYTES / MEBIBYTE} MiB, its limit`)],
        };
    }
    return { files, problems };
  }

  #bytesOf({ file, stats }: ManifestFile): Promise<Uint8Array> {
    if (stats !== undefined) return readBounded(file);
    const bytes = this.#streams.get(file) ?? readBounded(file);
    this.#streams.set(file, bytes);
    return bytes;
  }
}
