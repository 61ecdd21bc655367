import { API_VERSION } from "../../crds/resources.ts";
import { messageOf } from "../../engine/text.ts";
import { CORE } from "../kube/api.ts";
import type { SiteResource } from "../resources.ts";
import type { Term } from "../term.ts";
import type { BareCondition } from "./conditions.ts";

const MAX_MESSAGE_LENGTH = 1024;
const MAX_WAITING = 1000;

/** What a change of status is worth telling. A rollout is one Event on the ScreeningSite, however much it changed. */
export function newsIn(before: readonly BareCondition[], after: readonly BareCondition[]): BareCondition[] {
  return after.filter(({ type, reason, message }) => {
    const old = before.find((each) => each.type === type);
    if (old?.reason === reason && old.message === message) return false;
    return (
      type === "UpToDate" || type === "NodeLost" || (type === "Accepted" && (reason !== "Valid" || old !== undefined))
    );
  });
}

async function post(term: Term, { kind, metadata }: SiteResource, condition: BareCondition): Promise<void> {
  const { api, signal, identity } = term;
  const { name, uid } = metadata;
  const now = new Date().toISOString();
  const isTrouble = condition.type === "NodeLost" || condition.status === "False";
  const body = {
    metadata: { generateName: `${kind.toLowerCase()}-` },
    involvedObject: { apiVersion: API_VERSION, kind, namespace: api.namespace, name, uid },
    type: isTrouble || condition.reason === "ValidWithWarnings" ? "Warning" : "Normal",
    reason: condition.reason,
    message: condition.message.slice(0, MAX_MESSAGE_LENGTH),
    source: { component: "roamwall-operator" },
    reportingComponent: "roamwall-operator",
    reportingInstance: identity,
    firstTimestamp: now,
    lastTimestamp: now,
    count: 1,
  };
  await api.call("POST", api.path(CORE, "events"), { body, signal });
}

/** Posts Events one at a time, beside status, since a cluster may limit or refuse them. One that fails is given up. */
export function eventRecorder(term: Term): (resource: SiteResource, condition: BareCondition) => void {
  let waiting = 0;
  let last = Promise.resolve();
  return (resource, condition) => {
    if (waiting === MAX_WAITING) return;
    waiting++;
    last = last
      .then(() => post(term, resource, condition))
      .catch((error: unknown) => {
        if (!term.signal.aborted) term.log.warn({ error: messageOf(error) }, "cannot record an Event");
      })
      .finally(() => waiting--);
  };
}
