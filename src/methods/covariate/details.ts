// What the covariate test finds.
import { momentsOf } from "../../estimators/covariates.js";
import type { Surface } from "../../geometry/raster.js";

/** The part of the window in which the covariate lies in one range, or is of one class. */
export interface CovariateBand {
  from: number;
  to: number;
  /** Present for a class: its name, or else its code. */
  label?: string;
  /** The covariate's mean over that part. */
  mean: number;
  area: number;
  count: number;
  intensity: number;
  /** An interval for the intensity at the test's level, which allows for clusters. The method "shifts" gives none. */
  lower?: number;
  upper?: number;
  /** Present with `given`: the intensity that those covariates alone would give. */
  expected?: number;
}

/** The intensity just on the side of the higher value or code, over that just on the other. Each is kept from 0.001 to 1,000. */
export interface CovariateStep {
  ratio: number;
  /** An interval at the test's level, or twice that if it is one-sided, which allows for clusters. */
  lower: number;
  upper: number;
}

export interface CovariateDetails {
  /** The covariate's mean at the points, which is `statistic` for a linear shape, and over the window. NaN for classes. */
  meanAtPoints: number;
  meanInWindow: number;
  /** Present with `given`: the mean that those covariates alone would give at the points. */
  meanExpected?: number;
  /**
   * For a linear shape, how far the mean at the points is above the null's, in the covariate's standard deviations over
   * the window. Otherwise the root of χ² / n, which has no sign.
   */
  effectSize: number;
  /** The number of terms that were tested. The method "shifts" gives none. */
  df?: number;
  /** Present if the covariate has two values, and is little more than a range of a given one. */
  step?: CovariateStep;
  /** In ascending order: ranges of about equal area, or the classes. */
  bands: CovariateBand[];
}

/** The values of cells, and the area of the window in each. */
export type Cells = Pick<Surface, "values" | "areas">;

/**
 * With no points counted yet. For classes, each value is a band. Otherwise what is left at the top is a band only if it has
 * `leastLast` of the others' area.
 */
export function emptyBands({ values, areas }: Cells, n: number, areClasses = false, leastLast = 0): CovariateBand[] {
  const cells = [...areas.keys()].filter((cell) => areas[cell] > 0).sort((a, b) => values[a] - values[b]);
  let left = areas.reduce((sum, area) => sum + area, 0);
  const wanted = areClasses ? 0 : left / Math.max(3, Math.min(12, Math.floor(n / 20)));
  const bands: CovariateBand[] = [];
  for (const cell of cells) {
    const value = values[cell];
    const last = bands.at(-1);
    if (
      !last ||
      (last.area >= 0.98 * wanted &&
        value > last.to &&
        (bands.length < 3 || left >= leastLast * wanted || wanted === 0))
    )
      bands.push({ from: value, to: value, mean: 0, area: 0, count: 0, intensity: 0 });
    const band = bands[bands.length - 1];
    band.to = value;
    band.mean += value * areas[cell];
    band.area += areas[cell];
    left -= areas[cell];
  }
  return bands.map((band) => ({ ...band, mean: band.mean / band.area }));
}

export function meansOf(
  surface: Surface,
  atPoints: Float64Array,
): Pick<CovariateDetails, "meanAtPoints" | "meanInWindow" | "effectSize"> {
  const { mean, deviation } = momentsOf(surface);
  const meanAtPoints = atPoints.reduce((sum, value) => sum + value, 0) / atPoints.length;
  return { meanAtPoints, meanInWindow: mean, effectSize: (meanAtPoints - mean) / deviation };
}
