import { timestamp } from "../../engine/telemetry/timestamp.ts";
import type { TracedMessage } from "../../engine/relay/trace/protocol.ts";
import { dataEnd, dataStart } from "../../engine/wire/avp.ts";
import type { Message } from "../../engine/wire/message.ts";
import { decodePlmn } from "../../engine/wire/plmn.ts";
import { AVP, commandName } from "../../engine/wire/protocol.ts";
import type { Quoting } from "../report/quoting.ts";
import { resultInWords } from "../report/results.ts";

const ARROW_WIDTH = 11;
const FATES = { pass: "", detect: "detected", drop: "dropped", reject: "rejected" } as const;

/** What a message says, and what became of it, without its findings. */
export function summaryOf(traced: TracedMessage, message: Message, quoting: Quoting): string {
  const { from, to, action, note, imsi } = traced;
  const { buffer, originHost, isRequest } = message;
  const at = message.find(AVP.VisitedPlmnId);
  const visited = at < 0 ? undefined : decodePlmn(buffer, dataStart(buffer, at), dataEnd(buffer, at));
  const why = message.text(AVP.ErrorMessage);
  const said = isRequest
    ? [imsi && quoting.imsi(imsi), visited && `in ${visited}`]
    : [resultInWords(message), why && `"${quoting.text(why, imsi)}"`];
  const origin = from === undefined ? "from the engine" : originHost && `from ${quoting.text(originHost, imsi)}`;
  const isStripped = to !== undefined && traced.findings.some((finding) => finding.action === "strip");
  const fate =
    (isStripped && "stripped") || (action && FATES[action]) || (isRequest && to === undefined && "not delivered");
  return [[...said, origin].filter(Boolean).join(" "), fate, note].filter(Boolean).join(", ");
}

export const findingLines = ({ findings, imsi }: TracedMessage, quoting: Quoting): string[] =>
  findings.map(({ countermeasure, reason }) => quoting.text(`${countermeasure}: ${reason}`, imsi, Infinity));

/** A row for each message: the foreign peer on the left, the engine in the middle, and the home peer on the right. */
export class Ladder {
  readonly #quoting: Quoting;
  /** A lane widens for a longer name, and never narrows. */
  readonly #widths = [8, 0, 8];

  constructor(quoting: Quoting) {
    this.#quoting = quoting;
  }

  row(traced: TracedMessage, message: Message): string {
    const { time, direction, from, to, engine } = traced;
    const isRightward = message.isRequest !== (direction === "egress");
    const name = commandName(message.commandCode, message.isRequest).replace("command ", "");
    const arrow = (peer: string | undefined, label: string, head: string) => {
      if (peer === undefined) return " ".repeat(ARROW_WIDTH);
      const shaft = `--${label}`.padEnd(ARROW_WIDTH - 1, "-");
      return isRightward ? shaft + (head || ">") : (head || "<") + shaft;
    };
    const arriving = arrow(from, ` ${name} `, to === undefined ? "x" : "");
    const leaving = arrow(to, ` ${name} `, "");
    const [left, middle, right] = (isRightward ? [from, engine, to] : [to, engine, from]).map((each = "", lane) => {
      const text = this.#quoting.text(each);
      return text.padEnd((this.#widths[lane] = Math.max(this.#widths[lane] ?? 0, text.length)));
    });
    const [first, second] = isRightward ? [arriving, leaving] : [leaving, arriving];
    const summary = summaryOf(traced, message, this.#quoting);
    const row = `${timestamp(time).slice(11)}  ${left} ${first} ${middle} ${second} ${right}  ${summary}\n`;
    return (
      row +
      findingLines(traced, this.#quoting)
        .map((line) => `${" ".repeat(17)}${line}\n`)
        .join("")
    );
  }
}
