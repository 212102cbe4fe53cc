// Whether a raster covers a window, and the small gaps in it that are filled.
import { PpstatError, type Warning } from "../core/errors.js";
import { figure, percent, quoted } from "../core/words.js";
import { withWorkspace } from "../core/workspace.js";
import { uploadWindow } from "./upload.js";
import type { Box, Window } from "./window.js";

interface Extent {
  readonly columns: number;
  readonly rows: number;
  readonly box: readonly number[];
  readonly crs?: string | undefined;
}

type Values = readonly (readonly number[])[];

/** Tools that crop to an outline drop up to a cell at each side. */
const MOST_LACKING = { cells: 1.01, share: 0.25, shareOfTip: 0.05 };

/** Throws if the raster's box falls short of the window's. A polygon may reach further with a narrow tip. */
export function checkReach(
  { columns, rows, box, crs }: Extent,
  window: Box | Window,
  name: string,
  what = "window",
): void {
  const limits = [window.xmin, window.ymin, window.xmax, window.ymax];
  const mayHaveTips = "kind" in window && window.kind === "polygon";
  const isReached = limits.every((limit, k) => {
    const axis = k % 2;
    const lacking = k < 2 ? box[k] - limit : limit - box[k];
    const share = lacking / (limits[2 + axis] - limits[axis]);
    const cells = (lacking * [columns, rows][axis]) / (box[2 + axis] - box[axis]);
    return (
      (cells <= MOST_LACKING.cells && share <= MOST_LACKING.share) || (mayHaveTips && share <= MOST_LACKING.shareOfTip)
    );
  });
  if (isReached) return;
  const text = (corners: readonly number[]): string => `[${corners.map((each) => figure(each, 7)).join(", ")}]`;
  const system = crs ? ` in ${quoted(/^\w+\["([^"]*)/.exec(crs)?.[1] ?? crs)}` : "";
  throw new PpstatError(
    "invalid-raster",
    `${name} does not cover the window: it spans ${text(box)}${system}, and the ${what} ${text(limits)}. ` +
      "Check that both are in one coordinate system and unit, or use a smaller window.",
  );
}

/** The nearer ones come first. */
// prettier-ignore
export const NEIGHBOURS = [[1, 0], [-1, 0], [0, 1], [0, -1], [1, 1], [-1, 1], [1, -1], [-1, -1]];

function valueNear(values: Values, column: number, row: number): number {
  for (const [across, up] of NEIGHBOURS) {
    const value = values[row + up]?.[column + across];
    if (Number.isFinite(value)) return value;
  }
  return NaN;
}

/** Gives every gap the value of a nearest cell that has one. */
function spread(values: Float64Array, columns: number): void {
  const queue = new Int32Array(values.length);
  let end = 0;
  values.forEach((value, cell) => Number.isNaN(value) || (queue[end++] = cell));
  for (let next = 0; next < end; next++) {
    const [cell, column] = [queue[next], queue[next] % columns];
    for (const [across, up] of NEIGHBOURS) {
      const other = cell + up * columns + across;
      if (column + across < 0 || column + across >= columns || !Number.isNaN(values[other])) continue;
      values[other] = values[cell];
      queue[end++] = other;
    }
  }
}

/** Tips and islets miss the cells' centres, by which tools crop. They fill no cell, and are little of the window. */
const FRINGE = { ofCell: 0.75, ofWindow: 0.02 };
const WHOLE_CELL = 0.99;

/** As they were before any was filled. */
export interface Gaps {
  /** Of the window. */
  readonly share: number;
  /** Set if each is a cell on the outline, beside a value. */
  readonly areAtRim: boolean;
  /** Set if some are too wide to fill. */
  readonly areLeft: boolean;
}

export interface Filled {
  readonly columns: number;
  readonly rows: number;
  readonly placing: readonly [x: number, y: number, stepX: number, stepY: number];
  /** Row after row. Wider gaps are still NaN. */
  readonly values: Float64Array;
  readonly gaps: Gaps;
}

/** The cells over a window's box, and `margin` more at each side. A gap beside a value takes that value. */
export function filledOver(
  window: Window,
  { values, box }: { values: Values; box: readonly number[] },
  margin = 0,
): Filled {
  const steps = [values[0].length, values.length].map((count, axis) => (box[2 + axis] - box[axis]) / count);
  const [left, bottom, right, top] = [window.xmin, window.ymin, window.xmax, window.ymax].map((limit, k) => {
    const cell = (limit - box[k % 2]) / steps[k % 2];
    return k < 2 ? Math.floor(cell + 1e-9) - margin : Math.ceil(cell - 1e-9) + margin;
  });
  const [columns, rows] = [Math.max(1, right - left), Math.max(1, top - bottom)];
  const placing = [box[0] + left * steps[0], box[1] + bottom * steps[1], steps[0], steps[1]] as const;
  const [cut, wasGap] = [new Float64Array(columns * rows), new Uint8Array(columns * rows)];
  for (let row = bottom, cell = 0; row < bottom + rows; row++) {
    for (let column = left; column < left + columns; column++, cell++) {
      const value = values[row]?.[column];
      wasGap[cell] = Number(!Number.isFinite(value));
      cut[cell] = wasGap[cell] ? valueNear(values, column, row) : value;
    }
  }
  const grid = { columns, rows, placing, values: cut };
  if (!wasGap.includes(1)) return { ...grid, gaps: { share: 0, areAtRim: true, areLeft: false } };

  const coverage = withWorkspace((workspace) => {
    const corner = [placing[0] - window.xmin, placing[1] - window.ymin] as const;
    const shares = workspace.kernels.coverageFrom(
      uploadWindow(workspace, window),
      ...corner,
      columns,
      rows,
      steps[0],
      steps[1],
    );
    return workspace.read(shares, cut.length);
  });
  let [all, unknown, fullest, areAtRim] = [0, 0, 0, true];
  for (let cell = 0; cell < cut.length; cell++) {
    if (!wasGap[cell] || coverage[cell] < 1e-9) continue;
    all += coverage[cell];
    areAtRim &&= coverage[cell] < WHOLE_CELL && !Number.isNaN(cut[cell]);
    if (Number.isNaN(cut[cell])) [unknown, fullest] = [unknown + coverage[cell], Math.max(fullest, coverage[cell])];
  }
  const cellShare = (steps[0] * steps[1]) / window.area;
  const isFringe = unknown > 0 && fullest < FRINGE.ofCell && unknown * cellShare <= FRINGE.ofWindow;
  if (isFringe) spread(cut, columns);
  return { ...grid, gaps: { share: all * cellShare, areAtRim, areLeft: unknown > 0 && !isFringe } };
}

/** A rim of this share is what cropping a fine raster leaves. */
const USUAL_RIM = 0.01;

/** `name` begins the sentence. */
export function filledWarnings(name: string, { share, areAtRim }: Gaps): Warning[] {
  const where = areAtRim ? "along its outline" : "in small gaps";
  const message = `${name} has no value on ${percent(share)} of the window, ${where}, so the nearest cells stand in there. If that matters, give a raster that covers it, or cut the gaps out of the window.`;
  return share > (areAtRim ? USUAL_RIM : 0) ? [{ code: "filled-gaps", message }] : [];
}
