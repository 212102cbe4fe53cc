// Clusters make the pair correlation vary far more than its envelope allows, at all longer distances, and a slight trend
// lifts it there. Such departures are the clusters' echoes, and say nothing of interaction at those distances.
import type { RankedCurve } from "../../engine/ranking/curve.js";
import type { Departure } from "../../inference/curves.js";
import { FADED, NOTABLE_EXCESS } from "./scales.js";

/** The kernel spreads the closest pairs below distance 0 too, so the curve may show only this share of them. */
const KEPT = 0.6;

/** The main departures, with the first of clustering ended where it fades, and without its echoes. */
export function withoutEchoes(
  main: readonly Departure[],
  { r, observed, expected, lower, upper }: Pick<RankedCurve, "r" | "observed" | "expected" | "lower" | "upper">,
  intensity: number,
  inSpace = false,
): readonly Departure[] {
  const place = main.findIndex(({ side }) => side === "above");
  if (place < 0) return main;
  const [first, last] = [r.indexOf(main[place].from), r.indexOf(main[place].to)];
  const excessAt = (k: number): number => observed[k] / expected[k] - 1;
  const ringAt = (k: number): number => 2 * Math.PI * r[k] * r[0] * (inSpace ? 2 * r[k] : 1);
  /** In widths of the envelope. Clusters multiply chance variation by up to the size of a typical point's cluster. */
  const heightAt = (k: number): number =>
    (observed[k] - expected[k]) / ((observed[k] > expected[k] ? upper : lower)[k] - expected[k]);
  const within = (from: number, to: number): number[] => [...r.keys()].slice(from, to + 1);

  const highestNotableFrom = new Float64Array(last + 2);
  for (let k = last; k >= first; k--)
    highestNotableFrom[k] = Math.max(highestNotableFrom[k + 1], excessAt(k) >= NOTABLE_EXCESS ? heightAt(k) : 0);
  // The pairs that a hard core or a lattice pushes outwards are no cluster.
  const lacking = within(0, first - 1).reduce((sum, k) => sum + ringAt(k) * (expected[k] - observed[k]), 0);
  let [end, surplus, due, clusterSize] = [first, 0, 0, 1];
  for (; ; end++) {
    surplus += ringAt(end) * (observed[end] - expected[end]);
    due += ringAt(end) * expected[end];
    clusterSize = 1 + (intensity * Math.max(0, surplus - lacking)) / KEPT;
    if (end === last || (excessAt(end) <= (FADED * surplus) / due && highestNotableFrom[end] < clusterSize)) break;
  }
  const later = main
    .slice(place + 1)
    .filter(({ from, to }) => within(r.indexOf(from), r.indexOf(to)).some((k) => heightAt(k) >= clusterSize));
  return [...main.slice(0, place), { ...main[place], to: r[end] }, ...later];
}

/**
 * Among clusters, K at long distances strays far below its envelope by chance, most of all in a slab, whose heavy edge weights
 * go to whole clusters at once. This drops such dips. `k` turns the curve's values into K's.
 */
export function withoutDips(
  main: readonly Departure[],
  { r, observed, expected, lower }: Pick<RankedCurve, "r" | "observed" | "expected" | "lower">,
  intensity: number,
  k: (value: number) => number,
): readonly Departure[] {
  const placesIn = ({ from, to }: Departure): number[] => [...r.keys()].filter((at) => r[at] >= from && r[at] <= to);
  let clusterSize = 1;
  return main.filter((departure) => {
    const places = placesIn(departure);
    if (departure.side === "below")
      return (
        clusterSize === 1 ||
        places.some((at) => expected[at] - observed[at] >= clusterSize * (expected[at] - lower[at]))
      );
    for (const at of places) clusterSize = Math.max(clusterSize, 1 + intensity * (k(observed[at]) - k(expected[at])));
    return true;
  });
}
