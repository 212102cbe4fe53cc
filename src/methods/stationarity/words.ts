// What the stationarity test's verdict does and does not show.
import { figure } from "../../core/words.js";
import type { Pattern } from "../../geometry/pattern.js";

export const TOO_REGULAR = "The points are so regular that their variance cannot be estimated from pairs.";

export function describeTrend(axes: readonly string[]): string {
  const direction = ["", ` along the ${axes[0]} axis`, " along both axes"][axes.length];
  return `The intensity varies${direction}, by more than clustering explains.`;
}

/** A slope exp(β u) is β √(m / 12) standard errors among m independent points, and the test finds this many half the time. */
const ERRORS_FOUND = 2.5;
/** With this many independent points or fewer, not even a window that is half empty would show. */
const HOPELESS = 10;
/** Clustering is worth a word once it doubles the variance and hides a threefold rise. */
const STRONG_CLUSTERING = 2;
const NOTABLE_RISE = 3;

export function describeNoTrend({ n, window }: Pick<Pattern, "n" | "window">, variance: number): string {
  const inflation = (variance * window.area) / n;
  const independent = n / inflation;
  const rise = Math.exp(ERRORS_FOUND * Math.sqrt(12 / independent));
  if (inflation < STRONG_CLUSTERING || rise < NOTABLE_RISE)
    return "There is no evidence that the intensity varies, which is not proof that it is constant.";
  if (independent <= HOPELESS) {
    return (
      "The question cannot be settled: the points lie in so few clumps that a trend and chance placing of the clumps look alike. " +
      "Check that the window is the area that was surveyed."
    );
  }
  return (
    "There is no evidence that the intensity varies, but the clusters leave the test weak: " +
    `it would usually miss a rise of less than ${figure(rise, rise < 10 ? 1 : 2)} times across the window.`
  );
}
