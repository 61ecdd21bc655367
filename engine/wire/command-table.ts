import type { Message } from "./message.ts";
import { Application, Command } from "./protocol.ts";

export interface CommandKey {
  readonly applicationId: number;
  readonly commandCode: number;
}

const S6A = Application.S6a;
const FIRST_S6A_COMMAND = Command.UpdateLocation;
const S6A_COMMANDS = 8;

/** A value for each application and command. */
export class CommandTable<Value> {
  readonly #applications = new Map<number, Map<number, Value>>();
  /** S6a's own commands again, since a message is looked up in half a dozen tables. */
  readonly #s6a = Array.from<Value | undefined>({ length: S6A_COMMANDS });

  /** `get` for the relay path, where V8 does best with one kind of argument. */
  forMessage({ applicationId, commandCode }: Message): Value | undefined {
    const index = commandCode - FIRST_S6A_COMMAND;
    if (applicationId === S6A && index >= 0 && index < S6A_COMMANDS) return this.#s6a[index];
    return this.#applications.get(applicationId)?.get(commandCode);
  }

  get({ applicationId, commandCode }: CommandKey): Value | undefined {
    return this.#applications.get(applicationId)?.get(commandCode);
  }

  set({ applicationId, commandCode }: CommandKey, value: Value): void {
    const commands = this.#applications.get(applicationId) ?? new Map<number, Value>();
    this.#applications.set(applicationId, commands.set(commandCode, value));
    const index = commandCode - FIRST_S6A_COMMAND;
    if (applicationId === S6A && index >= 0 && index < S6A_COMMANDS) this.#s6a[index] = value;
  }
}

export function commandSet(
  entries: readonly { applicationId: number; commandCodes: readonly number[] }[],
): (message: Message) => boolean {
  const table = new CommandTable<true>();
  for (const { applicationId, commandCodes } of entries) {
    for (const commandCode of commandCodes) table.set({ applicationId, commandCode }, true);
  }
  return (message) => table.forMessage(message) ?? false;
}
