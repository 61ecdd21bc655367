// One subscriber's story, under the settings that `init` writes for the stateful checks.
import { expect } from "vitest";
import { MemoryStore } from "../../engine/state/memory/memory-store.ts";
import { countermeasure } from "./site.ts";
import { StateLab } from "./state.ts";
import { HOME, OURS, PLMN, TGPP, air, avp, clr, message, towardsMme, ulr, visitedPlmn } from "./wire.ts";

export const [MINUTE, HOUR, DAY] = [60_000, 3_600_000, 86_400_000];
export const [MME_UPDATE, SGSN_UPDATE, WITHDRAWAL, INITIAL_ATTACH] = [0, 1, 2, 4];
export const TOO_BUSY = { flags: 0x60, avps: [avp(268, 3004)] };
export const NOT_ALLOWED = { avps: [avp(297, [avp(266, TGPP), avp(298, 5004)])] };

export const ofType = (type) => ({ own: [avp(1420, type, TGPP)] });
export const attachUlr = ({ at = PLMN.fr, ...options } = {}) =>
  ulr({ at, own: [avp(1032, 1004, TGPP), avp(1405, 0x22, TGPP), avp(1407, visitedPlmn(at), TGPP)], ...options });

/** Our gateway opens a session for our subscriber, who is served in `plmn`. */
export const gx = (plmn, ratType = 1004) =>
  message({ command: 272, app: 16777238 }, [
    avp(263, "pgw;1"),
    avp(264, `pgw.${HOME}`),
    avp(296, HOME),
    avp(283, HOME),
    avp(416, 1),
    avp(443, [avp(450, 1), avp(444, OURS)]),
    avp(18, plmn, TGPP),
    avp(1032, ratType, TGPP),
  ]);

/** `specs` changes a countermeasure's spec, by its type. */
export const policy = (specs = {}) =>
  Object.entries({
    TimeDistance: { distance: "Borders", speedKmh: 1000 },
    PreviousLocation: undefined,
    SourceHostHss: { match: "Realm" },
    SourceHostMme: { match: "Country", handovers: true, attachFromHome: true },
  }).map(([type, settings]) => countermeasure(type, settings, specs[type]));

export class Story extends StateLab {
  constructor(resources = policy(), site = {}, options = {}) {
    const safe = { resetEndsRegistrations: false, registrationTtlSeconds: 400 * 86_400 };
    super(new MemoryStore(), resources, { ...safe, ...site }, options);
  }

  wait(ms) {
    this.time += ms;
  }

  async attaches(at) {
    await this.passes(air({ at }));
    await this.passes(attachUlr({ at }));
  }

  /** Both requests are relayed with a finding. Resolves to the reasons of the ULR's. */
  async attachesFlagged(at) {
    await this.isDetected(air({ at }));
    const { action, findings } = await this.exchange(attachUlr({ at }));
    expect(action).toBe("detect");
    return findings.map(({ reason }) => reason).join();
  }

  async contests(at) {
    expect(await this.attachesFlagged(at)).toMatch(RegExp(`^${at} and \\d+ both claim the subscriber`));
  }

  cannotAttach(at) {
    return this.isRejected(air({ at }), /takes at least/);
  }

  isCancelledIn(at, type = MME_UPDATE, answer = {}) {
    return this.sends(clr({ ...towardsMme(at), ...ofType(type) }), answer);
  }
}
