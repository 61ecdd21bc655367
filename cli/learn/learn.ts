import type { HidingKeys } from "../../engine/hiding/keys.ts";
import { Capture } from "../capture/capture.ts";
import type { CapturedMessage } from "../capture/flow.ts";
import type { Input } from "../input.ts";
import type { Commented } from "../manifests/write.ts";
import { Progress } from "../progress.ts";
import { Replay } from "../replay/replay.ts";
import { consistencyPolicy } from "./consistency.ts";
import { snapshotOf } from "./entries.ts";
import { Observations } from "./observations.ts";
import { type Operator, Operators } from "./operators.ts";
import { type ProposalOptions, proposalOf } from "./proposal.ts";
import { Survey } from "./survey.ts";
import { Suspects } from "./suspects.ts";

export interface Learned {
  readonly entries: readonly Commented[];
  readonly suspects: Suspects;
  /** As last read. */
  readonly capture: Capture;
}

async function read(
  capture: Capture,
  step: string,
  take: (batch: readonly CapturedMessage[]) => void,
): Promise<Capture> {
  const progress = new Progress(capture, `${step}: `);
  try {
    for await (const batch of capture.batches()) {
      take(batch);
      progress.draw();
    }
  } finally {
    progress.clear();
  }
  return capture;
}

/**
 * Reads the capture three times: a message can be judged only once its sender is known, and a policy once it is whole.
 * The second reading is made again when it shows operators whose traffic looked false.
 */
export async function learn(
  inputs: readonly Input[],
  options: ProposalOptions,
  hidingKeys?: HidingKeys,
): Promise<Learned> {
  const open = () => new Capture(inputs, hidingKeys);
  const survey = new Survey(options.home);
  await read(open(), "1/3, finding peers", (batch) => batch.forEach((captured) => survey.add(captured)));
  const peers = survey.peers();
  async function observe(step: string, operators: readonly Operator[]) {
    const consistency = consistencyPolicy(options.home, peers, [...survey.commands.values()], operators);
    const replay = new Replay(consistency);
    const { networks } = replay.screener;
    const [observations, found] = [new Observations(networks), new Operators(networks)];
    await read(open(), step, (batch) => {
      for (const screened of replay.screen(batch)) {
        observations.add(screened);
        found.add(screened);
      }
    });
    return { consistency, observations, found };
  }
  const first = await observe("2/3, learning", []);
  const operators = first.found.among(first.observations.realms.keys(), options.minRequests);
  const { consistency, observations } =
    operators.length === 0 ? first : await observe("2/3, learning again, by operator", operators);

  // Whatever its own mode, the proposal is tried as it would enforce. The consistency checks have the better reasons.
  const enforcing = proposalOf(peers, observations, operators, { ...options, mode: "Reject" });
  const trial = new Replay(snapshotOf(enforcing.map(({ resource }) => resource)));
  const judge = new Replay(consistency);
  const suspects = new Suspects();
  const capture = await read(open(), "3/3, trying the policy", (batch) => {
    const judged = judge.screen(batch);
    trial
      .screen(batch)
      .forEach((tried, index) => suspects.add(judged[index]?.action === "pass" ? tried : (judged[index] ?? tried)));
  });
  return { entries: proposalOf(peers, observations, operators, options), suspects, capture };
}
