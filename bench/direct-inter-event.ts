// The projected, weighted inter-event test on the unit square in straightforward TypeScript, as a baseline. It uses the
// same distances as ppstat, a histogram for the pairs, and the closed form of each disc's area.
const { acos, asin, ceil, floor, log2, max, min, PI, sqrt } = Math;

function nullDistribution(t: number): number {
  if (t <= 1) return PI * t * t - (8 / 3) * t ** 3 + t ** 4 / 2;
  if (t >= Math.SQRT2) return 1;
  return (
    1 / 3 - 2 * t * t - t ** 4 / 2 + (4 / 3) * sqrt(t * t - 1) * (2 * t * t + 1) + 2 * t * t * asin(2 / (t * t) - 1)
  );
}

/** The area of a disc beyond a line at distance h. */
function segment(h: number, t: number): number {
  return h >= t ? 0 : t * t * acos(h / t) - h * sqrt(t * t - h * h);
}

function discArea(x: number, y: number, t: number): number {
  const gaps = [x, y, 1 - x, 1 - y];
  const segments = [segment(x, t), segment(y, t), segment(1 - x, t), segment(1 - y, t)];
  let area = PI * t * t;
  for (let side = 0; side < 4; side++) {
    const next = (side + 1) % 4;
    area -= segments[side];
    if (gaps[side] ** 2 + gaps[next] ** 2 < t * t) {
      area += (segments[side] + segments[next]) / 2 + gaps[side] * gaps[next] - (PI * t * t) / 4;
    }
  }
  return area;
}

export function directStatistic(x: ArrayLike<number>, y: ArrayLike<number>): number {
  const n = x.length;
  const last = 128 * ceil(log2(64 * n));
  const distanceAt = (node: number): number => Math.SQRT2 * 2 ** ((node - last) / 128);
  const counts = new Float64Array(last + 1);
  for (let i = 0; i < n; i++) {
    for (let j = 0; j < i; j++) {
      const squared = (x[i] - x[j]) ** 2 + (y[i] - y[j]) ** 2;
      counts[max(0, min(last, floor(last + 64 * log2(squared / 2)) + 1))]++;
    }
  }
  let within = 0;
  let integral = 0;
  for (let node = 0; node <= last; node++) {
    const t = distanceAt(node);
    let covered = 0;
    for (let i = 0; i < n; i++) covered += discArea(x[i], y[i], t);
    within += counts[node];
    const expected = nullDistribution(t);
    const excess = (2 * within) / (n * (n - 1)) + expected - (2 * covered) / n;
    integral += ((excess * excess) / expected) * (distanceAt(node + 0.5) - distanceAt(node - 0.5));
  }
  return integral;
}

export function directTest(x: ArrayLike<number>, y: ArrayLike<number>, simulations: number): number {
  const observed = directStatistic(x, y);
  const uniform = (): Float64Array => Float64Array.from({ length: x.length }, Math.random);
  let asExtreme = 1;
  for (let k = 0; k < simulations; k++) if (directStatistic(uniform(), uniform()) >= observed) asExtreme++;
  return asExtreme / (simulations + 1);
}
