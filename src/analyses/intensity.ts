// A map of the intensity, with a bandwidth chosen from the data.
import type * as z from "zod/mini";
import { lazy } from "../core/cache.js";
import type { Warning } from "../core/errors.js";
import { autoOr, fields, positive, whole, withDefault } from "../core/options.js";
import { figure } from "../core/words.js";
import { withWorkspace } from "../core/workspace.js";
import { measuringJob, type Analysis } from "../engine/analysis.js";
import { ONE_PATTERN } from "../engine/domains.js";
import { runAnalysis } from "../engine/run.js";
import { broadBandwidth, checkBandwidth, createSmoother, mapGrid, narrowestOn } from "../estimators/kernel.js";
import { checkEnoughPoints } from "../geometry/coordinates.js";
import { uploadPattern, type Pattern } from "../geometry/pattern.js";
import type { Raster } from "../geometry/raster.js";
import { unitField } from "../geometry/window.js";
import { inOnePart } from "../inference/measurement.js";
import type { IntensityOptions } from "./option-types.js";

export const intensitySchema = /* @__PURE__ */ lazy(() =>
  fields({
    bandwidth: autoOr(
      "the kernel's standard deviation; auto is the one that best predicts each point from the others",
      "a distance above 0",
      positive(),
    ),
    cells: withDefault("number of the map's cells along the window's longer side", whole(1, 2048), 128),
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

/** From half the window's size down to the mean spacing, each smaller by this factor. */
const BANDWIDTH_RATIO = 1.25;

/** Likelihood cross-validation. The edge correction keeps the estimate's integral near n, so that term is left out. */
function crossValidated(source: Pattern): { bandwidth: number; isNarrowest: boolean } {
  const { window, n } = source;
  const least = Math.max(2 * narrowestOn(window), 0.5 * Math.sqrt(window.area / n));
  let best = { bandwidth: 0, score: -Infinity, isNarrowest: false };
  let worse = 0;
  for (
    let bandwidth = Math.max(least, Math.sqrt(window.area) / 2);
    bandwidth >= least && worse < 4;
    bandwidth /= BANDWIDTH_RATIO
  ) {
    const score = withWorkspace((workspace) =>
      workspace.kernels.intensityAtPoints(
        createSmoother(workspace, window, bandwidth),
        uploadPattern(workspace, source),
        workspace.doubles(n),
      ),
    );
    // A flat stretch at wide kernels may come before the rise at narrow ones, so only a clear fall ends the search.
    worse = score < best.score - 10 ? worse + 1 : 0;
    if (score > best.score) best = { bandwidth, score, isNarrowest: bandwidth / BANDWIDTH_RATIO < least };
  }
  return best;
}

function mapOf(pattern: Pattern, cells: number, bandwidth: number, isNarrowest: boolean): IntensityEstimate {
  const { window, n } = pattern;
  const grid = mapGrid(window, cells);
  const message = `The bandwidth is the narrowest that was tried, so the map follows single clusters or repeated points. For the trend alone, give a wider one, such as ${figure(broadBandwidth(window, n), 2)}.`;
  return withWorkspace((workspace) => {
    const { kernels } = workspace;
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
      warnings: [...pattern.warnings, ...(isNarrowest ? [{ code: "on-bound" as const, message }] : [])],
    };
  });
}

export const intensity: Analysis<Pattern, z.output<ReturnType<typeof intensitySchema>>, IntensityEstimate> = {
  name: "intensity",
  domain: ONE_PATTERN,
  reusesSeed: true,
  schema: intensitySchema,
  start(pattern, { bandwidth: given, cells }) {
    if (given === "auto") checkEnoughPoints("A bandwidth from the data", pattern.n, 3);
    else checkBandwidth(pattern.window, given);
    const choice = inOnePart({ width: 2, seconds: 0 }, () => {
      const { bandwidth, isNarrowest } =
        given === "auto" ? crossValidated(pattern) : { bandwidth: given, isNarrowest: false };
      return Float64Array.of(bandwidth, Number(isNarrowest));
    });
    return measuringJob(choice, ([bandwidth, isNarrowest]) => mapOf(pattern, cells, bandwidth, Boolean(isNarrowest)));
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
