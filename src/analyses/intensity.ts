// A map of the intensity, with a bandwidth chosen from the data.
import type * as z from "zod/mini";
import { lazy } from "../core/cache.js";
import type { Warning } from "../core/errors.js";
import { SUMMARIES } from "../core/kernels.js";
import { autoOr, choice, fields, positive, whole, withDefault } from "../core/options.js";
import { figure, lengthText } from "../core/words.js";
import { withWorkspace } from "../core/workspace.js";
import { measuringJob, type Analysis } from "../engine/analysis.js";
import { ONE_PATTERN } from "../engine/domains.js";
import { runAnalysis } from "../engine/run.js";
import { BANDWIDTH_FLOORS, BOUNDS, crossValidated, type Bound } from "../estimators/bandwidth.js";
import { broadBandwidth, checkBandwidth, createSmoother, mapGrid } from "../estimators/kernel.js";
import { checkEnoughPoints } from "../geometry/coordinates.js";
import { uploadPattern, type Pattern } from "../geometry/pattern.js";
import type { Raster } from "../geometry/raster.js";
import { heightOf, unitField, widthOf } from "../geometry/window.js";
import { inOnePart } from "../inference/measurement.js";
import type { IntensityOptions } from "./option-types.js";

const MOST_CELLS = 2048;
export const FEWEST_FOR_BANDWIDTH = 3;

export const intensitySchema = /* @__PURE__ */ lazy(() =>
  fields({
    bandwidth: autoOr(
      "the kernel's standard deviation; auto is the one that best predicts each point from the others",
      "a distance above 0",
      positive(),
    ),
    cells: withDefault("number of the map's cells along the window's longer side", whole(1, MOST_CELLS), 128),
    bandwidthFloor: choice(
      "the automatic bandwidth may fall as far as the distances between neighbours allow, or only to half the window's mean spacing",
      BANDWIDTH_FLOORS,
    ),
  }),
);

export interface IntensityEstimate {
  formatVersion: 1;
  /** Of the coordinates, if it is known. */
  unit?: string;
  bandwidth: number;
  /** At each point, leaving that point out. */
  atPoints: number[];
  /** In points per unit area, and NaN outside the window. */
  map: Raster;
  warnings: Warning[];
}

/** Why the search for a bandwidth ended at the narrowest that it tried, if it did. */
function boundWarnings({ window, n }: Pattern, bound: Bound): Warning[] {
  if (bound === "none") return [];
  const message =
    bound === "spacing"
      ? `The bandwidth is the narrowest that was tried, so the map follows single clusters or repeated points. For the trend alone, give a wider one, such as ${figure(broadBandwidth(window, n), 2)}.`
      : "The points lie in groups that are tighter than a map of this window can show, so its peaks are too low and wide. To see their shape, map a smaller window.";
  return [{ code: "on-bound", message }];
}

/** A cell shows the intensity at its centre, which misses or overstates a peak that is much narrower than the cell. */
const WIDEST_CELL_IN_BANDWIDTHS = 2;

function coarseMapWarnings({ window }: Pattern, cells: number, bandwidth: number): Warning[] {
  const needed = Math.ceil(Math.max(widthOf(window), heightOf(window)) / (WIDEST_CELL_IN_BANDWIDTHS * bandwidth));
  if (cells >= needed) return [];
  const remedy = needed <= MOST_CELLS ? `Set cells to at least ${needed}` : "Map a smaller window";
  const message = `The map's cells are too wide for a bandwidth of ${lengthText(bandwidth, window.unit, 2)}, so it may miss or overstate peaks. ${remedy}.`;
  return [{ code: "coarse-map", message }];
}

function mapOf(pattern: Pattern, cells: number, bandwidth: number, bound: Bound): IntensityEstimate {
  const { window, n } = pattern;
  const grid = mapGrid(window, cells);
  return withWorkspace((workspace) => {
    const kernels = workspace.load(SUMMARIES);
    const [smoother, atPoints] = [createSmoother(workspace, window, bandwidth), workspace.doubles(n)];
    kernels.intensityAtPoints(smoother, uploadPattern(workspace, pattern), atPoints);
    const map = grid.rasterOf(
      workspace.read(kernels.intensityAtPlaces(smoother, grid.createPlaces(workspace)), grid.cells.length),
    );
    const crs = (pattern as { source?: { crs?: string } }).source?.crs;
    return {
      formatVersion: 1,
      ...unitField(pattern.window),
      bandwidth,
      atPoints: Array.from(workspace.read(atPoints, n)),
      map: crs ? { ...map, crs } : map,
      warnings: [
        ...pattern.warnings,
        ...boundWarnings(pattern, bound),
        ...coarseMapWarnings(pattern, cells, bandwidth),
      ],
    };
  });
}

export const intensity: Analysis<Pattern, z.output<ReturnType<typeof intensitySchema>>, IntensityEstimate> = {
  name: "intensity",
  domain: ONE_PATTERN,
  reusesSeed: true,
  schema: intensitySchema,
  start(pattern, { bandwidth: given, cells, bandwidthFloor }) {
    if (given === "auto") checkEnoughPoints("A bandwidth from the data", pattern.n, FEWEST_FOR_BANDWIDTH);
    else checkBandwidth(pattern.window, given);
    const choice = inOnePart({ width: 2, seconds: 0 }, () => {
      if (given !== "auto") return Float64Array.of(given, BOUNDS.indexOf("none"));
      const { bandwidth, bound } = crossValidated(pattern, bandwidthFloor);
      return Float64Array.of(bandwidth, BOUNDS.indexOf(bound));
    });
    return measuringJob(choice, ([bandwidth, bound]) => mapOf(pattern, cells, bandwidth, BOUNDS[bound]));
  },
};

/**
 * Estimates how the number of points per unit area varies over the window.
 *
 * @example
 * const { bandwidth, atPoints, map } = estimateIntensity(trees);
 */
export function estimateIntensity(pattern: Pattern, options?: IntensityOptions): IntensityEstimate {
  return runAnalysis(intensity, pattern, options);
}
