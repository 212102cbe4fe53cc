// The part of a grid that a pattern needs, in the pattern's coordinate system.
import { PpstatError } from "../../core/errors.js";
import { grouped } from "../../core/words.js";
import { checkPattern, type Pattern } from "../../geometry/pattern.js";
import { polygon } from "../../geometry/polygon.js";
import { rasterOfSurface, type Raster } from "../../geometry/raster.js";
import { checkReach, filledOver, filledWarnings } from "../../geometry/raster-gaps.js";
import { boxOf, checkPlanar, heightOf, widthOf, type Box, type Position, type Window } from "../../geometry/window.js";
import { checkCount, IMAGE_LIMITS } from "../formats/images/image.js";
import type { Source } from "../read-pattern.js";
import { centreOf, transformed } from "../systems/frame.js";
import type { Link } from "../systems/link.js";
import type { Transform } from "../systems/plane.js";
import type { Polygons } from "../tables/table.js";
import { cellsIn, wholeOf, withMoreWarnings, type Grid, type Part } from "./grid.js";
import { warpedThrough } from "./warp.js";

export type Like = Pattern & { readonly source?: Source };

/** `what` is read over the pattern, and begins the error's sentence. */
export function checkLike(like: Like | undefined, what: string): void {
  if (like === undefined) return;
  checkPattern(like);
  checkPlanar(like.window, what);
}

/** Undefined if the pattern's system is not known. A file that names none is taken to be in that of the points' file. */
export async function linkTo({ window, source }: Like, named: string | undefined): Promise<Link | undefined> {
  const crs = named ?? source?.fileCrs;
  if (crs === undefined || source?.crs === undefined || crs === source.crs) return undefined;
  return (await import("../systems/link.js")).linkOf({ ...source, crs: source.crs }, crs, centreOf(window));
}

/** A raster of this many cells is kept whole, so that it can serve other windows too. */
const SMALL = 2 ** 20;
/** Cells beyond the window stand in for gaps at its edge. */
const MARGIN = 2;

function partOver({ columns, rows, box }: Grid, { xmin, ymin, xmax, ymax }: Box, goesRound = false): Part {
  const [left, right] = [xmin, xmax].map((x) => (columns * (x - box[0])) / (box[2] - box[0]));
  const [bottom, top] = [ymin, ymax].map((y) => (rows * (y - box[1])) / (box[3] - box[1]));
  return {
    left: Math.max(goesRound ? -Infinity : 0, Math.floor(left) - MARGIN),
    bottom: Math.max(0, Math.floor(bottom) - MARGIN),
    right: Math.min(goesRound ? Infinity : columns, Math.ceil(right) + MARGIN),
    top: Math.min(rows, Math.ceil(top) + MARGIN),
  };
}

/** Counts longitudes the way round that puts the window's centre on the grid, and keeps the window in one piece. */
function onGrid(toFile: Transform, turn: number, { box }: Grid, centre: Position): Transform {
  const near = (x: number, other: number): number => x - turn * Math.round((x - other) / turn);
  const middle = near(toFile(centre)[0], (box[0] + box[2]) / 2);
  return (place) => {
    const [x, y] = toFile(place);
    return [near(x, middle), y];
  };
}

/** Of the window's box, by a mesh, as a pole may lie within it. */
function reachOf(window: Window, toOwn: Transform): Box {
  const shares = Array.from({ length: 33 }, (_, k) => k / 32);
  const mesh = shares.flatMap((u) =>
    shares.map((v) => toOwn([window.xmin + u * widthOf(window), window.ymin + v * heightOf(window)])),
  );
  return boxOf(mesh.filter((place) => place.every(Number.isFinite)));
}

function roundPole({ xmin, ymin, xmax, ymax }: Box, turn: number): Box {
  const rest = turn - (xmax - xmin);
  return { xmin: xmin - rest, xmax: xmax + rest, ymin: ymin < 0 ? -turn / 4 : ymin, ymax: ymax > 0 ? turn / 4 : ymax };
}

