// One sample's curves.
import { findMark, measureCoded, withValues } from "../../estimators/marks/coded.js";
import { allPairsStatistic, crossKStatistic } from "../../estimators/marks/statistics.js";
import { estimateAt } from "../../estimators/summary/estimate.js";
import { estimatorFor, plainFamily, type Family } from "../../estimators/summary/estimator.js";
import { selectPoints } from "../../estimators/summary/selection.js";
import type { Radii } from "../../estimators/summary/statistics.js";
import type { Pattern } from "../../geometry/pattern.js";
import { measureWhole } from "../../inference/measurement.js";
import { checkClosePairs } from "../../inference/workload.js";
import { codeCountOf, type TypeCurves } from "./census.js";
import { isOfAllPairs, type Resolved } from "./options.js";
import type { Survey } from "./survey.js";

function codesOf(pattern: Pattern, { name, labels, codes }: TypeCurves): Float64Array {
  const [, mark] = findMark(pattern, name);
  const codeOf = new Map<unknown, number>(
    labels.map((label, k) => [mark instanceof Float64Array ? Number(label) : label, codes[k]]),
  );
  const values = new Float64Array(mark.length);
  for (let row = 0; row < mark.length; row++)
    values[row] = Number.isNaN(mark[row]) ? NaN : (codeOf.get(mark[row]) ?? NaN);
  return values;
}

/** Each pair's curve, and then that of all types together, from one search. Among all pairs, each is the mean of both directions. */
function measureTypes(pattern: Pattern, types: TypeCurves, radii: Radii, options: Resolved): Float64Array {
  const points = withValues(pattern, codesOf(pattern, types));
  const { window, n } = points;
  const k: Family["k"] = (own, correction, isByRings) => {
    const setting = { window, n, correction, keepsPairs: false };
    return isOfAllPairs(options)
      ? allPairsStatistic(setting, own, isByRings, types.labels.length)
      : crossKStatistic(setting, own, isByRings, codeCountOf(types), [...types.pairs, ["any", "any"]]);
  };
  const { statistic } = estimatorFor(options, window, { ...plainFamily(window, n), k }, radii, true);
  checkClosePairs(points, statistic, options.timeLimit);
  return measureCoded(statistic, points);
}

/** `options` are settled. */
export function measureSample(pattern: Pattern, { types, radii }: Survey, options: Resolved): Float64Array {
  if (types) return measureTypes(pattern, types, radii, options);
  const { measurement, valuesFrom } = estimateAt(selectPoints(pattern, options), radii, options, true);
  return valuesFrom(measureWhole(measurement));
}
