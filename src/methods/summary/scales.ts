// Which of a curve's departures from its envelope are worth naming, and how far the effect behind them reaches.
import type { RankedCurve } from "../../engine/ranking/curve.js";
import type { Summary } from "../../estimators/summary/estimator.js";
import type { Departure } from "../../inference/curves.js";

/** Departures on one side, with the short gaps between them. Places are those in the curve's `r`. */
interface Stretch {
  side: Departure["side"];
  first: number;
  last: number;
  stepsOutside: number;
}

/** Rings of distances widen by this ratio. */
export const RING_RATIO = 1.3;
/** A stretch is a stray unless it is outside for this share of all distances, or for the width of a ring. */
const MAIN_SHARE = 0.05;
/** As a ratio of distances. A gap is bridged only if what follows it is at least as long, too. */
const WIDEST_GAP = 1.5;

function stretchesOf(departures: readonly Departure[], r: readonly number[]): Stretch[] {
  const stretches: Stretch[] = [];
  const bridges = (earlier: Stretch | undefined, later: Stretch): earlier is Stretch =>
    earlier?.side === later.side &&
    later.first - earlier.last - 1 <= later.stepsOutside &&
    r[later.first] <= WIDEST_GAP * r[earlier.last];
  let last = 0;
  for (const { side, from, to } of departures) {
    const first = r.indexOf(from, last);
    last = r.indexOf(to, first);
    const stretch = { side, first, last, stepsOutside: last - first + 1 };
    while (bridges(stretches.at(-1), stretch)) {
      const earlier = stretches.pop()!;
      stretch.first = earlier.first;
      stretch.stepsOutside += earlier.stepsOutside;
    }
    stretches.push(stretch);
  }
  return stretches;
}

function mainStretches(departures: readonly Departure[], r: readonly number[]): Stretch[] {
  const stretches = stretchesOf(departures, r);
  const main = stretches.filter(
    ({ first, stepsOutside }) => stepsOutside >= Math.min(MAIN_SHARE * r.length, (RING_RATIO - 1) * (first + 1)),
  );
  return main.length > 0 ? main : stretches.toSorted((a, b) => b.stepsOutside - a.stepsOutside).slice(0, 1);
}

/** Joined across short gaps, and without stray steps unless there is nothing else. `r` must be evenly spaced from 0. */
export function mainDepartures(departures: readonly Departure[], r: readonly number[]): Departure[] {
  return mainStretches(departures, r).map(({ side, first, last }) => ({ from: r[first], to: r[last], side }));
}

/** A later departure that is lower than this share of the highest is what is left of that one, and chance. */
const ECHO = 1 / 3;
/** The pair correlation has died away once its excess is this share of the mean excess at shorter distances. */
export const FADED = 0.2;
/** A later ring revives it with this excess, if that is beyond chance. Close twins would otherwise hide wider clusters. */
export const NOTABLE_EXCESS = 0.3;
/** The surplus of pairs must also have grown by this factor. A cluster's tail, or two that happen to be near, add less. */
const NOTABLE_GROWTH = 2;

/**
 * K adds up all shorter distances, so it stays outside its envelope long after pairs have ceased to be in excess. This
 * starts at the peak that a figure of L − r shows in the last main departure that is no echo, and goes out in rings to where the pair
 * correlation fades for good. Undefined if it never does. `own` are departures on one side.
 */
export function reachOfExcess(
  summary: Summary,
  curve: Pick<RankedCurve, "r" | "observed" | "expected" | "lower" | "upper">,
  own: readonly Departure[],
  inSpace = false,
): number | undefined {
  const { r } = curve;
  const stretches = mainStretches(own, r);
  const sign = stretches.at(-1)!.side === "above" ? 1 : -1;
  const [found, due, bound] = [curve.observed, curve.expected, sign > 0 ? curve.upper : curve.lower].map((values) =>
    summary === "L" ? values.map((value) => Math.max(0, value) ** 2 * (inSpace ? value : 1)) : values,
  );
  const outerOf = (inner: number): number => Math.max(inner + 2, Math.round(RING_RATIO * (inner + 1)) - 1);
  const surplusAt = (k: number): number => sign * (found[k] - due[k]);
  const excessIn = (inner: number, outer: number): number =>
    sign * ((found[outer] - found[inner]) / (due[outer] - due[inner]) - 1);
  // A global envelope is about three standard errors wide, and a ring has its share of the variance.
  const chanceIn = (inner: number, outer: number): number =>
    Math.abs(bound[outer] - due[outer]) / Math.sqrt(due[outer] * (due[outer] - due[inner]));

  const heightAt = (k: number): number =>
    due[k] > 0 ? sign * (Math.sqrt(Math.max(0, found[k])) - Math.sqrt(due[k])) : -Infinity;
  const peaks = stretches.map(({ first, last }) => {
    let peak = first;
    for (let k = first; k <= last; k++) if (heightAt(k) > heightAt(peak)) peak = k;
    return peak;
  });
  const highest = Math.max(...peaks.map(heightAt));
  const chosen = peaks.findLastIndex((peak) => heightAt(peak) >= Math.min(highest, ECHO * highest));
  const { last } = stretches[chosen];

  /** The outer edge of the next ring with a notable excess, unless one before it clearly has none. */
  function revival(from: number): number | undefined {
    for (let inner = from, outer = outerOf(from); outer <= last; inner = outer, outer = outerOf(outer)) {
      const [excess, chance] = [excessIn(inner, outer), chanceIn(inner, outer)];
      if (excess >= Math.max(NOTABLE_EXCESS, chance) && surplusAt(outer) >= NOTABLE_GROWTH * surplusAt(from))
        return outer;
      if (excess + chance < NOTABLE_EXCESS) break;
    }
    return undefined;
  }

  let place = peaks[chosen];
  // After a revival the mean excess is that of the wider clusters alone.
  let revivedFrom: number | undefined;
  while (place < last && outerOf(place) < r.length) {
    const soFar = revivedFrom === undefined ? surplusAt(place) / due[place] : excessIn(revivedFrom, place);
    if (excessIn(place, outerOf(place)) > FADED * soFar) place++;
    else {
      const next = revival(place);
      if (next === undefined) return r[place];
      [revivedFrom, place] = [place, next];
    }
  }
  return last < r.length - 1 ? r[last] : undefined;
}
