import { PpstatError, type Warning } from "../core/errors.js";
import type { PointsHandle } from "../core/kernels.js";
import { counted, quoted } from "../core/words.js";
import { withWorkspace, type Workspace } from "../core/workspace.js";
import { nameByRow, readCoordinates, type Coordinates, type PointsInput, type RowNamer } from "./coordinates.js";
import { estimatedWindowWarning, estimateWindow, type WindowEstimate } from "./estimated-window.js";
import { downloadPoints, uploadPoints, uploadWindow } from "./upload.js";
import { checkWindow, heightOf, widthOf, type Window } from "./window.js";

/** Points with the window in which they were looked for. */
export interface Pattern extends Coordinates {
  readonly n: number;
  readonly window: Window;
  /** Passed on to the result of every test. */
  readonly warnings: readonly Warning[];
}

/** Copies and checks the points. Without a window, or with "bbox" or "hull", it estimates one and warns. */
export function pattern(points: PointsInput, window: Window | WindowEstimate = "bbox"): Pattern {
  return patternFromRows(points, window, nameByRow);
}

export function patternFromRows(points: PointsInput, given: Window | WindowEstimate, nameRow: RowNamer): Pattern {
  const isEstimated = given === "bbox" || given === "hull";
  if (!isEstimated) checkWindow(given);
  const coordinates = readCoordinates(points, nameRow);
  const { x, y } = coordinates;
  const window = isEstimated ? estimateWindow(coordinates, given) : given;
  const warnings = isEstimated ? [estimatedWindowWarning(given)] : [];

  withWorkspace((workspace) => {
    const uploaded = uploadPoints(workspace, coordinates, window);
    const indices = workspace.ints(x.length);
    const outside = workspace.kernels.findOutside(uploaded, uploadWindow(workspace, window), indices);
    if (outside > 0) {
      const [first] = workspace.readInts(indices, 1);
      throw new PpstatError(
        "outside-window",
        `${counted(outside, "point lies", "points lie")} outside the window; the first is (${x[first]}, ${y[first]}) ` +
          `in ${nameRow(first)}. Check the window and its units, or remove such points.`,
      );
    }
    const duplicates = workspace.kernels.findDuplicates(uploaded, indices);
    if (duplicates > 0) {
      warnings.push({
        code: "duplicate-points",
        message:
          `${counted(duplicates, "point repeats", "points repeat")} an earlier location, first in ` +
          `${nameRow(workspace.readInts(indices, 1)[0])}. Duplicates are kept, and count as clustering.`,
      });
    }
  });
  return Object.freeze({ x, y, n: x.length, window, warnings });
}

export function checkPattern(value: unknown): asserts value is Pattern {
  const { x, y, n, window, warnings } = (value ?? {}) as Partial<Pattern>;
  const isColumn = (column: unknown): boolean => column instanceof Float64Array && column.length === n;
  if (!isColumn(x) || !isColumn(y) || !Array.isArray(warnings)) {
    throw new PpstatError("invalid-points", `Expected a pattern, not ${quoted(value)}. Use pattern(points, window).`);
  }
  checkWindow(window);
}

/** Kernels do not check bounds, and typed arrays cannot be frozen, so the points are checked again here. */
export function uploadPattern(workspace: Workspace, source: Pattern): PointsHandle {
  const points = uploadPoints(workspace, source, source.window);
  const stray = workspace.kernels.clampToBox(points, uploadWindow(workspace, source.window));
  if (stray >= 0) {
    throw new PpstatError(
      "outside-window",
      `The pattern was changed after it was made: ${nameByRow(stray)} is not in its window. Call pattern() again.`,
    );
  }
  return points;
}

/** The pattern stretched from its own bounding box onto another window's. */
export function mappedOnto(source: Pattern, window: Window, warnings: readonly Warning[] = []): Pattern {
  return withWorkspace((workspace) => {
    const points = uploadPattern(workspace, source);
    workspace.kernels.stretchPoints(
      points,
      widthOf(window) / widthOf(source.window),
      heightOf(window) / heightOf(source.window),
    );
    return {
      ...downloadPoints(workspace, points, window),
      n: source.n,
      window,
      warnings: [...source.warnings, ...warnings],
    };
  });
}
