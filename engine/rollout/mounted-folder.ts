import { type KeyObject, createPublicKey } from "node:crypto";
import { createReadStream } from "node:fs";
import { readFile, stat } from "node:fs/promises";
import path from "node:path";
import { PUBLIC_KEY_FILE, SNAPSHOT_FILE, readSealed } from "../snapshot/envelope.ts";
import { Refusal } from "../snapshot/packing.ts";

/** The folder in which the operator's public key and its latest snapshot appear, change, and may vanish. */
export class MountedFolder {
  readonly #keyFile: string;
  readonly #snapshotFile: string;
  #lastKey: KeyObject | undefined;

  constructor(folder: string) {
    this.#keyFile = path.join(folder, PUBLIC_KEY_FILE);
    this.#snapshotFile = path.join(folder, SNAPSHOT_FILE);
  }

  /** Read anew each time, so that a replaced key stops counting at once. While there is none, the last one serves. */
  async publicKey(): Promise<KeyObject> {
    const key = await readFile(this.#keyFile)
      .then(createPublicKey)
      .catch(() => undefined);
    if (key?.asymmetricKeyType === "ed25519") this.#lastKey = key;
    if (this.#lastKey === undefined) throw new Refusal("NoKey", `there is no Ed25519 key at ${this.#keyFile} yet`);
    return this.#lastKey;
  }

  /** Changes when either file does. Undefined until both are there. */
  revision(): Promise<string | undefined> {
    return Promise.all([stat(this.#keyFile), stat(this.#snapshotFile)]).then(
      (files) => files.map(({ ino, size, mtimeMs }) => `${ino} ${size} ${mtimeMs}`).join(),
      () => undefined,
    );
  }

  snapshot(): Promise<Buffer> {
    return readSealed(createReadStream(this.#snapshotFile));
  }
}
