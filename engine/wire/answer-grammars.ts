/** What an answer must hold besides its result, Origin-Host and Origin-Realm, for the commands that cross an edge. */
import { AGREED_INTERFACES, INTERNAL_APPLICATIONS } from "../../crds/applications.ts";
import { type Avps, encodeAvp } from "./encode.ts";
import type { Message } from "./message.ts";
import { AVP, Application, type AvpKey, Command, TGPP, avpKey } from "./protocol.ts";

export interface AnswerGrammar {
  /** Those that are the same in every answer. */
  readonly fixed: Avps;
  /** Those that have the request's value. Each is an Unsigned32 or an enumeration. */
  readonly echoed: readonly AvpKey[];
  /** Whether an Experimental-Result may stand in for the Result-Code. */
  readonly isExperimental: boolean;
}

export const NO_STATE_MAINTAINED = 1;
const NO_STATE = encodeAvp(AVP.AuthSessionState, NO_STATE_MAINTAINED);

const grammar = (isExperimental: boolean, fixed: Avps, ...echoed: AvpKey[]): AnswerGrammar => ({
  fixed,
  echoed,
  isExperimental,
});

const application = (id: number): Buffer => encodeAvp(AVP.AuthApplicationId, id);
const tgppApplication = (id: number): Buffer =>
  encodeAvp(AVP.VendorSpecificApplicationId, [encodeAvp(AVP.VendorId, TGPP), application(id)]);

const { Cx, Sh, SLg, SLh, SWx } = INTERNAL_APPLICATIONS;
const { Gy, S6c, S9, SGd } = AGREED_INTERFACES;
const [RX, S13, T6A] = [16777236, 16777252, 16777346];

/** The applications without sessions, in which every answer has the same required AVPs. */
const BY_APPLICATION = new Map<number, AnswerGrammar>([
  ...[Application.S6a, SLh, S13, SLg, S6c.applicationId, SGd.applicationId, T6A].map(
    (id) => [id, grammar(true, [NO_STATE])] as const,
  ),
  ...[Cx, Sh, SWx].map((id) => [id, grammar(true, [tgppApplication(id), NO_STATE])] as const),
]);

const [RE_AUTH, AA, ACCOUNTING, ABORT_SESSION, SESSION_TERMINATION] = [258, 265, 271, 274, 275];
const ACCOUNTING_RECORD_TYPE = avpKey(480, 0);
const ACCOUNTING_RECORD_NUMBER = avpKey(485, 0);

const creditControl = (id: number) =>
  grammar(id !== Gy.applicationId, [application(id)], AVP.CcRequestType, AVP.CcRequestNumber);
const CREDIT_CONTROL = new Map<number, AnswerGrammar>(
  [Gy.applicationId, Application.Gx, S9.applicationId].map((id) => [id, creditControl(id)]),
);
const RX_AA = grammar(true, [application(RX)]);
const BASE_ACCOUNTING = grammar(false, [], ACCOUNTING_RECORD_TYPE, ACCOUNTING_RECORD_NUMBER);
const BASE_SESSION = grammar(false, []);

/** Undefined for a command that we do not know. */
export function answerGrammarOf({ applicationId, commandCode }: Message): AnswerGrammar | undefined {
  switch (commandCode) {
    case Command.CreditControl:
      return CREDIT_CONTROL.get(applicationId);
    case AA:
      return applicationId === RX ? RX_AA : undefined;
    case ACCOUNTING:
      return BASE_ACCOUNTING;
    case RE_AUTH:
    case ABORT_SESSION:
    case SESSION_TERMINATION:
      return BASE_SESSION;
    default:
      return BY_APPLICATION.get(applicationId);
  }
}
