import type { Action } from "../../engine/inspection/inspection.ts";
import { maskImsi } from "../../engine/inspection/imsi.ts";
import { MAX_FIELD_CHARACTERS, loggable, maskImsis } from "../../engine/telemetry/escaping.ts";
import { commandName } from "../../engine/wire/protocol.ts";
import type { Cause, Screened } from "../replay/screened.ts";

const MAX_QUOTED_REASON_CHARACTERS = 600;

/** One message as a person reads it. It keeps nothing of the capture alive. */
export interface Quote {
  readonly frame: number;
  readonly time: number;
  readonly command: string;
  readonly imsi: string | undefined;
  readonly originHost: string | undefined;
  readonly peer: string | undefined;
  readonly action: Action;
  readonly before: Action | undefined;
  readonly causes: readonly Cause[];
}

/** The only way from a sender's text into a report: bounded, without controls, and masked unless asked otherwise. */
export class Quoting {
  readonly #showImsis: boolean;

  constructor(showImsis: boolean) {
    this.#showImsis = showImsis;
  }

  imsi(imsi: string): string {
    return this.#showImsis ? imsi : maskImsi(imsi);
  }

  /** `imsi` is that of the message which the text came in. */
  text(text: string, imsi?: string, most = MAX_FIELD_CHARACTERS): string {
    return loggable(text, most, this.#showImsis ? undefined : (each) => maskImsis(each, imsi));
  }

  reason(reason: string, imsi: string | undefined): string {
    return this.text(reason, imsi, MAX_QUOTED_REASON_CHARACTERS);
  }

  /** For a report that is read away from the terminal on which it was printed. It may name a file. */
  warning(warning: string): string {
    return `Warning: ${this.text(warning, undefined, Infinity)}.`;
  }

  message(screened: Screened, before: Screened | undefined): Quote {
    const { time, message, imsi, sender, action } = screened.inspection;
    return {
      frame: screened.frame,
      time,
      command: commandName(message.commandCode, message.isRequest),
      imsi: imsi && this.imsi(imsi),
      originHost: message.originHost && this.text(message.originHost, imsi),
      peer: sender && this.text(sender),
      action,
      before: before?.action === action ? undefined : before?.action,
      causes: stricterOf(screened, before).causes.map(({ countermeasure, reason }) => ({
        countermeasure,
        reason: this.reason(reason, imsi),
      })),
    };
  }
}

const STRICTNESS = { pass: 0, detect: 1, drop: 2, reject: 2 } as const;

/** The verdict whose causes explain a change. */
export const stricterOf = (screened: Screened, before: Screened | undefined): Screened =>
  before !== undefined && STRICTNESS[before.action] > STRICTNESS[screened.action] ? before : screened;

/** "reject", or "pass → reject". */
export const fateInWords = ({ before, action }: Pick<Quote, "before" | "action">): string =>
  before === undefined ? action : `${before} → ${action}`;
