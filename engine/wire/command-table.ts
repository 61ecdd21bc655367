import { Application, Command } from "./protocol.ts";

export interface CommandKey {
  readonly applicationId: number;
  readonly commandCode: number;
}

const S6A = Application.S6a;
const FIRST_S6A_COMMAND = Command.UpdateLocation;
const S6A_COMMANDS = 8;

/** A command's place among S6a's own, which is all that most traffic has. -1 for any other. */
function s6aIndexOf(applicationId: number, commandCode: number): number {
  const index = commandCode - FIRST_S6A_COMMAND;
  return applicationId === S6A && index >= 0 && index < S6A_COMMANDS ? index : -1;
}

/** Undefined in any other application. */
export const s6aCommandOf = ({ applicationId, commandCode }: CommandKey): number | undefined =>
  applicationId === S6A ? commandCode : undefined;

/** A value for each application and command. */
export class CommandTable<Value> {
  readonly #s6a = Array.from<Value | undefined>({ length: S6A_COMMANDS });
  readonly #others = new Map<number, Map<number, Value>>();
  readonly #most: number;
  #added = 0;

  /** Of the commands that are not S6a's own, it forgets all when it is given more than `most`. */
  constructor(most = Infinity) {
    this.#most = most;
  }

  /** It takes two numbers, since V8 would slow the relay path down for each further kind of object that came here. */
  get(applicationId: number, commandCode: number): Value | undefined {
    const index = s6aIndexOf(applicationId, commandCode);
    return index < 0 ? this.#others.get(applicationId)?.get(commandCode) : this.#s6a[index];
  }

  set({ applicationId, commandCode }: CommandKey, value: Value): void {
    const index = s6aIndexOf(applicationId, commandCode);
    if (index >= 0) return void (this.#s6a[index] = value);
    if (++this.#added > this.#most) {
      this.#others.clear();
      this.#added = 1;
    }
    const commands = this.#others.get(applicationId) ?? new Map<number, Value>();
    this.#others.set(applicationId, commands.set(commandCode, value));
  }
}

export function commandSet(
  entries: readonly { applicationId: number; commandCodes: readonly number[] }[],
): (command: CommandKey) => boolean {
  const table = new CommandTable<true>();
  for (const { applicationId, commandCodes } of entries) {
    for (const commandCode of commandCodes) table.set({ applicationId, commandCode }, true);
  }
  return ({ applicationId, commandCode }) => table.get(applicationId, commandCode) ?? false;
}
