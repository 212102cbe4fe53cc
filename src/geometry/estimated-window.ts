// Windows drawn round the points, for when the real one is unknown.
import { polygonArea, polygonCentroid, polygonHull } from "d3-polygon";
import { PpstatError, type Warning } from "../core/errors.js";
import { counted, percent } from "../core/words.js";
import type { InCall } from "../core/widened.js";
import { withWorkspace } from "../core/workspace.js";
import { readCoordinates, type Coordinates, type PointsInput } from "./coordinates.js";
import type { PointRecords } from "./point-records.js";
import { polygon } from "./polygon.js";
import { createCells, downloadPoints, uploadPoints } from "./upload.js";
import { heightOf, rectangle, widthOf, type Box, type Window } from "./window.js";

export type WindowEstimate = "bbox" | "hull";

function tooFlat(count: number): PpstatError {
  return new PpstatError(
    count < 3 ? "too-few-points" : "invalid-window",
    `No window can be drawn round ${counted(count, "point")}${count < 3 ? "" : " on one line"}. Give the window.`,
  );
}

function hullOf({ x, y }: Coordinates): [number, number][] {
  const hull = polygonHull(Array.from(x, (each, index) => [each, y[index]]));
  if (!hull || hull.length < 3) throw tooFlat(x.length);
  return hull;
}

/**
 * The smallest convex window that holds the points.
 *
 * @example
 * const hull = convexHull([[0, 0], [4, 0], [1, 1], [0, 3]]);
 */
export function convexHull<Use extends string = "call">(
  points: InCall<Use, PointsInput | PointRecords, PointsInput>,
): Window;
// eslint-disable-next-line @typescript-eslint/no-unused-vars -- Overloads must have the same type parameters.
export function convexHull<Use extends string = "call">(points: PointsInput): Window;
export function convexHull(points: PointsInput | PointRecords): Window {
  return polygon({ type: "Polygon", coordinates: [hullOf(readCoordinates(points))] });
}

/** The bounding box or the convex hull, enlarged for the margin that a sample leaves empty (Ripley and Rasson 1977). */
export function estimateWindow(points: Coordinates & { box: Box }, shape: WindowEstimate): Window {
  const { box } = points;
  const count = points.x.length;
  if (!(widthOf(box) > 0 && heightOf(box) > 0)) throw tooFlat(count);
  if (shape === "bbox") {
    const [marginX, marginY] = [widthOf(box) / (count - 1), heightOf(box) / (count - 1)];
    return rectangle(box.xmin - marginX, box.ymin - marginY, box.xmax + marginX, box.ymax + marginY);
  }
  const hull = hullOf(points).map(([x, y]): [number, number] => [x - box.xmin, y - box.ymin]);
  const [centreX, centreY] = polygonCentroid(hull);
  const factor = Math.sqrt(count / Math.max(1, count - hull.length));
  const enlarged = hull.map(([x, y]) => [
    box.xmin + centreX + factor * (x - centreX),
    box.ymin + centreY + factor * (y - centreY),
  ]);
  return polygon({ type: "Polygon", coordinates: [enlarged] });
}

export function estimatedWindowWarning(shape: string, caution = ""): Warning {
  return {
    code: "estimated-window",
    message: `The window was guessed from the points' ${shape}. ${caution}P-values depend on the window, so give the area that was really surveyed if you know it.`,
  };
}

/** A cell that expects this many points is empty once in a thousand times. */
const POINTS_PER_CELL = 7;
const NOTABLY_EMPTY = 0.1;

/** The shares of the window that lie outside the points' hull, and in coarse cells with no point. */
function emptyShares(points: Coordinates, window: Window): [outsideHull: number, inVoids: number] {
  const count = points.x.length;
  const side = Math.sqrt((POINTS_PER_CELL * window.area) / Math.min(count, 10_000));
  const [columns, rows] = [widthOf(window), heightOf(window)].map((length) =>
    Math.max(1, Math.min(500, Math.floor(length / side))),
  );
  return withWorkspace((workspace) => {
    const { kernels } = workspace;
    const uploaded = uploadPoints(workspace, points, window);
    const outermost = downloadPoints(kernels.outermostPoints(uploaded, widthOf(window)), window);
    const hull = polygonHull(Array.from(outermost.x, (x, k) => [x - window.xmin, outermost.y[k] - window.ymin])) ?? [];
    const enlarged = (Math.abs(polygonArea(hull)) * count) / Math.max(1, count - hull.length);
    return [1 - enlarged / window.area, kernels.emptyShare(createCells(workspace, window, [columns, rows]), uploaded)];
  });
}

/** Fewer points leave so much empty by chance. */
const FEWEST_TO_JUDGE = 20;

export function estimateWarnings(points: Coordinates, window: Window, shape: WindowEstimate): Warning[] {
  const name = shape === "bbox" ? "bounding box" : "convex hull";
  const count = points.x.length;
  const [outsideHull, inVoids] = count < FEWEST_TO_JUDGE ? [0, 0] : emptyShares(points, window);
  const isRound = shape === "bbox" && outsideHull > Math.max(NOTABLY_EMPTY, 1.3 / Math.sqrt(count));
  const isConcave = inVoids > NOTABLY_EMPTY + (isRound ? outsideHull : 0);
  if (!isRound && !isConcave) return [estimatedWindowWarning(name)];
  const message =
    `The points leave about ${percent(Number(Math.max(outsideHull, inVoids).toFixed(2)))} of their ${name} empty. If that ground was not surveyed, it passes for ` +
    `clustering: give the real window, or use the closer estimate --window ${isConcave ? "concave" : "hull"}.`;
  return [estimatedWindowWarning(name), { code: "empty-ground", message }];
}
