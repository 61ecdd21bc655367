import { imsiAt, imsisOutsideS6a, userIdsOf } from "../../inspection/imsi.ts";
import type { Networks } from "../../inspection/networks.ts";
import type { Peer, RealmList } from "../../snapshot/schema.ts";
import { clip } from "../../text.ts";
import type { Message } from "../../wire/message.ts";
import { AVP, Application, Command } from "../../wire/protocol.ts";
import { MAX_TRACED_SESSIONS } from "./bounds.ts";
import type { TraceRequest } from "./protocol.ts";

/** Whether people would call this list by `name`, which is in lower case. */
export const isCalled = (list: RealmList | undefined, name: string): boolean =>
  list !== undefined && [list.name, ...(list.tadig ?? [])].some((each) => each.toLowerCase() === name);

/** Which requests a trace is about. A claim is enough: a forged or misrouted message is what the reader looks for. */
export class Subject {
  readonly #subscriber: string | undefined;
  readonly #partner: string | undefined;
  readonly #sessions = new Set<string>();

  constructor({ subscriber, partner }: TraceRequest) {
    this.#subscriber = subscriber;
    this.#partner = partner?.toLowerCase();
  }

  covers(request: Message, sender: Peer, networks: Networks): boolean {
    if (this.#partner !== undefined) {
      const realm = sender.network === "Foreign" ? request.originRealm : request.destinationRealm;
      if (realm !== this.#partner && !isCalled(networks.listOf(realm), this.#partner)) return false;
    }
    return this.#subscriber === undefined || this.#isAbout(request, this.#subscriber);
  }

  #isAbout(request: Message, imsi: string): boolean {
    const isNamed = request.findAll(AVP.UserName).some((at) => imsiAt(request.buffer, at)?.digits === imsi);
    if (request.applicationId === Application.S6a) {
      return isNamed || (request.commandCode === Command.Reset && userIdsOf(request).some((id) => imsi.startsWith(id)));
    }
    // Outside S6a, only the first request of a session names its subscriber.
    const session = clip(request.sessionId ?? "");
    if (!isNamed && !imsisOutsideS6a(request, undefined).some(({ digits }) => digits === imsi))
      return this.#sessions.has(session);
    const [oldest = ""] = this.#sessions;
    if (session !== "") this.#sessions.add(session);
    if (this.#sessions.size > MAX_TRACED_SESSIONS) this.#sessions.delete(oldest);
    return true;
  }
}
