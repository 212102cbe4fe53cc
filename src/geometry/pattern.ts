import * as z from "zod/mini";
import { lazy } from "../core/cache.js";
import { PpstatError, type Warning } from "../core/errors.js";
import type { PointsHandle } from "../core/kernels.js";
import { choice, fields, optional, parseOptions, positive, text } from "../core/options.js";
import { isList } from "../core/records.js";
import { withStandingDefaults } from "../core/standing-defaults.js";
import { quoted } from "../core/words.js";
import type { InCall, Widened } from "../core/widened.js";
import { withWorkspace, type Workspace } from "../core/workspace.js";
import { cleaned, type Cleaning } from "./cleaning.js";
import {
  mapAxes,
  nameByRow,
  readCoordinates,
  type Coordinates,
  type PointsInput,
  type RowNamer,
} from "./coordinates.js";
import { estimateWarnings, estimateWindow, type WindowEstimate } from "./estimated-window.js";
import { acceptWindow, checkOrder, type Limits } from "./limits.js";
import { downloadMarks, fitsPoints } from "./marks.js";
import type { PatternOptions } from "./option-types.js";
import { arePointRecords, type PointRecords } from "./point-records.js";
import { downloadPoints, uploadPoints, uploadWindow } from "./upload.js";
import { baseOf, checkWindow, heightOf, isSolid, widthOf, withUnit, type Window } from "./window.js";

/** Points with the window in which they were looked for. */
export interface Pattern extends Coordinates {
  readonly n: number;
  readonly window: Window;
  /** The locations as they were given, if repeated ones were then jittered by up to `radius`. Tests find any rounding from them. */
  readonly unjittered?: Pick<Coordinates, "x" | "y" | "z"> & { readonly radius?: number };
  /**
   * How the spared row was chosen, if repeats with marks were dropped or jittered. After "first", simulations spare theirs
   * too. "lot" is set where the rows differed, and the built-in tests then take the points in an order of their own.
   */
  readonly keeper?: "first" | "lot";
  /** Passed on to the result of every test. */
  readonly warnings: readonly Warning[];
}

export function cleaningOptions() {
  return {
    outside: choice("what to do with points outside the window", ["error", "drop"]),
    duplicates: choice("what to do with points that repeat a location", ["keep", "drop", "jitter"]),
    keeper: choice("how to choose which of a location's marked rows is neither dropped nor jittered", ["lot", "first"]),
    jitter: optional("how far jitter may move a point; the default is 1% of the mean spacing", positive()),
    unit: optional(
      "the unit of the coordinates, such as m or µm, for verdicts and figures; nothing is converted",
      text().check(z.regex(/^\S\P{Cc}{0,39}$/u, { error: "must be a short name, such as m or µm." })),
    ),
  };
}

export const cleaningSchema = /* @__PURE__ */ lazy(() => fields(cleaningOptions()));

/**
 * Copies and checks the points, with any marks. Without a window, or with "bbox" or "hull", it estimates one and
 * warns. They are in three dimensions if the window is a box or a prism. The other fields of records become marks.
 *
 * @example
 * const pair = pattern([{ x: 1, y: 2, species: "oak" }, { x: 5, y: 7, species: "ash" }], [0, 0, 10, 10]);
 * const marks = { species: ["oak", "ash", "oak"] };
 * const wood = pattern({ x: [1, 5, 8], y: [2, 7, 3], marks }, rectangle(0, 0, 10, 10));
 */
export function pattern<Use extends string = "call">(
  points: InCall<Use, PointsInput | PointRecords, PointsInput>,
  window?: Widened<Use, Window | WindowEstimate, Limits>,
  options?: PatternOptions,
): Pattern;
export function pattern<Use extends string = "call">(
  points: PointsInput,
  window?: Widened<Use, Window | WindowEstimate, Limits>,
  options?: PatternOptions,
): Pattern;
export function pattern(
  points: PointsInput | PointRecords,
  window: Window | Limits | WindowEstimate = "bbox",
  options?: PatternOptions,
): Pattern {
  return patternFromRows(
    points,
    window,
    parseOptions(cleaningSchema(), withStandingDefaults("pattern", options)),
    nameByRow,
  );
}

