/** ln Γ(a) less its Stirling approximation (a − ½) ln a − a + ½ ln 2π. */
function stirlingError(a: number): number {
  if (a < 15) return stirlingError(a + 1) + (a + 0.5) * Math.log1p(1 / a) - 1;
  const inverse = 1 / (a * a);
  return (1 / 12 - inverse * (1 / 360 - inverse * (1 / 1260 - inverse / 1680))) / a;
}

/** P(χ² > value), for any positive degrees of freedom. It is never 0. */
export function chiSquaredTail(value: number, df: number): number {
  if (!(value > 0 && df > 0)) return 1;
  const [a, x] = [df / 2, value / 2];
  // xᵃ e⁻ˣ / Γ(a), arranged so that its large terms cancel before they are rounded.
  const front = Math.sqrt(a / (2 * Math.PI)) * Math.exp(a * Math.log(x / a) + (a - x) - stirlingError(a));
  if (x < a + 1) {
    let sum = 0;
    for (let k = 1, term = 1 / a; term > 1e-17 * sum; term *= x / (a + k++)) sum += term;
    return Math.max(1 - front * sum, Number.MIN_VALUE);
  }
  // Legendre's continued fraction, evaluated from a depth at which it has long converged.
  let tail = 0;
  for (let k = Math.ceil(200 + 10 * Math.sqrt(a)); k > 0; k--) tail = (k * (k - a)) / (x + 2 * k + 1 - a - tail);
  return Math.max(front / (x + 1 - a - tail), Number.MIN_VALUE);
}
