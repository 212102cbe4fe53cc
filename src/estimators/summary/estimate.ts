// One estimate of a summary function. That of K, L or pcf on a large unmarked pattern is cut into ranges of points.
import { withWorkspace } from "../../core/workspace.js";
import { uploadPattern, type Pattern } from "../../geometry/pattern.js";
import { partByPart, partsFor, type Measurement } from "../../inference/measurement.js";
import { measurePoints, type Statistic } from "../../inference/statistic.js";
import { checkClosePairs, checkWorkload } from "../../inference/workload.js";
import { measureCoded } from "../marks/coded.js";
import { estimatorFor, type EstimatorOptions, type Family } from "./estimator.js";
import { isMarked, type SelectedPoints } from "./selection.js";
import type { Radii } from "./statistics.js";

export interface SummaryEstimate {
  readonly measurement: Measurement;
  /** The function's values, from all that was measured. */
  valuesFrom(measured: Float64Array): Float64Array;
}

/** A prime near the golden section of the number of parts. */
const STRIDE = 29;

/** The range of points that a part measures. Consecutive parts lie far apart, so that every thread gets as many crowded ones. */
function rangeOfPart(part: number, parts: number): number {
  return (part * STRIDE) % parts;
}

/** From all the parts' values, those of each range of points in turn. */
function valuesByRange(values: Float64Array, parts: number): Float64Array[] {
  const width = values.length / parts;
  const ranges: Float64Array[] = [];
  for (let part = 0; part < parts; part++)
    ranges[rangeOfPart(part, parts)] = values.subarray(part * width, (part + 1) * width);
  return ranges;
}

function measureRanges(k: Statistic, pattern: Pattern, parts: number, first: number, count: number): Float64Array {
  return withWorkspace((workspace) => {
    const [points, kernel, values] = [
      uploadPattern(workspace, pattern),
      k.create(workspace),
      workspace.doubles(k.width),
    ];
    return partByPart(k.width, (part) => {
      workspace.kernels.measurePartOfK(kernel, points, rangeOfPart(part, parts), parts, part === first, values);
      return workspace.read(values, k.width);
    })(first, count);
  });
}

export function estimateAt(
  selected: SelectedPoints,
  radii: Radii,
  options: EstimatorOptions & { timeLimit: number },
  isTest: boolean,
): SummaryEstimate {
  const { pattern } = selected;
  const family = selected.family(false);
  const statisticWith = (k: Family["k"]): Statistic =>
    estimatorFor(options, pattern.window, { ...family, k }, radii, isTest).statistic;
  let k: Statistic | undefined;
  const statistic = statisticWith((...settings) => (k = family.k(...settings)));
  checkWorkload(statistic.seconds, options.timeLimit, "Use shorter distances");
  const parts = k && !isMarked(options) && options.intensity === undefined ? partsFor(k.seconds) : 1;
  const counts = parts > 1 ? k : undefined;
  return {
    measurement: {
      parts,
      width: (counts ?? statistic).width,
      seconds: statistic.seconds,
      measure(first, count) {
        checkClosePairs(pattern, statistic, options.timeLimit);
        return counts ? measureRanges(counts, pattern, parts, first, count) : measureCoded(statistic, pattern);
      },
    },
    valuesFrom(measured) {
      if (!counts) return measured;
      const total = valuesByRange(measured, parts).reduce((sum, part) => sum.map((value, at) => value + part[at]));
      const rest = statisticWith(() => ({
        ...counts,
        create: (workspace) => workspace.kernels.createKnown(workspace.upload(total), total.length),
      }));
      return withWorkspace((workspace) => measurePoints(workspace, rest, workspace.kernels.createPoints(0)));
    },
  };
}