const IGNORED_Z: Warning = {
  code: "ignored-column",
  message:
    "The points have a z, which is ignored: they are analysed as seen from above. To use it, make the window with box() or prism().",
};

/** For a pattern that was given a planar window after it was made. */
export function withNoteOnZ(source: Pattern): Pattern {
  return source.z && !isSolid(source.window) ? { ...source, warnings: [...source.warnings, IGNORED_Z] } : source;
}

export function patternFromRows(
  points: PointsInput | PointRecords,
  given: Window | Limits | WindowEstimate,
  options: Cleaning & { unit?: string | undefined },
  nameRow: RowNamer,
): Pattern {
  const isEstimated = given === "bbox" || given === "hull";
  const known = isEstimated ? undefined : acceptWindow(given);
  const inSpace = known !== undefined && isSolid(known);
  const coordinates = readCoordinates(points, nameRow, inSpace);
  if (isList(given)) checkOrder(given as Limits, coordinates.box, coordinates.x.length);
  const window = withUnit(known ?? estimateWindow(coordinates, given as WindowEstimate), options.unit);
  const hasZ = isList(arePointRecords(points) ? coordinates.marks?.z : (points as Partial<Coordinates>).z);
  const { warnings, ...kept } = cleaned(coordinates, window, options, nameRow);
  return Object.freeze({
    ...kept,
    n: kept.x.length,
    window,
    warnings: [
      ...(isEstimated ? estimateWarnings(coordinates, window, given) : (window.warnings ?? [])),
      ...(!inSpace && hasZ ? [IGNORED_Z] : []),
      ...(coordinates.warnings ?? []),
      ...warnings,
    ],
  });
}

export function checkPattern(value: unknown): asserts value is Pattern {
  const { x, y, z, marks = {}, n, window, warnings, unjittered } = (value ?? {}) as Partial<Pattern>;
  const isColumn = (column: unknown): boolean => column instanceof Float64Array && column.length === n;
  const columns = unjittered ? [x, y, unjittered.x, unjittered.y] : [x, y];
  if (window && isSolid(window)) columns.push(z, unjittered ? unjittered.z : z);
  if (!columns.every(isColumn) || !fitsPoints(marks, n as number) || !Array.isArray(warnings)) {
    throw new PpstatError(
      "invalid-points",
      `Expected a pattern, not ${arePointRecords(value) ? "bare points" : quoted(value)}. Use pattern(points, window), as in pattern([{ x, y }, …], [xmin, ymin, xmax, ymax]).`,
    );
  }
  checkWindow(window);
}

export function withoutJitter(source: Pattern): Pattern {
  const { unjittered, ...rest } = source;
  return unjittered ? { ...rest, ...mapAxes(unjittered) } : source;
}

export function seenFromAbove(pattern: Pattern): Pattern {
  const { z, ...flat } = pattern;
  return z ? { ...flat, window: baseOf(pattern.window) } : pattern;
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

/** A copy of points that were drawn in the module, with any columns that they carry. */
export function downloadPattern(workspace: Workspace, points: PointsHandle, window: Window): Pattern {
  const { x, y, z } = downloadPoints(points, window);
  const marks = downloadMarks(workspace, points);
  // A spread would slow a user's statistic, which is given every simulation this way.
  const drawn = marks
    ? { x, y, marks, n: x.length, window, warnings: [] }
    : { x, y, n: x.length, window, warnings: [] };
  return z ? { ...drawn, z } : drawn;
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
      ...downloadPoints(points, window),
      ...(source.marks && { marks: source.marks }),
      n: source.n,
      window,
      warnings: [...source.warnings, ...warnings],
    };
  });
}
