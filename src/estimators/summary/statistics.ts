// K, L and the pair correlation as statistics, with the radii and corrections that all summary functions take.
import {
  EDGES,
  SUMMARIES,
  Correction as CORRECTION_CODES,
  type OverlapHandle,
  type RadiiHandle,
} from "../../core/kernels.js";
import { namesOf } from "../../core/records.js";
import { spaceKernels } from "../../core/space.js";
import type { Workspace } from "../../core/workspace.js";
import { shareWithin } from "../../geometry/measures.js";
import { secondsForCircles, secondsForClearance, secondsForSpheres } from "../../geometry/outline-work.js";
import { createOverlap, secondsForOverlapTable } from "../../geometry/tables.js";
import { uploadWindow } from "../../geometry/upload.js";
import { isSolid, keyOn, resolutionOf, type Window } from "../../geometry/window.js";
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

export function shapeOf(
  name: string,
  window: Window,
  radii: Radii,
  correction: Correction,
): Pick<Statistic, "key" | "width"> {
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

export function secondsForBorder(window: Window, correction: Correction): number {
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
