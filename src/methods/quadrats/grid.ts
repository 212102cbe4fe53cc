// One grid of quadrats: which cells are compared, and the statistic of their counts.
import { sum } from "d3-array";
import { PpstatError } from "../../core/errors.js";
import { QUADRATS, QuadratKind, type QuadratTablesHandle } from "../../core/kernels.js";
import { withWorkspace, type Workspace } from "../../core/workspace.js";
import { cellCounts } from "../../estimators/counts.js";
import { cellCoverage } from "../../geometry/upload.js";
import { cellBox, heightOf, widthOf, type Grid, type Window } from "../../geometry/window.js";
import type { Statistic } from "../../inference/statistic.js";
import type { Null } from "../../nulls/null.js";
import type { QuadratCell } from "./details.js";
import type { Resolved } from "./options.js";

/** The grid, and which of its cells are compared. */
export interface Quadrats {
  readonly window: Window;
  readonly grid: Grid;
  readonly counter: Statistic;
  readonly areas: Float64Array;
  readonly chosen: readonly number[];
}

export function quadratsOn(window: Window, n: number, grid: Grid, { cells, minExpected }: Resolved): Quadrats {
  const [columns, rows] = grid;
  const areas = cellCoverage(window, columns, rows).map(
    (share) => (share * widthOf(window) * heightOf(window)) / (columns * rows),
  );
  const isOfColour = (cell: number): boolean =>
    cells === "all" || ((cell % columns) + Math.floor(cell / columns)) % 2 === Number(cells === "even");
  const chosen = [...areas.keys()].filter(
    (cell) => areas[cell] > 0 && isOfColour(cell) && (n * areas[cell]) / window.area >= minExpected * (1 - 1e-9),
  );
  return { window, grid, counter: cellCounts(window, n, grid), areas, chosen };
}

/** A statistic and its degrees of freedom for all the cells, then for each half-sample. */
export interface Tables {
  /** Whether the cells that are compared hold enough of the data's points. */
  readonly isDefined: boolean;
  readonly observed: Float64Array;
  /** The same values of any pattern. */
  readonly ofPattern: Statistic;
  /** As a sampler, it draws Poisson counts. */
  create(workspace: Workspace): QuadratTablesHandle;
}

export function tablesOf({ counter, areas, chosen }: Quadrats, options: Resolved, allCounts: Float64Array): Tables {
  const { statistic, dropEmpty, halfSamples, seed = 0 } = options;
  const counts = chosen.map((cell) => allCounts[cell]);
  const width = 2 + 2 * halfSamples;
  const create = (workspace: Workspace): QuadratTablesHandle => {
    const sizes = workspace.upload(chosen.map((cell) => areas[cell]));
    return workspace
      .load(QUADRATS)
      .createQuadratTables(
        workspace.upload(counts),
        sizes,
        chosen.length,
        QuadratKind[statistic],
        dropEmpty,
        halfSamples,
        seed,
      );
  };
  const observed = withWorkspace((workspace) => {
    const values = workspace.doubles(width);
    workspace.load(QUADRATS).evaluateQuadrats(create(workspace), workspace.upload(counts), values);
    return workspace.read(values, width);
  });
  return {
    isDefined: sum(counts) >= 2 && (!dropEmpty || counts.filter(Boolean).length >= 2),
    observed,
    create,
    // Its key lists the cells, which is slow for a fine grid that does not need it.
    get ofPattern(): Statistic {
      // Half-samples avoid the cells that the data leave empty, if those are dropped.
      const halves = halfSamples > 0 ? [halfSamples, seed, dropEmpty && counts.map(Math.sign)] : [];
      return {
        key: `quadrats ${[statistic, dropEmpty, chosen, halves].join(" ")} of ${counter.key}`,
        width,
        seconds: counter.seconds,
        create: (workspace) =>
          workspace
            .load(QUADRATS)
            .createQuadratsOfPattern(create(workspace), counter.create(workspace), workspace.uploadInts(chosen)),
      };
    },
  };
}

export function tooFewLeft(): PpstatError {
  return new PpstatError(
    "undefined-statistic",
    "The cells that are left hold too few points to compare. Leave out fewer.",
  );
}

export function variationAgainst(nullModel: Null): string {
  return nullModel.isUniform
    ? "The counts vary more than a Poisson process allows. Clustering does that as well as a trend; the stationarity test tells them apart, on any window."
    : `The counts vary more between cells than those of ${nullModel.words.points} do.`;
}

export function cellsOf(
  { window, grid, areas, chosen }: Quadrats,
  { dropEmpty }: Resolved,
  counts: Float64Array,
): QuadratCell[] {
  const used = new Set(chosen.filter((cell) => counts[cell] > 0 || !dropEmpty));
  const intensity = sum([...used].map((cell) => counts[cell])) / sum([...used].map((cell) => areas[cell]));
  return [...areas.keys()]
    .filter((cell) => areas[cell] > 0)
    .map((cell) => {
      const [area, count, expected] = [areas[cell], counts[cell], intensity * areas[cell]];
      const place = { column: cell % grid[0], row: Math.floor(cell / grid[0]), ...cellBox(window, grid, cell) };
      return {
        ...place,
        area,
        count,
        expected,
        residual: (count - expected) / Math.sqrt(expected),
        used: used.has(cell),
      };
    });
}
