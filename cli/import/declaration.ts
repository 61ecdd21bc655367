import type { UnseenInterface } from "../../crds/applications.ts";
import { identity } from "../../crds/vocabulary.ts";
import { quote } from "../../operator/compiler/problems.ts";

export const FIELDS = ["tadig", "plmns", "realms"] as const;
export type Field = (typeof FIELDS)[number];
export type Entries = Readonly<Record<Field, readonly string[]>>;

export const NOUNS: Readonly<Record<Field, string>> = { tadig: "TADIG code", plmns: "PLMN", realms: "realm" };

export const entriesOf = (valuesOf: (field: Field) => Iterable<string>): Entries =>
  Object.fromEntries(FIELDS.map((field) => [field, [...new Set(valuesOf(field))].sort()])) as Record<Field, string[]>;

/** What a document says of one operator. Nothing else of the document is kept. */
export interface Declaration extends Entries {
  readonly file: string;
  readonly organisation: string;
  /** The ways beside Diameter in which it registers roamers, as far as the document says. */
  readonly interfaces: readonly UnseenInterface[];
  /** The TADIG code by which it is known from one revision to the next. A spreadsheet may have none. */
  readonly sender?: string;
  /** When an IR.21 document was made, in epoch milliseconds. */
  readonly revision?: number;
  /** When the last of its LTE sections takes effect. */
  readonly effective?: number;
}

/** Why a document, or one row of it, cannot be used. */
export class Unusable extends Error {
  readonly line: number | undefined;

  constructor(message: string, line?: number) {
    super(message);
    this.line = line;
  }
}

const MAX_ORGANISATION_LENGTH = 256;
const MAX_STEM_LENGTH = 55;

/** A slice of a string keeps the whole of it alive, and here that is a document. */
export const detached = (text: string): string => Buffer.from(text).toString();

export const organisationOf = (text: string): string =>
  detached(
    text
      .replace(/\p{Cf}/gu, "")
      .replace(/[\s\p{Cc}]+/gu, " ")
      .trim()
      .normalize()
      .slice(0, MAX_ORGANISATION_LENGTH),
  );

/** Safe as the name of a resource, of a label's value and of a file. */
export const slugOf = (text: string): string =>
  text
    .normalize("NFKD")
    .replace(/\p{M}/gu, "")
    .toLowerCase()
    .replace(/[^a-z0-9]+/g, "-")
    .slice(0, MAX_STEM_LENGTH)
    .replace(/^-|-$/g, "");

/** The name of a new list. Without a TADIG code or a Latin letter, the operator goes by its lowest PLMN. */
export const listNameOf = ({ sender, organisation, plmns }: Declaration): string =>
  `partner-${slugOf(sender ?? organisation) || plmns[0]}`;

const PLACEHOLDER = /^(-*|n\.?\/?a\.?|none|null|not applicable|tb[acd])$/i;

/** People put several values where one is asked for, and a word where there is none. */
export const valuesIn = (text: string): string[] =>
  PLACEHOLDER.test(text.trim()) ? [] : text.split(/[\s,;|]+/).filter(Boolean);

/** What stands in the wrong place may be someone's address or number, so only a short plain word is repeated. */
export const shown = (text: string): string => quote(/^[\w.,+-]{0,6}$/.test(text) ? text : "...");

export function tadigOf(text: string, line?: number): string {
  if (/^[A-Z0-9]{5}$/i.test(text)) return detached(text.toUpperCase());
  throw new Unusable(`${shown(text)} is not a TADIG code, which has five letters or digits`, line);
}

/** Undefined unless all of the text is realms. An IP address has the form of one, but for its last label. */
export function realmsIn(text: string): string[] | undefined {
  const realms = valuesIn(text).map((realm) => realm.toLowerCase().replace(/\.$/, ""));
  const isRealm = (realm: string) =>
    realm.length < 256 && identity.safeParse(realm).success && /\.[a-z][^.]*$/.test(realm);
  return realms.every(isRealm) ? realms.map(detached) : undefined;
}
