import type { Inspection } from "../inspection/inspection.ts";
import { Stage } from "../stages.ts";

export type Done = (inspection: Inspection) => void;

/** The last stage, in which whoever asked for a message to be screened is told. */
export const finishing = new Stage((inspection: Inspection, done: Done) => done(inspection));
