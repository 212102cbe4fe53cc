import { Doubles } from "../memory";
import { add, mul, splat, sub } from "../simd";

/** Taylor coefficients in t² of sin(π t / 2) / t and of cos(π t / 2), lane by lane, highest first. */
const SERIES = memory.data(16 * 8, 16);

function prepareSeries(): void {
  const series = changetype<Doubles>(SERIES);
  let term = 1.0;
  for (let power = 0; power < 16; power++) {
    series[2 * (7 - (power >> 1)) + 1 - (power & 1)] = power & 2 ? -term : term;
    term *= (0.5 * Math.PI) / <f64>(power + 1);
  }
}

/** exp(i ω·x) at several frequencies. They go two to a vector: for each two, the cosines and then the sines. */
@final
export class Waves {
  /** The doubles that one point takes. */
  size: i32;
  /** In turns per unit: for each two frequencies, their x and then their y components. */
  private turns: Doubles;

  /** `frequencies` holds (ωx, ωy) pairs. */
  constructor(
    frequencies: Doubles,
    public count: i32,
  ) {
    const size = (this.size = 2 * (count + (count & 1)));
    const turns = (this.turns = Doubles.zeros(size));
    for (let k = 0; k < 2 * count; k++)
      turns[(k & ~3) + 2 * (k & 1) + ((k >> 1) & 1)] = frequencies[k] / (2.0 * Math.PI);
    prepareSeries();
  }

  at(x: f64, y: f64, target: Doubles): void {
    const series = changetype<Doubles>(SERIES);
    for (let k = 0; k < this.size; k += 4) {
      const turns = add(mul(this.turns.pair(k), splat(x)), mul(this.turns.pair(k + 2), splat(y)));
      const t = sub(turns, f64x2.nearest(turns));
      const t2 = mul(t, t);
      let sin = series.twice(0);
      let cos = series.twice(1);
      for (let term = 2; term < 16; term += 2) {
        sin = add(mul(sin, t2), series.twice(term));
        cos = add(mul(cos, t2), series.twice(term + 1));
      }
      // The series gave a quarter of the angle, so it is doubled twice.
      sin = mul(sin, t);
      const halfCos = mul(sub(cos, sin), add(cos, sin));
      const halfSin = mul(add(sin, sin), cos);
      target.setPair(k, mul(sub(halfCos, halfSin), add(halfCos, halfSin)));
      target.setPair(k + 2, mul(add(halfSin, halfSin), halfCos));
    }
  }
}
