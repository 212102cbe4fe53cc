// Whether groups of subjects differ in how their points are arranged.
import type { TestResult } from "../../engine/result.js";
import { runAnalysis } from "../../engine/run.js";
import { SAMPLES, type Sample, type Samples, type UnreadSample } from "../../engine/samples.js";
import { defineTestInPieces, type TestPlan } from "../../engine/test.js";
import type { Pattern } from "../../geometry/pattern.js";
import { partByPart } from "../../inference/measurement.js";
import type { GroupOptions } from "../option-types.js";
import type { GroupDetails } from "./details.js";
import { experiment } from "./experiment.js";
import { assessByHahn } from "./hahn.js";
import { measureSample } from "./measure.js";
import { implied, schema, type Resolved } from "./options.js";
import { survey, type Survey } from "./survey.js";
import { assessWeighted } from "./weighted.js";
import { hypothesisOf } from "./words.js";

export type GroupResult = TestResult<Resolved> & GroupDetails;

/** What is read by a list of columns: the group's, then the subject's, and then any that tell its samples apart. */
type ListedSample = { readonly values: readonly string[] } & ({ readonly pattern: Pattern } | UnreadSample);

export type GroupSamples = readonly (Sample | UnreadSample | ListedSample)[];

function planOn(
  outline: Survey,
  given: Resolved,
  pieceAt: (part: number) => Pattern,
): TestPlan<GroupDetails, Resolved> {
  const { data, settled, design, width, seconds } = outline;
  const options = { ...given, ...settled };
  return {
    data,
    nullHypothesis: hypothesisOf(design, options),
    settled,
    measurement: {
      parts: outline.pieces.length,
      width,
      seconds,
      measure: partByPart(width, (part) => measureSample(pieceAt(part), outline, options)),
    },
    assess: (observed) =>
      design ? assessWeighted(outline, design, observed, options) : assessByHahn(outline, observed, options),
  };
}

export const groups = /* @__PURE__ */ defineTestInPieces<Samples, Survey, Resolved, GroupDetails>({
  name: "groups",
  title: "Comparison of groups of subjects",
  question: "Do the groups differ in how their points are arranged?",
  domain: SAMPLES,
  worksInSpace: true,
  design: experiment,
  schema,
  implied,
  divide: survey,
  planOn,
});

/**
 * Tests whether groups of samples, such as images of treated and untreated animals, differ in a summary function. The
 * samples of one subject are pooled, and count once. Given a `mark` and no `from`, it tests every pair of types.
 *
 * @example
 * const samples = [0.02, 0.02, 0.02, 0.02, 0.05, 0.05, 0.05, 0.05].map((sigma, seed) => ({
 *   pattern: simulate({ model: "thomas", parentIntensity: 30, sigma, meanCount: 150 }, rectangle(0, 0, 1, 1), { seed }),
 *   group: sigma < 0.03 ? "tight" : "loose",
 * }));
 * const { pValue, differences } = groupTest(samples, { summary: "K", seed: 1 });
 */
export function groupTest(samples: GroupSamples, options?: GroupOptions): GroupResult;
// Parameters<typeof groupTest> reads this one.
export function groupTest(samples: readonly Sample[], options?: GroupOptions): GroupResult;
export function groupTest(samples: GroupSamples, options?: GroupOptions): GroupResult {
  return runAnalysis(groups, samples, options);
}
