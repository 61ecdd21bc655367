// The promise that what we failed to see is no evidence. docs/testing.md says how to play more bad days, or another build.
import fc from "fast-check";
import { expect, onTestFinished, test, vi } from "vitest";
import { Random } from "../../../cli/simulation/random.ts";
import { describeWith } from "../../support/needs.ts";
import { START, simulate } from "../../support/population/population.ts";
import { HOME, PARTNERS } from "../../support/population/operators.ts";
import { formOf } from "../../support/population/forms.ts";
import { populationSite } from "../../support/population/site.ts";
import { ROOT, until } from "../../support/process.ts";
import { lastRelease } from "../../support/released.ts";
import { ENGINES, SITES, TwoSites } from "../../support/two-sites.ts";

const { ROAMWALL_SEED = 1, ROAMWALL_RUNS = 4, ROAMWALL_BUILD } = process.env;
const load = ROAMWALL_BUILD === "released" ? lastRelease.module : (file) => import(`${ROOT}${file}.ts`);

const ROAMERS = 24;
/** The roamers' days pass in moments, so a recovery must outlast them as it does a real fault. */
const RECOVERY_SECONDS = 10 * 365 * 86_400;
const REFUSALS = { full: ["maxmemory", 1], "short of replicas": ["min-replicas-to-write", 1] };

const policy = populationSite();
policy.site.stateRecoverySeconds = RECOVERY_SECONDS;

/** What can happen. Each takes the sites and its one argument, and gives what undoes it. */
const FAULTS = {
  cut: (sites, place) => (sites.cut(place), () => sites.heal(place)),
  async kill(sites, name) {
    if (sites.engines.size > 1) await sites.kill(name);
    return () => sites.revive(name);
  },
  async "refuse writes"({ master }, why) {
    const [setting, value] = REFUSALS[why];
    await master.cli("config", "set", setting, value);
    return () => master.cli("config", "set", setting, 0);
  },
  async "fail over, followed first by"(sites, site) {
    await sites.promote();
    sites.follow(site);
    return () => SITES.forEach((each) => sites.follow(each));
  },
};

const fault = fc.record({
  what: fc.oneof(
    fc.tuple(fc.constant("cut"), fc.constantFrom(...SITES, ...ENGINES)),
    fc.tuple(fc.constant("kill"), fc.constantFrom(...ENGINES)),
    fc.tuple(fc.constant("refuse writes"), fc.constantFrom(...Object.keys(REFUSALS))),
    fc.tuple(fc.constant("fail over, followed first by"), fc.constantFrom(...SITES)),
  ),
  // In requests, so that faults overlap and follow each other closely.
  after: fc.nat(80),
  lasts: fc.integer({ min: 1, max: 160 }),
  /** Whether the roamers then wait until screening is whole, or go straight on. */
  settles: fc.boolean(),
});
const badDay = fc.record({
  roamers: fc.noShrink(fc.nat(1e6)),
  faults: fc.array(fault, { minLength: 1, maxLength: 4 }),
});

const [{ networks }] = PARTNERS;
const [[real], impostor, [hss]] = [networks[0].mmes, networks[0].rogue.mme, HOME.networks[0].frontEnds];
const imsiOf = (serial) => `${HOME.plmns[0]}99${String(serial).padStart(8, "0")}`;

/** One request from abroad, and our HSS's consent if it gets there. */
async function send(sites, engine, kind, from, imsi) {
  const form = formOf(kind, from, hss);
  const hop = { peer: from.peer, time: Date.now() };
  const outcome = await sites.screen(engine, form.fill(imsi, 1), { ...hop, direction: "ingress" });
  const { inspection: request } = outcome;
  if (request.isRelayed && !kind.startsWith("NOR"))
    await sites.screen(engine, form.answer(hss, 2001).fill(imsi, 1), { ...hop, direction: "egress", request });
  return outcome;
}

const forge = (sites, engine, imsi) => send(sites, engine, "NOR (gateway)", impostor, imsi);

/** Whether a forgery passes with no alarm to say why. */
async function isWeakenedInSilence(sites, engine) {
  const { inspection, alarms } = await forge(sites, engine, imsiOf(0));
  const explains = inspection.failure ? /StateIncomplete|CheckFailed/ : /StateIncomplete|StateLost/;
  return inspection.isRelayed && !explains.test(alarms.join());
}

