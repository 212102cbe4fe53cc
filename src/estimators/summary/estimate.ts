// One estimate of a summary function. That of K, L or pcf on a large unmarked pattern is cut into ranges of points.
import { withWorkspace } from "../../core/workspace.js";
import { uploadPattern } from "../../geometry/pattern.js";
import { measurePoints, type Statistic } from "../../inference/statistic.js";
import { measureCoded } from "../marks/coded.js";
import { partsFor, partsFrom, type SplitWork } from "../split-work.js";
import { checkClosePairs, checkWorkload } from "../../inference/workload.js";
import { estimatorFor, type EstimatorOptions, type Family } from "./estimator.js";
import type { Correction, Radii } from "./statistics.js";
import { isMarked, type Subject } from "./selection.js";

export interface Estimate {
  values: Float64Array;
  correction: Correction;
}

export function estimateAt(
  subject: Subject,
  radii: Radii,
  options: EstimatorOptions & { timeLimit: number },
  isTest: boolean,
): SplitWork<Estimate> {
  const { pattern } = subject;
  const family = subject.family(false);
  const estimatorWith = (k: Family["k"]) => estimatorFor(options, pattern.window, { ...family, k }, radii, isTest);
  let k: Statistic | undefined;
  const { statistic, correction } = estimatorWith((...settings) => (k = family.k(...settings)));
  checkWorkload(statistic.seconds, options.timeLimit, "Use shorter distances");
  const parts = k && !isMarked(options) && options.intensity === undefined ? partsFor(k.seconds) : 1;
  const counts = parts > 1 ? k : undefined;
  return {
    parts,
    compute(first, stride) {
      checkClosePairs(pattern, statistic, options.timeLimit);
      if (!counts) return [measureCoded(statistic, pattern)];
      return withWorkspace((workspace) => {
        const [points, kernel] = [uploadPattern(workspace, pattern), counts.create(workspace)];
        const values = workspace.doubles(counts.width);
        return partsFrom(first, stride, parts).map((part) => {
          workspace.kernels.measurePartOfK(kernel, points, part, parts, part === first, values);
          return workspace.read(values, counts.width);
        });
      });
    },
    finish(values) {
      if (!counts) return { values: values[0], correction };
      const total = values.reduce((sum, part) => sum.map((value, at) => value + part[at]));
      const known: Statistic = {
        ...counts,
        create: (workspace) => workspace.kernels.createKnown(workspace.upload(total), total.length),
      };
      const rest = estimatorWith(() => known).statistic;
      return {
        values: withWorkspace((workspace) => measurePoints(workspace, rest, workspace.kernels.createPoints(0))),
        correction,
      };
    },
  };
}