/** Gaps at the outline are filled among the file's own cells, since they will be many cells wide on the new grid. */
function filledAlong(window: Window, toOwn: Transform, given: Raster): Raster {
  try {
    const outline = polygon({
      type: "MultiPolygon",
      coordinates: transformed(window.parts as Polygons, window, toOwn),
    });
    const { gaps, ...surface } = filledOver(outline, given, 1);
    // The test that refuses it can then say how much it lacks.
    if (gaps.areLeft) return given;
    return withMoreWarnings({ ...given, ...rasterOfSurface(surface, surface.values) }, filledWarnings("It", gaps));
  } catch (error) {
    // Rings that touch may cross once they are transformed.
    if (error instanceof PpstatError) return given;
    throw error;
  }
}

/** New cells are a part of the old ones' size, so that they follow their edges, and a larger part if there would be more than a share of those allowed. */
const NEW_CELLS = { fewest: 64, usualShare: 1 / 4, finestPart: 1 / 16, coarsestPart: 1 / 2 };

async function reprojected(
  grid: Grid,
  like: Like,
  ways: NonNullable<Link["ways"]>,
  mostCells: number,
): Promise<Raster> {
  const [{ window, source }, { toFile, turn }] = [like, ways];
  const centre = centreOf(window);
  const toOwn = turn ? onGrid(toFile, turn, grid, centre) : toFile;
  const goesRound = turn !== undefined && Math.abs(grid.box[2] - grid.box[0] - turn) < turn / grid.columns / 100;
  const meshed = reachOf(window, toOwn);
  const hasPole = turn !== undefined && widthOf(meshed) > turn / 2;
  const reach = hasPole ? roundPole(meshed, turn) : meshed;
  const part = partOver(grid, reach, goesRound);
  if (!(part.right > part.left && part.top > part.bottom)) checkReach(grid, reach, "It", "reprojected window");
  const own = await grid.read(part, mostCells);

  const length = Math.max(widthOf(window), heightOf(window));
  const step = 1e-3 * length;
  const [start, right, up] = [
    [0, 0],
    [step, 0],
    [0, step],
  ].map(([u, v]) => toOwn([centre[0] + u, centre[1] + v]));
  const stretch =
    Math.abs((right[0] - start[0]) * (up[1] - start[1]) - (right[1] - start[1]) * (up[0] - start[0])) / step ** 2;
  const oldArea = ((own.box[2] - own.box[0]) * (own.box[3] - own.box[1])) / (own.values.length * own.values[0].length);
  const oldSide = Math.sqrt(oldArea / stretch);
  const { fewest, usualShare, finestPart, coarsestPart } = NEW_CELLS;
  const wanted = Math.min(
    length / fewest,
    coarsestPart * oldSide,
    Math.max(finestPart * oldSide, length / Math.sqrt(usualShare * mostCells)),
  );
  const side = Math.max(
    wanted,
    length / Math.max(1, Math.sqrt((mostCells * length ** 2) / (widthOf(window) * heightOf(window))) - 1),
  );
  // An outline round a pole is no polygon in degrees.
  const filled = hasPole ? own : filledAlong(window, toOwn, own);
  const box = [window.xmin, window.ymin, window.xmax, window.ymax] as const;
  const message = `Its new cells are ${grouped(100 * (side / oldSide - 1))}% wider than the old ones, so finer detail is lost. To keep it, raise --raster-cells.`;
  return withMoreWarnings(
    { ...filled, ...warpedThrough(like, filled, { box, side, toOwn, crs: source!.crs! }), resampled: true },
    side > 1.25 * oldSide ? [{ code: "coarsened-raster", message }] : [],
  );
}

/** Without a pattern it is the whole grid. */
export async function overPattern(grid: Grid, like: Like | undefined, mostCells: number): Promise<Raster> {
  const whole = wholeOf(grid);
  if (!like) {
    checkCount("cells", cellsIn(whole), IMAGE_LIMITS.cells, "Give the pattern as like, so that only its part is read.");
    return grid.read(whole, mostCells);
  }
  const { ways, warnings = [] } = (await linkTo(like, grid.crs)) ?? {};
  if (ways) return withMoreWarnings(await reprojected(grid, like, ways, mostCells), warnings);
  const isSmall = cellsIn(whole) <= Math.min(SMALL, mostCells);
  if (!isSmall) checkReach(grid, like.window, "It");
  return withMoreWarnings(await grid.read(isSmall ? whole : partOver(grid, like.window), mostCells), warnings);
}
