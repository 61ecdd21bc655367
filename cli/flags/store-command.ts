import { type Command, Option } from "commander";
import { kubeconfigOption, namespaceOption, outputOption } from "./common.ts";
import { addRedisFlags } from "./redis.ts";
import { filenameOption } from "./site.ts";

/** No traffic waits on such a command, and it may reach Redis from far away. */
const REDIS_TIMEOUT_MS = 5000;

/** A subcommand that works on a site's state in Redis. */
export function addStoreCommand(parent: Command, name: string, description: string): Command {
  const command = parent
    .command(name)
    .description(description)
    .addOption(filenameOption().conflicts(["kubeconfig", "namespace"]))
    .addOption(
      new Option("--policy-dir <folder>", "in an engine's pod, where the operator's ConfigMap is mounted").env(
        "ROAMWALL_POLICY_DIR",
      ),
    )
    .addOption(kubeconfigOption())
    .addOption(namespaceOption())
    .addOption(outputOption());
  addRedisFlags(command, REDIS_TIMEOUT_MS);
  return command;
}
