// The intensity that is given for an inhomogeneous summary function.
import type { Warning } from "../../core/errors.js";
import { OptionError } from "../../core/options.js";
import { isList } from "../../core/records.js";
import { counted, figure, grouped, quoted } from "../../core/words.js";
import type { Pattern } from "../../geometry/pattern.js";
import { isRasterLike, overWindow, valuesAtPoints, type RasterInput } from "../../geometry/raster.js";
import { covariateWarnings, momentsOf } from "../covariates.js";
import type { EstimatorOptions } from "./estimator.js";

export function checkAboveZero(atPoints: ArrayLike<number>): void {
  const bad = Array.from(atPoints).findIndex((value) => !(Number.isFinite(value) && value > 0));
  if (bad >= 0)
    throw new OptionError(
      ["intensity"],
      `is ${quoted(atPoints[bad])} at point ${bad + 1}. It must be above 0 at every point.`,
    );
}

/** Throws unless each is above 0. Undefined for a kernel, which is estimated with the curve. */
export function intensitiesAt(
  source: Pattern,
  { intensity }: Pick<EstimatorOptions, "intensity">,
): Float64Array | undefined {
  if (intensity === "kernel") return undefined;
  const values = isList(intensity)
    ? (intensity as ArrayLike<number>)
    : valuesAtPoints(overWindow(intensity as RasterInput, source.window, "The intensity"), source);
  if (values.length !== source.n)
    throw new OptionError(
      ["intensity"],
      `has ${counted(values.length, "value")} for ${counted(source.n, "point")}. Give one for each.`,
    );
  checkAboveZero(values);
  return Float64Array.from(values);
}

/** A raster that is meant as points per unit area expects the count to within this factor, or three standard errors. */
const LIKELY_FACTOR = 1.5;

/** Those from reading a raster of intensities, and one if it is only proportional to them. */
export function intensityWarnings(
  { window, n }: Pattern,
  { intensity }: Pick<EstimatorOptions, "intensity">,
): Warning[] {
  if (!isRasterLike(intensity)) return [];
  const expected = momentsOf(overWindow(intensity, window, "The intensity")).mean * window.area;
  const isOff =
    Math.abs(Math.log(expected / n)) > Math.log(LIKELY_FACTOR) && Math.abs(expected - n) > 3 * Math.sqrt(expected);
  const message = `The intensity adds up to ${figure(expected, 3)} points over the window, and there are ${grouped(n)}, so the curve cannot be compared with theory. If the raster is only proportional to the intensity, multiply it by ${figure(n / expected, 4)}, or K and pcf by ${figure((expected / n) ** 2, 4)}.`;
  return [
    ...covariateWarnings(intensity, window, ""),
    ...(isOff ? [{ code: "unscaled-intensity" as const, message }] : []),
  ];
}
