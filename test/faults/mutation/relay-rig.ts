import { starterResources } from "../../../cli/starter/site.ts";
import { Engine } from "../../../engine/engine.ts";
import { Message } from "../../../engine/wire/message.ts";
import { compile } from "../../../operator/compiler/compile.ts";
import { parse } from "../../support/wire.ts";

const PARTNERS = [
  "20801",
  "20810",
  "21401",
  "22201",
  "23415",
  "26001",
  "311280",
  "44010",
  "50501",
  "52501",
  "65501",
  "72406",
];

/** The relay and the enforcing baseline, on two links that keep what is written to them. */
export function relayRig({ hidingKeys, site } = {}) {
  const { snapshot } = compile(starterResources({ plmns: ["26201"], partners: PARTNERS, mode: "Reject" }), {});
  const crashes = [];
  const observer = {
    found() {},
    failed: (_, type, reason) => reason.endsWith("is missing") || crashes.push(`${type}: ${reason}`),
  };
  let time = 0;
  const engine = new Engine({ name: "fw", observer, hidingKeys, now: () => (time += 1000) });
  engine.apply({ ...snapshot, site: { ...snapshot.site, ...site } });

  let lastInspection;
  const inspect = engine.screener.inspect.bind(engine.screener);
  engine.screener.inspect = (...args) => (lastInspection = inspect(...args));

  const [core, partner] = ["Home", "Foreign"].map((network) => {
    const peer = snapshot.peers.find((each) => each.network === network);
    const written = [];
    const outbox = {
      send: (bytes) => written.push(bytes),
      reserve: (length) => (written.push((outbox.buffer = Buffer.alloc(length))), 0),
    };
    let hop = 0;
    const link = {
      peer,
      identity: peer.host,
      outbox,
      written,
      takesRequests: true,
      isCongested: false,
      nextHopByHop: () => ++hop,
    };
    engine.relay.opened(link);
    return link;
  });

  /** What came out of the far link and the near one, and how the checks saw the message. */
  function deliver(from, bytes) {
    engine.relay.received(from, [new Message(bytes)]);
    return {
      far: (from === core ? partner : core).written.splice(0),
      near: from.written.splice(0),
      judged: lastInspection,
    };
  }

  /** An answer that was mutated beyond recognition leaves its request pending, until its link breaks. */
  function settle() {
    if (engine.relay.tally.pending === 0) return;
    for (const link of [core, partner]) engine.relay.closed(link);
    for (const link of [core, partner]) engine.relay.opened(link);
    for (const link of [core, partner]) link.written.length = 0;
  }

  return { engine, core, partner, deliver, settle, crashes };
}

export function isWellFormed(bytes) {
  const { avps } = parse(bytes);
  const length = avps.reduce((end, { data }) => (data.byteOffset - bytes.byteOffset + data.length + 3) & ~3, 20);
  return length === bytes.length && bytes.readUIntBE(1, 3) === length;
}
