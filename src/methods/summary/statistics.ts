// The summary functions as statistics.
import { Correction as CORRECTION_CODES, type NearestNeighboursHandle, type RadiiHandle } from "../../core/kernels.js";
import { namesOf } from "../../core/records.js";
import type { Workspace } from "../../core/workspace.js";
import { createOverlap } from "../../geometry/tables.js";
import { uploadWindow } from "../../geometry/upload.js";
import { edgeCountOf, heightOf, keyOn, resolutionOf, widthOf, type Grid, type Window } from "../../geometry/window.js";
import type { Statistic } from "../../inference/statistic.js";
import { SECONDS_PER_PAIR } from "../workload.js";

export type Correction = keyof typeof CORRECTION_CODES;
export const CORRECTIONS = /* @__PURE__ */ namesOf(CORRECTION_CODES);

/** Either step, 2 step, … or any ascending distances. */
export type Radii = { readonly step: number; readonly count: number } | readonly number[];

export function valuesOf(radii: Radii): readonly number[] {
  return "step" in radii ? Array.from({ length: radii.count }, (_, k) => (k + 1) * radii.step) : radii;
}

export function reachOf(radii: Radii): number {
  return "step" in radii ? radii.step * radii.count : radii[radii.length - 1];
}

function shapeOf(name: string, window: Window, radii: Radii, correction: Correction): Pick<Statistic, "key" | "width"> {
  const [label, width] =
    "step" in radii ? [`${radii.count} × ${radii.step}`, radii.count] : [radii.join(), radii.length];
  return { key: keyOn(window, `${name} ${correction} ${label}`), width };
}

function createRadii(workspace: Workspace, window: Window, radii: Radii): RadiiHandle {
  const values = valuesOf(radii);
  return workspace.kernels.createRadii(
    workspace.upload(values),
    values.length,
    "step" in radii ? radii.step : 0,
    resolutionOf(window),
  );
}

export const SECONDS_PER_POINT = 1.5e-7;
/** For a polygon's edges, which are skipped in runs of eight when far away. */
const SECONDS_PER_FAR_EDGE = 5e-10;

export function kStatistic(window: Window, n: number, radii: Radii, correction: Correction): Statistic {
  const reach = reachOf(radii);
  const shareInReach = Math.min(1, (Math.PI * reach * reach) / window.area);
  const edges = correction === "isotropic" || correction === "border" ? edgeCountOf(window) : 0;
  const perPair = SECONDS_PER_PAIR * (correction === "isotropic" ? 1 + edges * shareInReach : 1);
  return {
    ...shapeOf("K", window, radii, correction),
    seconds: n * (SECONDS_PER_POINT + edges * SECONDS_PER_FAR_EDGE + (perPair * n * shareInReach) / 2),
    pairRadius: reach,
    create(workspace) {
      const { kernels } = workspace;
      const overlap =
        correction === "translation"
          ? createOverlap(workspace, window, reach + resolutionOf(window))
          : kernels.createOverlap(uploadWindow(workspace, window), null, reach);
      return kernels.createKFunction(overlap, createRadii(workspace, window, radii), CORRECTION_CODES[correction]);
    },
  };
}

export function lStatistic(window: Window, n: number, radii: Radii, correction: Correction): Statistic {
  const k = kStatistic(window, n, radii, correction);
  return { ...k, key: `L of ${k.key}`, create: (workspace) => workspace.kernels.createLFunction(k.create(workspace)) };
}

const RINGS_PER_BANDWIDTH = 32;

export function pairCorrelationStatistic(
  window: Window,
  n: number,
  radii: Radii,
  correction: Correction,
  bandwidth: number,
): Statistic {
  const reach = reachOf(radii) + bandwidth;
  const count = Math.ceil((RINGS_PER_BANDWIDTH * reach) / bandwidth);
  const k = kStatistic(window, n, { step: reach / count, count }, correction);
  return {
    ...k,
    ...shapeOf(`pcf ${bandwidth}`, window, radii, correction),
    create: (workspace) =>
      workspace.kernels.createPairCorrelation(
        k.create(workspace),
        reach / count,
        createRadii(workspace, window, radii),
        bandwidth,
      ),
  };
}

/** `margin` is above 0 for periodic distances up to that far. */
export function createNeighbours(workspace: Workspace, window: Window, margin = 0): NearestNeighboursHandle {
  return workspace.once(keyOn(window, `neighbours ${margin}`), () =>
    workspace.kernels.createNearestNeighbours(uploadWindow(workspace, window), margin),
  );
}

export function gStatistic(window: Window, n: number, radii: Radii, correction: Correction): Statistic {
  const margin = correction === "periodic" ? reachOf(radii) + resolutionOf(window) : 0;
  return {
    ...shapeOf("G", window, radii, correction),
    seconds: n * (SECONDS_PER_POINT + (correction === "border" ? edgeCountOf(window) * SECONDS_PER_FAR_EDGE : 0)),
    create: (workspace) =>
      workspace.kernels.createGFunction(
        createNeighbours(workspace, window, margin),
        createRadii(workspace, window, radii),
        CORRECTION_CODES[correction],
      ),
  };
}

export function fStatistic(
  window: Window,
  n: number,
  radii: Radii,
  correction: Correction,
  [columns, rows]: Grid,
): Statistic {
  const span = (side: number, count: number): number => Math.min(count, 1 + (2 * reachOf(radii) * count) / side);
  return {
    ...shapeOf(`F ${columns} ${rows}`, window, radii, correction),
    seconds: 3e-9 * columns * rows + n * (3e-8 + 5e-10 * span(widthOf(window), columns) * span(heightOf(window), rows)),
    create: (workspace) =>
      workspace.kernels.createFFunction(
        uploadWindow(workspace, window),
        createRadii(workspace, window, radii),
        CORRECTION_CODES[correction],
        columns,
        rows,
      ),
  };
}

export function jStatistic(window: Window, n: number, radii: Radii, correction: Correction, lattice: Grid): Statistic {
  const [g, f] = [gStatistic(window, n, radii, correction), fStatistic(window, n, radii, correction, lattice)];
  return {
    key: `J of ${f.key}`,
    width: f.width,
    seconds: g.seconds + f.seconds,
    create: (workspace) => workspace.kernels.createJFunction(g.create(workspace), f.create(workspace)),
  };
}
