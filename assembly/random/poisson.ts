import { Stream } from "./stream";

const SEARCH_LIMIT: f64 = 30.0;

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
  private chanceOfZero: f64;

  constructor(private mean: f64) {
    this.chanceOfZero = Math.exp(-mean);
  }

  draw(stream: Stream): i32 {
    return this.mean < SEARCH_LIMIT ? this.search(stream) : this.transformedRejection(stream);
  }

  private search(stream: Stream): i32 {
    let chance = this.chanceOfZero;
    let count = 0;
    for (let left = stream.uniform() - chance; left > 0.0 && chance > 0.0; left -= chance) {
      chance *= this.mean / <f64>++count;
    }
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
