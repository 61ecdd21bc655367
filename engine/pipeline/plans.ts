import { type Check, type TrafficCheck, checkFor } from "../inspection/check.ts";
import type { Inspection } from "../inspection/inspection.ts";
import { emptyList } from "../lists.ts";
import { NO_RECORD } from "../state/record.ts";
import { type CommandKey, CommandTable } from "../wire/command-table.ts";
import type { Step } from "./step.ts";

/** For each class of traffic. A sender chooses the commands, so beyond this the plans are made anew. */
const MAX_PLANS = 256;

/** A countermeasure's check of a message alone, or by the record. */
export interface Screening extends TrafficCheck {
  readonly step: Step;
  /** Absent: never. */
  readonly needsRecord?: ((inspection: Inspection) => boolean) | undefined;
}

/** A step's part in the screening of one command. */
export interface Turn {
  readonly step: Step;
  /** Undefined when the command is none of its business. The message still counts as screened. */
  readonly check: Check | undefined;
  readonly needsRecord: Screening["needsRecord"];
}

/** Takes the turns without a record. */
export function judgeAlone(turns: readonly Turn[], inspection: Inspection): void {
  for (const { step, check } of turns) {
    if (inspection.ended) return;
    if (step.admits(inspection) && check !== undefined) step.judge(check, inspection, NO_RECORD);
  }
}

/** What a message of each command meets, in order. */
export class Plans {
  readonly #screenings: readonly Screening[];
  /** Indexed by a message's `Traffic` bit. */
  readonly #tables: CommandTable<readonly Turn[]>[] = [];

  constructor(screenings: readonly Screening[]) {
    this.#screenings = screenings;
  }

  of({ traffic, message }: Inspection): readonly Turn[] {
    return this.#tables[traffic]?.get(message.applicationId, message.commandCode) ?? this.#make(message, traffic);
  }

  #make({ applicationId, commandCode }: CommandKey, traffic: number): readonly Turn[] {
    const command = { applicationId, commandCode };
    const turns: Turn[] = emptyList();
    for (const { step, check, needsRecord } of this.#screenings.filter((each) => each.traffic & traffic)) {
      const planned = checkFor(check, command, traffic);
      turns.push({ step, check: planned, needsRecord: planned && needsRecord });
    }
    (this.#tables[traffic] ??= new CommandTable(MAX_PLANS)).set(command, turns);
    return turns;
  }
}
