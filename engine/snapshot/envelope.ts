// A sealed snapshot is four parts, the first three of them lines:
//
//   roamwall-snapshot/1
//   an Ed25519 signature of the other three parts, in base64
//   the header, as JSON
//   the snapshot, as gzipped JSON
import { type KeyObject, sign, verify } from "node:crypto";
import { isIP } from "node:net";
import { promisify } from "node:util";
import { z } from "zod";
import { MAX_PACKED_BYTES, Refusal, parseAs, parseJson } from "./packing.ts";
import { snapshotSchema } from "./schema.ts";
import { readAtMost } from "./transfer.ts";

const MAGIC = Buffer.from("roamwall-snapshot/1\n");
const SIGNATURE_END = MAGIC.length + 88;

export const MAX_ADDRESSED_ENGINES = 128;
export const MAX_HOST_ADDRESSES = 2;
/** With room for the longest header, it still fits in a ConfigMap. */
export const MAX_SEALED_BYTES = MAX_PACKED_BYTES + 40_000;
const TOO_LARGE = new Refusal("TooLarge", `the snapshot is over ${MAX_SEALED_BYTES} bytes`);

/** The keys of the ConfigMap, which are the files of the folder that an engine mounts. */
export const SNAPSHOT_FILE = "snapshot";
export const PUBLIC_KEY_FILE = "public-key.pem";

const addresses = z.array(z.string().refine(isIP)).min(1).max(MAX_HOST_ADDRESSES).optional();
const hostAddressesSchema = z.object({ TCP: addresses, SCTP: addresses });

/** What an engine gives as Host-IP-Address, in place of the addresses of its socket. TCP includes TLS. */
export type HostAddresses = z.output<typeof hostAddressesSchema>;

const headerSchema = z.object({
  namespace: z.string(),
  trial: z.boolean(),
  counter: z.int().min(1),
  /** By engine. They are no part of the policy, whose version must follow from the resources alone. */
  hostAddresses: z.record(z.string(), hostAddressesSchema).optional(),
  // The rest is for the next operator.
  /** What `site.screening` was before DetectOnly or Disabled was laid over the last good policy. */
  lastGoodScreening: snapshotSchema.shape.site.shape.screening.optional(),
  /** For a trial policy, the production policy that it is a variant of. */
  productionVersion: z.string().optional(),
});

export type Header = z.output<typeof headerSchema>;
/** The engines that a snapshot is for. */
export type Audience = Pick<Header, "namespace" | "trial">;

export function seal(header: Header, packed: Buffer, privateKey: KeyObject): Buffer {
  const content = Buffer.concat([Buffer.from(`\n${JSON.stringify(header)}\n`), packed]);
  const signature = sign(null, Buffer.concat([MAGIC, content]), privateKey);
  return Buffer.concat([MAGIC, Buffer.from(signature.toString("base64")), content]);
}

export async function readSealed(stream: AsyncIterable<Buffer>): Promise<Buffer> {
  const sealed = await readAtMost(stream, MAX_SEALED_BYTES);
  if (sealed === undefined) throw TOO_LARGE;
  return sealed;
}

export const describeAudience = ({ namespace, trial }: Audience): string =>
  `${trial ? "trial" : "production"} engines of namespace ${namespace}`;

/** Parses nothing until the signature holds, and leaves the snapshot packed. */
export async function unseal(
  sealed: Buffer,
  publicKey: KeyObject,
  audience: Audience | "any",
): Promise<{ header: Header; packed: Buffer }> {
  if (sealed.length > MAX_SEALED_BYTES) throw TOO_LARGE;
  if (!sealed.subarray(0, MAGIC.length).equals(MAGIC))
    throw new Refusal("UnknownFormat", `the snapshot does not begin with ${MAGIC.toString().trim()}`);
  const signature = Buffer.from(sealed.toString("latin1", MAGIC.length, SIGNATURE_END), "base64");
  const content = sealed.subarray(SIGNATURE_END);
  if (!(await promisify(verify)(null, Buffer.concat([MAGIC, content]), publicKey, signature)))
    throw new Refusal("BadSignature", "the snapshot's signature does not match the public key");

  const headerEnd = content.indexOf("\n", 1);
  const header = parseAs(headerSchema, parseJson(content.subarray(0, headerEnd)));
  if (audience !== "any" && (header.namespace !== audience.namespace || header.trial !== audience.trial)) {
    const [meant, actual] = [header, audience].map(describeAudience);
    throw new Refusal("OtherSite", `the snapshot is for the ${meant}, and not for the ${actual}`);
  }
  return { header, packed: content.subarray(headerEnd + 1) };
}

const readingOf = (namespace: string): Buffer => Buffer.from(`roamwall-read/1\n${namespace}`);

/** A policy lists what is exempt from screening, so an engine shows its own only to the holder of the signing key. */
export const readToken = (namespace: string, privateKey: KeyObject): string =>
  sign(null, readingOf(namespace), privateKey).toString("base64");

export const isReadToken = (token: string, namespace: string, publicKey: KeyObject): boolean =>
  verify(null, readingOf(namespace), publicKey, Buffer.from(token, "base64"));
