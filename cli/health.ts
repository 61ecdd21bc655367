// What must hold of a site's engines before one of them is stopped.
import { setTimeout as sleep } from "node:timers/promises";
import { withPort } from "../engine/links/addresses.ts";
import { messageOf } from "../engine/text.ts";
import { EngineClient, type Status } from "../operator/rollout/engine-client.ts";
import type { Listener } from "./flags/listener.ts";

const ASK_EVERY_MS = 1000;

interface Health {
  readonly faults: string[];
  readonly notes: string[];
}

function faultsOf({ name, ready, awaitedPeers = [], state }: Status): string[] {
  const why = awaitedPeers.length > 0 ? `: it is waiting for ${awaitedPeers.join(", ")}` : "";
  return [...(ready ? [] : [`${name} is not ready${why}`]), ...(state.up ? [] : [`${name} cannot reach Redis`])];
}

function judge(engines: readonly Status[]): Health {
  const health: Health = { faults: engines.flatMap(faultsOf), notes: [] };
  if (new Set(engines.map(({ policyVersion }) => policyVersion)).size > 1)
    health.faults.push(
      `the policies differ: ${engines.map((each) => `${each.name} has ${each.policyVersion ?? "none"}`).join(", ")}`,
    );
  for (const peer of new Set(engines.flatMap(({ peers }) => [...peers.keys()]))) {
    const without = engines.filter(({ peers }) => peers.get(peer)?.state !== "Open").map(({ name }) => name);
    // A carrier that is down loses nothing by a restart, and must not make a release fail.
    if (without.length === engines.length) health.notes.push(`${peer} has no link to any engine`);
    else if (without.length > 0)
      health.faults.push(`${peer} has no link to ${without.join(", ")}, so stopping the others would cut it off`);
  }
  return health;
}

async function ask(ports: readonly Listener[]): Promise<Health> {
  const replies = await Promise.all(
    ports.map(({ addresses: [host = ""], port }) =>
      new EngineClient({ host, port })
        .status()
        .catch((error: unknown) => `${withPort(host, port)} cannot be asked: ${messageOf(error)}`),
    ),
  );
  const { faults, notes } = judge(replies.filter((reply) => typeof reply !== "string"));
  return { faults: [...replies.filter((reply) => typeof reply === "string"), ...faults], notes };
}

export async function awaitHealth(ports: readonly Listener[], mostMs: number): Promise<Health> {
  for (const end = performance.now() + mostMs; ; await sleep(ASK_EVERY_MS)) {
    const health = await ask(ports);
    if (health.faults.length === 0 || performance.now() >= end) return health;
  }
}
