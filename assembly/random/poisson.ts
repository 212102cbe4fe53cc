import { Doubles, Ints } from "../memory";
import { Stream } from "./stream";

/** Smaller means invert a table of the distribution function. */
const TABLE_LIMIT: f64 = 30.0;
const TABLE_SIZE = 100;
const GUIDE_SIZE = 128;

export function logFactorial(k: f64): f64 {
  let shift = 1.0;
  for (; k < 12.0; k += 1.0) shift *= k + 1.0;
  const inverseSquare = 1.0 / (k * k);
  const stirling = (1.0 / 12.0 - inverseSquare * (1.0 / 360.0 - inverseSquare / 1260.0)) / k;
  return (k + 0.5) * Math.log(k) - k + 0.9189385332046728 + stirling - Math.log(shift);
}

/** Poisson counts of one mean. */
@final
export class PoissonCount {
  private cumulative: Doubles = Doubles.allocate(TABLE_SIZE);
  /** For each equal slice of [0, 1), the count at its start. Most slices hold no other. */
  private guide: Ints = Ints.allocate(GUIDE_SIZE);

  constructor(private mean: f64) {
    if (mean < TABLE_LIMIT) this.tabulate(mean);
  }

  private tabulate(mean: f64): void {
    let chance = Math.exp(-mean);
    let total = 0.0;
    let slice = 0;
    for (let count = 0; total < 1.0; chance *= mean / <f64>++count) {
      total = count == TABLE_SIZE - 1 || (chance < 1e-17 && <f64>count > mean) ? 1.0 : total + chance;
      this.cumulative[count] = total;
      while (slice < GUIDE_SIZE && <f64>slice < total * <f64>GUIDE_SIZE) this.guide[slice++] = count;
    }
  }

  @inline draw(stream: Stream): i32 {
    if (this.mean >= TABLE_LIMIT) return this.transformedRejection(stream);
    const u = stream.uniform();
    let count = this.guide[<i32>(u * <f64>GUIDE_SIZE)];
    while (u >= this.cumulative[count]) count++;
    return count;
  }

  /** Algorithm PTRS of Hörmann (1993). */
  private transformedRejection(stream: Stream): i32 {
    const mean = this.mean;
    const b = 0.931 + 2.53 * Math.sqrt(mean);
    const a = -0.059 + 0.02483 * b;
    while (true) {
      const u = stream.uniform() - 0.5;
      const v = stream.uniform();
      const margin = 0.5 - abs(u);
      const k = floor(((2.0 * a) / margin + b) * u + mean + 0.43);
      if (margin >= 0.07 && v <= 0.9277 - 3.6224 / (b - 2.0)) return <i32>k;
      if (k < 0.0 || (margin < 0.013 && v > margin)) continue;
      const hat = (v * (1.1239 + 1.1328 / (b - 3.4))) / (a / (margin * margin) + b);
      if (Math.log(hat) <= k * Math.log(mean) - mean - logFactorial(k)) return <i32>k;
    }
  }
}
