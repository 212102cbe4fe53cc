// Which tests answer each of the questions, and how their findings are put into words.
import type { Warning } from "../../core/errors.js";
import { lengthText, listed } from "../../core/words.js";
import type { PatternTestDefinition } from "../../engine/patterns/definition.js";
import type { TestResult } from "../../engine/result.js";
import { defaultReach } from "../../estimators/summary/estimator.js";
import { radiusHolding, spacingOf } from "../../geometry/measures.js";
import type { Pattern } from "../../geometry/pattern.js";
import { isSolid, type Window } from "../../geometry/window.js";
import { noEvidenceAgainst, type Null, type NullWords } from "../../nulls/null.js";
import type { NullName } from "../../nulls/table.js";
import { clarkEvans } from "../clark-evans.js";
import { interEvent } from "../inter-event.js";
import { stationarity, type StationarityResult } from "../stationarity/test.js";
import { describeNoTrend, describeTrend } from "../stationarity/words.js";
import { summary } from "../summary/test.js";
import { uniformity } from "../uniformity.js";
import { areZonesAutomatic, automaticZonings } from "../zonal/layout.js";
import { NO_EVIDENCE_OF_ZONES, zonalOnGrids, type ZonalResult } from "../zonal/test.js";
import { SCALING_OF_DISCREPANCY, SCALING_OF_INDEX, scalingOfL, type Scaling } from "./stand-in.js";

export const QUESTIONS = ["randomness", "stationarity", "zonal", "interaction"] as const;
export type QuestionName = (typeof QUESTIONS)[number];

/** The options of the diagnosis that its tests take over. */
export interface Settings {
  readonly simulations: number;
  readonly varianceEstimator: string;
  readonly zonalCalibration: string;
}

/** A test and its options. One with a scaling can be simulated on fewer points than the data have. */
export type Entry = [test: PatternTestDefinition, options: object, scaling?: Scaling | undefined];

export interface Question {
  readonly text: string;
  /** Tests whose simulations are the same draws, so that they can be combined. */
  parts(window: Window, settings: Settings): { tests: Entry[]; warnings?: Warning[] };
  /** `parts` come smallest p-value first. */
  verdict(reject: boolean, parts: readonly TestResult[], pattern: Pattern): string;
}

export interface Answer {
  question: string;
  /** Null if the question cannot be answered for this pattern; the verdict then says why. */
  pValue: number | null;
  monteCarloError: number;
  /** Present if the question's simulations stopped early, once its answer was plain: how many it had used. */
  simulationsUsed?: number;
  /** Present if its simulations were of fewer points than the data have, and were rescaled: how many. */
  simulatedPoints?: number;
  reject: boolean;
  verdict: string;
  /** The tests that were combined, each as it would be alone, unless it has `simulatedPoints`. */
  parts: TestResult[];
}

/** The inter-event test visits every pair, in every simulation. */
const MOST_FOR_ALL_PAIRS = 2000;
/** L's range shrinks to keep to about this many pairs, but not below a few neighbours a point. */
const PAIRS_WANTED = 300_000;
const FEWEST_NEIGHBOURS = 8;
/** Interaction is looked for among at most about this many neighbours, so that the time grows only as fast as n. */
const MOST_NEIGHBOURS = 20;
/** Sheets are cheap, and six statistics share them. */
const FEWEST_SHEETS = 9999;

/** A part's own conclusion has it already. */
const withCaveat = (verdict: string, { caveat }: NullWords): string => (caveat ? `${verdict} ${caveat}` : verdict);

