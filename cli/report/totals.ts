import { basename } from "node:path";
import { MAX_NAME_LENGTH } from "../../crds/names.ts";
import { nameOf } from "../input.ts";
import { entryOf } from "../maps.ts";
import { CONDITIONS } from "../replay/fail-on.ts";
import { isLinkMessage } from "../replay/replay.ts";
import type { Screened } from "../replay/screened.ts";
import { Census } from "./census.ts";
import { Fates } from "./fates.ts";
import { type Quote, Quoting, stricterOf } from "./quoting.ts";
import type { Run } from "./report.ts";
import { NOBODY, type Who, whoIs } from "./who.ts";

/** A sender can make up realms without end. Past this many that the site does not list, they share one row. */
export const MAX_UNLISTED_REALMS = 500;

export interface Partner {
  readonly realm: string;
  /** Nobody, while the realm has only been seen on links where it is not expected. */
  who: Who;
  readonly fates: Fates;
  readonly changes: Map<string, Change>;
}

/** The messages of one partner whose fate one countermeasure alters in the same way. */
export interface Change {
  readonly realm: string;
  readonly countermeasure: string;
  readonly first: Quote;
  messages: number;
}

/** What every report for a person counts. The census has a group for each `Fates`, `Change` and key of `changed`. */
export class Totals {
  readonly run: Run;
  readonly quoting: Quoting;
  readonly census = new Census();
  readonly fates = new Fates();
  readonly directions = { ingress: 0, egress: 0, internal: 0 };
  readonly countermeasures = new Map<string, Fates>();
  readonly changed = { stopped: 0, released: 0, changed: 0 };
  /** Ingress messages whose sender is no known DiameterPeer. */
  unattributed = 0;
  start = Infinity;
  end = -Infinity;
  readonly #partners = new Map<string, Partner>();
  readonly #noRealm = partnerOf("(no realm)");
  readonly #otherRealms = partnerOf("(other realms)");
  #unlistedRealms = 0;

  constructor(run: Run) {
    this.run = run;
    this.quoting = new Quoting(run.showImsis);
  }

  get captureName(): string {
    return this.quoting.text(basename(nameOf(this.run.capture.inputs)));
  }

  get partners(): Partner[] {
    return [...this.#partners.values(), this.#noRealm, this.#otherRealms].filter(({ fates }) => fates.messages > 0);
  }

  add(screened: Screened, before: Screened | undefined): void {
    const { action, direction, time, imsi, sender, message } = screened.inspection;
    this.start = Math.min(this.start, time);
    this.end = Math.max(this.end, time);
    this.fates[action]++;
    this.directions[direction]++;
    if (direction === "ingress" && sender === undefined) this.unattributed++;

    const isChanged = before !== undefined && before.action !== action;
    const isPartners = direction !== "internal" && !isLinkMessage(message);
    if (action === "pass" && !isChanged && !isPartners) return;
    const partner = this.#partner(screened.partnerRealm ?? before?.partnerRealm, imsi);
    if (partner.who === NOBODY) partner.who = whoIs(screened, this.run.replay.screener.networks);
    partner.fates[action]++;
    if (action !== "pass") this.#addCauses(screened, partner);
    if (isChanged) this.#addChange(screened, before, partner);
  }

  #addCauses({ action, causes, inspection: { imsi } }: Screened, partner: Partner): void {
    this.census.add(this.fates, imsi);
    this.census.add(partner.fates, imsi);
    causes.forEach(({ countermeasure }, index) => {
      const fates = entryOf(this.countermeasures, countermeasure, () => new Fates());
      fates[index === causes.length - 1 ? action : "detect"]++;
      this.census.add(fates, imsi);
    });
  }

  #addChange(screened: Screened, before: Screened, { realm, changes }: Partner): void {
    const { imsi } = screened.inspection;
    for (const name of ["stopped", "released", "changed"] as const) {
      if (!CONDITIONS[name].isMet(before.action, screened.action)) continue;
      this.changed[name]++;
      this.census.add(name, imsi);
    }
    const countermeasure = stricterOf(screened, before).causes.at(-1)?.countermeasure ?? "";
    const key = `${countermeasure} ${before.action} ${screened.action}`;
    const make = () => ({ realm, countermeasure, first: this.quoting.message(screened, before), messages: 0 });
    const change = entryOf(changes, key, make);
    change.messages++;
    this.census.add(change, imsi);
  }

  #partner(realm: string | undefined, imsi: string | undefined): Partner {
    if (!realm) return this.#noRealm;
    const key = realm.slice(0, MAX_NAME_LENGTH + 1);
    const known = this.#partners.get(key);
    if (known !== undefined) return known;
    const isListed = [this.run.replay, this.run.former].some((each) => each?.screener.networks.networkOf(realm));
    if (!isListed && this.#unlistedRealms++ >= MAX_UNLISTED_REALMS) return this.#otherRealms;
    const partner = partnerOf(this.quoting.text(realm, imsi));
    this.#partners.set(key, partner);
    return partner;
  }
}

const partnerOf = (realm: string): Partner => ({ realm, who: NOBODY, fates: new Fates(), changes: new Map() });
