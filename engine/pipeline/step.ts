import type { CountermeasureType } from "../../crds/countermeasure-types.ts";
import type { Mode } from "../../crds/vocabulary.ts";
import type { Answer, Countermeasure, Site } from "../snapshot/schema.ts";
import type { SubscriberRecord } from "../state/record.ts";
import type { History } from "../state/store.ts";
import { messageOf } from "../text.ts";
import { type Check, type Objection, failure, finding } from "../inspection/check.ts";
import type { Exceptions, Exemption } from "./exceptions.ts";
import type { Finding, Inspection } from "../inspection/inspection.ts";
import type { ForeignEnd, Networks, PeerFilter } from "../inspection/networks.ts";
import { mayBeLost, mayBeUnstored } from "./recovery.ts";
import type { CountermeasureTally, ScreeningObserver, ScreeningTally } from "./tally.ts";

export interface StepContext {
  readonly site: Site;
  readonly networks: Networks;
  readonly exceptions: Exceptions;
  readonly tally: ScreeningTally;
  readonly observer: ScreeningObserver;
}

const ACTIONS = { Detect: "detect", Drop: "drop", Reject: "reject" } as const;

function objectionOf(check: Check, inspection: Inspection, record: SubscriberRecord): Objection | undefined {
  let objection;
  inspection.read = 0;
  try {
    objection = check(inspection, record);
  } catch (error) {
    objection = failure(messageOf(error));
  }
  return (inspection.read & inspection.untrusted) === 0 ? objection : finding(inspection.distrust(inspection.read));
}

/** One enabled countermeasure in the pipeline: whom its check screens, and what comes of an objection. */
export class Step {
  readonly type: CountermeasureType;
  /** Whether it has a PeerSet, an exception or a first step. Most have none. */
  readonly #isSelective: boolean;
  readonly #followsUp: ((inspection: Inspection) => boolean) | undefined;
  readonly #screensPeer: PeerFilter;
  readonly #exemption: Exemption | undefined;
  readonly #mode: Mode;
  readonly #overrides: readonly { appliesTo: (end: ForeignEnd) => boolean; mode: Mode }[];
  readonly #answer: Answer | undefined;
  readonly #continueIfVulnerable: boolean;
  readonly #site: Site;
  readonly #tally: CountermeasureTally;
  readonly #observer: ScreeningObserver;

  /** `followsUp` picks the messages of a countermeasure's second step. Its first has counted them. */
  constructor(countermeasure: Countermeasure, context: StepContext, followsUp?: (inspection: Inspection) => boolean) {
    const { type, peerSet, exceptionOrder, mode, overrides, answer, continueIfVulnerable } = countermeasure;
    const { site, networks, exceptions, tally, observer } = context;
    this.type = type;
    this.#followsUp = followsUp;
    this.#screensPeer = networks.peersIn(peerSet);
    this.#exemption = exceptions.from(type, exceptionOrder);
    this.#isSelective = (peerSet ?? this.#exemption ?? followsUp) !== undefined;
    this.#mode = mode;
    this.#overrides = overrides.map((override) => ({
      appliesTo: networks.scopeOf(override),
      mode: override.mode,
    }));
    this.#answer = answer;
    this.#continueIfVulnerable = continueIfVulnerable;
    this.#site = site;
    this.#tally = tally.countermeasures[type];
    this.#observer = observer;
  }

  /** Whether this step is to judge the message, which is then counted as screened. */
  admits(inspection: Inspection): boolean {
    if (this.#isSelective) return this.#selects(inspection);
    this.#tally.screened++;
    return true;
  }

  /** A finding that the gaps in the record's `history` may explain is only detected. */
  judge(check: Check, inspection: Inspection, record: SubscriberRecord, history?: History): void {
    const objection = objectionOf(check, inspection, record);
    if (objection === undefined) return;
    const recoveryMs = this.#site.stateRecoverySeconds * 1000;
    if (objection.kind === "failed") this.fail(inspection, "check", objection.reason);
    else if (objection.kind === "contest") this.#spare(inspection, objection);
    else if (history && mayBeUnstored(objection, history)) {
      inspection.isUnproven = true;
      this.#spare(inspection, objection);
    } else if (history && mayBeLost(objection, history, inspection, recoveryMs)) this.#spare(inspection, objection);
    else this.#report(inspection, objection, this.#modeFor(inspection));
  }

  fail(inspection: Inspection, cause: keyof Site["onFailure"], reason: string): void {
    this.#tally.failed++;
    inspection.failure ??= { countermeasure: this.type, reason };
    if (this.#site.onFailure[cause] === "Drop" && this.#isEnforced(inspection)) {
      inspection.action = "drop";
      inspection.ended = true;
    }
    this.#observer.failed(inspection, this.type, reason);
  }

  #selects(inspection: Inspection): boolean {
    if (!this.#screensPeer(inspection.peer)) return false;
    if (this.#followsUp !== undefined) return this.#followsUp(inspection) && !this.#exemption?.(inspection, false);
    if (this.#exemption?.(inspection, true)) {
      this.#tally.exempted++;
      return false;
    }
    this.#tally.screened++;
    return true;
  }

  #isEnforced({ partner }: Inspection): boolean {
    return this.#site.screening === "Enforce" && partner?.screening !== "DetectOnly";
  }

  #modeFor(inspection: Inspection): Mode {
    if (!this.#isEnforced(inspection)) return "Detect";
    // An override names foreign peers or partners, and traffic between Home peers has neither.
    if (inspection.direction === "internal") return this.#mode;
    for (const { appliesTo, mode } of this.#overrides) if (appliesTo(inspection)) return mode;
    return this.#mode;
  }

  /** Reports a finding that is not to be enforced. It must not take the message past the later checks either. */
  #spare(inspection: Inspection, objection: Objection): void {
    this.#report(inspection, objection, "Detect");
    inspection.isContested ||= objection.kind === "contest";
    inspection.ended = false;
  }

  #report(inspection: Inspection, { reason, avps }: Objection, mode: Mode): void {
    const strips = avps !== undefined && mode !== "Detect";
    const found: Finding = { countermeasure: this.type, reason, action: strips ? "strip" : ACTIONS[mode] };
    inspection.findings = inspection.findings.length === 0 ? [found] : [...inspection.findings, found];
    inspection.action = strips ? "detect" : ACTIONS[mode];
    inspection.ended = mode === "Detect" ? !this.#continueIfVulnerable : !strips;
    if (strips) {
      this.#tally.stripped++;
      inspection.strip(avps);
    } else if (mode === "Detect") this.#tally.detected++;
    else if (mode === "Drop") this.#tally.dropped++;
    else {
      this.#tally.rejected++;
      inspection.answer = this.#answer;
    }
    this.#observer.found(inspection, found);
  }
}
