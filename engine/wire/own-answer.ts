import type { Answer } from "../snapshot/schema.ts";
import { type AnswerGrammar, NO_STATE_MAINTAINED, answerGrammarOf } from "./answer-grammars.ts";
import { ABSENT, avpUnsigned32, dataEnd, nextAvp, putInt32 } from "./avp.ts";
import { type Avps, encodeAvp, join, writeHeader } from "./encode.ts";
import { HEADER_BYTES, type Message } from "./message.ts";
import { AVP, Application, Flag, Result, isLinkLocal } from "./protocol.ts";
import { roomIn } from "./sizes.ts";
import { copyBytes, viewOf } from "./view.ts";

export interface Origin {
  readonly host: string;
  readonly realm: string;
}

/** Where an answer is written: `reserve` gives its offset in `buffer`. `request` is the one that it is or answers. */
export interface Room {
  readonly buffer: Buffer;
  reserve(length: number, request?: Message): number;
}

// Some MMEs discard an S6a answer that lacks Auth-Session-State. Erlang's stack discards an error in which it has the
// M flag, since the grammar of those does not name it.
const OPTIONAL_SESSION_STATE = encodeAvp({ ...AVP.AuthSessionState, mandatory: false }, NO_STATE_MAINTAINED);

/**
 * An answer of the engine's own, with all that does not depend on the request encoded once. It fits the grammar of the
 * request's command. Where it cannot, it has the E flag and fits the grammar of errors (RFC 6733, 7.1.5 and 7.2).
 */
export class OwnAnswer {
  readonly #isExperimental: boolean;
  readonly #isProtocolError: boolean;
  readonly #result: Buffer;
  readonly #rest: Buffer;
  readonly #bodies = new Map<AnswerGrammar | undefined, Buffer>();
  readonly #errorBody: Buffer;
  readonly #s6aErrorBody: Buffer;

  constructor(origin: Origin, { resultCode, vendorId, errorMessage }: Answer, more: Avps = []) {
    this.#isExperimental = vendorId !== undefined;
    this.#isProtocolError = vendorId === undefined && resultCode >= 3000 && resultCode < 4000;
    this.#result =
      vendorId === undefined
        ? encodeAvp(AVP.ResultCode, resultCode)
        : encodeAvp(AVP.ExperimentalResult, [
            encodeAvp(AVP.VendorId, vendorId),
            encodeAvp(AVP.ExperimentalResultCode, resultCode),
          ]);
    this.#rest = join([
      encodeAvp(AVP.OriginHost, origin.host),
      encodeAvp(AVP.OriginRealm, origin.realm),
      errorMessage === undefined ? undefined : encodeAvp(AVP.ErrorMessage, errorMessage),
      ...more,
    ]);
    // The grammar of errors requires a Result-Code.
    const resultOfError = this.#isExperimental ? encodeAvp(AVP.ResultCode, Result.UnableToComply) : undefined;
    this.#errorBody = join([resultOfError, this.#result, this.#rest]);
    this.#s6aErrorBody = join([resultOfError, this.#result, OPTIONAL_SESSION_STATE, this.#rest]);
  }

  to(request: Message): Buffer {
    const room = {
      buffer: request.buffer,
      reserve(length: number) {
        this.buffer = Buffer.allocUnsafe(length);
        return 0;
      },
    };
    this.write(request, room);
    return room.buffer;
  }

  /** It repeats only as much as its receiver can take. */
  write(request: Message, room: Room, maxMessageBytes?: number): void {
    const maxEchoBytes = roomIn(maxMessageBytes) - this.#s6aErrorBody.length;
    const { buffer, commandCode, applicationId, hopByHop, endToEnd } = request;
    const sizeOf = (avp: number) => nextAvp(buffer, avp) - avp;
    let session = request.find(AVP.SessionId);
    if (session !== ABSENT && sizeOf(session) > maxEchoBytes) session = ABSENT;
    const grammar = answerGrammarOf(request);
    const fits = !this.#isProtocolError && (isLinkLocal(commandCode) || this.#fits(grammar, request, session));
    const errorBody = applicationId === Application.S6a ? this.#s6aErrorBody : this.#errorBody;
    const body = fits ? this.#bodyIn(grammar) : errorBody;
    const echoes = request.findAll(AVP.ProxyInfo);
    let echoBytes = session === ABSENT ? 0 : sizeOf(session);
    // The last are kept, since they are those of the agents nearest to us.
    const lastLeftOut = echoes.findLastIndex((echo) => (echoBytes += sizeOf(echo)) > maxEchoBytes);
    echoes.splice(0, lastLeftOut + 1);
    if (fits && grammar?.echoed.length) echoes.unshift(...grammar.echoed.map((key) => request.find(key)));

    let length = HEADER_BYTES + body.length + (session === ABSENT ? 0 : sizeOf(session));
    for (const echo of echoes) length += sizeOf(echo);

    let at = room.reserve(length, request);
    const target = room.buffer;
    const flags = (request.flags & Flag.Proxiable) | (fits ? 0 : Flag.Error);
    writeHeader(target, at, length, { flags, commandCode, applicationId, hopByHop, endToEnd });
    at += HEADER_BYTES;
    if (session !== ABSENT) at = copyAvp(buffer, session, target, at);
    target.set(body, at);
    at += body.length;
    for (const echo of echoes) at = copyAvp(buffer, echo, target, at);
  }

  #fits(grammar: AnswerGrammar | undefined, request: Message, session: number): boolean {
    if (grammar === undefined || session === ABSENT || (this.#isExperimental && !grammar.isExperimental)) return false;
    for (const key of grammar.echoed) if (avpUnsigned32(request.buffer, request.find(key)) === undefined) return false;
    return true;
  }

  #bodyIn(grammar: AnswerGrammar | undefined): Buffer {
    let body = this.#bodies.get(grammar);
    if (body === undefined)
      this.#bodies.set(grammar, (body = join([this.#result, ...(grammar?.fixed ?? []), this.#rest])));
    return body;
  }
}

/** Copies an AVP with clean padding, and returns where the next one goes. */
function copyAvp(source: Buffer, avp: number, target: Buffer, at: number): number {
  const end = at + nextAvp(source, avp) - avp;
  putInt32(target, end - 4, 0);
  copyBytes(viewOf(source), avp, dataEnd(source, avp), target, at);
  return end;
}
