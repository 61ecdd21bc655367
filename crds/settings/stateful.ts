import { z } from "zod";
import { agreedInterfaces } from "../applications.ts";
import { applicationId, cel, commandCode, continent, identity, list, mcc, mccOrPlmn, set } from "../vocabulary.ts";

const isPerPartner = (limit: string) => `(has(${limit}.per) && ${limit}.per == 'Partner')`;

export const messageRate = z.strictObject({
  limits: list(
    z.strictObject({
      applicationId,
      commandCode,
      perSecond: z.int().min(1).max(10_000_000).default(1000).describe("Requests a second, over all engines."),
      per: z.enum(["Peer", "Partner"]).optional().describe("Whom the limit is for, each alone. Absent: Peer."),
    }),
    256,
  )
    .default([])
    .describe("The most that one peer, or one partner, may send of each request.")
    .meta(
      cel([
        `self.all(a, self.exists_one(b, a.commandCode == b.commandCode && a.applicationId == b.applicationId && ${isPerPartner("a")} == ${isPerPartner("b")}))`,
        "a limit is given twice",
      ]),
    ),
});

const pair = z.strictObject({
  between: z
    .array(mccOrPlmn)
    .length(2)
    .describe("Two MCCs or two PLMNs, in either order.")
    .meta(
      cel([
        "size(self) != 2 || (type(self[0]) == int || size(self[0]) == 3) == (type(self[1]) == int || size(self[1]) == 3)",
        "must be two MCCs or two PLMNs",
      ]),
    ),
  minutes: z.int().min(1).max(4320).describe("The least travel time between them."),
});

const neighbours = z.strictObject({
  mcc: mcc.describe("The country's MCC."),
  neighbours: set(mcc, 100).describe("The MCCs of the countries next to it."),
});

const continents = z.strictObject({
  between: z.array(continent).length(2).describe("Two continents, in either order."),
  minutes: z.int().min(0).max(720).describe("The least travel time between them."),
});

const country = z.strictObject({
  mcc: mcc.describe("The country's MCC."),
  latitude: z.number().min(-90).max(90).describe("Degrees north."),
  longitude: z.number().min(-180).max(180).describe("Degrees east."),
});

const probe = z.strictObject({
  originHost: identity.describe("The Origin-Host of the probe's requests."),
  originRealm: identity.describe("The Origin-Realm of the probe's requests."),
  destinationHost: identity.optional().describe("The HSS to ask. Absent: any in the realm."),
  destinationRealm: identity.describe("The realm of the HSS."),
  timeoutMs: z.int().min(1).max(60_000).default(1000).describe("How long a request may be held for its probe."),
  maxAgeSeconds: z
    .int()
    .min(1)
    .max(31_536_000)
    .default(3600)
    .describe("A subscriber with a position newer than this is not probed."),
});

export const timeDistance = z.strictObject({
  pairs: list(pair, 10_000).default([]).describe("Travel times that take the place of every other rule."),
  exemptNeighbours: z.boolean().default(true).describe("Crossing into a neighbouring country takes no time."),
  neighbours: list(neighbours, 1000).default([]).describe("Neighbours beyond those that are built in."),
  speedKmh: z.int().min(1).max(100_000).default(700).describe("The fastest that a subscriber travels, in km/h."),
  continentCheck: z.boolean().default(true).describe("A journey takes at least the time between its continents."),
  continents: list(continents, 36).default([]).describe("Times between continents, in place of the built-in ones."),
  vulnerableIfUnknown: z.boolean().default(false).describe("Whether a journey that cannot be measured is vulnerable."),
  countries: list(country, 1000).default([]).describe("Coordinates that add to the built-in ones, or replace them."),
  distance: z
    .enum(["Capitals", "Borders"])
    .default("Capitals")
    .describe("Measures between capitals, or between nearest points, which is a true lower bound."),
  probe: probe.optional().describe("Asks the home network where it last saw a subscriber who is not known abroad."),
});

export const sourceHostHss = z.strictObject({
  maxRegistrations: z.int().min(1).max(16).default(4).describe("How many registrations of one visitor are kept."),
  processReset: z.boolean().default(false).describe("Whether a partner's RSR ends the registrations that it names."),
  match: z
    .enum(["Host", "Realm"])
    .default("Host")
    .describe("Whether the sender must be the very HSS, or only in its realm."),
});

export const sourceHostMme = z.strictObject({
  match: z
    .enum(["Plmn", "Country"])
    .default("Plmn")
    .describe("Whether the authentication must have been in the same network, or only the same country."),
  handovers: z
    .boolean()
    .optional()
    .describe("A ULR needs no AIR if it comes from next to the subscriber's last place."),
  attachFromHome: z
    .boolean()
    .optional()
    .describe("With handovers, that holds next to home even for a ULR with Initial-Attach-Indicator."),
});

export const sessionIntegrity = z.strictObject({
  interfaces: agreedInterfaces
    .optional()
    .describe(
      "The interfaces beyond Gx on which a sender must serve the subscriber. Those of its RealmList always are.",
    ),
});

const hourlyLimit = z.int().min(1).max(1_000_000);
const perHour = (usual: number, what: string) => hourlyLimit.default(usual).describe(what);

export const lowAndSlow = z.strictObject({
  unknownImsis: perHour(100, "By how many in an hour a partner's unknown IMSIs may outnumber its known ones."),
  authentications: perHour(100, "A partner's AIRs in an hour for one subscriber who is not registered there."),
  queries: perHour(50, "A partner's IDRs in an hour that ask about one subscriber."),
  resets: perHour(10, "A partner's RSRs in an hour to one node, for the same subscribers."),
  unusedVectors: hourlyLimit
    .optional()
    .describe(
      "A partner's newcomers in an hour who get vectors and send no ULR, beyond what its attaches explain. It also holds back one subscriber's vectors from a third continent. Absent: no limit.",
    ),
  handovers: hourlyLimit
    .optional()
    .describe(
      "A partner's newcomers in an hour whose ULR follows no AIR, beyond what its attaches explain. Absent: no limit.",
    ),
});
