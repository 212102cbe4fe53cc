// Distances to the nearest point, and G, F and J as statistics.
import { SUMMARIES, Correction as CORRECTION_CODES, type NearestNeighboursHandle } from "../../core/kernels.js";
import { OptionError } from "../../core/options.js";
import { spaceKernels } from "../../core/space.js";
import { grouped } from "../../core/words.js";
import { withWorkspace, type Workspace } from "../../core/workspace.js";
import { shareWithin } from "../../geometry/measures.js";
import { uploadPattern, type Pattern } from "../../geometry/pattern.js";
import { uploadWindow } from "../../geometry/upload.js";
import {
  depthOf,
  heightOf,
  isSolid,
  keyOn,
  resolutionOf,
  widthOf,
  type Grid,
  type Window,
} from "../../geometry/window.js";
import type { Statistic } from "../../inference/statistic.js";
import {
  createRadii,
  reachOf,
  SECONDS_PER_POINT,
  secondsForBorder,
  shapeOf,
  type Correction,
  type Radii,
} from "./statistics.js";

/** `margin` is above 0 for periodic distances up to that far. */
export function createNeighbours(workspace: Workspace, window: Window, margin = 0): NearestNeighboursHandle {
  return workspace.once(keyOn(window, `neighbours ${margin}`), () =>
    workspace.kernels.createNearestNeighbours(uploadWindow(workspace, window), margin),
  );
}

/** The distance from each point to its nearest neighbour. */
export function measureNeighbours(source: Pattern): Float64Array {
  return withWorkspace((workspace) => {
    const distances = workspace.doubles(source.n);
    workspace.kernels.nearestDistances(
      createNeighbours(workspace, source.window),
      uploadPattern(workspace, source),
      distances,
    );
    return workspace.read(distances, source.n);
  });
}

export function gStatistic(window: Window, n: number, radii: Radii, correction: Correction): Statistic {
  const margin = correction === "periodic" ? reachOf(radii) + resolutionOf(window) : 0;
  return {
    ...shapeOf("G", window, radii, correction),
    seconds: n * (SECONDS_PER_POINT + secondsForBorder(window, correction)),
    create: (workspace) =>
      workspace
        .load(SUMMARIES)
        .createGFunction(
          createNeighbours(workspace, window, margin),
          createRadii(workspace, window, radii),
          CORRECTION_CODES[correction],
        ),
  };
}

/** A lattice over the bounding box, in space with as many layers as make its cells about cubes, or a number of places spread over a polygon itself. */
export type TestLocations = Grid | number;

function spreadFStatistic(window: Window, n: number, radii: Radii, correction: Correction, places: number): Statistic {
  return {
    ...shapeOf(`F ${places}`, window, radii, correction),
    seconds: (n + places) * SECONDS_PER_POINT,
    create: (workspace) =>
      workspace
        .load(SUMMARIES)
        .createSpreadFFunction(
          createNeighbours(workspace, window),
          createRadii(workspace, window, radii),
          CORRECTION_CODES[correction],
          places,
        ),
  };
}

const MOST_NODES = 4096 * 4096;

function solidFStatistic(
  window: Window,
  n: number,
  radii: Radii,
  correction: Correction,
  [columns, rows]: Grid,
): Statistic {
  const cell = Math.max(widthOf(window) / columns, heightOf(window) / rows);
  const layers = Math.max(1, Math.round(depthOf(window) / cell));
  const nodes = columns * rows * layers;
  if (nodes > MOST_NODES)
    throw new OptionError(
      ["lattice"],
      `would have ${grouped(nodes)} test locations through the depth. Use a coarser one.`,
    );
  return {
    ...shapeOf(`F ${columns} ${rows}`, window, radii, correction),
    seconds: 3e-9 * nodes + n * (1e-7 + 2e-9 * nodes * shareWithin(window, reachOf(radii))),
    create: (workspace) =>
      spaceKernels(workspace).createSpaceFFunction(
        uploadWindow(workspace, window),
        createRadii(workspace, window, radii),
        CORRECTION_CODES[correction],
        columns,
        rows,
        layers,
      ),
  };
}

export function fStatistic(
  window: Window,
  n: number,
  radii: Radii,
  correction: Correction,
  locations: TestLocations,
): Statistic {
  if (typeof locations === "number") return spreadFStatistic(window, n, radii, correction, locations);
  if (isSolid(window)) return solidFStatistic(window, n, radii, correction, locations);
  const [columns, rows] = locations;
  const span = (side: number, count: number): number => Math.min(count, 1 + (2 * reachOf(radii) * count) / side);
  return {
    ...shapeOf(`F ${columns} ${rows}`, window, radii, correction),
    seconds: 3e-9 * columns * rows + n * (3e-8 + 5e-10 * span(widthOf(window), columns) * span(heightOf(window), rows)),
    create: (workspace) =>
      workspace
        .load(SUMMARIES)
        .createFFunction(
          uploadWindow(workspace, window),
          createRadii(workspace, window, radii),
          CORRECTION_CODES[correction],
          columns,
          rows,
        ),
  };
}

export function jOf(g: Statistic, f: Statistic): Statistic {
  return {
    key: `J of ${g.key} and ${f.key}`,
    width: f.width,
    seconds: g.seconds + f.seconds,
    create: (workspace) => workspace.load(SUMMARIES).createJFunction(g.create(workspace), f.create(workspace)),
  };
}
