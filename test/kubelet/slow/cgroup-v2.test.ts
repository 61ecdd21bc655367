import { expect, inject, test } from "vitest";
import { inUserModeLinux } from "../../support/interop/sandbox.ts";
import { describeWith } from "../../support/needs.ts";
import { KUBELET } from "../support/kubernetes.ts";

describeWith([...KUBELET, "uml"], "on a kernel with cgroup v2 alone", () => {
  const seen = inUserModeLinux("../../kubelet/support/cgroup-v2-scenario.ts", inject("images").base);

  test("the suite's cluster runs a pod within its limit, and leaves no group behind", () => {
    expect(seen()).toEqual({ isOffered: true, memoryMax: 64 * 2 ** 20, groupsLeft: "" });
  });
});
