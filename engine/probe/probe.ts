import { MAX_NAME_LENGTH } from "../../crds/names.ts";
import { isInRealm } from "../countermeasures/support/names.ts";
import { bareName, otherOperatorOf, realmOfHost } from "../countermeasures/support/operators.ts";
import type { Networks } from "../inspection/networks.ts";
import type { Sighting } from "../state/record.ts";
import type { Message } from "../wire/message.ts";
import { realmOf } from "../wire/plmn.ts";
import {
  type Node,
  type ProbeSettings,
  ageOfLocationMinutes,
  locationRequest,
  routingInfoRequest,
  servingMme,
} from "./messages.ts";

/** Sends a request to a Home peer. `done` gets no answer after a timeout or with no route. */
export type Originate = (request: Buffer, timeoutMs: number, done: (answer: Message | undefined) => void) => void;

/** With neither, the home network does not know where the subscriber is. */
export interface Outcome {
  readonly position?: Sighting;
  readonly failure?: string;
}

export interface ProbeContext {
  readonly settings: ProbeSettings;
  readonly networks: Networks;
  readonly originate: Originate;
}

const NOT_AT_HOME: Outcome = {};

/** ABSENT_USER and USER_UNKNOWN, as Experimental-Results. The Result-Code 5001 means something else. */
const NOT_THERE: readonly (number | undefined)[] = [4201, 5001];
/** The USER_UNKNOWN of RFC 4006, which some HSSs give in place of 3GPP's. */
const USER_UNKNOWN = 5030;

/** The outcome of any answer but a success. A node that does not have the subscriber has done its part. */
function unsuccessful(node: string, answer: Message | undefined): Outcome {
  if (answer === undefined) return { failure: `the location probe got no answer from the ${node}` };
  const experimental = answer.experimentalResultCode;
  const code = answer.resultCode ?? experimental;
  if (NOT_THERE.includes(experimental) || code === USER_UNKNOWN) return NOT_AT_HOME;
  return { failure: `the ${node} answered the location probe with ${code ?? "no result"}` };
}

/** Some HSSs give their own realm as any MME's, so MME-Realm counts only where the name does not say whose it is. */
function homeMme(answer: Message, networks: Networks): Node | undefined {
  const mme = servingMme(answer);
  if (mme === undefined || mme.host.length > MAX_NAME_LENGTH) return undefined;
  const name = bareName(mme.host);
  const named = realmOfHost(networks, name) ?? "";
  const realm = [isInRealm(name, named) ? named : undefined, mme.realm].find(
    (each) => networks.networkOf(each) === "Home",
  );
  return realm === undefined || otherOperatorOf(networks, name, realm) ? undefined : { host: mme.host, realm };
}

/** A site may be at home in several countries: the MME's realm says which, or failing that the IMSI. */
function homePlmn(imsi: string, { realm }: Node, networks: Networks): string | undefined {
  const { Home } = networks.plmns;
  const spokenFor = networks.plmnsOf(realm)?.filter((plmn) => Home.includes(plmn)) ?? [];
  const isOwn = (plmn: string) => imsi.startsWith(plmn);
  const spelled = spokenFor.find((plmn) => realmOf(plmn) === realm);
  return spelled ?? spokenFor.find(isOwn) ?? spokenFor[0] ?? Home.find(isOwn);
}

/** Asks the HSS for the serving MME, and that MME when it last saw the subscriber. One timeout covers both. */
export function probe(context: ProbeContext, imsi: string, time: number, done: (outcome: Outcome) => void): void {
  const { settings, networks, originate } = context;
  const deadline = performance.now() + settings.timeoutMs;

  originate(routingInfoRequest(settings, imsi), settings.timeoutMs, (routing) => {
    if (!routing?.isSuccess) return done(unsuccessful("HSS", routing));
    const mme = homeMme(routing, networks);
    const plmn = mme && homePlmn(imsi, mme, networks);
    if (mme === undefined || plmn === undefined) return done(NOT_AT_HOME);

    originate(locationRequest(settings, imsi, mme), Math.max(0, deadline - performance.now()), (location) => {
      if (!location?.isSuccess) return done(unsuccessful("MME", location));
      const minutes = ageOfLocationMinutes(location);
      done(minutes === undefined ? NOT_AT_HOME : { position: { plmn, time: time - minutes * 60_000 } });
    });
  });
}
