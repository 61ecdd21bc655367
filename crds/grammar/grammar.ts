import type { AvpType } from "../vocabulary.ts";
import { S6A_AVP_CODES } from "./s6a-avps.ts";
import { IN_EVERY_ANSWER, IN_EVERY_MESSAGE, IN_EVERY_REQUEST, S6A_COMMAND_RULES } from "./s6a-commands.ts";
import { S6A_GROUP_RULES } from "./s6a-groups.ts";

export const S6A_APPLICATION = 16777251;

export interface GrammarAvp {
  readonly name: string;
  readonly code: number;
  readonly vendorId: number;
  readonly type: AvpType;
}

/** An AVP's place in a command or a group. */
export interface Member extends GrammarAvp {
  readonly min: number;
  /** May be `Infinity`. */
  readonly max: number;
  /** Undefined unless it is a group whose members are known. */
  readonly members: readonly Member[] | undefined;
}

export interface CommandGrammar {
  /** Such as "ULR". */
  readonly name: string;
  readonly commandCode: number;
  readonly isRequest: boolean;
  readonly members: readonly Member[];
}

export const wordsOf = (text: string): string[] => text.match(/\S+/g) ?? [];

/** Reads a table of `name=code` by vendor and type. */
export const avpsOf = (table: typeof S6A_AVP_CODES): GrammarAvp[] =>
  Object.entries(table).flatMap(([vendorId, types]) =>
    Object.entries(types).flatMap(([type, text]) =>
      wordsOf(text).map((word) => {
        const [name = "", code] = word.split("=");
        return { name, code: Number(code), vendorId: Number(vendorId), type: type as AvpType };
      }),
    ),
  );

export const S6A_AVPS: ReadonlyMap<string, GrammarAvp> = new Map(avpsOf(S6A_AVP_CODES).map((avp) => [avp.name, avp]));

function avpNamed(name: string): GrammarAvp {
  const avp = S6A_AVPS.get(name);
  if (avp === undefined) throw new Error(`the S6a grammar has no AVP ${name}`);
  return avp;
}

/** In the shape of the engine's own keys. */
export function s6aAvp(name: string): { code: number; vendorId: number; mandatory: boolean } {
  const { code, vendorId } = avpNamed(name);
  return { code, vendorId, mandatory: true };
}

const groups = new Map<string, readonly Member[]>();

function membersOfGroup(name: string): readonly Member[] | undefined {
  const rule = S6A_GROUP_RULES[name];
  if (rule !== undefined && !groups.has(name)) groups.set(name, membersOf(rule));
  return groups.get(name);
}

const membersOf = (rule: string): Member[] =>
  wordsOf(rule).map((word) => {
    const [, many, most, bracket, name = word] = /^1?(\*(\d+)?)?([[{])(.+)[\]}]$/.exec(word) ?? [];
    const max = many === undefined ? 1 : Number(most ?? Infinity);
    return { ...avpNamed(name), min: bracket === "{" ? 1 : 0, max, members: membersOfGroup(name) };
  });

export const S6A_GRAMMAR: readonly CommandGrammar[] = S6A_COMMAND_RULES.flatMap(({ commandCode, letters, ...own }) =>
  [true, false].map((isRequest) => ({
    name: letters + (isRequest ? "R" : "A"),
    commandCode,
    isRequest,
    members: [
      IN_EVERY_MESSAGE,
      ...(isRequest ? [IN_EVERY_REQUEST, own.request] : [IN_EVERY_ANSWER, own.answer]),
    ].flatMap(membersOf),
  })),
);

/** Undefined for a command whose grammar is not known. */
export const grammarOf = (applicationId: number, commandCode: number, isRequest: boolean): CommandGrammar | undefined =>
  applicationId === S6A_APPLICATION
    ? S6A_GRAMMAR.find((each) => each.commandCode === commandCode && each.isRequest === isRequest)
    : undefined;
