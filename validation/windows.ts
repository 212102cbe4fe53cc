// The size of tests of randomness when the window is estimated from the points.
import {
  clarkEvansTest,
  concaveWindow,
  disc,
  pattern,
  polygon,
  rectangle,
  simulate,
  summaryTest,
  uniformityTest,
  type Pattern,
} from "ppstat";
import { claim, printTable } from "./support.js";

const PATTERNS = 300;
// prettier-ignore
const BAY_AND_HOLE = [[[0, 0], [3, 0], [3, 1], [1.6, 1], [1.6, 2.4], [0, 2.4]], [[0.4, 0.6], [1.1, 0.6], [1.1, 1.4], [0.4, 1.4]]];
const PLOTS = [
  { name: "square", window: rectangle(0, 0, 1, 1), suited: "bbox" },
  { name: "disc", window: disc(0, 0, 1), suited: "hull" },
  { name: "L with a hole", window: polygon({ type: "Polygon", coordinates: BAY_AND_HOLE }), suited: "concave" },
];
const ESTIMATES = ["bbox", "hull", "concave"] as const;
// With 39 simulations, one-sided and two-sided tests are both exact at 5%.
const TESTS = [
  (points: Pattern, seed: number) => summaryTest(points, { correction: "none", steps: 32, simulations: 39, seed }),
  (points: Pattern, seed: number) => clarkEvansTest(points, { simulations: 39, seed }),
  (points: Pattern, seed: number) => uniformityTest(points, { alternative: "greater", simulations: 39, seed }),
];

export function run(): void {
  const rows = PLOTS.flatMap(({ name, window, suited }) =>
    [100, 1000].flatMap((n) =>
      ESTIMATES.map((estimate) => {
        const totals = [0, 0, 0, 0, 0];
        for (let seed = 0; seed < PATTERNS; seed++) {
          const drawn = simulate({ model: "binomial", n }, window, { seed });
          const points = pattern(drawn, estimate === "concave" ? concaveWindow(drawn) : estimate);
          const isWarned = points.warnings.some(({ code }) => code === "empty-ground");
          const outcomes = [
            ...TESTS.map((test) => test(points, seed).reject),
            isWarned,
            points.window.area / window.area,
          ];
          outcomes.forEach((outcome, k) => (totals[k] += (100 * Number(outcome)) / PATTERNS));
        }
        return { name, n, estimate, isSuited: estimate === suited, totals, worst: Math.max(...totals.slice(0, 3)) };
      }),
    ),
  );
  printTable(
    ["Plot", "Points", "Estimate", "L", "Clark–Evans", "Uniformity", "Warned", "Area"],
    rows.map(({ name, n, estimate, totals }) => [name, String(n), estimate, ...totals]),
  );
  claim(
    "with 1,000 points, the estimate that suits the plot rejects at most 10%",
    rows.every(({ n, isSuited, worst }) => n < 1000 || !isSuited || worst <= 10),
  );
  claim(
    "with 1,000 points, a box or hull that rejects over 10% is warned of at least 90% of the time",
    rows.every(
      ({ n, estimate, worst, totals }) => n < 1000 || estimate === "concave" || worst <= 10 || totals[3] >= 90,
    ),
  );
  claim(
    "the estimate that suits the plot is warned of at most 5% of the time",
    rows.every(({ isSuited, totals }) => !isSuited || totals[3] <= 5),
  );
}
