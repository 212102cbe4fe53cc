// A window with bays and holes, drawn round the points: all that a disc cannot reach without covering one of them.
import { contours } from "d3-contour";
import type { InCall } from "../core/widened.js";
import { withWorkspace } from "../core/workspace.js";
import { readCoordinates, type Coordinates, type PointsInput } from "./coordinates.js";
import { estimatedWindowWarning, estimateWindow } from "./estimated-window.js";
import type { PointRecords } from "./point-records.js";
import { polygon } from "./polygon.js";
import { uploadPoints, uploadWindow } from "./upload.js";
import { heightOf, rectangle, widthOf, type Box, type Window } from "./window.js";

/** The disc would hold ln n points and this many more, so that random points hardly ever leave room for it. */
const SPARE_POINTS = 8;
/** Random points leave a margin of about this times (λ² R)^(−1/3) outside the disc's track. It was set on a square. */
const MARGIN = 0.82;
const CELLS_PER_SPACING = 2;
const MOST_CELLS = 2000 * 2000;
/** The intensity comes from the last estimate's area. More rounds would shrink the window onto any clusters. */
const ROUNDS = 2;

function closing(points: Coordinates & { box: Box }, area: number): Window {
  const { box } = points;
  const count = points.x.length;
  const spacing = Math.sqrt(area / count);
  const radius = spacing * Math.sqrt((Math.log(count) + SPARE_POINTS) / Math.PI);
  const padded = (widthOf(box) + 4 * radius) * (heightOf(box) + 4 * radius);
  const side = Math.max(spacing / CELLS_PER_SPACING / (count < 2000 ? 2 : 1), Math.sqrt(padded / MOST_CELLS));
  // With less than this, a point could fall outside a contour that is interpolated between nodes.
  const margin = Math.max(MARGIN * spacing * Math.cbrt(spacing / radius), 0.8 * side);
  const reach = Math.max(radius, 2 * margin);
  const pad = reach + 3 * side;
  const [columns, rows] = [widthOf(box), heightOf(box)].map((length) => Math.ceil((length + 2 * pad) / side));
  const frame = rectangle(
    box.xmin - pad,
    box.ymin - pad,
    box.xmin - pad + columns * side,
    box.ymin - pad + rows * side,
  );
  const depths = withWorkspace((workspace) => {
    const { kernels } = workspace;
    const field = kernels.depthInClosing(
      uploadWindow(workspace, frame),
      uploadPoints(workspace, points, frame),
      columns,
      rows,
      reach,
    );
    return workspace.read(field, columns * rows);
  });
  const { coordinates } = contours()
    .size([columns, rows])
    .contour(depths as unknown as number[], -margin);
  const placed = coordinates.map((rings) =>
    rings.map((ring) => ring.map(([u, v]) => [frame.xmin + u * side, frame.ymin + v * side])),
  );
  return polygon({ type: "MultiPolygon", coordinates: placed });
}

/**
 * An estimate of a window that has bays, holes or several parts. Wide gaps between clusters are left out as well, so it
 * understates clustering.
 *
 * @example
 * const tissue = concaveWindow(trees);
 */
export function concaveWindow<Use extends string = "call">(
  points: InCall<Use, PointsInput | PointRecords, PointsInput>,
): Window;
// eslint-disable-next-line @typescript-eslint/no-unused-vars -- Overloads must have the same type parameters.
export function concaveWindow<Use extends string = "call">(points: PointsInput): Window;
export function concaveWindow(points: PointsInput | PointRecords): Window {
  const coordinates = readCoordinates(Array.isArray(points) ? points : { ...points, marks: undefined });
  let window = estimateWindow(coordinates, "bbox");
  for (let round = 0; round < ROUNDS; round++) window = closing(coordinates, window.area);
  const caution =
    "Every wide gap was taken for ground that was not surveyed, so clustering at that scale cannot show. ";
  return Object.freeze({ ...window, warnings: [estimatedWindowWarning("outline", caution)] });
}