/** After a loss, only what has been learned since is enforced. So the victim attaches first. */
async function untilWhole(sites, mayHaveLost) {
  for (const [name, engine] of sites.engines) {
    await until(`${name} to refuse an attack again`, async () => {
      vi.setSystemTime(Date.now() + 1);
      for (const kind of mayHaveLost ? ["AIR", "ULR (attach)"] : []) await send(sites, engine, kind, real, imsiOf(1));
      const { inspection, alarms } = await forge(sites, engine, imsiOf(mayHaveLost ? 1 : 0));
      return !inspection.isRelayed && !alarms.includes("StateIncomplete");
    });
  }
}

/** The one limit that docs/state.md gives: a node whose registration was lost, once another has registered since. */
const isFromOtherNode = ({ kind, from, scene }) =>
  /^(PUR|NOR)/.test(kind) &&
  scene.exchanges.findLast((each) => each.kind.startsWith("ULR") && each.result === 2001)?.from.host !== from.host;

async function play({ roamers, faults }) {
  vi.setSystemTime(START);
  const [sites, random] = [new TwoSites(), new Random(roamers)];
  const [standing, unalarmed] = [new Set(), []];
  let [start, requests, mayHaveLost] = [0, 0, false];

  const events = faults.flatMap(({ what: [kind, argument], after, lasts, settles }) => {
    let undo;
    async function begin() {
      // A failover drops writes, and so does a kill of an engine that was keeping some.
      mayHaveLost ||= kind.startsWith("fail over") || (kind === "kill" && sites.owes(argument));
      standing.add((undo = await FAULTS[kind](sites, argument)));
    }
    async function end() {
      standing.delete(undo);
      await undo();
      if (settles && standing.size === 0) await untilWhole(sites, mayHaveLost);
    }
    return [
      { at: (start += after), happen: begin },
      { at: start + lasts, happen: end },
    ];
  });
  events.sort((a, b) => a.at - b.at);

  const at = (time) => vi.setSystemTime(Math.max(time, Date.now()));
  const carrier = {
    nodes: sites.nodes,
    async request(exchange) {
      at(exchange.sentAt);
      while (events[0]?.at <= requests) await events.shift().happen();
      const anyEngine = () => random.pick([...sites.engines.values()]);
      if (requests++ % 4 === 0 && (await isWeakenedInSilence(sites, anyEngine()))) unalarmed.push(requests);
      const verdict = await sites.request(exchange, anyEngine());
      return mayHaveLost && isFromOtherNode(exchange) ? { action: verdict.action, findings: [] } : verdict;
    },
    answer: (exchange, bytes) => (at(exchange.answeredAt), sites.answer(exchange, bytes)),
  };

  try {
    await sites.start(load, policy);
    await untilWhole(sites, false);
    const { refused, examples } = await simulate(carrier, { seed: roamers, size: ROAMERS, hasAttackers: false });
    const stories = Object.keys(refused).map((key) => [key, ...examples[`reject ${key}`]].join("\n  "));
    if (stories.length > 0) throw new Error(`honest requests were refused:\n${stories.join("\n")}`);
    expect(unalarmed, "the requests at which screening was weakened with no alarm").toEqual([]);
    for (const { happen } of events) await happen();
    await untilWhole(sites, mayHaveLost);
  } finally {
    await sites.stop();
  }
}

describeWith(["redis"], "whatever befalls two sites and their Redis", () => {
  test(
    "no honest request is refused, an alarm stands while screening is weakened, and it is whole again afterwards",
    { timeout: (Number(ROAMWALL_RUNS) + 10) * 60_000 },
    async () => {
      // The engines date a loss by this clock, and the roamers' messages must agree with it.
      vi.useFakeTimers({ toFake: ["Date"] });
      onTestFinished(() => void vi.useRealTimers());
      const options = {
        seed: Number(ROAMWALL_SEED),
        numRuns: Number(ROAMWALL_RUNS),
        includeErrorInReport: true,
      };
      await fc.assert(fc.asyncProperty(badDay, play), options);
    },
  );
});
