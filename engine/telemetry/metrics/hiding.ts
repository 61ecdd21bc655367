import type { Pseudonyms } from "../../hiding/pseudonyms.ts";
import { type Family, type Sample, byKey, counter, gauge } from "./family.ts";

export function hidingMetrics(pseudonyms: Pseudonyms): Family[] {
  const { destinations, oneWay, formerNameCancels } = pseudonyms.tally;
  const keys = pseudonyms.fingerprints.map((fingerprint, place): Sample => [{ fingerprint }, Number(place === 0)]);
  return [
    gauge("hiding_key_current", "Whether a key that the engine holds is the one that hides.", keys),
    counter(
      "hiding_destinations_total",
      "Requests from abroad, by what their Destination-Host is.",
      byKey("kind", destinations),
    ),
    counter("hiding_cancels_absorbed_total", "CLRs that only a change of names had caused.", formerNameCancels),
    counter("hiding_one_way_names_total", "Names that were too long for a pseudonym that turns back.", oneWay),
  ];
}
