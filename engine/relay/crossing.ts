import { ECHOES, withEchoes } from "../hiding/echoes.ts";
import { nameAvpsOf } from "../hiding/name-avps.ts";
import type { TopologyHiding } from "../hiding/topology-hiding.ts";
import type { Arrival } from "../hiding/turn-back.ts";
import type { Inspection } from "../inspection/inspection.ts";
import type { Message } from "../wire/message.ts";
import type { EngineNames } from "./engine-names.ts";
import type { Leg } from "./leg.ts";
import { announcing, withoutReports } from "./overload-support.ts";
import { withPlainProxyInfos } from "./proxy-infos.ts";

/** The forms that a request and its answer take as they cross the engine. Unless something is rewritten, they are one. */
export class Crossing {
  readonly #from: Leg;
  readonly received: Message;
  /** With our nodes' real names, as it is routed and screened. */
  readonly real: Message;
  /** As it was last sent on. */
  sent: Message;
  readonly #arrival: Arrival | undefined;
  /** What hid the names in `sent`. Its Route-Record is then in it already. */
  #hiddenBy: TopologyHiding | undefined;
  #lacksProxyInfos = false;

  constructor(from: Leg, request: Message, engines: EngineNames, hiding: TopologyHiding | undefined) {
    this.#from = from;
    this.received = request;
    const { name, network } = from.link.peer;
    const unaddressed = engines.takeOutOf(request);
    this.#arrival = network === "Foreign" ? hiding?.turnBackRequest(unaddressed, name) : undefined;
    this.sent = this.real = this.#arrival?.real ?? unaddressed;
  }

  /** Makes `sent` ready for `to`, and gives what is to be appended to it. */
  prepare(request: Inspection, to: Leg, hiding: TopologyHiding | undefined): Buffer | undefined {
    const sender = this.#from.link.peer;
    const { direction, outgoing } = request;
    const plain = direction === "ingress" ? withPlainProxyInfos(outgoing) : outgoing;
    this.#lacksProxyInfos = plain !== outgoing;
    const hidden = direction === "egress" ? hiding?.hideRequest(request, sender.host) : undefined;
    this.#hiddenBy = hidden && hiding;
    this.sent = announcing(hidden ?? plain, sender, to.link.peer);
    return hidden === undefined ? this.#from.routeRecord : undefined;
  }

  /** The answer to `sent`, as it is screened. */
  turnBack(answer: Message): Message {
    return this.#hiddenBy?.turnBackAnswer(answer, this.real) ?? answer;
  }

  /** The answer that `by` gave, as it goes back once it has been screened. */
  prepareAnswer({ outgoing }: Inspection, request: Inspection, by: Leg, hiding: TopologyHiding | undefined): Message {
    let answer = withoutReports(outgoing, this.real, this.#from.link.peer, by.link.peer);
    if (request.direction !== "ingress") return answer;
    if (this.#lacksProxyInfos) answer = withEchoes(answer, nameAvpsOf(answer, ECHOES), this.received, []);
    return hiding?.hideAnswer(answer, this.received, this.#arrival, request) ?? answer;
  }

  /** Lets go of the reads that brought it. */
  detach(): void {
    this.received.detach();
    this.#arrival?.real.detach();
    this.real.detach();
    this.sent.detach();
  }
}
