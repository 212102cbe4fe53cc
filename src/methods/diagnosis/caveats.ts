// What one answer of a diagnosis, or a flaw in the data, means for another.
import type { Warning, WarningCode } from "../../core/errors.js";
import { counted } from "../../core/words.js";
import type { Pattern } from "../../geometry/pattern.js";
import { isSolid } from "../../geometry/window.js";
import type { RecordingNotes } from "../../inference/draws.js";
import type { StationarityResult } from "../stationarity/test.js";
import type { SummaryTestResult } from "../summary/test.js";
import type { Answer, QuestionName } from "./questions.js";

type Answers = Record<QuestionName, Answer>;

/** A rejection counts, unless L finds nothing but regularity. */
function showsClustering({ reject, parts }: Answer): boolean {
  const sides = (parts as Partial<SummaryTestResult>[]).flatMap(({ departures = [] }) => departures);
  return reject && (sides.length === 0 || sides.some(({ side }) => side === "above"));
}

const UNTESTED_TREND =
  "Whether the intensity is constant was not tested, so any clustering may be a trend, above all along z, as when points are lost at a section's faces or fade with depth.";

function aboutTrend(name: QuestionName, { randomness, stationarity, interaction }: Answers): string | false {
  const isConcentrated = (stationarity.parts as StationarityResult[]).some(({ hotspots }) => hotspots);
  if (!stationarity.reject && !isConcentrated) return false;
  const [finding, cause] = stationarity.reject
    ? ["The intensity is not constant", "that trend"]
    : ["The points are concentrated", "a hotspot of the intensity"];
  if (name === "zonal")
    return `${finding}, which alone can make zones differ, so this says little about how the points interact.`;
  return (
    name === "randomness" &&
    showsClustering(randomness) &&
    !showsClustering(interaction) &&
    `${finding}, and ${cause} alone may explain the clustering: the points need not attract each other.`
  );
}

function aboutRepeats(recording: RecordingNotes | undefined, reject: boolean): string | false {
  if (!recording?.strayRepeats) return false;
  const repeats = counted(recording.strayRepeats, "repeated location");
  if (recording.areSlips)
    return `The ${repeats} had no part in this, as the simulations repeat as many; resolution: 0 (--resolution 0) counts repeats as clustering.`;
  return (
    reject &&
    `The ${repeats} counted as clustering, and may be the whole cause; to find out, use duplicates: "drop" (--duplicates drop).`
  );
}

/** An answer may be read without the warnings, so a rejection recalls those that cast doubt on it. */
const DOUBTS: Partial<Record<WarningCode, string>> = {
  "empty-ground": "The window may hold ground that was never searched, which could explain this.",
  lattice: "The points lie on a lattice, which bears on this: see the warning.",
  "maybe-hotspots": "Hotspots that the trend does not follow could explain this too: see the warning.",
  "small-sample": "With so few points the p-value is rough.",
  "unreliable-calibration": "The p-value may be too small: see the warning.",
  "wide-clusters": "Broad natural patches could explain this too.",
};

/** Only these two rank the data among patterns that are recorded alike. */
const OF_PATTERNS: readonly QuestionName[] = ["randomness", "interaction"];

/** The answer's verdict, followed by all that bears on it. */
export function verdictWithCaveats(
  name: QuestionName,
  answers: Answers,
  recording: RecordingNotes | undefined,
  { window, warnings: ofData }: Pattern,
): string {
  const { verdict, pValue, reject, parts } = answers[name];
  if (pValue === null) return verdict;
  const codes = new Set([...ofData, ...parts.flatMap(({ warnings }) => warnings)].map(({ code }) => code));
  const doubts = reject ? [...codes].map((code) => DOUBTS[code]) : [];
  const repeats = OF_PATTERNS.includes(name) && aboutRepeats(recording, reject);
  const trend = isSolid(window) ? showsClustering(answers[name]) && UNTESTED_TREND : aboutTrend(name, answers);
  return [verdict, trend, recording?.ofSlices?.trim(), repeats, ...doubts].filter(Boolean).join(" ");
}

const OF_REJECTIONS: readonly WarningCode[] = ["maybe-hotspots", "wide-clusters"];

/**
 * One warning for each cause, though each part words it with its own figures. Left out are a part's doubt about a
 * rejection that its answer did not make, and its lack of simulations, which the diagnosis reports itself.
 */
export function warningsOfAnswers(answers: Answers): Warning[] {
  const all = Object.values(answers).flatMap(({ reject, parts }) =>
    parts
      .toSorted((a, b) => a.pValue - b.pValue)
      .flatMap(({ warnings }) => warnings)
      .filter(({ code }) => code !== "too-few-simulations" && (reject || !OF_REJECTIONS.includes(code))),
  );
  // This code alone has several causes, and their messages hold no figures of a part's own.
  const causeOf = ({ code, message }: Warning): string => (code === "unreliable-calibration" ? message : code);
  return all.filter((warning) => warning === all.find((other) => causeOf(other) === causeOf(warning)));
}
