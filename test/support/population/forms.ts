// The simulation's messages, by TS 29.272. Each is encoded once for a pair of nodes, and then only filled in.
import { refusal, success } from "../../../cli/simulation/messages/answers.ts";
import { AVP, RatType } from "../../../cli/simulation/messages/avps.ts";
import { initialCcr } from "../../../cli/simulation/messages/other-applications.ts";
import { air, clr, dsr, idr, nor, pur, rsr, ulr } from "../../../cli/simulation/messages/s6a.ts";
import { BARRED, FASTER_TARIFF } from "../../../cli/simulation/messages/subscription.ts";
import { adding, appending, replacing } from "../../../cli/simulation/messages/tamper.ts";
import { encodeAvp, encodeMessage } from "../../../engine/wire/encode.ts";
import { Message } from "../../../engine/wire/message.ts";
import { realmOf } from "./operators.ts";

/** Placeholders, as long as what replaces them. */
const [ANY_IMSI, ANY_ID] = ["001010123456789", 1_987_654_321];
export const FIRST_ID = 1_000_000_000;

const optional = (code, vendorId = 10415) => ({ code, vendorId, mandatory: false });
const [NOR_FLAGS, PUR_FLAGS, CLR_FLAGS] = [{ ...optional(1443), mandatory: true }, optional(1635), optional(1638)];
const [FROM_MME, COMBINED_NODE, INITIAL_ATTACH] = [0x02, 0x10, 0x20];
const ONLY_NB_IOT = encodeAvp(AVP.SubscriptionData, [encodeAvp(AVP.AccessRestrictionData, 0b1_1111)]);
const OWN_AVPS = Buffer.concat([encodeAvp(optional(9001, 32473), "build 7"), encodeAvp(optional(9999), 1)]);

/** Until it has heard from the HSS, a node knows only the realm that the IMSI spells. */
const byImsi = (envelope) => ({ ...envelope, to: { realm: realmOf(envelope.to.plmn) } });

const update = (isAttach) => (envelope) => {
  const { isSgsn, isCombined } = envelope.from;
  const flags = (isSgsn ? 0 : FROM_MME) | (isCombined ? COMBINED_NODE : 0) | (isAttach ? INITIAL_ATTACH : 0);
  return replacing(ulr(byImsi(envelope), envelope.from), AVP.UlrFlags, flags);
};

const cancel = (type) => (envelope) => {
  const { isSgsn, isCombined } = envelope.to;
  return isCombined ? adding(clr(envelope, type), CLR_FLAGS, isSgsn ? 0 : 1) : clr(envelope, type);
};

/** For a CCR, `from` is the serving node, in whose place the home gateway sends it. */
export const REQUESTS = {
  AIR: (envelope) => air(byImsi(envelope), envelope.from),
  "ULR (attach)": update(true),
  "ULR (move)": update(false),
  PUR: (envelope) =>
    envelope.from.isCombined ? adding(pur(envelope), PUR_FLAGS, envelope.from.isSgsn ? 2 : 1) : pur(envelope),
  "NOR (gateway)": (envelope) => nor(envelope, { host: `pgw1.${envelope.to.realm}`, realm: envelope.to.realm }),
  "NOR (reachable)": (envelope) => {
    const bare = pur(envelope);
    bare.writeUIntBE(323, 5, 3);
    return adding(bare, NOR_FLAGS, envelope.from.isSgsn ? 0x10 : 0x08);
  },
  "CLR (MME update)": cancel(0),
  "CLR (SGSN update)": cancel(1),
  "CLR (withdrawal)": cancel(2),
  "CLR (initial attach)": cancel(4),
  "IDR (tariff)": idr,
  "IDR (barring)": (envelope) => idr(envelope, BARRED),
  "IDR (NB-IoT)": (envelope) => idr(envelope, ONLY_NB_IOT),
  "IDR (reachability)": (envelope) => idr(envelope, encodeAvp(AVP.SubscriptionData, []), 0x01),
  "IDR (location)": (envelope) => idr(envelope, FASTER_TARIFF, 0x18),
  DSR: dsr,
  RSR: (envelope) => rsr(envelope, envelope.from.operator.plmns),
  CCR: ({ from, to: { realm }, ...rest }) => {
    const opening = initialCcr({ ...rest, from: { host: `pgw1.${realm}`, realm }, to: { realm } }, from.plmn);
    return from.isSgsn ? replacing(opening, AVP.RatType, RatType.Utran) : opening;
  },
};

/** What the sender's stack and the agents on the way do to a request. */
function asSent(bytes, { host, realm, isHome, operator }) {
  const own = operator.addsOwnAvps ? appending(bytes, OWN_AVPS) : bytes;
  if (operator.leavesProxiableOff) own[4] &= ~0x40;
  const path = isHome ? [] : operator.hub ? [operator.hub] : [host, `dea.${realm}`];
  return path.reduce((message, hop) => adding(message, AVP.RouteRecord, hop), own);
}

/** An agent that cannot deliver says so in its own name, and this one puts the Session-Id last. */
function undelivered(request, { isHome, realm }) {
  const { commandCode, applicationId, hopByHop, endToEnd } = request;
  return encodeMessage({ flags: 0x60, commandCode, applicationId, hopByHop, endToEnd }, [
    encodeAvp(AVP.OriginHost, isHome ? `dra.${realm}` : "dea.ipx.example"),
    encodeAvp(AVP.OriginRealm, isHome ? realm : "ipx.example"),
    encodeAvp(AVP.ResultCode, Result.Undelivered),
    encodeAvp(AVP.SessionId, request.sessionId),
  ]);
}

export const Result = {
  Success: 2001,
  Undelivered: 3002,
  NoVectors: 4181,
  UnknownUser: 5001,
  NoRoaming: 5004,
  UnknownNode: 5423,
};

class Form {
  #answers = new Map();

  constructor(bytes) {
    // A copy, since a pooled Buffer keeps its whole pool alive.
    this.bytes = new Uint8Array(bytes);
    this.imsiAt = bytes.indexOf(ANY_IMSI);
    this.idAt = bytes.indexOf(`${ANY_ID}`);
  }

  fill(imsi, id) {
    const bytes = Buffer.allocUnsafe(this.bytes.length);
    bytes.set(this.bytes);
    bytes.writeInt32BE(id, 12);
    bytes.writeInt32BE(id, 16);
    for (let at = this.idAt + 9, rest = id; at >= this.idAt; at--, rest = (rest / 10) | 0) bytes[at] = 48 + (rest % 10);
    if (this.imsiAt > 0) for (let at = 0; at < imsi.length; at++) bytes[this.imsiAt + at] = imsi.charCodeAt(at);
    return bytes;
  }

  answer(by, result) {
    if (!this.#answers.has(result)) {
      const request = new Message(Buffer.from(this.bytes));
      const build = { [Result.Success]: success, [Result.Undelivered]: undelivered }[result];
      this.#answers.set(result, new Form(build?.(request, by) ?? refusal(request, by, result)));
    }
    return this.#answers.get(result);
  }
}

const forms = new Map();
const within = (map, key) => map.get(key) ?? map.set(key, new Map()).get(key);

export function formOf(kind, from, to) {
  const known = within(within(forms, from), to);
  if (!known.has(kind)) {
    const bytes = REQUESTS[kind]({ from, to, imsi: ANY_IMSI, id: ANY_ID });
    known.set(kind, new Form(kind === "CCR" ? bytes : asSent(bytes, from)));
  }
  return known.get(kind);
}
