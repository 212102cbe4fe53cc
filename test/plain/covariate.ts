// The score test of one covariate on the unit square, written out from its definition.
import { sum, times } from "../support/checks.js";

const SIDE = 16;
const BLOCKS = SIDE * SIDE;
const dot = (a, b) => sum(a.map((value, k) => value * b[k]));

/** By Jacobi's rotations. The vectors are rows. */
function eigenOf(rows) {
  const matrix = rows.map((row) => Float64Array.from(row));
  const vectors = times(BLOCKS, (k) => new Float64Array(BLOCKS).fill(1, k, k + 1));
  const turn = (first, second, cos, sin) => {
    for (let k = 0; k < BLOCKS; k++) {
      const kept = first[k];
      first[k] = cos * kept - sin * second[k];
      second[k] = sin * kept + cos * second[k];
    }
  };
  // The one-sided form makes the rows orthogonal, and their lengths are then the eigenvalues.
  for (let sweep = 0; sweep < 12; sweep++) {
    for (let a = 0; a < BLOCKS; a++) {
      for (let b = 0; b < a; b++) {
        const [u, v] = [matrix[a], matrix[b]];
        let [product, difference] = [0, 0];
        for (let k = 0; k < BLOCKS; k++) {
          product += u[k] * v[k];
          difference += v[k] * v[k] - u[k] * u[k];
        }
        if (Math.abs(product) < 1e-9) continue;
        const angle = Math.atan((2 * product) / difference) / 2;
        turn(u, v, Math.cos(angle), Math.sin(angle));
        turn(vectors[a], vectors[b], Math.cos(angle), Math.sin(angle));
      }
    }
  }
  return { values: matrix.map((row) => Math.hypot(...row)), vectors: vectors.map((row) => [...row]) };
}

const offsetOf = (a, b) => [(a % SIDE) - (b % SIDE), (a >> 4) - (b >> 4)];

/** With a direction, in eighths of a half turn, distances along it count a third. */
function wavesOfSquare(direction) {
  const [cos, sin] = [Math.cos, Math.sin].map((each) => each(((direction ?? 0) * Math.PI) / 8));
  const lengthOf = ([x, y]) => Math.hypot((x * cos + y * sin) / (direction === undefined ? 1 : 3), y * cos - x * sin);
  const apart = times(BLOCKS, (a) => times(BLOCKS, (b) => lengthOf(offsetOf(a, b))));
  const usual = sum(apart.flat()) / BLOCKS ** 2;
  const { values, vectors } = eigenOf(apart.map((row) => row.map((distance) => Math.exp(-distance / usual))));
  const own = values.map((value) => sum(values.map((other) => 1 / (1 + (value / other) ** 6))) - 0.5);
  const bandOf = (rank) => Math.floor(6 * Math.log(1 + rank / 4));
  const alike = own.map((rank) => own.filter((other) => bandOf(other) === bandOf(rank)));
  return { vectors, ranks: alike.map((ranks) => sum(ranks) / ranks.length) };
}

const known = new Map();
const wavesAt = (direction) => known.get(direction) ?? known.set(direction, wavesOfSquare(direction)).get(direction);

/** Each is a prior probability, and a value for every rank. */
function spectra() {
  const shapes = [(u) => Math.exp(-u), (u) => Math.exp(-u * u), (u) => (1 + u) ** -1.5];
  const all = shapes.flatMap((shape) =>
    times(10, (w) =>
      times(28, (s) => ({ prior: 0.8 ** w, at: (rank) => 1 + 0.25 * 1.6 ** s * shape(rank / (4 * 1.65 ** w)) })),
    ).flat(),
  );
  const total = sum(all.map(({ prior }) => prior));
  return [{ prior: 0.25, at: () => 1 }, ...all.map((each) => ({ ...each, prior: (0.75 * each.prior) / total }))];
}

/** Both tails, by Simpson's rule. */
function normalTails(z) {
  const density = (step) => Math.exp(-((z + step / 50) ** 2) / 2) / Math.sqrt(2 * Math.PI);
  return (2 * sum(times(400, (k) => density(k) * (k === 0 ? 1 : k % 2 ? 4 : 2)))) / 150;
}

