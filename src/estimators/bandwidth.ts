// The kernel's bandwidth that best predicts each point from the others (likelihood cross-validation).
import { SUMMARIES } from "../core/kernels.js";
import { withWorkspace } from "../core/workspace.js";
import { uploadPattern, type Pattern } from "../geometry/pattern.js";
import { createSmoother, narrowestOn } from "./kernel.js";
import { measureNeighbours } from "./summary/nearest.js";

export const BANDWIDTH_FLOORS = ["neighbours", "window"] as const;

/** What kept the bandwidth from being narrower: nothing, the points' spacing, or the finest grid on the window. */
export const BOUNDS = ["none", "spacing", "grid"] as const;
export type Bound = (typeof BOUNDS)[number];

/** From half the window's size downwards, each smaller by this factor. */
const BANDWIDTH_RATIO = 1.25;
/** Of the log likelihood. A flat stretch at wide kernels may come before the rise at narrow ones. */
const CLEAR_FALL = 10;
const FALLS_TO_STOP = 4;

/** The edge correction keeps the estimate's integral near n, so that term is left out. */
function logLikelihood(source: Pattern, bandwidth: number): number {
  return withWorkspace((workspace) =>
    workspace
      .load(SUMMARIES)
      .intensityAtPoints(
        createSmoother(workspace, source.window, bandwidth),
        uploadPattern(workspace, source),
        workspace.doubles(source.n),
      ),
  );
}

/**
 * At the best bandwidth, twice its square is a mean of squared distances to other points, and so at least that to the
 * nearest ones. Repeated points are left out, as they are predicted the better the narrower the kernel, without end.
 */
function floorFromNeighbours(source: Pattern): { distance: number; hasRepeats: boolean } {
  const distances = measureNeighbours(source).filter(Boolean);
  const squares = distances.reduce((sum, distance) => sum + distance * distance, 0);
  return { distance: Math.sqrt(squares / (2 * distances.length)) || Infinity, hasRepeats: distances.length < source.n };
}

export function crossValidated(
  source: Pattern,
  floor: (typeof BANDWIDTH_FLOORS)[number],
): { bandwidth: number; bound: Bound } {
  const { window, n } = source;
  const [finest, halfSpacing] = [2 * narrowestOn(window), 0.5 * Math.sqrt(window.area / n)];
  const evenFloor = Math.max(finest, halfSpacing);
  const neighbours = floor === "neighbours" ? floorFromNeighbours(source) : undefined;
  const ownFloor = Math.min(halfSpacing, neighbours?.distance ?? Infinity);
  const least = Math.max(finest, ownFloor);
  let best = { bandwidth: 0, score: -Infinity };
  let bandwidth = Math.max(evenFloor, Math.sqrt(window.area) / 2);
  for (let falls = 0; bandwidth >= least && falls < FALLS_TO_STOP; bandwidth /= BANDWIDTH_RATIO) {
    // Narrow kernels take large grids, so below the floor of evenly spread points the score must still be rising.
    if (bandwidth < evenFloor && best.bandwidth / BANDWIDTH_RATIO !== bandwidth) break;
    const score = logLikelihood(source, bandwidth);
    falls = score < best.score - CLEAR_FALL ? falls + 1 : 0;
    if (score > best.score) best = { bandwidth, score };
  }
  if (best.bandwidth / BANDWIDTH_RATIO >= least) return { bandwidth: best.bandwidth, bound: "none" };
  // Without repeats the neighbours' floor cuts nothing off.
  const bound = !neighbours || neighbours.hasRepeats ? "spacing" : finest > ownFloor ? "grid" : "none";
  return { bandwidth: best.bandwidth, bound };
}
