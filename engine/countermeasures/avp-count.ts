import { type ByCommand, type Check, finding } from "../inspection/check.ts";
import type { Settings } from "../snapshot/schema.ts";
import { ABSENT } from "../wire/avp.ts";
import { inEachParent, pathName } from "./support/avp-path.ts";
import { eachRule } from "./support/rules-by-message.ts";

/** An AVP must occur as often as its command allows: a second copy is how two nodes come to read different things. */
export function avpCount({ rules }: Settings<"AvpCount">): ByCommand {
  return eachRule(rules, judgeOf);
}

function judgeOf({ path, min, max = Infinity }: Settings<"AvpCount">["rules"][number]): Check {
  const name = pathName(path);
  return inEachParent(path, (parent, leaf) => {
    let count = 0;
    for (let at = parent.find(leaf); at !== ABSENT; at = parent.find(leaf, at)) count++;
    if (count >= min && count <= max) return undefined;
    const occurs = count === 0 ? "is missing" : count === 1 ? "occurs once" : `occurs ${count} times`;
    return finding(`${name} ${occurs}; ${count < min ? `the least allowed is ${min}` : `the most allowed is ${max}`}`);
  });
}
