// Where a pair's curve departs most clearly from its envelope, and by how much.
import type { Departure } from "../../inference/curves.js";
import type { PairCurve } from "./details.js";

export type Side = Departure["side"];

/** The excess of neighbours within the distance at one place of the curve, as a share of the null's mean. */
export function effectAt(
  { r, observed, expected }: PairCurve,
  place: number,
): { effectSize: number; effectAt: number } {
  return { effectSize: expected[place] > 0 ? observed[place] / expected[place] - 1 : 0, effectAt: r[place] };
}

export function isOnSide(effectSize: number, side: Side): boolean {
  return side === "above" ? effectSize > 0 : effectSize < 0;
}

/** How far the data lie beyond one side of the envelope. On the scale of L, chance is about as wide at every distance. */
export function clearance({ observed, lower, upper }: PairCurve, place: number, side: Side): number {
  const root = (values: readonly number[]): number => Math.sqrt(Math.max(0, values[place]));
  return side === "above" ? root(observed) - root(upper) : root(lower) - root(observed);
}

/** The place with the greatest clearance, among those where the effect is on that side. Undefined if there is none. */
export function clearestPlace(curve: PairCurve, side: Side): number | undefined {
  const places = [...curve.r.keys()].filter((place) => isOnSide(effectAt(curve, place).effectSize, side));
  if (places.length === 0) return undefined;
  return places.reduce((best, place) => (clearance(curve, place, side) > clearance(curve, best, side) ? place : best));
}
