import { success } from "../cli/simulation/messages/answers.ts";
import type { Envelope } from "../cli/simulation/messages/envelope.ts";
import { air, clr, idr, nor, pur, ulr } from "../cli/simulation/messages/s6a.ts";
import { dataEnd } from "../engine/wire/avp.ts";
import { Message } from "../engine/wire/message.ts";
import type { Origin } from "../engine/wire/own-answer.ts";
import { realmOf } from "../engine/wire/plmn.ts";
import { AVP } from "../engine/wire/protocol.ts";
import { HOME_PLMN, IMSI_STRIDE, type Size, partnerPlmns } from "./site.ts";

const DIGITS = 9;
const PLACEHOLDER_ID = 10 ** DIGITS;

function writeDigits(buffer: Buffer, end: number, value: number): void {
  for (let at = end - 1, rest = value; at >= end - DIGITS; at--, rest = Math.floor(rest / 10))
    buffer[at] = 48 + (rest % 10);
}

/** A request and its answer, built once and stamped for each use, so that the load costs far less than a relay. */
export class Template {
  readonly isIngress: boolean;
  readonly request: Buffer;
  readonly answer: Buffer;
  readonly #sessionEnds: { readonly request: number; readonly answer: number };
  readonly #imsiEnd: number;

  /** `arrived` is the request as it reaches the node that answers. */
  constructor(request: Buffer, answeredBy: Origin, arrived = request) {
    const message = new Message(request);
    this.isIngress = answeredBy.realm === realmOf(HOME_PLMN);
    this.request = request;
    this.answer = success(new Message(arrived), answeredBy);
    this.#sessionEnds = { request: dataEnd(request, message.firstAvp), answer: dataEnd(this.answer, message.firstAvp) };
    this.#imsiEnd = dataEnd(request, message.find(AVP.UserName));
  }

  writeRequest(target: Buffer, at: number, id: number, subscriber: number): void {
    this.#stamp(this.request, target, at, id, id);
    writeDigits(target, at + this.#sessionEnds.request, id);
    writeDigits(target, at + this.#imsiEnd, subscriber * IMSI_STRIDE);
  }

  writeAnswer(target: Buffer, at: number, id: number, hopByHop: number): void {
    this.#stamp(this.answer, target, at, id, hopByHop);
    writeDigits(target, at + this.#sessionEnds.answer, id);
  }

  #stamp(bytes: Buffer, target: Buffer, at: number, id: number, hopByHop: number): void {
    target.set(bytes, at);
    target.writeInt32BE(hopByHop, at + 12);
    target.writeInt32BE(id, at + 16);
  }
}

/** The transactions of subscriber number `n`, in order. */
export type Traffic = (n: number) => readonly Template[];

const node = (kind: string, plmn: string): Origin => ({ host: `${kind}01.${realmOf(plmn)}`, realm: realmOf(plmn) });

/** The name by which partners know a node of ours. */
type Alias = (host: string) => string;

function stay(own: string, visited: string, alias: Alias) {
  const [hss, mme] = [node("hss", own), node("mme", visited)];
  const common = { imsi: own.padEnd(15, "0"), id: PLACEHOLDER_ID };
  const up: Envelope = { ...common, from: mme, to: { realm: hss.realm } };
  const known = visited === HOME_PLMN ? { ...mme, host: alias(mme.host) } : mme;
  const down: Envelope = { ...common, from: hss, to: known };
  const toHss = (make: (envelope: Envelope) => Buffer) => new Template(make(up), hss, make({ ...up, from: known }));
  const toMme = (request: Buffer) => new Template(request, mme);
  return {
    attach: [toHss((each) => air(each, { plmn: visited })), toHss((each) => ulr(each, { plmn: visited }))],
    notifyAndPurge: [toHss((each) => nor(each, node("pgw", visited))), toHss(pur)],
    changeAndCancel: [toMme(idr(down)), toMme(clr(down))],
  };
}

/** Three in four are our subscribers abroad (AIR, ULR, NOR, PUR), and one a visitor (AIR, ULR, IDR, CLR). */
export function roaming({ partners }: Size, alias: Alias = (host) => host): Traffic {
  const journeys = partnerPlmns(partners).flatMap((plmn) => {
    const [abroad, visiting] = [stay(HOME_PLMN, plmn, alias), stay(plmn, HOME_PLMN, alias)];
    const outbound = [...abroad.attach, ...abroad.notifyAndPurge];
    return [outbound, outbound, outbound, [...visiting.attach, ...visiting.changeAndCancel]];
  });
  return (n) => journeys[n % journeys.length] ?? [];
}

/** IDRs from a partner about our own subscribers. */
export function flood(): Traffic {
  const mme = node("mme", HOME_PLMN);
  const envelope = {
    from: node("hss", partnerPlmns(1).join()),
    to: mme,
    imsi: HOME_PLMN.padEnd(15, "0"),
    id: PLACEHOLDER_ID,
  };
  const journey = [new Template(idr(envelope), mme)];
  return () => journey;
}