const randomness = ({ n, words, isUniform }: Null): Question => ({
  text: isUniform ? "Is the pattern completely random?" : `Could ${words.name} have made the pattern?`,
  parts(window, { simulations }) {
    const full = defaultReach("L", window, n);
    const rmax = Math.min(full, radiusHolding(window, Math.max(FEWEST_NEIGHBOURS, (2 * PAIRS_WANTED) / n), n));
    const limits = [
      rmax < full && `L is examined only up to ${lengthText(rmax, window.unit, 3)}`,
      !isSolid(window) && n > MOST_FOR_ALL_PAIRS && "the inter-event test is left out",
    ];
    const message = `Because the pattern is large, ${listed(limits.filter((each) => each !== false))}. The uniformity tests still cover long distances.`;
    const near = Math.min(rmax, 1.25 * spacingOf(window, n));
    const tests: Entry[] = [
      [summary, { summary: "L", rmax }, scalingOfL(rmax)],
      [summary, { summary: "L", deviation: "max", rmax: near }, scalingOfL(near)],
      [clarkEvans, {}, SCALING_OF_INDEX],
      [uniformity, { scheme: "wraparound", alternative: "greater" }, SCALING_OF_DISCREPANCY],
      [uniformity, { scheme: "centred", alternative: "greater" }, SCALING_OF_DISCREPANCY],
    ];
    if (!isSolid(window) && n <= MOST_FOR_ALL_PAIRS) tests.push([interEvent, {}]);
    return {
      tests: tests.map(([test, options, scaling]) => [test, { ...options, simulations }, scaling]),
      warnings: limits.some(Boolean) ? [{ code: "large-pattern", message }] : [],
    };
  },
  verdict(reject, parts) {
    if (!reject) return withCaveat(noEvidenceAgainst(words), words);
    // The rank envelope of L says the most, because it gives the distances.
    const envelope = parts.find(
      (part) => part.reject && "deviation" in part.options && part.options.deviation === "rank",
    );
    return (
      (envelope ?? parts.find((part) => part.reject))?.conclusion ??
      withCaveat(`Several tests together point away from ${words.name}.`, words)
    );
  },
});

const constantIntensity: Question = {
  text: stationarity.question,
  parts: (_, { simulations, varianceEstimator }) => ({
    tests: ["four-corner", "wraparound"].map((scheme) => [
      stationarity,
      { scheme, varianceEstimator, simulations: Math.max(simulations, FEWEST_SHEETS) },
    ]),
  }),
  verdict(reject, parts, pattern) {
    const results = parts as StationarityResult[];
    const [{ variance, hotspots = [] }] = results;
    if (!reject) return describeNoTrend(pattern, variance, hotspots);
    return describeTrend(
      pattern,
      ["x", "y"].filter((axis) => results.some((each) => each.componentPValues[axis as "x"] <= each.options.level)),
      hotspots,
    );
  },
};

const sameStructure: Question = {
  text: zonalOnGrids.question,
  parts(window, { simulations, zonalCalibration: calibration }) {
    if (calibration === "fitted") return { tests: [[zonalOnGrids, { simulations }]] };
    const { zonings, tiles } = automaticZonings(window);
    return { tests: zonings.map((zones) => [zonalOnGrids, { zones, tiles, calibration, simulations }]) };
  },
  verdict(reject, parts) {
    if (!reject) return NO_EVIDENCE_OF_ZONES;
    const [{ conclusion, zoning, options, reject: standsOut }] = parts as ZonalResult[];
    if (!standsOut) return "The structure differs between zones.";
    return areZonesAutomatic(options) ? conclusion : `${conclusion} Zones are those of a ${zoning.join(" × ")} grid.`;
  },
};

const interaction = ({ n, words, reach = Infinity }: Null): Question => ({
  text: "Do the points lie independently of each other, once any trend is allowed for?",
  parts(window, { simulations }) {
    const affordable = Math.sqrt((MOST_NEIGHBOURS * window.area) / (Math.PI * n));
    const rmax = affordable < Math.min(reach, defaultReach("L", window, n)) ? affordable : "auto";
    return { tests: [[summary, { summary: "L", correction: "none", rmax, steps: 32, simulations }]] };
  },
  verdict: (reject, [{ conclusion }]) =>
    reject
      ? conclusion
      : withCaveat(
          "There is no evidence that the points cluster or keep apart beyond a smooth trend, which is not proof that they do not.",
          words,
        ),
});

/** Stored diagnoses of release 0.1.0 have no fourth answer. */
export function questionsIn(result: object): QuestionName[] {
  return QUESTIONS.filter((name) => name in result);
}

interface Asking {
  readonly ownNull?: NullName;
  against(nullModel: Null): Question;
  /** Set if it has no answer in space: the reason, and what to do instead. */
  readonly whyNotInSpace?: string;
}

const FROM_ABOVE =
  "To ask it of the points as seen from above, which says nothing of depth, leave out z (--z) and give a planar window.";

/** A question without `ownNull` is asked against the null that the options name. */
export const QUESTION_TABLE: Record<QuestionName, Asking> = {
  randomness: { against: randomness },
  stationarity: {
    against: () => constantIntensity,
    whyNotInSpace: `The stationarity test is only for the plane. ${FROM_ABOVE}`,
  },
  zonal: { against: () => sameStructure, whyNotInSpace: `The zonal test is only for the plane. ${FROM_ABOVE}` },
  interaction: {
    ownNull: "trend",
    against: interaction,
    whyNotInSpace:
      "A trend can be estimated only in the plane. If you know it, give a model with that trend as nullModel (--null-model), and read the first answer.",
  },
};
