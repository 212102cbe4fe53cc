// Windows drawn round the points, for when the real one is unknown.
import { polygonCentroid, polygonHull } from "d3-polygon";
import { PpstatError, type Warning } from "../core/errors.js";
import { counted } from "../core/words.js";
import { readCoordinates, type Coordinates, type PointsInput } from "./coordinates.js";
import { polygon } from "./polygon.js";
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
export function convexHull(points: PointsInput): Window {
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

export function estimatedWindowWarning(shape: WindowEstimate): Warning {
  return {
    code: "estimated-window",
    message:
      `The window was guessed from the points' ${shape === "bbox" ? "bounding box" : "convex hull"}. ` +
      "P-values depend on the window, so give the area that was really surveyed if you know it.",
  };
}
