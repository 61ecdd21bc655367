import { expect, test } from "vitest";
import { lostNodeOf } from "../../../operator/rollout/pods.ts";

const unreadyPod = (minutesOverdue, phase = "Running") => ({
  metadata: { deletionTimestamp: new Date(Date.now() - minutesOverdue * 60_000).toISOString() },
  spec: { nodeName: "node2" },
  status: { phase, conditions: ["Ready", "ContainersReady"].map((type) => ({ type, status: "False" })) },
});

test("a pod that was unready already shows that its node is lost only by outliving its deletion", () => {
  expect(lostNodeOf(unreadyPod(-5))).toBeUndefined();
  expect(lostNodeOf(unreadyPod(5))).toBe("node2");
});

test("a pod that has ended, and that only a finalizer holds, does not", () => {
  expect(lostNodeOf(unreadyPod(5, "Succeeded"))).toBeUndefined();
});
