// A variance that needs no bandwidth. The pattern is expanded in cosines, without the slowest functions, which a trend
// would fill. A spectrum is fitted to the coefficients, and followed back to the longest wavelength.
import { RecentCache } from "../../core/cache.js";
import { SERIES, type Doubles, type SheetVarianceHandle } from "../../core/kernels.js";
import { withWorkspace, type Workspace } from "../../core/workspace.js";
import { uploadWindow } from "../../geometry/upload.js";
import { heightOf, identityOf, keyOn, widthOf, type Grid, type Window } from "../../geometry/window.js";
import type { Statistic } from "../../inference/statistic.js";

/** Functions of x and of y, numbered as in assembly/series/basis.ts. */
type Product = readonly [x: number, y: number];

/** 1, x, y, x², xy and y². Leaving out only the linear ones would cost all power against a peak. */
// prettier-ignore
const POWERS: readonly Product[] = [[0, 0], [1, 0], [0, 1], [2, 0], [1, 1], [0, 2]];
const FITTED = 300;
/** The estimate is the mean of this many squares, each corrected by the fitted spectrum. */
const LOWEST = 30;
/** A transect has more than that below this frequency, in units of 1 / √area, and uses up to this many. */
const LOW_FREQUENCY = 5 * Math.PI;
const MOST_LOWEST = 64;
const PROJECTED_IN_SHEETS = 48;
/** What is left of a cosine that earlier ones nearly explain has a higher frequency than its own, so it is skipped. */
const LEAST_NEW = 0.1;
/** A window that fills less of its box cannot tell the box's slow cosines apart, so they are spaced more widely. */
const LEAST_FILL = 0.3;
const CELLS_IN_WINDOW = 256 * 256;
const MOST_CELLS = 1024 * 1024;
const SCALES = 8;

export interface Series {
  /** Equal for windows of one shape, whatever their size. */
  readonly shape: string;
  /** The standard deviations of the clusters whose spectra are tried, as shares of √area. */
  readonly scales: readonly number[];
  readonly halfWaves: number;
  readonly cosines: readonly Product[];
  readonly basis: Float64Array;
  readonly spectra: Float64Array;
}

/** The sides of the bounding box, in units of √area. */
function sidesOf(window: Window): [number, number] {
  const aspect = widthOf(window) / heightOf(window);
  const fill = window.kind === "rectangle" ? 1 : window.area / (widthOf(window) * heightOf(window));
  return [Math.sqrt(aspect / fill), Math.sqrt(1 / aspect / fill)];
}

/** In order of frequency, for cosines that make `halfWaves` half waves across each side for each order. */
function slowestCosines([width, height]: readonly number[], halfWaves: number, count: number) {
  const orders = Array.from({ length: count + 1 }, (_, a) =>
    Array.from({ length: Math.floor((count + 1) / (a + 1)) }, (_, b) => [a, b]),
  ).flat();
  const cosines = orders.slice(1).map(([a, b]) => ({
    product: [a && a + 2, b && b + 2] as Product,
    frequency: Math.PI * halfWaves * Math.sqrt((a / width) * (a / width) + (b / height) * (b / height)),
  }));
  return cosines.sort((first, second) => first.frequency - second.frequency).slice(0, count);
}

function gridFor([width, height]: readonly number[]): Grid {
  const perUnit = Math.sqrt(Math.min(CELLS_IN_WINDOW, MOST_CELLS / (width * height)));
  const even = (side: number): number => 2 * Math.max(2, Math.min(2048, Math.round((side * perUnit) / 2)));
  return [even(width), even(height)];
}

function buildBasis(
  workspace: Workspace,
  window: Window,
  [columns, rows]: Grid,
  halfWaves: number,
  cosines: readonly Product[],
  wanted: number,
): Doubles {
  const candidates = [...POWERS, ...cosines];
  const [handle, listed] = [uploadWindow(workspace, window), workspace.upload(candidates.flat())];
  const most = POWERS.length + wanted;
  return workspace
    .load(SERIES)
    .buildBasis(handle, columns, rows, halfWaves, listed, candidates.length, most, LEAST_NEW);
}

