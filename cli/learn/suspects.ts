import { commandName } from "../../engine/wire/protocol.ts";
import { entryOf } from "../maps.ts";
import type { Screened } from "../replay/screened.ts";
import { Quoting } from "../report/quoting.ts";
import { counted, figure } from "../words.ts";
import { MAX_SUSPECT_FRAMES, MAX_SUSPECT_GROUPS, MAX_SUSPECT_REASONS } from "./bounds.ts";

/** One realm's messages of one command that one countermeasure objects to, for one reason. */
export interface SuspectGroup {
  readonly countermeasure: string;
  readonly command: string;
  readonly realm: string;
  readonly reason: string;
  readonly frames: number[];
  messages: number;
}

/** What was left out of the policy. */
export class Suspects {
  messages = 0;
  readonly #groups = new Map<string, SuspectGroup>();
  readonly #reasons = new Map<string, Set<string>>();
  readonly #quoting = new Quoting(false);

  get groups(): SuspectGroup[] {
    return [...this.#groups.values()];
  }

  add({ frame, causes, partnerRealm, inspection: { imsi, message } }: Screened): void {
    const [cause] = causes;
    if (cause === undefined) return;
    this.messages++;
    const { countermeasure } = cause;
    const command = commandName(message.commandCode, message.isRequest);
    const realm = partnerRealm ? this.#quoting.text(partnerRealm, imsi) : "no realm";
    const reason = this.#quoting.text(cause.reason, imsi);
    const make = () => ({ countermeasure, command, realm, reason, frames: [], messages: 0 });
    // Reasons can differ without end, and one sender's must not crowd out another's.
    const kind = `${countermeasure} ${command} ${realm}`;
    const reasons = entryOf(this.#reasons, kind, () => new Set<string>(), MAX_SUSPECT_GROUPS);
    if (reasons !== undefined && reasons.size < MAX_SUSPECT_REASONS) reasons.add(reason);
    if (!reasons?.has(reason)) return;
    const group = entryOf(this.#groups, `${kind} ${reason}`, make, MAX_SUSPECT_GROUPS);
    if (group !== undefined && group.messages++ < MAX_SUSPECT_FRAMES) group.frames.push(frame);
  }

  toString(): string {
    if (this.messages === 0) return "Nothing in the capture is suspect.";
    const lines = this.groups.map(({ countermeasure, command, realm, reason, frames, messages }) => {
      const where = `frame${messages === 1 ? "" : "s"} ${frames.join(", ")}${messages > frames.length ? ", ..." : ""}`;
      return `  ${figure(messages)} ${command} from ${realm} (${where})\n    ${countermeasure}: ${reason}`;
    });
    const unlisted = this.groups.reduce((rest, { messages }) => rest - messages, this.messages);
    if (unlisted > 0) lines.push(`  and ${figure(unlisted)} more: roamwall screen lists them`);
    return [`Left out as suspect: ${counted(this.messages, "message")}.`, ...lines].join("\n");
  }
}
