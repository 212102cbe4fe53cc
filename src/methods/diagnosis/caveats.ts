// What one answer of a diagnosis, or a flaw in the data, means for another.
import { counted } from "../../core/words.js";
import type { RecordingNotes } from "../../inference/draws.js";
import type { SummaryTestResult } from "../summary/test.js";
import type { Answer } from "./questions.js";

export const TREND_UNDERMINES =
  " The intensity is not constant, which alone can make zones differ, so this says little about how the points interact.";

export const TREND_MAY_EXPLAIN =
  " The intensity is not constant, and that trend alone may explain the clustering: the points need not attract each other.";

/** A rejection counts, unless L finds nothing but regularity. */
export function showsClustering({ reject, parts }: Answer): boolean {
  const sides = (parts as Partial<SummaryTestResult>[]).flatMap(({ departures = [] }) => departures);
  return reject && (sides.length === 0 || sides.some(({ side }) => side === "above"));
}

export function aboutRepeats(recording: RecordingNotes | undefined, reject: boolean): string {
  if (!recording?.strayRepeats) return "";
  const repeats = counted(recording.strayRepeats, "repeated location");
  if (recording.areSlips)
    return ` The ${repeats} had no part in this, as the simulations repeat as many; resolution: 0 (--resolution 0) counts repeats as clustering.`;
  return reject
    ? ` The ${repeats} counted as clustering, and may be the whole cause; to find out, use duplicates: "drop" (--duplicates drop).`
    : "";
}
