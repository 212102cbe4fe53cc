// H₀: the distribution of the distance between two independent uniform points of the window.
import { MEAN_OVERLAP_STEPS } from "../geometry/overlap";
import { Window } from "../geometry/window";
import { Doubles } from "../memory";

/** The integral of (a − x) (b y − y² / 2) over x, where y = √(t² − x²). */
function underArc(a: f64, b: f64, t: f64, x: f64): f64 {
  const y = sqrt(max(0.0, t * t - x * x));
  const polynomial = x * (t * t * (a - 0.5 * x) - x * x * (a / 3.0 - 0.25 * x));
  return 0.5 * a * b * (x * y + t * t * Math.atan2(x, y)) + (b * y * y * y) / 3.0 - 0.5 * polynomial;
}

function onRectangle(a: f64, b: f64, t: f64): f64 {
  if (t <= min(a, b)) return (t * t * (Math.PI * a * b - (4.0 / 3.0) * t * (a + b) + 0.5 * t * t)) / (a * a * b * b);
  const full = sqrt(max(0.0, t * t - b * b));
  if (full >= a) return 1.0;
  const quadrant = 0.5 * b * b * full * (a - 0.5 * full) + underArc(a, b, t, min(a, t)) - underArc(a, b, t, full);
  return (4.0 * quadrant) / (a * a * b * b);
}

/** The integral of overlap × radius from `start` to `start + width`, in steps, with the overlap linear between nodes. */
function ring(meanOverlap: Doubles, start: i32, width: f64): f64 {
  const level = meanOverlap[start];
  const slope = meanOverlap[start + 1] - level;
  return width * (level * <f64>start + width * (0.5 * (level + slope * <f64>start) + (width * slope) / 3.0));
}

/** At ascending distances. A rectangle needs no table of the mean overlap. @host */
export function nullDistanceDistribution(
  window: Window,
  meanOverlap: Doubles | null,
  distances: Doubles,
  count: i32,
): Doubles {
  const values = Doubles.allocate(count);
  const step = window.diagonal() / <f64>MEAN_OVERLAP_STEPS;
  const scale = (2.0 * Math.PI * step * step) / (window.area * window.area);
  let inner = 0.0;
  for (let k = 0, node = 0; k < count; k++) {
    if (window.isRectangle) {
      // With the long side first, the closed form loses least to cancellation.
      values[k] = onRectangle(max(window.width, window.height), min(window.width, window.height), distances[k]);
      continue;
    }
    const position = min(distances[k] / step, <f64>MEAN_OVERLAP_STEPS - 1e-9);
    for (; node < <i32>position; node++) inner += ring(meanOverlap!, node, 1.0);
    values[k] = scale * (inner + ring(meanOverlap!, node, position - <f64>node));
  }
  return values;
}
