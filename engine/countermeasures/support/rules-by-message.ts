import type { MessageType } from "../../../crds/vocabulary.ts";
import { type CommandKey, CommandTable } from "../../wire/command-table.ts";
import type { Message } from "../../wire/message.ts";

/** Looks up the AVP rules that cover a message, after `prepare` has seen each such list once. */
export function rulesByMessage<Rule extends CommandKey & { messageType: MessageType }, Prepared>(
  rules: readonly Rule[],
  prepare: (rules: Rule[]) => Prepared,
): (message: Message) => Prepared | undefined {
  const tableWithout = (other: MessageType) => {
    const lists = new CommandTable<Rule[]>();
    const table = new CommandTable<Prepared>();
    const covering = rules.filter(({ messageType }) => messageType !== other);
    for (const rule of covering) lists.set(rule, [...(lists.get(rule) ?? []), rule]);
    for (const rule of covering) if (table.get(rule) === undefined) table.set(rule, prepare(lists.get(rule) ?? []));
    return table;
  };
  const requests = tableWithout("Answer");
  const answers = tableWithout("Request");
  return (message) => (message.isRequest ? requests : answers).forMessage(message);
}
