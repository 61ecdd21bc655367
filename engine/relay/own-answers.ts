import type { Answer } from "../snapshot/schema.ts";
import { MANDATORY_FLAG, avpCode, avpVendor } from "../wire/avp.ts";
import { encodeAvp } from "../wire/encode.ts";
import { type Defect, MAX_TOP_LEVEL_AVPS, type Message } from "../wire/message.ts";
import { type Origin, OwnAnswer, type Room } from "../wire/own-answer.ts";
import { AVP, Result } from "../wire/protocol.ts";

export const SUCCESS: Answer = { resultCode: Result.Success };
export const UNABLE_TO_DELIVER: Answer = { resultCode: Result.UnableToDeliver };
export const REALM_NOT_SERVED: Answer = { resultCode: Result.RealmNotServed };
export const TOO_BUSY: Answer = { resultCode: Result.TooBusy };
/** Not 3004, since any other path would lead to the same server. */
export const OVERLOADED: Answer = { resultCode: Result.UnableToComply, errorMessage: "the server is overloaded" };
export const LOOP_DETECTED: Answer = { resultCode: Result.LoopDetected };

export const NOT_THE_PEERS_OWN: Answer = {
  resultCode: Result.CommandUnsupported,
  errorMessage: "this command is not to be relayed",
};
export const TOO_LONG: Answer = { resultCode: Result.InvalidMessageLength, errorMessage: "the request is too long" };

const TOO_MANY_AVPS: Answer = {
  resultCode: Result.UnableToComply,
  errorMessage: `more than ${MAX_TOP_LEVEL_AVPS} AVPs`,
};
const INVALID_AVP_LENGTH: Answer = { resultCode: Result.InvalidAvpLength };

export const ANSWERS_TO_DEFECTS: Readonly<Record<Defect["kind"], Answer>> = {
  InvalidAvpLength: INVALID_AVP_LENGTH,
  TooManyAvps: TOO_MANY_AVPS,
  TooLong: TOO_LONG,
};

/** The engine's answers under one identity, each encoded when it is first needed. */
export class OwnAnswers {
  readonly #origin: Origin;
  readonly #encoded = new WeakMap<Answer, OwnAnswer>();

  constructor(origin: Origin) {
    this.#origin = origin;
  }

  write(request: Message, answer: Answer, room: Room, maxMessageBytes?: number): void {
    if (answer === INVALID_AVP_LENGTH)
      return new OwnAnswer(this.#origin, answer, [failedAvp(request)]).write(request, room, maxMessageBytes);
    let encoded = this.#encoded.get(answer);
    if (encoded === undefined) this.#encoded.set(answer, (encoded = new OwnAnswer(this.#origin, answer)));
    encoded.write(request, room, maxMessageBytes);
  }
}

/** The offending header, filled up with zeros and with no data (RFC 6733, 7.1.5), so that our answer is well formed. */
function failedAvp({ buffer, start, end, defect }: Message): Buffer {
  const header = Buffer.alloc(12);
  buffer.copy(header, 0, start + (defect?.offset ?? 0), end);
  const key = {
    code: avpCode(header, 0),
    vendorId: avpVendor(header, 0),
    mandatory: (header.readUInt8(4) & MANDATORY_FLAG) !== 0,
  };
  return encodeAvp(AVP.FailedAvp, [encodeAvp(key, [])]);
}