/** From 1% of √area to 10% of the long side, in geometric progression by square roots, which every engine rounds alike. */
function scalesFor(longSide: number): number[] {
  const [least, most] = [0.01, 0.1 * longSide];
  const ratio = Math.sqrt(Math.sqrt(Math.sqrt(most / least)));
  const scales = [least];
  while (scales.length <= SCALES) scales.push(ratio * scales[scales.length - 1]);
  return scales;
}

function buildSeries(window: Window, shape: string): Series | null {
  const sides = sidesOf(window);
  const halfWaves = Math.max(1, Math.sqrt(LEAST_FILL * sides[0] * sides[1]));
  const candidates = slowestCosines(sides, halfWaves, window.kind === "rectangle" ? FITTED + 20 : 4 * FITTED);
  return withWorkspace((workspace) => {
    const kernels = workspace.load(SERIES);
    const products = candidates.map(({ product }) => product);
    const block = buildBasis(workspace, window, gridFor(sides), halfWaves, products, FITTED);
    const places = workspace.doubles(POWERS.length + FITTED);
    const kept = Array.from(workspace.read(places, kernels.keptCandidates(block, places)));
    const cosines = kept.flatMap((place) => candidates[place - POWERS.length] ?? []);
    if (cosines.length < 2 * LOWEST) return null;
    const longSide = Math.max(...sides);
    const scales = scalesFor(longSide);
    const low = cosines.filter(({ frequency }) => frequency <= LOW_FREQUENCY).length;
    const lowest = Math.max(LOWEST, Math.min(MOST_LOWEST, low));
    // A polygon has room for fewer slow functions than its box, and for no more than a rectangle of its area (Weyl's law).
    const shrunk = sides.map((side) => side / Math.sqrt(sides[0] * sides[1]));
    const least =
      window.kind === "rectangle" ? [] : slowestCosines(shrunk, 1, FITTED + POWERS.length).slice(POWERS.length - 1);
    const frequencies = workspace.upload(
      cosines.map(({ frequency }, k) => Math.max(frequency, least[k]?.frequency ?? 0)),
    );
    const spectra = kernels.buildSpectra(
      frequencies,
      cosines.length,
      lowest,
      Math.PI / longSide,
      workspace.upload(scales),
      scales.length,
    );
    return {
      shape,
      scales,
      halfWaves,
      cosines: cosines.map(({ product }) => product),
      basis: workspace.read(block, kernels.basisSize(block)),
      spectra: workspace.read(spectra, workspace.read(spectra, 1)[0]),
    };
  });
}

const built = /* @__PURE__ */ new RecentCache<Series | null>(4_000_000, (series) => series?.basis.length ?? 1);

/** Null for a window whose parts are so small and far apart that too few cosines differ on it. */
export function seriesOn(window: Window): Series | null {
  const shape = window.kind === "rectangle" ? `aspect ${widthOf(window) / heightOf(window)}` : identityOf(window);
  return built.get(shape, () => buildSeries(window, shape));
}

/** A deviance and a variance for the flat spectrum, and then for each of the series's scales. */
export function seriesStatistic(window: Window, n: number, { scales, basis, spectra }: Series): Statistic {
  return {
    key: keyOn(window, "series"),
    width: 2 * (1 + scales.length),
    seconds: 2e-4 + 5e-8 * n,
    create: (workspace) =>
      workspace
        .load(SERIES)
        .createSeriesFits(uploadWindow(workspace, window), workspace.upload(basis), workspace.upload(spectra)),
  };
}

/** The same estimate for sheets of `size` cells a side. */
export function createSheetVariance(
  workspace: Workspace,
  window: Window,
  series: Series,
  size: number,
): SheetVarianceHandle {
  const first = series.cosines.slice(0, PROJECTED_IN_SHEETS);
  // A sheet cannot hold more half waves than it has cells.
  const tooFast = first.findIndex((product) => (Math.max(...product) - 2) * series.halfWaves >= size);
  const slowest = tooFast < 0 ? first : first.slice(0, tooFast);
  const basis = buildBasis(workspace, window, [size, size], series.halfWaves, slowest, slowest.length);
  return workspace.load(SERIES).createSheetVariance(basis, workspace.upload(series.spectra), POWERS.length);
}
