// The size of each test of randomness against the model that made the data.
import type { Study } from "ppstat";
import { claimExactSize, exampleWindow, printByTest, runStudy } from "./support.js";

const THOMAS = { model: "thomas", parentIntensity: 25, sigma: 0.03 } as const;
const CASES = [
  ["Thomas, 20 points", { ...THOMAS, meanCount: 20 }],
  ["Thomas, 200", { ...THOMAS, meanCount: 200 }],
  ["wide Thomas, 200, in 5 × 0.2", { ...THOMAS, sigma: 0.1, meanCount: 200 }, [0, 0, 5, 0.2]],
  [
    "Thomas, 100, in a polygon",
    { ...THOMAS, parentIntensity: 0.01, sigma: 2, meanCount: 100 },
    exampleWindow("gordon"),
  ],
  ["Strauss, 50", { model: "strauss", n: 50, radius: 0.07, gamma: 0.3, sweeps: 20 }],
] as const;
const LARGE = { ...THOMAS, sigma: 0.05, meanCount: 2000 } as const;

export async function run(): Promise<void> {
  const models: Study["models"][number][] = CASES.map(([name, nullModel, window]) => ({
    name,
    ...nullModel,
    window,
    tests: [
      { test: "summary", name: "L", steps: 32, nullModel },
      { test: "clark-evans", nullModel },
      { test: "hopkins", places: 100, nullModel },
      { test: "uniformity", nullModel },
      { test: "quadrat", nullModel },
      // On a polygon, projection would take most of the suite's time.
      { test: "inter-event", projected: false, nullModel },
    ],
  }));
  models.push({
    name: "Thomas, 2,000",
    ...LARGE,
    tests: [{ test: "summary", name: "L", steps: 32, rmax: 0.05, nullModel: LARGE }],
  });
  // With 39 simulations, one-sided and two-sided tests are both exact at 5%.
  const cells = await runStudy({ version: 1, seed: 1, replicates: 2000, simulations: 39, models });
  printByTest(cells);
  claimExactSize(cells.flat());
}
