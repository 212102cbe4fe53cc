// acos q is √(1 − q) × a smooth factor. Interpolating that at 12 Chebyshev nodes leaves an error below 2 × 10⁻¹¹.
import { Doubles } from "../memory";
import { add, mul, splat, sub } from "../simd";

/** acos q: half the angle of a unit circle that lies beyond a line at distance q. */
const ARC_COSINE = memory.data<f64>([
  1.570796326780981, -0.2146018325852211, 0.08904842822554367, -0.050789085419677533, 0.033643740929714415,
  -0.024146750666754237, 0.017772639388624608, -0.012442637243414842, 0.007475101431661338, -0.003404049459883632,
  0.0010003431186002367, -0.00013866213460763296,
]);

/** target = acos(min(1, scale × source)). An odd count also overwrites the element after the last. */
export function arcCosines(scale: f64, source: Doubles, target: Doubles, count: i32): void {
  const c = changetype<Doubles>(ARC_COSINE);
  const one = splat(1.0);
  const factor = splat(scale);
  for (let i = 0; i < count; i += 2) {
    const q = f64x2.pmin(one, mul(factor, source.pair(i)));
    const q2 = mul(q, q);
    const q4 = mul(q2, q2);
    // Estrin's scheme: three short chains in place of one long one.
    const upper = add(add(c.twice(8), mul(c.twice(9), q)), mul(q2, add(c.twice(10), mul(c.twice(11), q))));
    const middle = add(add(c.twice(4), mul(c.twice(5), q)), mul(q2, add(c.twice(6), mul(c.twice(7), q))));
    const lower = add(add(c.twice(0), mul(c.twice(1), q)), mul(q2, add(c.twice(2), mul(c.twice(3), q))));
    target.setPair(i, mul(f64x2.sqrt(sub(one, q)), add(lower, mul(q4, add(middle, mul(q4, upper))))));
  }
}
