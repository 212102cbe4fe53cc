// The coverage of fitted models' intervals, and the size of the two-stage test.
import { fitModel, simulate, summaryTest, type FitOptions, type Model, type Window } from "ppstat";
import { claim, mean, printTable, sizeLimit } from "./support.js";
import { cox, SQUARE, thomas, TRIANGLE } from "./verdicts/models.js";

const FITS = 500;
const TESTS = 500;

export function runCoverage(): void {
  const cases: [name: string, model: Model, window: Window, truth: Record<string, number>, options?: FitOptions][] = [
    ["Thomas, 60", thomas(60, 0.03, 15), SQUARE, { parentIntensity: 15, sigma: 0.03 }],
    ["Thomas, 400", thomas(400, 0.02), SQUARE, { parentIntensity: 50, sigma: 0.02, intensity: 400 }],
    [
      "Matérn cluster, 150, triangle",
      { model: "matern-cluster", parentIntensity: 30, radius: 0.05, meanCount: 150 },
      TRIANGLE,
      { parentIntensity: 30, radius: 0.05 },
    ],
    ["Log-Gaussian Cox, 200", cox(200, 0.08), SQUARE, { variance: 1, scale: 0.08, intensity: 200 }],
    ["Hard core, 100", { model: "ssi", n: 100, radius: 0.04 }, SQUARE, { radius: 0.04 }],
    ["Matérn II, 150, triangle", { model: "matern-ii", meanCount: 150, radius: 0.025 }, TRIANGLE, { radius: 0.025 }],
    ["Thomas 4%, 1,000", thomas(1000, 0.04, 30), SQUARE, { parentIntensity: 30, sigma: 0.04, intensity: 1000 }],
    [
      "Thomas on a slope, 200",
      { ...thomas(200, 0.02), trend: { type: "exponential", beta: 1 } },
      SQUARE,
      { sigma: 0.02, east: 1 },
      { covariates: { east: "x" } },
    ],
  ];
  const rows = cases.flatMap(([name, model, window, truth, options]) => {
    const fits = Array.from({ length: FITS }, (_, seed) =>
      fitModel(simulate(model, window, { seed: 700_000 + seed }), {
        model: model.model as "thomas",
        simulations: 39,
        seed,
        ...options,
      }),
    );
    return Object.entries(truth).map(([key, value]) => {
      const estimates = fits
        .map(({ parameters, coefficients }) => parameters[key] ?? coefficients[key])
        .sort((a, b) => a - b);
      return [
        name,
        key,
        (100 * estimates[FITS / 2]) / value,
        mean(fits.map(({ intervals }) => 100 * Number(intervals[key][0] <= value && value <= intervals[key][1]))),
      ] as const;
    });
  });
  printTable(["Model", "Parameter", "Median, in % of the truth", "Covered"], rows);
  claim(
    "95% intervals cover 94–96% of the time on average, and each at least 91%",
    Math.abs(mean(rows.map((row) => row[3])) - 95) <= 1 && rows.every((row) => row[3] >= 91),
  );
}

export function runTwoStage(): void {
  const rows = [thomas(60, 0.04, 20), thomas(200, 0.02, 40)].map((model) => {
    const results = Array.from({ length: TESTS }, (_, seed) =>
      summaryTest(simulate(model, SQUARE, { seed: 700_000 + seed }), {
        nullModel: { fit: "thomas" },
        steps: 32,
        simulations: 19,
        seed,
      }),
    );
    return [
      `Thomas, ${model.meanCount}`,
      mean(results.map(({ reject }) => 100 * Number(reject))),
      mean(results.map(({ plugInPValue = 1 }) => 100 * Number(plugInPValue <= 0.05))),
    ] as const;
  });
  printTable(["Model", "Two-stage", "Plug-in"], rows);
  claim(
    "the two-stage test is within 3 standard errors of 5%",
    rows.every(([, rate]) => Math.abs(rate - 5) <= sizeLimit(TESTS) - 5),
  );
}
