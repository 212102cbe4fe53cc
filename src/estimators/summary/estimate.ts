// One estimate of a summary function. That of a large pattern's pairs is cut into ranges of points.
import { withWorkspace } from "../../core/workspace.js";
import { inOnePart, type Measurement } from "../../inference/measurement.js";
import { measurePoints, secondsForFirst, type Statistic } from "../../inference/statistic.js";
import { checkClosePairs, checkWorkload } from "../../inference/workload.js";
import { measureCoded } from "../marks/coded.js";
import { estimatorFor, type EstimatorOptions, type Family } from "./estimator.js";
import { sumsInParts } from "./pair-sums.js";
import type { SelectedPoints } from "./selection.js";
import type { Radii } from "./statistics.js";

export interface SummaryEstimate {
  readonly measurement: Measurement;
  /** The function's values, from all that was measured. */
  valuesFrom(measured: Float64Array): Float64Array;
}

/** The same family, with a change to every sum over pairs that it makes. */
function withSums({ divided, ...family }: Family, change: (sum: Statistic) => Statistic): Family {
  return {
    ...family,
    k: (...settings) => change(family.k(...settings)),
    ...(divided && {
      divided: (smoothed, ...rest) => divided((k) => smoothed(k && ((radii) => change(k(radii)))), ...rest),
    }),
  };
}

function known(statistic: Statistic, values: Float64Array): Statistic {
  return {
    ...statistic,
    create: (workspace) => workspace.kernels.createKnown(workspace.upload(values), values.length),
  };
}

export function estimateAt(
  selected: SelectedPoints,
  radii: Radii,
  options: EstimatorOptions & { timeLimit: number },
  isTest: boolean,
): SummaryEstimate {
  const { pattern } = selected;
  const family = selected.family(false);
  const statisticWith = (change: (sum: Statistic) => Statistic): Statistic =>
    estimatorFor(options, pattern.window, withSums(family, change), radii, isTest).statistic;
  const sums: Statistic[] = [];
  const statistic = statisticWith((sum) => sums[sums.push(sum) - 1]);
  checkWorkload(secondsForFirst(statistic), options.timeLimit, "Use shorter distances");
  function checkedPoints(): typeof pattern {
    checkClosePairs(pattern, statistic, options.timeLimit);
    return pattern;
  }
  const { measurement, totalsOf } = sumsInParts(sums, checkedPoints);
  if (measurement.parts === 1)
    return {
      measurement: inOnePart(statistic, () => measureCoded(statistic, checkedPoints())),
      valuesFrom: (measured) => measured,
    };
  return {
    measurement,
    valuesFrom(measured) {
      const totals = totalsOf(measured);
      const rest = statisticWith((sum) => known(sum, totals.shift()!));
      return withWorkspace((workspace) => measurePoints(workspace, rest, workspace.kernels.createPoints(0)));
    },
  };
}
