// How many uniform points can stand for the data's in a window. Its edge must look alike at both spacings.
import { withWorkspace } from "../../core/workspace.js";
import { signedArea } from "../../geometry/polygon.js";
import { meanOverlapTable } from "../../geometry/tables.js";
import { cellCoverage } from "../../geometry/upload.js";
import { heightOf, perimeterOf, widthOf, type Window } from "../../geometry/window.js";

/** They have about 16 pairs within L's shortest distance, so that its values are near enough to normal. */
const FEWEST_POINTS = 65_000;
/** Fewer points are simulated only if the data have this many times as many. */
const LEAST_SAVING = 3;
export const FEWEST_TO_RESCALE = LEAST_SAVING * FEWEST_POINTS;
/** At most this share of them lie within a mean spacing of the edge, which adds to the variances. */
const SHARE_AT_EDGE = 0.06;
/** An island with no second point would put a nearest neighbour across the water. */
const FEWEST_ON_ISLAND = 100;
/** In units of √area. So much outline moves the Clark–Evans index by a tenth of its deviation. */
const MOST_HIDDEN_OUTLINE = 0.5;
/** In n times a squared discrepancy, whose deviation is about 0.15. */
const MOST_ERROR_OF_GRID = 0.01;

/** The length of outline that a mean spacing does not resolve: wiggles, slits and spits. More points would feel it. */
function hiddenOutline(window: Window, spacing: number): number {
  return withWorkspace((workspace) => {
    const table = meanOverlapTable(workspace, window);
    if (table === null) return 0;
    const step = Math.hypot(widthOf(window), heightOf(window)) / workspace.kernels.MEAN_OVERLAP_STEPS.value;
    const steps = Math.ceil(spacing / step);
    // A short shift uncovers its length times the perimeter over π, on average.
    const uncovered = window.area - workspace.read(table, steps + 1)[steps];
    return perimeterOf(window) - (Math.PI * uncovered) / (steps * step);
  });
}

/**
 * About how much a squared discrepancy gains because a polygon is taken as a grid of masses. Simulations of all n points
 * share that with the data, and rescaled ones do not. It is mostly due to long edges that run along the grid.
 */
function errorOfGrid(window: Window): number {
  if (window.kind === "rectangle") return 0;
  const cells = withWorkspace(({ kernels }) => kernels.WINDOW_MEANS_CELLS.value);
  const [slices, bands] = [8, 16];
  const length = cells * slices;
  const mass = (widthOf(window) * heightOf(window)) / (window.area * length * bands);
  const errors = [true, false].map((isAlongX) => {
    const coverage = isAlongX ? cellCoverage(window, length, bands) : cellCoverage(window, bands, length);
    // How far the mass up to the end of each slice is from the grid's, summed over the bands.
    const gaps = new Float64Array(length);
    for (let band = 0; band < bands; band++) {
      const at = (slice: number): number => mass * coverage[isAlongX ? band * length + slice : slice * bands + band];
      for (let first = 0; first < length; first += slices) {
        let [mean, gap] = [0, 0];
        for (let k = first; k < first + slices; k++) mean += at(k) / slices;
        for (let k = first; k < first + slices; k++) gaps[k] += Math.abs((gap += at(k) - mean));
      }
    }
    return gaps.reduce((sum, gap) => sum + gap * gap, 0) / length;
  });
  // The wraparound scheme counts it twice on an axis, and a third as much again in the plane.
  return (8 / 3) * (errors[0] + errors[1]);
}

/** How many uniform points can stand for n, if far fewer can. */
export function fewerPointsFor(window: Window, n: number): number | undefined {
  const { area, parts } = window;
  const smallest = parts.reduce(
    (least, rings) =>
      Math.min(
        least,
        rings.reduce((sum, ring) => sum + signedArea(ring), 0),
      ),
    area,
  );
  const needed = Math.max(
    FEWEST_POINTS,
    (perimeterOf(window) / SHARE_AT_EDGE) ** 2 / area,
    (FEWEST_ON_ISLAND * area) / smallest,
  );
  const fewer = 1000 * Math.ceil(needed / 1000);
  if (LEAST_SAVING * fewer > n || n * errorOfGrid(window) > MOST_ERROR_OF_GRID) return undefined;
  return hiddenOutline(window, Math.sqrt(area / fewer)) <= MOST_HIDDEN_OUTLINE * Math.sqrt(area) ? fewer : undefined;
}
