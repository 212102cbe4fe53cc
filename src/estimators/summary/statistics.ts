// The summary functions as statistics.
import {
  EDGES,
  SUMMARIES,
  Correction as CORRECTION_CODES,
  type NearestNeighboursHandle,
  type OverlapHandle,
  type RadiiHandle,
} from "../../core/kernels.js";
import { OptionError } from "../../core/options.js";
import { namesOf } from "../../core/records.js";
import { spaceKernels } from "../../core/space.js";
import { grouped } from "../../core/words.js";
import { withWorkspace, type Workspace } from "../../core/workspace.js";
import { shareWithin } from "../../geometry/measures.js";
import { secondsForCircles, secondsForClearance, secondsForSpheres } from "../../geometry/outline-work.js";
import { uploadPattern, type Pattern } from "../../geometry/pattern.js";
import { createOverlap, secondsForOverlapTable } from "../../geometry/tables.js";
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
import { SECONDS_PER_PAIR } from "../../inference/workload.js";

export type Correction = keyof typeof CORRECTION_CODES;
export const CORRECTIONS = /* @__PURE__ */ namesOf(CORRECTION_CODES);

/** Either step, 2 step, … or any ascending distances. */
export type Radii = { readonly step: number; readonly count: number } | readonly number[];

export function valuesOf(radii: Radii): readonly number[] {
  // Array.from would take a quarter of a small estimate's time.
  return "step" in radii ? new Array<number>(radii.count).fill(0).map((_, k) => (k + 1) * radii.step) : radii;
}

export function reachOf(radii: Radii): number {
  return "step" in radii ? radii.step * radii.count : radii[radii.length - 1];
}

function shapeOf(name: string, window: Window, radii: Radii, correction: Correction): Pick<Statistic, "key" | "width"> {
  const [label, width] =
    "step" in radii ? [`${radii.count} × ${radii.step}`, radii.count] : [radii.join(), radii.length];
  return { key: keyOn(window, `${name} ${correction} ${label}`), width };
}

export function createRadii(workspace: Workspace, window: Window, radii: Radii): RadiiHandle {
  const values = valuesOf(radii);
  return workspace.kernels.createRadii(
    workspace.upload(values),
    values.length,
    "step" in radii ? radii.step : 0,
    resolutionOf(window),
  );
}

export const SECONDS_PER_POINT = 1.5e-7;

/** Where assembly/distances/pair-counts.ts takes over, and the share of the usual time that it needs. */
const COUNTED = { from: 10_000, neighbours: 64, share: 0.4 };

function secondsForBorder(window: Window, correction: Correction): number {
  return correction === "border" ? secondsForClearance(window) : 0;
}

/** To find and weigh the close pairs of evenly spread points. */
export function secondsToSearchPairs(window: Window, n: number, reach: number, correction: Correction): number {
  const neighbours = n * shareWithin(window, reach);
  const secondsToWeigh = isSolid(window) ? secondsForSpheres : secondsForCircles;
  const forCircles = correction === "isotropic" ? secondsToWeigh(window, neighbours, reach) : 0;
  const forEdges = forCircles + secondsForBorder(window, correction);
  return n * (SECONDS_PER_POINT + forEdges + (SECONDS_PER_PAIR * neighbours) / 2);
}

export function kStatistic(window: Window, n: number, radii: Radii, correction: Correction): Statistic {
  return pairCounts(window, n, radii, correction, false);
}

/** A fit asks for this by name, which keeps the other corrections out of its bundle. */
export function isotropicK(window: Window, n: number, radii: Radii): Statistic {
  const reach = reachOf(radii);
  return {
    ...shapeOf("K", window, radii, "isotropic"),
    seconds: secondsToSearchPairs(window, n, reach, "isotropic"),
    pairRadius: reach,
    create: (workspace) =>
      workspace.kernels.createIsotropicK(plainOverlap(workspace, window, reach), createRadii(workspace, window, radii)),
  };
}

/** With `isByRings` the border correction is made in each ring apart, so that the values never fall. */
export function pairCounts(
  window: Window,
  n: number,
  radii: Radii,
  correction: Correction,
  isByRings: boolean,
): Statistic {
  if (correction === "isotropic") return isotropicK(window, n, radii);
  const reach = reachOf(radii);
  const neighbours = n * shareWithin(window, reach);
  const isCounted =
    !isSolid(window) &&
    correction === "none" &&
    "step" in radii &&
    n >= COUNTED.from &&
    neighbours <= COUNTED.neighbours;
  return {
    ...shapeOf(isByRings ? "K by rings" : "K", window, radii, correction),
    seconds: (isCounted ? COUNTED.share : 1) * secondsToSearchPairs(window, n, reach, correction),
    secondsToSetUp: correction === "translation" ? secondsForOverlapTable(window) : 0,
    pairRadius: reach,
    create: (workspace) =>
      workspace
        .load(EDGES)
        .createKFunction(
          overlapFor(workspace, window, reach, correction),
          createRadii(workspace, window, radii),
          CORRECTION_CODES[correction],
          isByRings,
        ),
  };
}

/** Only the translation correction needs the table. */
export function overlapFor(workspace: Workspace, window: Window, reach: number, correction: Correction): OverlapHandle {
  return correction === "translation"
    ? createOverlap(workspace, window, reach + resolutionOf(window))
    : plainOverlap(workspace, window, reach);
}

function plainOverlap(workspace: Workspace, window: Window, reach: number): OverlapHandle {
  return workspace.kernels.createOverlap(uploadWindow(workspace, window), null, reach);
}

export function lOf(window: Window, k: Statistic): Statistic {
  return {
    ...k,
    key: `L of ${k.key}`,
    create: (workspace) =>
      isSolid(window)
        ? spaceKernels(workspace).createSpaceLFunction(k.create(workspace))
        : workspace.load(SUMMARIES).createLFunction(k.create(workspace)),
  };
}

const RINGS_PER_BANDWIDTH = 32;

/** `kAt` gives K at any distances, as one curve or several. */
export function pairCorrelationOf(
  window: Window,
  radii: Radii,
  bandwidth: number,
  kAt: (fine: Radii) => Statistic,
): Statistic {
  const reach = reachOf(radii) + bandwidth;
  const count = Math.ceil((RINGS_PER_BANDWIDTH * reach) / bandwidth);
  const k = kAt({ step: reach / count, count });
  const { key, width } = shapeOf(`pcf ${bandwidth} of ${k.key}`, window, radii, "none");
  return {
    ...k,
    key,
    width: width * (k.width / count),
    create: (workspace) =>
      workspace
        .load(SUMMARIES)
        .createPairCorrelation(
          k.create(workspace),
          count,
          reach / count,
          createRadii(workspace, window, radii),
          bandwidth,
          isSolid(window),
        ),
  };
}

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
