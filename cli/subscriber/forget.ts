import { Networks } from "../../engine/inspection/networks.ts";
import { type Unreadable, decodeRecord, encodeRecord } from "../../engine/state/codec.ts";
import { type SubscriberRecord, type Version, amended } from "../../engine/state/record.ts";
import type { StateStore } from "../../engine/state/store.ts";
import { Imsi } from "../../engine/wire/imsi.ts";
import { quote, suggestion } from "../../operator/compiler/problems.ts";
import { UsageError, UserError, requireOneStandardInput } from "../errors.ts";
import { counted } from "../words.ts";
import { select, subscribersIn } from "./selection.ts";
import type { KnownSite } from "./site.ts";
import { type SubscriberOptions, jsonOf, withStore } from "./store.ts";

export interface ForgetOptions extends SubscriberOptions {
  readonly partner?: string;
  readonly dryRun?: boolean;
}

/** Records in hand at a time, so that the engines' Redis is not held up. */
const WIDTH = 256;
const MAX_ATTEMPTS = 16;

/** Resolves to whether there was anything to forget. */
type Forget = (imsi: Imsi) => Promise<boolean>;

const read = (store: StateStore, imsi: Imsi) =>
  new Promise<{ record: SubscriberRecord | Unreadable; version: Version }>((resolve, reject) =>
    store.read(imsi, Date.now(), {
      loaded: (bytes, version) => resolve({ record: decodeRecord(bytes), version }),
      readFailed: (reason) => reject(new Error(reason)),
    }),
  );

/** Resolves to false when an engine got there first. The record keeps its lifetime. */
async function replace(store: StateStore, imsi: Imsi, expected: Version, record: SubscriberRecord): Promise<boolean> {
  const seconds = Math.max(1, (await store.secondsLeft(imsi, Date.now())) ?? store.ttlSeconds);
  return new Promise((resolve, reject) =>
    store.write(imsi, expected, encodeRecord(record), Date.now(), seconds, {
      written: () => resolve(true),
      conflicted: () => resolve(false),
      writeFailed: () => reject(new Error(`the record of ${imsi.digits} could not be written`)),
    }),
  );
}

function plmnsOfPartner(name: string, { policy }: KnownSite): Set<string> {
  if (policy === undefined) throw new UserError("--partner needs the whole site, which is invalid or cannot be read");
  const partners = policy.realmLists.filter(({ network }) => network === "Foreign");
  const partner = partners.find((each) => each.name === name);
  const names = partners.map((each) => each.name);
  if (partner === undefined)
    throw new UserError(`there is no Foreign RealmList named ${quote(name)}${suggestion(name, names)}`);
  const networks = new Networks(policy);
  return new Set([...partner.plmns, ...partner.realms.flatMap((realm) => networks.plmnsOf(realm) ?? [])]);
}

const positionsIn =
  (plmns: ReadonlySet<string>, store: StateStore, dryRun: boolean): Forget =>
  async (imsi) => {
    for (let attempt = 0; attempt < MAX_ATTEMPTS; attempt++) {
      const { record, version } = await read(store, imsi);
      if (typeof record === "string" || !record.positions.some(({ plmn }) => plmns.has(plmn))) return false;
      const positions = record.positions
        .filter(({ plmn }) => !plmns.has(plmn))
        .map((each) => (plmns.has(each.origin?.plmn ?? "") ? { ...each, origin: undefined } : each));
      if (dryRun || (await replace(store, imsi, version, amended(record, { positions })))) return true;
    }
    throw new Error(`the record of ${imsi.digits} keeps changing`);
  };

const wholeRecord = (store: StateStore, dryRun: boolean): Forget =>
  dryRun ? async (imsi) => (await read(store, imsi)).version !== undefined : (imsi) => store.remove(imsi);

async function count(subscribers: AsyncIterable<string>, forgetOne: Forget): Promise<number> {
  const batch: Imsi[] = [];
  let total = 0;
  const flush = async () => (total += (await Promise.all(batch.splice(0).map(forgetOne))).filter(Boolean).length);
  for await (const imsi of subscribers) if (batch.push(Imsi.of(imsi)) === WIDTH) await flush();
  return flush();
}

const UNTIL_THEY_ATTACH = "Until they attach again, checks that need a record will flag their messages.";

export async function forget(words: readonly string[], options: ForgetOptions): Promise<string> {
  const { partner, dryRun = false, output } = options;
  if (words.length === 0 && partner === undefined)
    throw new UsageError("name an IMSI, a range FROM-TO, or a --partner");
  requireOneStandardInput({ "the list": words, "-f": options.filename });
  const selection = await select(words);
  const [imsi] = words.length === 1 && partner === undefined && !dryRun && words[0] !== "-" ? selection.imsis : [];

  return withStore(`forget ${imsi ?? "them all, and some may be forgotten already"}`, options, async (store, known) => {
    const forgetOne =
      partner === undefined ? wholeRecord(store, dryRun) : positionsIn(plmnsOfPartner(partner, known), store, dryRun);
    const subscribers = await count(subscribersIn(selection, store), forgetOne);
    const forgotten = subscribers > 0 && !dryRun;
    if (output === "json") return jsonOf(imsi === undefined ? { subscribers, forgotten } : { imsi, forgotten });
    if (imsi !== undefined && !forgotten)
      return `There is no record of ${imsi} under the prefix ${known.site.statePrefix}.`;
    const [verb, whom] = [dryRun ? "Would forget" : "Forgot", imsi ?? counted(subscribers, "subscriber")];
    if (partner !== undefined) return `${verb} the positions that ${partner} gave for ${whom}.`;
    return forgotten ? `${verb} ${whom}. ${UNTIL_THEY_ATTACH}` : `${verb} ${whom}.`;
  });
}
