// Interaction beyond a trend, and the covariate test by shifts.
import {
  covariateTest,
  powerStudy,
  raster,
  rectangle,
  simulate,
  summaryTest,
  type Model,
  type Raster,
  type Window,
} from "ppstat";
import { claim, points, printTable, rateOf } from "./support.js";
import { HOLES, SQUARE, thomas, TRIANGLE } from "./verdicts/models.js";

const PATTERNS = 500;
const slope = (beta: number) => ({ type: "exponential", beta }) as const;
const PEAK = { type: "gaussian", beta: 3 } as const;
const independent = (meanCount: number, trend?: object): Model => ({ model: "poisson", meanCount, trend }) as Model;

export function runInteraction(): void {
  const cases: [name: string, model: Model, window?: Window][] = [
    ["Flat, 400", independent(400)],
    ["Slope β = 2, 400", independent(400, slope(2))],
    ["Slope β = 4, 400", independent(400, slope(4))],
    ["Peak, 400", independent(400, PEAK)],
    ["Slope β = 4, 2,000", independent(2000, slope(4))],
    ["Peak, 2,000", independent(2000, PEAK)],
    ["Peak, 50", independent(50, PEAK)],
    ["Peak, 5,000", independent(5000, PEAK)],
    ["Peak, 400, with holes", independent(400, PEAK), HOLES],
    ["Slope β = 4, 1,000, triangle", independent(1000, slope(4)), TRIANGLE],
    ["Slope β = 4, 400, 16 × 1", independent(400, slope(4)), rectangle(0, 0, 4, 0.25)],
    ["Peak, 20", independent(20, PEAK)],
    ["Round peak, 120", independent(120, { type: "radial", beta: 2 })],
    ["Two ridges, 800", independent(800, { type: "two-gaussian", beta: 1.5 })],
  ];
  const rateFor = (model: Model, window = SQUARE, trendCells: "split" | "even" = "split"): number =>
    rateOf(PATTERNS, (seed) => {
      const options = { nullModel: "trend", trendCells, simulations: 39, seed } as const;
      return summaryTest(simulate(model, window, { seed }), options).reject;
    });
  const rows = cases.map(([name, model, window]) => [name, rateFor(model, window)] as const);
  printTable(["Pattern", "L against the trend"], rows);
  claim(
    "the trend null rejects at most 8% of independent points",
    rows.every(([, rate]) => rate <= 8),
  );
  const faint = { ...thomas(400, 0.02, 1000), trend: slope(2) };
  const [split, even] = [rateFor(faint), rateFor(faint, SQUARE, "even")];
  claim(
    `it finds ${split.toFixed(1)}% of faint clusters on a slope, within 8 points of even cells' ${even.toFixed(1)}%, which is at least 40%`,
    even >= 40 && split >= even - 8,
  );
  const answers = cases.slice(0, 9).map(([name, model, window = SQUARE]) => {
    const tests = [{ test: "diagnose", headline: "interaction", simulations: 39 }] as const;
    const shape = { type: "MultiPolygon", coordinates: window.parts } as const;
    return [
      name,
      points(powerStudy({ version: 1, seed: 7, replicates: 300, window: shape, models: [model], tests }).rows[0]),
    ] as const;
  });
  printTable(["Pattern", "The diagnosis's interaction"], answers);
  claim(
    "so does the diagnosis",
    answers.every(([, rate]) => rate <= 8),
  );
}

const CELLS = 64;

/** A standardised field over the window's box, whose correlation is exp(−d² / 2 range²). */
function fieldOn(
  { xmin, ymin, xmax, ymax }: Window,
  range: number,
  seed: number,
  transform = (z: number): number => z,
): Raster {
  const { x, y } = simulate({ model: "binomial", n: 80 }, SQUARE, { seed: 2 * seed + 1e7 });
  const waves = Array.from({ length: 40 }, (_, k) => {
    const [length, angle] = [Math.sqrt(-2 * Math.log(1 - x[k])) / range, 2 * Math.PI * y[k]];
    return [
      (length * Math.cos(angle) * (xmax - xmin)) / CELLS,
      (length * Math.sin(angle) * (ymax - ymin)) / CELLS,
      2 * Math.PI * x[40 + k],
    ];
  });
  const at = (column: number, row: number): number =>
    waves.reduce((sum, [u, v, phase]) => sum + Math.cos(u * column + v * row + phase), 0) / Math.sqrt(20);
  const values = Array.from({ length: CELLS }, (_, row) =>
    Array.from({ length: CELLS }, (_, column) => transform(at(column, row))),
  );
  return raster({ values, box: [xmin, ymin, xmax, ymax] });
}

export function runCovariateShifts(): void {
  const rate = (model: Model, window: Window, range: number, strength: number): number =>
    rateOf(PATTERNS, (seed) => {
      const covariate = fieldOn(window, range, seed);
      const trend = raster({
        ...covariate,
        values: covariate.values.map((row) => row.map((z) => Math.exp(strength * z))),
      });
      return covariateTest(simulate(strength > 0 ? ({ ...model, trend } as Model) : model, window, { seed }), {
        covariate,
        method: "shifts",
        simulations: 199,
        seed,
      }).reject;
    });
  const cases: [name: string, model: Model, window: Window, range: number][] = [
    ["Thomas 2%, 400; range 5%", thomas(400, 0.02), SQUARE, 0.05],
    ["Thomas 5%, 40; range 5%", thomas(40, 0.05, 10), SQUARE, 0.05],
    ["Thomas 5%, 4,000; range 10%", thomas(4000, 0.05), SQUARE, 0.1],
    ["Thomas 3%, 400; range 20%", thomas(400, 0.03), SQUARE, 0.2],
    ["Thomas 2%, 400, with holes; range 5%", thomas(400, 0.02, 50, HOLES), HOLES, 0.05],
    ["Thomas 4%, 400, triangle; range 10%", thomas(400, 0.04, 50, TRIANGLE), TRIANGLE, 0.1],
  ];
  const rows = cases.map(([name, ...others]) => [name, rate(...others, 0)] as const);
  const power = rate(thomas(400, 0.02), SQUARE, 0.05, 0.6);
  printTable(["Irrelevant covariate", "Rejected"], [...rows, ["Intensity exp(0.6 Z), as the first (power)", power]]);
  claim(
    "at most 7% of irrelevant covariates are accepted",
    rows.every(([, each]) => each <= 7),
  );
  claim("power is at least 80%", power >= 80);
}
