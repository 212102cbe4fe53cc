// Each function calls a part of ppstat whose default has been corrected since 0.2.0. Its name was free then.
import { covariateTest, estimateIntensity, pattern, summaryTest } from "ppstat";

export const models = {
  addresses(window, { duplicates }, random) {
    const onGrid = () => Array.from({ length: 150 }, () => Math.ceil(12 * random() ** 2) / 13);
    const type = Array.from({ length: 150 }, (_, row) => (row < 50 ? "case" : "control"));
    return pattern({ x: onGrid(), y: onGrid(), marks: { type } }, window, { duplicates });
  },
};

export const statistics = {
  colocation: (points) => covariateTest(points, { covariate: "x", simulations: 19, seed: 1 }).pValue,
  beyondTrend: (points) => summaryTest(points, { nullModel: "trend", steps: 4, simulations: 9, seed: 1 }).pValue,
  bandwidth: (points) => estimateIntensity(points, { cells: 8 }).bandwidth,
};
