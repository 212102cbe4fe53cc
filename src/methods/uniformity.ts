// Ho and Chiu (2007): a discrepancy, ranked among those of null patterns.
import type * as z from "zod/mini";
import { lazy } from "../core/cache.js";
import { TileSum } from "../core/kernels.js";
import { alternativeOption, choice, fields, flag, optional, OptionError, positive } from "../core/options.js";
import { namesOf } from "../core/records.js";
import { figure } from "../core/words.js";
import { randomnessOptions } from "../engine/options.js";
import { defineRandomnessTest } from "../engine/patterns/randomness.js";
import { numberRanking, type ScalarDetails } from "../engine/ranking/number.js";
import { monteCarloPlan, type Ranking } from "../engine/ranking/ranking.js";
import type { TestResult } from "../engine/result.js";
import { alsoOfRows, type FlatPoints, type UnitCubePoints } from "../engine/rows.js";
import { runAnalysis } from "../engine/run.js";
import { discrepancyInSpace, discrepancyStatistic, ORIGINS } from "../estimators/discrepancy/statistic.js";
import type { Pattern } from "../geometry/pattern.js";
import { cellCoverage } from "../geometry/upload.js";
import { heightOf, isSolid, widthOf, type Window } from "../geometry/window.js";
import type { UniformityOptions } from "./option-types.js";
import { planOfRows, type RowsDetails } from "./rows/uniformity.js";

const schema = /* @__PURE__ */ lazy(() =>
  fields({
    scheme: choice("which rectangles the points are counted in", [
      "wraparound",
      "star",
      "centred",
      "unanchored",
      "four-corner",
      "symmetric",
      "mixture",
    ]),
    projections: flag("add the discrepancies of the projections on the axes", true),
    alternative: alternativeOption("greater looks for clustering or a trend, less for regularity"),
    origin: choice("the corner that anchors the star scheme", ORIGINS),
    squares: optional("cut the window into squares of this side and sum their discrepancies", positive()),
    squareSum: choice("what the squares add: D², D, or D² times their share of the points", namesOf(TileSum)),
    ...randomnessOptions(),
  }),
);

type Resolved = z.output<ReturnType<typeof schema>>;

export type UniformityResult = TestResult<Resolved> & ScalarDetails;
export type RowsUniformityResult = Omit<UniformityResult, keyof RowsDetails> & RowsDetails;

const MOST_SQUARES = 10_000;

/** The grid of squares that tiles the window exactly. */
function gridOfSquares(window: Window, side: number): [number, number] {
  if (isSolid(window))
    throw new OptionError(["squares"], "is only for the plane. Leave it out to test the whole window.");
  const exact = [widthOf(window) / side, heightOf(window) / side];
  const [columns, rows] = exact.map(Math.round);
  if (columns * rows > MOST_SQUARES)
    throw new OptionError(["squares"], "makes over 10,000 squares. Use a larger side.");
  const fitsBox = exact.every((count) => Math.abs(count - Math.round(count)) < 1e-6 * count);
  if (!fitsBox || cellCoverage(window, columns, rows).some((share) => share > 1e-6 && share < 1 - 1e-6)) {
    throw new OptionError(
      ["squares"],
      `does not fit: the window is not a union of squares of side ${figure(side)}. Choose another side, or leave it out.`,
    );
  }
  return [columns, rows];
}

function rankingFor({ alternative }: Resolved): Ranking<ScalarDetails> {
  return numberRanking(alternative, ({ points }) => ({
    high: `The points are spread less evenly than ${points}, as when they cluster or their intensity varies.`,
    low: `The points are spread more evenly than ${points}, as when they keep apart.`,
  }));
}

export const uniformity = /* @__PURE__ */ defineRandomnessTest<Resolved, ScalarDetails>({
  name: "uniformity",
  title: "Uniformity test by discrepancy (Ho and Chiu 2007)",
  question: "Are the points spread as evenly as random ones would be?",
  fewestPoints: 2,
  worksInSpace: true,
  minorOptions: ["origin", "squareSum"],
  schema,
  planOn(window, _, options, { nullModel }) {
    const { scheme, projections, origin, squares, squareSum } = options;
    const layout =
      squares === undefined ? { origin } : { origin, tiles: gridOfSquares(window, squares), sum: squareSum };
    const statistic = isSolid(window)
      ? discrepancyInSpace(window, nullModel.n, scheme, projections, origin)
      : discrepancyStatistic(window, nullModel.n, scheme, projections ? "all" : "xy", layout);
    return monteCarloPlan(statistic, nullModel, rankingFor(options), options.simulations);
  },
});

export const uniformityOfEither = /* @__PURE__ */ alsoOfRows(uniformity, (rows: FlatPoints, options: Resolved) =>
  planOfRows(rows, options, rankingFor(options)),
);

/**
 * Tests whether rows of numbers from 0 to 1 are independent and uniform, in any number of dimensions.
 *
 * @example
 * const rows = Array.from({ length: 200 }, (_, k) => [2, 3, 5, 7].map((prime) => (k * Math.sqrt(prime)) % 1));
 * const { conclusion } = uniformityTest(rows, { seed: 1 });
 */
export function uniformityTest(rows: UnitCubePoints, options?: UniformityOptions): RowsUniformityResult;
/**
 * Tests how evenly the points fill their window, by a discrepancy (Ho and Chiu 2007).
 *
 * @example
 * const { pValue } = uniformityTest(trees, { scheme: "centred", seed: 1 });
 */
export function uniformityTest(pattern: Pattern, options?: UniformityOptions): UniformityResult;
export function uniformityTest(data: unknown, options?: UniformityOptions): UniformityResult | RowsUniformityResult {
  return runAnalysis(uniformityOfEither, data, options);
}
