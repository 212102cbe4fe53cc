// One set of tiles, grouped into zones in one way or two, and how the zonings' effects become one p-value.
import { SPECTRA, type ArrangementHandle, type Doubles } from "../../core/kernels.js";
import type { Workspace } from "../../core/workspace.js";
import type { Window } from "../../geometry/window.js";
import { combinedPValue, type Extremeness } from "../../inference/combine.js";
import { pValueOfMeasures } from "../../inference/curves.js";
import { areZonesAutomatic, automaticZonings, cellsOf, layoutOf, type Layout, type SpectralOptions } from "./layout.js";
import type { OwnZone } from "./own-zones.js";
import type { Spectra } from "./spectra.js";

export type ZonalSettings = SpectralOptions & { ownZones?: readonly OwnZone[] | undefined };

/** The first is the coarser. Only the fitted calibration takes two. */
export function layoutsFor(window: Window, options: SpectralOptions): Layout[] {
  if (!areZonesAutomatic(options) || options.calibration !== "fitted") return [layoutOf(window, options, 2)];
  const { zonings, tiles } = automaticZonings(window, options.tiles);
  return zonings.map((zones) =>
    layoutOf(window, { ...options, zones: [...zones], autoZones: undefined, tiles: [...tiles] }, 2),
  );
}

/** `values` holds the tiles in the order of the first zoning, so that one stream mixes them alike for every zoning. */
export function createAnalysis(
  workspace: Workspace,
  spectra: Spectra,
  values: Doubles,
  layout: Layout,
  withPairs: boolean,
): ArrangementHandle {
  const placeOf = new Map(cellsOf(spectra.layout).map((cell, place) => [cell, place]));
  const places =
    layout === spectra.layout ? null : workspace.uploadInts(cellsOf(layout).map((cell) => placeOf.get(cell) ?? 0));
  return workspace
    .load(SPECTRA)
    .createAnalysisOfVariance(spectra.createTiles(workspace, values, layout), withPairs, places);
}

/** The finer zoning must stand out by this many more standard deviations, which keeps most of the power for the coarser. */
const FINER_HANDICAP = 0.5;

/** Cube roots are nearly normal, so standardising them puts sums of squares with any degrees of freedom on one scale. */
function standardised(effect: Extremeness): Float64Array {
  const roots = effect.map(Math.cbrt);
  const mean = roots.reduce((sum, root) => sum + root, 0) / roots.length;
  const deviation = Math.sqrt(roots.reduce((sum, root) => sum + (root - mean) * (root - mean), 0) / roots.length);
  return roots.map((root) => (deviation > 1e-9 * mean ? (root - mean) / deviation : 0));
}

/** `effects` holds each zoning's sums of squares. Also says which zoning the data stand out in most. */
export function combineZonings(effects: readonly (readonly Extremeness[])[]): { pValue: number; telling: number } {
  if (effects.length === 1) return { pValue: combinedPValue(effects[0]), telling: 0 };
  const [coarse, fine] = effects.map((own) =>
    own.map(standardised).reduce((a, b) => a.map((value, k) => Math.max(value, b[k]))),
  );
  return {
    pValue: pValueOfMeasures(coarse.map((value, k) => Math.max(value, fine[k] - FINER_HANDICAP))),
    telling: Number(fine[0] - FINER_HANDICAP > coarse[0]),
  };
}
