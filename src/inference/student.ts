// Student's t for whole degrees of freedom, from the finite series of Abramowitz and Stegun (1964), 26.7.3 and 26.7.4.

/** Beyond this the quantiles in use change by under 0.5%, and stopping here errs on the wide side. */
const MOST_FREEDOM = 1000;

/** P(|t| < √freedom × tan(angle)) */
function shareWithin(angle: number, freedom: number): number {
  const isOdd = freedom % 2 === 1;
  const cosine = Math.cos(angle);
  let sum = 0;
  for (let power = Number(isOdd), term = isOdd ? cosine : 1; power < freedom - 1; power += 2) {
    sum += term;
    term *= (cosine * cosine * (power + 1)) / (power + 2);
  }
  return isOdd ? (2 / Math.PI) * (angle + Math.sin(angle) * sum) : Math.sin(angle) * sum;
}

/** For each chance, the values by their degrees of freedom. */
const known = /* @__PURE__ */ new Map<number, number[]>();
const MOST_CHANCES = 64;

function criticalOf(tails: number, freedom: number): number {
  let [below, above] = [0, Math.PI / 2];
  for (let step = 0; step < 44; step++) {
    const middle = (below + above) / 2;
    if (1 - shareWithin(middle, freedom) > tails) below = middle;
    else above = middle;
  }
  // Engines differ in the last bit of a tangent.
  return Number((Math.sqrt(freedom) * Math.tan(below)).toPrecision(8));
}

/** The value that |t| exceeds with the chance `tails`. `freedom` is rounded. */
export function studentCritical(tails: number, freedom: number): number {
  const whole = Math.min(MOST_FREEDOM, Math.max(1, Math.round(freedom)));
  if (known.size > MOST_CHANCES) known.clear();
  const values = known.get(tails) ?? known.set(tails, []).get(tails)!;
  return (values[whole] ??= criticalOf(tails, whole));
}
