// Which of many curves lie far from the rest.
import { bisectCenter, mean, median } from "d3-array";

interface Curve {
  readonly r: readonly number[];
  readonly values: readonly number[];
}

const FEWEST_CURVES = 4;
const STEPS = 40;
/** In times the distance of the middle curve. */
const FAR = 3;

/** A curve's distance is its root mean squared gap from the pointwise median, as far as most of the curves reach. */
export function outliersOf<Own extends Curve>(curves: readonly Own[]): { curve: Own; distance: number }[] {
  if (curves.length < FEWEST_CURVES) return [];
  const end = median(curves, ({ r }) => r.at(-1))!;
  const places = Array.from({ length: STEPS }, (_, k) => (end * (k + 1)) / STEPS);
  const rows = curves.map(({ r, values }) => places.map((at) => (at > r.at(-1)! ? NaN : values[bisectCenter(r, at)])));
  const middle = places.map((_, k) => median(rows, (row) => row[k]) ?? NaN);
  const distances = rows.map((row) => Math.sqrt(mean(row, (value, k) => (value - middle[k]) ** 2) ?? 0));
  const usual = median(distances)!;
  return curves.flatMap((curve, k) => (distances[k] > FAR * usual ? { curve, distance: distances[k] } : []));
}
