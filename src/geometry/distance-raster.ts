// The distance to points, lines and polygons, on a grid over a window.
import { COVARIATES } from "../core/kernels.js";
import { withWorkspace } from "../core/workspace.js";
import { signedArea } from "./polygon.js";
import { rasterOfSurface, surfaceOn, type Raster, type RasterGrid } from "./raster.js";
import { heightOf, widthOf, type Position, type Window } from "./window.js";

type Path = readonly Position[];

export interface Geometries {
  readonly points: Path;
  readonly lines: readonly Path[];
  /** Each is an outer ring and then its holes. */
  readonly polygons: readonly (readonly Path[])[];
}

/** Across a square window. */
const CELLS_A_SIDE = 256;
const LONGEST_SIDE = 2048;

function gridOver(window: Window): RasterGrid {
  const [width, height] = [widthOf(window), heightOf(window)];
  const finest = Math.max(Math.max(width, height) / LONGEST_SIDE, Math.sqrt(width * height) / (2 * CELLS_A_SIDE));
  const side = Math.max(Math.sqrt(window.area) / CELLS_A_SIDE, finest);
  const [columns, rows] = [width, height].map((length) => Math.ceil(length / side - 1e-9));
  return { columns, rows, placing: [window.xmin, window.ymin, side, side] };
}

/** In cells from the grid's corner. A path of one vertex is a segment of no length. */
function segmentsOf(paths: readonly Path[], { placing: [x, y, side] }: RasterGrid): Float64Array {
  const segments = new Float64Array(4 * paths.reduce((sum, { length }) => sum + Math.max(1, length - 1), 0));
  let at = 0;
  for (const path of paths) {
    for (let k = Math.min(1, path.length - 1); k < path.length; k++) {
      for (const [u, v] of [path[Math.max(0, k - 1)], path[k]]) {
        segments[at++] = (u - x) / side;
        segments[at++] = (v - y) / side;
      }
    }
  }
  return segments;
}

/** Outer rings run anticlockwise and holes the other way, so that polygons which overlap add up. */
function closedRings({ polygons }: Geometries): Path[] {
  return polygons.flatMap((rings) =>
    rings.map((ring, index) => {
      const turned = signedArea(ring) > 0 === (index === 0) ? ring : ring.toReversed();
      return [...turned, turned[0]];
    }),
  );
}

/** Polygons that leave less of the window than this are its outline, or a map of it. */
const LEAST_OUTSIDE = 0.01;

/** The distance is 0 inside a polygon. If that would hold throughout the window, it is taken to the outlines instead. */
export function distanceRaster(geometries: Geometries, window: Window): { raster: Raster; isToOutlines: boolean } {
  const grid = gridOver(window);
  const { columns, rows, placing } = grid;
  const rings = closedRings(geometries);
  const onGrid = (kernel: "distancesToSegments" | "windingsOfSegments", paths: readonly Path[]): Float64Array =>
    withWorkspace((workspace) => {
      const segments = segmentsOf(paths, grid);
      const values = workspace.load(COVARIATES)[kernel](workspace.upload(segments), segments.length / 4, columns, rows);
      return workspace.read(values, columns * rows);
    });
  const distances = onGrid("distancesToSegments", [
    ...geometries.points.map((point) => [point]),
    ...geometries.lines,
    ...rings,
  ]);
  const windings = onGrid("windingsOfSegments", rings);
  const outside = surfaceOn(window, { ...grid, values: windings }).areas.reduce(
    (sum, area, cell) => (windings[cell] > 0 ? sum : sum + area),
    0,
  );
  const isToOutlines = outside < LEAST_OUTSIDE * window.area;
  const values = distances.map((distance, cell) => (windings[cell] > 0 && !isToOutlines ? 0 : distance * placing[2]));
  return { raster: rasterOfSurface(grid, values), isToOutlines };
}
