import { s6aAvp } from "../../crds/grammar/grammar.ts";
import { type ByCommand, type Check, Traffic, finding, only } from "../inspection/check.ts";
import type { Inspection } from "../inspection/inspection.ts";
import type { Settings } from "../snapshot/schema.ts";
import { ABSENT } from "../wire/avp.ts";
import type { Message } from "../wire/message.ts";
import { AVP, Command, Flag } from "../wire/protocol.ts";
import { DsrFlag } from "../wire/s6a-flags.ts";
import { ANSWER_RULES, REQUEST_RULES, type Rule } from "./grammar/rules.ts";
import { Walker } from "./grammar/walk.ts";
import { type RecordCheck, amongS6a } from "./support/record-check.ts";

const RESERVED_FLAGS = 0x0f;
const DSR_FLAGS = s6aAvp("DSR-Flags");
const RESET_ID = s6aAvp("Reset-ID");
const SHARED_DATA = ["Subscription-Data", "Subscription-Data-Deletion"].map(s6aAvp);

const FORBIDDEN_FLAG = finding("the request has the E flag or a reserved flag set");
const NO_RESULT = finding("the answer has neither Result-Code nor Experimental-Result");
const NO_RESET_ID = finding("Reset-ID is missing, without which an RSR may not change profiles");

/** Only Reset-IDs say who shares the data (TS 29.272, 5.2.4.1), so a lenient node might change everyone's. */
const changesEveryProfile = (message: Message): boolean =>
  message.commandCode === Command.Reset &&
  message.find(RESET_ID) === ABSENT &&
  SHARED_DATA.some((key) => message.find(key) !== ABSENT);

/** An S6a/S6d message has the form that its command gives it, so that every node reads the same from it. */
export function commandGrammar(settings: Settings<"CommandGrammar">): ByCommand {
  const walker = new Walker(settings);
  const checkBy =
    (rule: Rule): Check =>
    ({ message }) => {
      const { isRequest } = message;
      if (isRequest && message.flags & (Flag.Error | RESERVED_FLAGS)) return FORBIDDEN_FLAG;
      const fault = walker.faultOf(message, rule);
      if (fault !== undefined) return finding(fault);
      if (isRequest) return changesEveryProfile(message) ? NO_RESET_ID : undefined;
      const hasResult = message.resultCode !== undefined || message.find(AVP.ExperimentalResult) !== ABSENT;
      return hasResult ? undefined : NO_RESULT;
    };
  return {
    checkFor({ applicationId, commandCode }, traffic) {
      const rule = (traffic === Traffic.IngressRequest ? REQUEST_RULES : ANSWER_RULES).get(applicationId, commandCode);
      return rule && checkBy(rule);
    },
  };
}

const withdrawsEveryApn = ({ message }: Inspection): boolean =>
  ((message.unsigned32(DSR_FLAGS) ?? 0) & DsrFlag.EveryApn) !== 0;

/** The one rule that needs the record: an MME always keeps the default APN, and nothing in a DSR tells it from an SGSN. */
export const everyApnAtMme: RecordCheck = {
  traffic: Traffic.IngressRequest,
  needsRecord: withdrawsEveryApn,
  check: only(amongS6a([Command.DeleteSubscriberData]), ({ destinationHost }, { registrations }) => {
    const addressed = registrations.filter(({ host }) => host === destinationHost);
    const nodes = addressed.length > 0 ? addressed : registrations;
    return nodes.length > 0 && nodes.every(({ node, combined }) => node === "MME" && !combined)
      ? finding("DSR-Flags withdraws every APN at an MME, which only an SGSN may be asked to do")
      : undefined;
  }),
};
