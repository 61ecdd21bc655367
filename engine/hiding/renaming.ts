import { crc32 } from "node:zlib";
import type { Inspection } from "../inspection/inspection.ts";
import { CancellationType, cancellationTypeOf } from "../learning/endings.ts";
import { SAME_PROCEDURE_MS } from "../learning/registrations.ts";
import type { Reregistration } from "../state/record.ts";
import { Command } from "../wire/protocol.ts";

const MOVES: ReadonlySet<number | undefined> = new Set([
  CancellationType.MmeUpdate,
  CancellationType.SgsnUpdate,
  CancellationType.InitialAttach,
]);

/** The ULR that a CLR follows, if it is a CLR for a move, and its node is the very one that has just sent that ULR. */
export function ownUpdateBefore(request: Inspection): Reregistration | undefined {
  const update = request.record?.reregistration;
  if (update === undefined || request.s6aCommand !== Command.CancelLocation) return undefined;
  const isOwn = update.host === request.message.destinationHost && request.time - update.time < SAME_PROCEDURE_MS;
  return isOwn && MOVES.has(cancellationTypeOf(request)) ? update : undefined;
}

/** Tells apart the pseudonyms that one node can have: by the key, and by its spelling if that has capitals. */
export const namingOf = (fingerprint: string | undefined, name: string): string | undefined =>
  name === name.toLowerCase() ? fingerprint : `${fingerprint}/${crc32(name).toString(36)}`;
