import { isCalled } from "../../engine/relay/trace/subject.ts";
import { UserError } from "../errors.ts";
import { Fates } from "../report/fates.ts";
import { Timeline } from "../report/html/timeline.ts";
import { Quoting } from "../report/quoting.ts";
import type { Sender } from "./day.ts";
import { Days, type Site } from "./days.ts";
import { type Flagged, Gatherer, fateOf } from "./flagged.ts";
import { type Judged, incidentsOf } from "./incidents.ts";
import type { Logs } from "./logs.ts";
import type { Subscriber } from "./subscriber.ts";

export interface Question {
  readonly logs: Logs;
  readonly site: Site | undefined;
  readonly partner: string | undefined;
  readonly subscriber: Subscriber | undefined;
  readonly showImsis: boolean;
}

/** What the logs say. */
export class Review {
  readonly question: Question;
  readonly quoting: Quoting;
  readonly days: Days;
  /** Of the messages that were asked about. */
  readonly fates = new Fates();
  readonly timeline = new Timeline();
  incidents: Judged[] = [];
  readonly #partner: string | undefined;

  constructor(question: Question) {
    const { site, partner, showImsis } = question;
    this.question = question;
    this.quoting = new Quoting(showImsis);
    this.days = new Days(site);
    const name = (this.#partner = partner?.toLowerCase());
    if (site === undefined || name === undefined || name.includes(".")) return;
    if (!site.snapshot.realmLists.some((list) => isCalled(list, name))) {
      throw new UserError(`no RealmList has the name or the TADIG code ${partner}`);
    }
  }

  /** Why the answer may not be what was asked for. */
  get notes(): string[] {
    const { site, partner = "", subscriber } = this.question;
    const mayBeTadig = site === undefined && /^[a-z0-9]{5}$/i.test(partner) && this.days.series.length === 0;
    const unknown = `No finding names the partner ${partner}. A TADIG code is known only with -f and the site.`;
    return [...(mayBeTadig ? [unknown] : []), ...(subscriber?.notes ?? [])];
  }

  /** `onRead` is called after each read. */
  async run(onRead: () => void = () => {}): Promise<void> {
    const { logs, site, subscriber } = this.question;
    const gatherer = new Gatherer((flagged) => this.#add(flagged));
    for await (const _ of logs.read((finding) => gatherer.add(finding))) onRead();
    gatherer.end();
    // Seen through one subscriber, every habit would look like a hunt for them: so all are judged, and then chosen.
    const all = incidentsOf(this.days.series, this.days.census, { site, logs });
    this.incidents = subscriber ? all.filter(({ incident }) => incident.days.some((day) => day.isWanted)) : all;
  }

  #add(flagged: Flagged): void {
    const sender = this.days.senderOf(flagged[0]);
    if (!this.#isAskedAbout(sender)) return;
    const day = this.days.add(sender, flagged);
    if (this.question.subscriber?.claims(flagged) === false) return;
    const action = fateOf(flagged);
    day.isWanted = true;
    this.fates[action]++;
    this.timeline.add(flagged[0].time, action);
  }

  /** A claim is enough: what is sent in a partner's name concerns them too. */
  #isAskedAbout({ realm, partner }: Sender): boolean {
    const name = this.#partner;
    return (
      name === undefined ||
      name === partner ||
      name === realm ||
      isCalled(this.question.site?.networks.listOf(realm), name)
    );
  }
}
