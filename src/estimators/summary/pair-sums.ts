// Sums over close pairs, such as any kind of K, measured by ranges of a large pattern's points.
import { withWorkspace } from "../../core/workspace.js";
import type { Pattern } from "../../geometry/pattern.js";
import { partByPart, partsFor, type Measurement } from "../../inference/measurement.js";
import { joinStatistics, splitValues, type Statistic } from "../../inference/statistic.js";
import { uploadMarked } from "../marks/coded.js";

export interface SumsInParts {
  readonly measurement: Measurement;
  /** Each statistic's values, from all that was measured. */
  totalsOf(measured: Float64Array): Float64Array[];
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

/** Each statistic's kernel must be a `PairSum` that keeps no pairs. Only a thread that measures asks for the points. */
export function sumsInParts(sums: readonly Statistic[], pointsOf: () => Pattern): SumsInParts {
  const { width, seconds } = joinStatistics(sums);
  const parts = partsFor(seconds);

  function measure(first: number, count: number): Float64Array {
    const pattern = pointsOf();
    return withWorkspace((workspace) => {
      const points = uploadMarked(workspace, pattern);
      const own = sums.map((sum) => ({ kernel: sum.create(workspace), values: workspace.doubles(sum.width) }));
      return partByPart(width, (part) => {
        const row = new Float64Array(width);
        splitValues(row, sums).forEach((place, k) => {
          const { kernel, values } = own[k];
          workspace.kernels.measurePartOfK(kernel, points, rangeOfPart(part, parts), parts, part === first, values);
          place.set(workspace.read(values, place.length));
        });
        return row;
      })(first, count);
    });
  }

  return {
    measurement: { parts, width, seconds, measure },
    totalsOf: (measured) =>
      splitValues(
        valuesByRange(measured, parts).reduce((sum, part) => sum.map((value, at) => value + part[at])),
        sums,
      ),
  };
}
