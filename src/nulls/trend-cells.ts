// The cells within which the trend null draws each point again: an even grid, split in four where the points are concentrated.
import type { Ints } from "../core/kernels.js";
import { withWorkspace } from "../core/workspace.js";
import { uploadPattern, type Pattern } from "../geometry/pattern.js";
import { recordingOf, type Resolution } from "../geometry/recording.js";
import { createCells } from "../geometry/upload.js";
import { heightOf, widthOf, type Grid, type Window } from "../geometry/window.js";

/** A square of up to 400 points has this many cells a side. Fewer would be too wide for a peak, however few the points. */
const CELLS_AT_400 = 8;
const MOST_CELLS = 250_000;
/** Splitting may make grids of this many times as many. */
const MOST_SPLITTING = 4;
/**
 * A block of cells is a hotspot if it holds this share of all points beyond its even one. Each of many clusters holds less,
 * and so stays a cluster. Finer cells need more, or two clusters that touch would be followed to any depth.
 */
const HOTSPOT_SHARE = { toSplit: 0.06, toSplitAgain: 0.12 };
/** The points outside the main hotspots are taken to be spread over this share of the window. */
const OPEN_GROUND = 0.6;
/** The points that a clump must hold beyond its surroundings, for fine cells to follow it. */
export const excessToFollow = (n: number): number => Math.min(0.015 * n, 8);
/** Faint clusters often make a few of the smallest clumps, so only larger ones cast doubt on a rejection. */
const excessToDoubt = (n: number): number => Math.min(0.025 * n, 40);
/** A cell must have this many sites across it, if the points are rounded. */
const FEWEST_SITES = 2;

export interface TrendCells {
  /** The even grid, and its cells' side. Each further level halves that. */
  readonly grid: Grid;
  readonly side: number;
  /** The levels that hold points, in ascending order, and each point's. Without `levelOfPoint`, all are at 0. */
  readonly levels: readonly number[];
  readonly levelOfPoint?: Int32Array;
  /** The geometric mean of the sides of the points' cells. */
  readonly typicalSide: number;
  /** Set if they follow every clump. */
  readonly isFine?: boolean;
  /** The deepest level that was allowed, if they were split for some data. */
  readonly deepest?: number;
}

export function gridAt({ grid: [columns, rows] }: TrendCells, level: number): Grid {
  return [columns << level, rows << level];
}

export function sideAt({ side }: TrendCells, level: number): number {
  return side / (1 << level);
}

/** What the estimate misses within a cell must stay below chance as n grows, so cells shrink with the cube root of n. */
const shrinking = (n: number): number => Math.cbrt(Math.max(1, n / 400));

export function evenCells(window: Window, n: number): TrendCells {
  const side = Math.max(
    Math.sqrt(window.area) / (CELLS_AT_400 * shrinking(n)),
    Math.sqrt((widthOf(window) * heightOf(window)) / MOST_CELLS),
  );
  const [columns, rows] = [widthOf(window), heightOf(window)].map((length) =>
    Math.min(MOST_CELLS, Math.max(1, Math.round(length / side))),
  );
  return { grid: [columns, rows], side, levels: [0], typicalSide: side };
}

function deepestLevel(even: TrendCells, data: Pattern, resolution: Resolution): number {
  const steps = resolution === 0 ? undefined : recordingOf(data, resolution).rounding?.steps;
  const isAllowed = (level: number): boolean =>
    gridAt(even, level)[0] * gridAt(even, level)[1] <= MOST_SPLITTING * MOST_CELLS &&
    sideAt(even, level) >= FEWEST_SITES * Math.max(...(steps ?? [0]));
  let level = 0;
  while (isAllowed(level + 1)) level++;
  return level;
}

/** For each point, the level that would follow the finest clump that it is in, or 0. */
function levelsOfClumps(even: TrendCells, data: Pattern, deepest: number, excess: number): Int32Array {
  return withWorkspace((workspace) => {
    const [points, wanted] = [uploadPattern(workspace, data), workspace.uploadInts(new Int32Array(data.n))];
    for (let level = 0; level <= deepest; level++) {
      const cells = createCells(workspace, data.window, gridAt(even, level));
      if (!workspace.kernels.markClumps(points, cells, excess, level, wanted)) break;
    }
    return workspace.readInts(wanted, data.n);
  });
}

/** The shares of the points in large clumps for which `cells` are too coarse, and for which any allowed cells would be. */
export function sharesUnfollowed(cells: TrendCells, data: Pattern): { now: number; always: number } {
  const { deepest = 0 } = cells;
  const wanted = levelsOfClumps(cells, data, deepest, excessToDoubt(data.n));
  const shareBeyond = (levelOf: (point: number) => number): number =>
    wanted.reduce((count, level, i) => count + Number(level > levelOf(i)), 0) / data.n;
  return { now: shareBeyond((i) => cells.levelOfPoint?.[i] ?? 0), always: shareBeyond(() => deepest) };
}

export function splitCells(even: TrendCells, data: Pattern, resolution: Resolution, isFine = false): TrendCells {
  const { window, n } = data;
  const deepest = deepestLevel(even, data, resolution);
  const ofClumps = isFine ? levelsOfClumps(even, data, deepest, excessToFollow(n)) : new Int32Array(n);
  // A block keeps its size as the cells shrink.
  const radius = Math.round(1.5 * shrinking(n) - 0.5);
  return withWorkspace((workspace) => {
    const points = uploadPattern(workspace, data);
    const zeros = (): Ints => workspace.uploadInts(new Int32Array(n));
    const outstanding = zeros();
    const areMany = workspace.kernels.markOutstanding(points, createCells(workspace, window, even.grid), outstanding);
    // A place that stands alone is judged as if it were the whole pattern.
    const outstandingCount = workspace.readInts(outstanding, n).reduce((sum, mark) => sum + mark, 0);
    /** `background` is the intensity against which a hotspot must stand out, as a share of the mean. */
    function split(levelOfPoint: Ints, level: number, background: number, wanted: Ints): number {
      const cells = createCells(workspace, window, gridAt(even, level));
      const evenShare = (background * ((2 * radius + 1) * sideAt(even, level)) ** 2) / window.area;
      const share = level === 0 ? HOTSPOT_SHARE.toSplit : HOTSPOT_SHARE.toSplitAgain;
      const heldOf = (count: number): number => share * count + evenShare * n;
      return workspace.kernels.splitCells(
        points,
        cells,
        levelOfPoint,
        level,
        level < deepest,
        radius,
        heldOf(n),
        outstanding,
        heldOf(outstandingCount),
        wanted,
      );
    }
    // A small town would not stand out against a mean that large ones have raised.
    const inHotspots = Math.max(split(zeros(), 0, 1, zeros()), areMany ? outstandingCount : 0);
    const background = Math.min(1, (1 - inHotspots / n) / OPEN_GROUND);
    const [levelOfPoint, wanted] = [zeros(), workspace.uploadInts(ofClumps)];
    const levels: number[] = [];
    let meanLevel = 0;
    for (let level = 0, left = n; left > 0; level++) {
      const moved = split(levelOfPoint, level, background, wanted);
      if (moved < left) levels.push(level);
      meanLevel += moved / n;
      left = moved;
    }
    return {
      ...even,
      levels,
      levelOfPoint: workspace.readInts(levelOfPoint, n),
      typicalSide: even.side / 2 ** meanLevel,
      isFine,
      deepest,
    };
  });
}
