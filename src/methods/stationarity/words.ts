// What the stationarity test's verdict does and does not show.
import { figure } from "../../core/words.js";
import { measureNeighbours } from "../../estimators/summary/nearest.js";
import type { Pattern } from "../../geometry/pattern.js";
import { describeHotspots, type Hotspot } from "./hotspots.js";

export const TOO_REGULAR = "The points are so regular that their variance cannot be estimated from pairs.";

export function describeTrend({ window }: Pattern, axes: readonly string[], hotspots: readonly Hotspot[]): string {
  const direction = ["", ` along the ${axes[0]} axis`, " along both axes"][axes.length];
  const where = hotspots.length > 0 ? ` ${describeHotspots(hotspots, window.unit)}` : "";
  return `The intensity varies${direction}, by more than clustering explains.${where}`;
}

/** A slope exp(β u) is β √(m / 12) standard errors among m independent points, and the test finds this many half the time. */
const ERRORS_FOUND = 2.5;
/** With this many independent points or fewer, not even a window that is half empty would show. */
const HOPELESS = 10;
/** Clustering is worth a word once it doubles the variance and hides a threefold rise. */
const STRONG_CLUSTERING = 2;
const NOTABLE_RISE = 3;

/** Neighbours are close within this many mean spacings, as a quarter of random points' are. */
const CLOSE = 0.3;

/**
 * A large variance need not come from clusters: regular points with gaps among them have one too.
 * So more neighbours must be close than among random points, by two standard errors.
 */
function hasCloseNeighbours(pattern: Pattern): boolean {
  const reach = CLOSE * Math.sqrt(pattern.window.area / pattern.n);
  const close = measureNeighbours(pattern).filter((distance) => distance <= reach).length;
  const usual = 1 - Math.exp(-Math.PI * CLOSE * CLOSE);
  return close / pattern.n > usual + 2 * Math.sqrt((usual * (1 - usual)) / pattern.n);
}

const CHECK_WINDOW = "Check that the window is the area that was surveyed.";

export function describeNoTrend(pattern: Pattern, variance: number, hotspots: readonly Hotspot[]): string {
  const { n, window } = pattern;
  if (hotspots.length > 0) {
    return (
      `${describeHotspots(hotspots, window.unit)} The question cannot be settled, because this test cannot tell a hotspot ` +
      `of the intensity from a patch that chance put there. ${CHECK_WINDOW}`
    );
  }
  const inflation = (variance * window.area) / n;
  const independent = n / inflation;
  const rise = Math.exp(ERRORS_FOUND * Math.sqrt(12 / independent));
  if (inflation < STRONG_CLUSTERING || rise < NOTABLE_RISE)
    return "There is no evidence that the intensity varies, which is not proof that it is constant.";
  const isClustered = hasCloseNeighbours(pattern);
  if (independent <= HOPELESS) {
    const groups = isClustered ? "clumps" : "patches";
    return `The question cannot be settled: the points lie in so few ${groups} that a trend and chance placing of the ${groups} look alike. ${CHECK_WINDOW}`;
  }
  return (
    `There is no evidence that the intensity varies, but ${isClustered ? "the clusters" : "gaps and fuller patches"} leave the test weak: ` +
    `it would usually miss a rise of less than ${figure(rise, rise < 10 ? 1 : 2)} times across the window.`
  );
}
