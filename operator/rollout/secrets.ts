import { type KeyObject, createPrivateKey, createPublicKey, generateKeyPairSync, randomBytes } from "node:crypto";
import type { Logger } from "pino";
import { messageOf } from "../../engine/text.ts";
import type { OwnedObject } from "../kube/owned-object.ts";

const PRIVATE_KEY = "private-key.pem";

export interface SigningKey {
  readonly privateKey: KeyObject;
  readonly publicPem: string;
}

const base64 = (text: string | Buffer): string => Buffer.from(text).toString("base64");

function keyIn(secret: OwnedObject): KeyObject | undefined {
  try {
    const key = createPrivateKey(Buffer.from(secret.current?.data?.[PRIVATE_KEY] ?? "", "base64"));
    return key.asymmetricKeyType === "ed25519" ? key : undefined;
  } catch {
    return undefined;
  }
}

/** A missing or damaged key is replaced with a new one, so deleting the Secret is also the way to rotate it. */
export async function ensureSigningKey(secret: OwnedObject, log: Logger): Promise<SigningKey> {
  let privateKey = keyIn(secret);
  if (privateKey === undefined) {
    ({ privateKey } = generateKeyPairSync("ed25519"));
    await secret.save({ data: { [PRIVATE_KEY]: base64(privateKey.export({ type: "pkcs8", format: "pem" })) } });
    log.info({ secret: secret.name }, "created a signing key");
  }
  return { privateKey, publicPem: createPublicKey(privateKey).export({ type: "spki", format: "pem" }).toString() };
}

/** The Secrets that the operator makes once, and never changes. */
const GENERATED = {
  redisPassword: { what: "Redis password", field: "password", encoding: "hex" },
  hidingKey: { what: "hiding key", field: "keys", encoding: "base64" },
} as const;

/** Creates one if it is absent. One that is deleted comes back the same, since Redis or the partners depend on it. */
export function secretKeeper(secret: OwnedObject, kind: keyof typeof GENERATED, log: Logger): () => Promise<void> {
  const { what, field, encoding } = GENERATED[kind];
  let value = base64(randomBytes(32).toString(encoding));
  return async () => {
    value = secret.current?.data?.[field] ?? value;
    if (secret.current !== undefined) return;
    try {
      await secret.save({ data: { [field]: value } });
      log.info({ secret: secret.name }, `created the ${what}`);
    } catch (error) {
      log.error({ error: messageOf(error) }, `cannot create the ${what}`);
    }
  };
}
