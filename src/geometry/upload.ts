// Moves windows and points into the module, where the origin is the bounding box's least corner.
import earcut from "earcut";
import { PpstatError } from "../core/errors.js";
import type { CellsHandle, PointsHandle, WindowHandle } from "../core/kernels.js";
import { spaceKernels } from "../core/space.js";
import { withWorkspace, type Workspace } from "../core/workspace.js";
import type { Coordinates } from "./coordinates.js";
import {
  baseOf,
  checkPlanar,
  depthOf,
  heightOf,
  isSolid,
  resolutionOf,
  widthOf,
  type Grid,
  type Window,
} from "./window.js";

interface Outline {
  /** x₀, y₀, x₁, y₁ of each edge. */
  edges: Float64Array;
  /** Three corners for each triangle. */
  triangles: Float64Array;
}

const outlines = new WeakMap<Window, Outline>();

function outlineOf(window: Window): Outline {
  let outline = outlines.get(window);
  if (outline) return outline;
  const edges: number[] = [];
  const triangles: number[] = [];
  for (const rings of window.parts) {
    const flat: number[] = [];
    const ringStarts: number[] = [];
    for (const ring of rings) {
      ringStarts.push(flat.length / 2);
      ring.forEach(([x, y], index) => {
        const [nextX, nextY] = ring[(index + 1) % ring.length];
        flat.push(x - window.xmin, y - window.ymin);
        edges.push(x - window.xmin, y - window.ymin, nextX - window.xmin, nextY - window.ymin);
      });
    }
    for (const vertex of earcut(flat, ringStarts.slice(1))) triangles.push(flat[2 * vertex], flat[2 * vertex + 1]);
  }
  checkTriangles(triangles, window.area);
  outlines.set(window, (outline = { edges: Float64Array.from(edges), triangles: Float64Array.from(triangles) }));
  return outline;
}

/** earcut returns its best effort without complaint, and simulating on that would bias every p-value. */
function checkTriangles(corners: readonly number[], area: number): void {
  let covered = 0;
  for (let at = 0; at < corners.length; at += 6) {
    const [ax, ay, bx, by, cx, cy] = corners.slice(at, at + 6);
    covered += Math.abs((bx - ax) * (cy - ay) - (by - ay) * (cx - ax)) / 2;
  }
  if (!(Math.abs(covered - area) <= 1e-6 * area)) {
    throw new PpstatError("invalid-window", "The window cannot be cut into triangles. Separate the rings that touch.");
  }
}

export function uploadWindow(workspace: Workspace, window: Window): WindowHandle {
  return workspace.constant(window, () => {
    if (isSolid(window)) {
      const base = uploadWindow(workspace, baseOf(window));
      return spaceKernels(workspace).createPrism(base, depthOf(window), resolutionOf(window));
    }
    const { kernels } = workspace;
    const box = kernels.createRectangle(widthOf(window), heightOf(window), resolutionOf(window));
    if (window.kind === "rectangle") return box;
    const { edges, triangles } = outlineOf(window);
    const [edgeList, triangleList] = [workspace.upload(edges), workspace.upload(triangles)];
    return kernels.createPolygon(box, window.area, edgeList, edges.length / 4, triangleList, triangles.length / 6);
  });
}

/** The locations alone, without any check: see `uploadPattern`. They replace `points` if that is given. */
export function uploadPoints(
  workspace: Workspace,
  { x, y, z }: Coordinates,
  window: Window,
  points = workspace.kernels.createPoints(0),
): PointsHandle {
  const { kernels } = workspace;
  kernels.resetPoints(points, x.length, isSolid(window));
  workspace.write(kernels.pointCoordinates(points, 0), x);
  workspace.write(kernels.pointCoordinates(points, 1), y);
  if (isSolid(window)) workspace.write(kernels.pointCoordinates(points, 2), z!);
  kernels.shiftPoints(points, -window.xmin, -window.ymin, -(window.zmin ?? 0));
  return points;
}

/** A copy, in users' coordinates. */
export function downloadPoints(points: PointsHandle, window: Window): Coordinates {
  return withWorkspace((workspace) => {
    const count = workspace.kernels.pointCount(points);
    const inSpace = isSolid(window);
    const all = workspace.doubles((inSpace ? 3 : 2) * count);
    workspace.kernels.copyCoordinates(points, window.xmin, window.ymin, inSpace ? window.zmin : 0, all);
    const planar = { x: workspace.read(all, count), y: workspace.read(all, count, count) };
    return inSpace ? { ...planar, z: workspace.read(all, count, 2 * count) } : planar;
  });
}

export function createCells(workspace: Workspace, window: Window, [columns, rows]: Grid): CellsHandle {
  checkPlanar(window, "A grid of cells");
  return workspace.kernels.createCells(uploadWindow(workspace, window), columns, rows);
}

/** The share of each cell that lies in the window, row by row from the bottom, for a grid over the bounding box. */
export function cellCoverage(window: Window, columns: number, rows: number): Float64Array {
  return withWorkspace((workspace) => {
    const [cellWidth, cellHeight] = [widthOf(window) / columns, heightOf(window) / rows];
    const shares = workspace.kernels.cellCoverage(
      uploadWindow(workspace, window),
      columns,
      rows,
      cellWidth,
      cellHeight,
    );
    // Rounding leaves slivers along grid lines.
    const sliver = Math.max(1e-12, (4 * resolutionOf(window)) / Math.min(cellWidth, cellHeight));
    return workspace.read(shares, columns * rows).map((share) => (share < sliver ? 0 : share > 1 - sliver ? 1 : share));
  });
}
