import { COUNTERMEASURE_TYPES } from "../../../crds/countermeasure-types.ts";
import { UNROUTED_MESSAGES, UNSERVED_REQUESTS } from "./agreed-interfaces.ts";
import { BORROWED_NAMES } from "./borrowed-names.ts";
import { BROKEN_GRAMMAR } from "./broken-grammar.ts";
import { FALSE_IDENTITIES } from "./false-identities.ts";
import { FORBIDDEN_REQUESTS } from "./forbidden-requests.ts";
import { FORGED_PROCEDURES } from "./forged-procedures.ts";
import { LAPSED_RIGHTS } from "./lapsed-rights.ts";
import { MALFORMED_MESSAGES } from "./malformed-messages.ts";
import { DIVERTING_PROFILES } from "./profiles.ts";
import { SLOW_ATTACKS } from "./slow-attacks.ts";
import type { Attack } from "./story.ts";
import { FOLLOWING_VISITORS } from "./visitor-privacy.ts";
import { WRONG_PARTIES } from "./wrong-parties.ts";

const FIRST = [...MALFORMED_MESSAGES, ...FORBIDDEN_REQUESTS, ...FALSE_IDENTITIES, ...FORGED_PROCEDURES];
const LATER = [
  ...BROKEN_GRAMMAR,
  ...WRONG_PARTIES,
  ...BORROWED_NAMES,
  ...DIVERTING_PROFILES,
  ...FOLLOWING_VISITORS,
  ...UNROUTED_MESSAGES,
  ...UNSERVED_REQUESTS,
  ...LAPSED_RIGHTS,
  ...SLOW_ATTACKS,
];

/** In the order of the countermeasures that are meant for them. */
export const ATTACKS: readonly Attack[] = COUNTERMEASURE_TYPES.flatMap((type) =>
  [...FIRST, ...LATER].filter(({ counter }) => counter === type),
);

/** The names of those that the first release did not play. */
export const LATER_ATTACKS = new Set(LATER.map(({ name }) => name).filter((name) => name !== "locate-by-idr"));