/** `values` are a square grid whose side is a multiple of 16. */
export function plainCovariateP({ x, y, n }, values) {
  const side = values.length;
  const [raw, mass] = [values.flat(), n / side ** 2];
  const counts = raw.map(() => 0);
  x.forEach((each, i) => counts[Math.floor(side * y[i]) * side + Math.floor(side * each)]++);
  const average = sum(raw) / raw.length;
  const centred = raw.map((value) => value - average);
  const length = Math.sqrt(mass * dot(centred, centred));
  const z = centred.map((value) => value / length);
  const score = dot(z, counts);

  const countsAt = (slope) => {
    const weights = z.map((value) => Math.exp(slope * value));
    const total = sum(weights);
    return weights.map((weight) => (n * weight) / total);
  };
  let [low, high] = [-100, 100];
  while (high - low > 1e-9)
    [low, high] = dot(z, countsAt((low + high) / 2)) < score ? [(low + high) / 2, high] : [low, (low + high) / 2];
  const fitted = countsAt(low);
  const square = Math.min(
    score ** 2,
    2 *
      dot(
        counts,
        fitted.map((count) => Math.log(count / mass)),
      ),
  );

  const onBlocks = [z.map(() => 1), z, counts.map((count, cell) => (count - fitted[cell]) / mass)].map((own) => {
    const sums = times(BLOCKS, () => 0);
    const blockOf = (index) => Math.floor((index * SIDE) / side);
    own.forEach(
      (value, cell) => (sums[blockOf(Math.floor(cell / side)) * SIDE + blockOf(cell % side)] += mass * value),
    );
    return sums.map((each) => each / Math.sqrt(n / BLOCKS));
  });
  const round = outcomesOf(wavesAt(undefined), onBlocks, 1);
  const isClustered = weightsOf(round)[0] < 0.1;
  const first = 8 + Math.floor((8 * grainOf(onBlocks[2])) / Math.PI);
  const long = (isClustered ? [first, first + 1] : []).flatMap((each) =>
    outcomesOf(wavesAt(each % 8), onBlocks, 1 / 8),
  );
  const outcomes = [...round, ...long];
  return dot(
    weightsOf(outcomes),
    outcomes.map(({ variance }) => normalTails(Math.sqrt(square / variance))),
  );
}

/** The mean direction of pairs of near blocks, each weighed by the product of its residuals. */
function grainOf(residuals) {
  const pairs = times(BLOCKS, (a) => times(a, (b) => [...offsetOf(a, b), residuals[a] * residuals[b]])).flat();
  const near = pairs.filter(([x, y]) => x * x + y * y <= 5);
  return (
    Math.atan2(
      ...[Math.sin, Math.cos].map((each) => sum(near.map(([x, y, weight]) => weight * each(2 * Math.atan2(y, x))))),
    ) / 2
  );
}

function weightsOf(outcomes) {
  const least = Math.min(...outcomes.map(({ deviance }) => deviance));
  const weights = outcomes.map(({ prior, deviance }) => prior * Math.exp((least - deviance) / 2));
  const total = sum(weights);
  return weights.map((weight) => weight / total);
}

/** Each spectrum's restricted deviance, and the score's variance under it. */
function outcomesOf({ vectors, ranks }, onBlocks, odds) {
  const [constant, tested, residual] = onBlocks.map((own) => vectors.map((vector) => dot(vector, own)));
  const within = 1 - dot(tested, tested);
  const leaks = ranks.map((rank, wave) => Math.expm1((Math.PI * rank) / 768) * tested[wave] ** 2);
  const share = Math.min(1, within / sum(leaks));
  const powers = tested.map((value, wave) => value ** 2 + share * leaks[wave]);
  return spectra().map(({ prior, at }) => {
    const spectrum = ranks.map(at);
    const product = (a, b) => sum(spectrum.map((value, wave) => (a[wave] * b[wave]) / value));
    const [cc, ct, tt] = [product(constant, constant), product(constant, tested), product(tested, tested)];
    const [cr, tr, determinant] = [product(constant, residual), product(tested, residual), cc * tt - ct * ct];
    const left = product(residual, residual) - (tt * cr * cr - 2 * ct * cr * tr + cc * tr * tr) / determinant;
    const level = Math.max(1, left / (BLOCKS - 2));
    const deviance =
      sum(spectrum.map(Math.log)) + Math.log(determinant) + (BLOCKS - 2) * Math.log(level) + left / level;
    const variance = dot(spectrum, powers) + Math.min(...spectrum) * (1 - sum(powers));
    return { prior: odds * prior, deviance, variance: 1 + 1.3 * (level * variance - 1) };
  });
}
