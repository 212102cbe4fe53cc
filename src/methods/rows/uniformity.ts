// The uniformity test of rows in the unit cube, as those of a random or quasi-random generator are.
import { PpstatError, type Warning } from "../../core/errors.js";
import { DISCREPANCY } from "../../core/kernels.js";
import { OptionError } from "../../core/options.js";
import { counted, figure } from "../../core/words.js";
import { withWorkspace, type Workspace } from "../../core/workspace.js";
import type { Assessment } from "../../engine/assessment.js";
import type { CommonOptions } from "../../engine/options.js";
import type { ScalarDetails } from "../../engine/ranking/number.js";
import type { Ranking } from "../../engine/ranking/ranking.js";
import { uploadRows, type FlatPoints } from "../../engine/rows.js";
import type { TestPlan } from "../../engine/test.js";
import { createKernel, SCHEMES, type Scheme } from "../../estimators/discrepancy/schemes.js";
import { mirroredAxes, type Origin } from "../../estimators/discrepancy/statistic.js";
import { isWorthSorting, secondsForDiscrepancy } from "../../estimators/discrepancy/work.js";
import { checkEnoughPoints } from "../../geometry/coordinates.js";
import type { Resolution } from "../../geometry/recording.js";
import { inOnePart } from "../../inference/measurement.js";
import { tieMargin } from "../../inference/null-table.js";
import { checkWorkload } from "../../inference/workload.js";
import { RANDOM_WORDS } from "../../nulls/random.js";
import { columnsOf, type Column } from "./rounding.js";

interface Options extends CommonOptions {
  readonly scheme: Scheme;
  readonly projections: boolean;
  readonly origin: Origin;
  readonly resolution: Resolution;
  readonly nullModel: unknown;
  readonly squares?: unknown;
  readonly trendCells?: unknown;
}

export interface RowsDetails {
  /** The number of values in a row. */
  dimensions: number;
  /** Present if the simulations were rounded as the rows are: each coordinate's step, or 0 for one that is exact. */
  roundedTo?: number[];
}

function checkOptions({ nullModel, squares, trendCells }: Options): void {
  const stray = Object.entries({ nullModel: nullModel !== "random", squares, trendCells }).find(([, given]) => given);
  if (stray) throw new OptionError([stray[0]], "is for a pattern in a window, not for rows. Leave it out.");
}

function hypothesisOf(dimensions: number, steps: readonly number[]): string {
  const different = [...new Set(steps.filter((step) => step > 0).map((step) => figure(step)))];
  const which = `${steps.includes(0) ? "Some" : "The"} coordinates are rounded`;
  const how = different.length === 1 ? `to a step of ${different[0]}` : "to steps of their own";
  const rounding = different.length > 0 ? ` ${which} ${how}, as the data's are.` : "";
  return `The rows are independent and uniform in the unit cube of ${counted(dimensions, "dimension")}.${rounding}`;
}

function doubtsOf(columns: readonly Column[]): Warning[] {
  const axis = columns.findIndex(({ hasStrayTies }) => hasStrayTies);
  const message =
    `Coordinate ${axis + 1} repeats its values more than rounding to one step explains, which may be the whole cause. ` +
    "If the values were rounded, give them with more digits, or give their step as resolution (--resolution).";
  return axis < 0 ? [] : [{ code: "lattice", message }];
}

function tooManyDimensions(dimensions: number): PpstatError {
  return new PpstatError(
    "undefined-statistic",
    `In ${dimensions} dimensions this discrepancy cannot tell one set of rows from another. Test fewer columns at a time.`,
  );
}

/** In many dimensions each row's term with itself drowns all the others. */
function isFlat(simulated: Float64Array, observed: number): boolean {
  return simulated.every((value) => Math.abs(value - observed) <= 100 * tieMargin(observed));
}

export function planOfRows(
  rows: FlatPoints,
  options: Options,
  ranking: Ranking<ScalarDetails>,
): TestPlan<ScalarDetails & RowsDetails> {
  const { scheme, projections, simulations } = options;
  const { dimensions } = rows;
  const n = rows.data.length / dimensions;
  checkOptions(options);
  checkEnoughPoints("The uniformity test", n, 2);
  withWorkspace((workspace) => uploadRows(workspace, rows));
  const sweeps = dimensions < 3 && isWorthSorting(n, dimensions);
  const seconds = secondsForDiscrepancy(n, dimensions, sweeps);
  const inBox = dimensions === 3 ? ", or test them as a pattern in a box, which is faster" : "";
  checkWorkload((simulations + 1) * seconds, options.timeLimit, `Lower simulations, use fewer rows${inBox}`);

  const columns = columnsOf(rows, options.resolution);
  const steps = columns.map(({ grid }) => grid[1]);
  const mirrored = mirroredAxes(options.origin);
  const { scale, axisWeight } = SCHEMES[scheme];
  const create = (workspace: Workspace) =>
    workspace
      .load(DISCREPANCY)
      .createRowSampler(
        n,
        dimensions,
        createKernel(workspace, scheme),
        projections ? axisWeight : 0,
        scale,
        sweeps,
        workspace.upload(columns.flatMap(({ grid }, axis) => [...grid, mirrored[axis] ? 1 : 0])),
      );

  function assess(observed: Float64Array): Assessment<ScalarDetails & RowsDetails> {
    if (!Number.isFinite(observed[0])) throw tooManyDimensions(dimensions);
    const assessment = ranking(observed, { width: 1, simulations, create }, RANDOM_WORDS);
    return {
      ...assessment,
      explain(tables, outcome) {
        const findings = assessment.explain(tables, outcome);
        const isBlind = dimensions > 20 && isFlat(findings.simulated!, observed[0]);
        if (isBlind || !Number.isFinite(findings.expected)) throw tooManyDimensions(dimensions);
        return {
          ...findings,
          dimensions,
          ...(steps.some((step) => step > 0) && { roundedTo: steps }),
          warnings: outcome.reject ? doubtsOf(columns) : [],
        };
      },
    };
  }
  return {
    nullHypothesis: hypothesisOf(dimensions, steps),
    data: { n, unit: undefined, warnings: [] },
    measurement: inOnePart({ width: 1, seconds }, () =>
      withWorkspace((workspace) =>
        Float64Array.of(workspace.load(DISCREPANCY).discrepancyOfRows(create(workspace), uploadRows(workspace, rows))),
      ),
    ),
    assess,
  };
}
