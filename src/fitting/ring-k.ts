// K for fitting wide clusters: each ring's pairs over the number that uniform points would have there. It needs no edge
// weights, so it holds at distances far beyond the breadth of a transect.
import { EXPECTATIONS, SPECTRA } from "../core/kernels.js";
import { withWorkspace } from "../core/workspace.js";
import { meanOverlapTable } from "../geometry/tables.js";
import { cellCoverage, uploadWindow } from "../geometry/upload.js";
import { heightOf, widthOf, type Grid, type Window } from "../geometry/window.js";
import type { Statistic } from "../inference/statistic.js";
import { cellCounts } from "../estimators/counts.js";
import { kStatistic, valuesOf } from "../estimators/summary/statistics.js";

export const RINGS = 24;
/** With more points than this, pairs are counted between cells. */
const MOST_FOR_PAIRS = 3000;
const MOST_CELLS = 200 * 200;

export interface RingK {
  readonly statistic: Statistic;
  /** K at each ring's outer edge, in units of the last one. */
  from(measured: Float64Array): Float64Array;
}

/** Each ring's share of all pairs, as found and as expected. */
type Shares = [found: ArrayLike<number>, expected: ArrayLike<number>];

function cumulated([found, expected]: Shares): Float64Array {
  let total = 0;
  return Float64Array.from({ length: RINGS }, (_, ring) => {
    // A ring that the window hardly reaches says nothing, and counts as random.
    const ratio = expected[ring] > 1e-6 ? found[ring] / expected[ring] : 1;
    return (total += (ratio * Math.PI * (2 * ring + 1)) / (RINGS * RINGS));
  });
}

const rises = (values: Float64Array): Float64Array => values.map((value, k) => value - (values[k - 1] ?? 0));

function fromPairs(window: Window, n: number, reach: number): RingK {
  const radii = { step: reach / RINGS, count: RINGS };
  const expected = (): Float64Array =>
    withWorkspace((workspace) => {
      const [handle, table] = [uploadWindow(workspace, window), meanOverlapTable(workspace, window)];
      return workspace.read(
        workspace.load(EXPECTATIONS).nullDistanceDistribution(handle, table, workspace.upload(valuesOf(radii)), RINGS),
        RINGS,
      );
    });
  return {
    statistic: kStatistic(window, n, radii, "none"),
    from: (k) => cumulated([rises(k).map((rise) => rise / window.area), rises(expected())]),
  };
}

function fromCells(window: Window, n: number, reach: number): RingK {
  const [width, height, step] = [widthOf(window), heightOf(window), reach / RINGS];
  const side = Math.max(0.9 * step, Math.sqrt((width * height) / MOST_CELLS));
  const grid: Grid = [Math.min(MOST_CELLS, Math.ceil(width / side)), Math.min(MOST_CELLS, Math.ceil(height / side))];
  const products = (values: Float64Array): Float64Array =>
    withWorkspace((workspace) =>
      workspace.read(
        workspace
          .load(SPECTRA)
          .ringProducts(workspace.upload(values), ...grid, width / grid[0], height / grid[1], step, RINGS),
        RINGS,
      ),
    );
  const counter = cellCounts(window, n, grid);
  return {
    statistic: { ...counter, seconds: counter.seconds + 0.01 },
    from(counts) {
      const total = counts.reduce((sum, count) => sum + count, 0);
      const found = products(counts).map((pairs, ring) => (pairs - (ring === 0 ? total : 0)) / (total * (total - 1)));
      const shares = cellCoverage(window, ...grid).map(
        (share) => (share * width * height) / (counts.length * window.area),
      );
      return cumulated([found, products(shares)]);
    },
  };
}

export function ringK(window: Window, n: number, reach: number): RingK {
  return (n <= MOST_FOR_PAIRS ? fromPairs : fromCells)(window, n, reach);
}
