// The five statistics of Kraamwinkel, Fabris-Rotelli and Stein, section 2.
import { Doubles } from "../memory";

export enum QuadratKind {
  Pearson,
  LikelihoodRatio,
  Score,
  Vt,
  Ut,
}

/** The statistic and its degrees of freedom, for `cells` as (count, area) pairs. Both are 0 if there is nothing to test. */
export function quadratStatistic(kind: QuadratKind, cells: Doubles, count: i32): v128 {
  let n = 0.0;
  let area = 0.0;
  let hasEmpty = false;
  for (let k = 0; k < count; k++) {
    n += cells[2 * k];
    area += cells[2 * k + 1];
    if (cells[2 * k] == 0.0) hasEmpty = true;
  }
  if (count < 2 || n < 2.0) return f64x2.splat(0.0);
  if (kind == QuadratKind.Vt) return potthoffV(cells, count, n, area);
  if (kind == QuadratKind.Ut) return potthoffU(cells, count, area);

  const added = kind == QuadratKind.Score && hasEmpty ? 0.5 : 0.0;
  const intensity = (n + added * <f64>count) / area;
  let total = 0.0;
  for (let k = 0; k < count; k++) {
    const found = cells[2 * k] + added;
    const expected = intensity * cells[2 * k + 1];
    // The paper's "−2Λ" is −2 ln Λ. Its score statistic is Pearson's with the count for the variance.
    if (kind != QuadratKind.LikelihoodRatio) {
      total += ((found - expected) * (found - expected)) / (kind == QuadratKind.Score ? found : expected);
    } else if (found > 0.0) total += 2.0 * found * Math.log(found / expected);
  }
  return f64x2(max(total, 0.0), <f64>(count - 1));
}

/** Equation (4). */
function potthoffV(cells: Doubles, count: i32, n: f64, area: f64): v128 {
  let v = 0.0;
  let inverseShares = 0.0;
  for (let k = 0; k < count; k++) {
    v += (cells[2 * k] * (cells[2 * k] - 1.0) * area) / cells[2 * k + 1];
    inverseShares += area / cells[2 * k + 1];
  }
  const freedom = <f64>(count - 1);
  const divisor = inverseShares - 3.0 * <f64>count + 2.0 + 2.0 * freedom * (n - 2.0);
  if (divisor < 1e-9) return f64x2.splat(0.0);
  const e = (2.0 * freedom) / divisor;
  const pairs = n * (n - 1.0);
  return f64x2(e * (v - pairs) + e * e * freedom * pairs, e * e * freedom * pairs);
}

/** Equation (6), with the intensity λ* that minimises (5). */
function potthoffU(cells: Doubles, count: i32, area: f64): v128 {
  let pairs = 0.0;
  let weighted = 0.0;
  let squares = 0.0;
  let cubes = 0.0;
  for (let k = 0; k < count; k++) {
    const share = cells[2 * k + 1] / area;
    pairs += cells[2 * k] * (cells[2 * k] - 1.0);
    weighted += share * cells[2 * k];
    squares += share * share;
    cubes += share * share * share;
  }
  const intensity = sqrt(pairs / squares);
  const g = squares / (0.5 * squares + intensity * cubes);
  return f64x2(2.0 * g * (pairs - intensity * weighted) + g * g * pairs, g * g * pairs);
}
