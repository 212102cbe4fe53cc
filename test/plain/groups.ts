// The weighted comparison of groups by its definition: every pair is counted, and fits come from the normal equations.
import { sum, times } from "../support/checks.js";

const dot = (a, b) => sum(a.map((value, k) => value * b[k]));

/** Unordered pairs within r whose types are `from` and `to`, with no edge correction, and what each reference expects. */
export function pairCounts({ x, y, n, window, marks }, r, from, to) {
  const type = marks?.type ?? times(n, () => from);
  const isWanted = (i, j) => (type[i] === from && type[j] === to) || (type[i] === to && type[j] === from);
  const counts = { observed: 0, wanted: 0, close: 0 };
  for (let i = 0; i < n; i++) {
    for (let j = 0; j < i; j++) {
      const isClose = Math.hypot(x[i] - x[j], y[i] - y[j]) <= r;
      counts.observed += Number(isClose && isWanted(i, j));
      counts.wanted += Number(isWanted(i, j));
      counts.close += Number(isClose);
    }
  }
  return {
    observed: counts.observed,
    window: (counts.wanted * Math.PI * r * r) / window.area,
    points: (counts.close * counts.wanted) / ((n * (n - 1)) / 2),
  };
}

function inverse(matrix) {
  const size = matrix.length;
  const rows = matrix.map((row, i) => [...row, ...times(size, (j) => Number(i === j))]);
  for (let i = 0; i < size; i++) {
    rows[i] = rows[i].map((value) => value / rows[i][i]);
    for (let other = 0; other < size; other++)
      if (other !== i) rows[other] = rows[other].map((value, j) => value - rows[other][i] * rows[i][j]);
  }
  return rows.map((row) => row.slice(size));
}

/** `estimators[j]` times the data is the coefficient of column j. */
function regression(columns, weights) {
  const weighted = columns.map((column) => column.map((value, i) => value * weights[i]));
  const solver = inverse(weighted.map((a) => columns.map((b) => dot(a, b))));
  const estimators = solver.map((row) => weights.map((_, i) => sum(row.map((value, j) => value * weighted[j][i]))));
  return {
    estimators,
    leverages: weights.map((_, i) => sum(columns.map((column, j) => column[i] * estimators[j][i]))),
    residuals(data) {
      const coefficients = estimators.map((estimator) => dot(estimator, data));
      return data.map((value, i) => value - sum(columns.map((column, j) => column[i] * coefficients[j])));
    },
  };
}

/** Paule and Mandel's variance, by bisection: the weighted squares of the residuals add up to their degrees of freedom. */
function weightsBy(weightsAt, ratios, columns) {
  const squaresAt = (weights) =>
    dot(
      regression(columns, weights)
        .residuals(ratios)
        .map((value) => value * value),
      weights,
    );
  let [low, high] = [0, 1000];
  for (let step = 0; step < 55 && ratios.length > columns.length; step++) {
    const middle = (low + high) / 2;
    if (squaresAt(weightsAt(middle)) > ratios.length - columns.length) low = middle;
    else high = middle;
  }
  return weightsAt(low);
}

/** Gives each row the `ratio` and `precision` of its `samples`, which have `observed`, `expected` and `area`. */
export function pooled(rows) {
  const samples = rows.flatMap((row, i) =>
    row.samples.filter(({ expected }) => expected > 0).map((sample) => ({ ...sample, row: i })),
  );
  const totalOf = (own, key) => sum(own.map((sample) => sample[key]));
  const counting = Math.max(0.2, totalOf(samples, "observed") / totalOf(samples, "expected"));
  const ratios = samples.map(({ observed, expected }) => observed / expected);
  const weightsAt = (within) => samples.map(({ expected, area }) => 1 / (within / area + counting / expected));
  const weights = weightsBy(weightsAt, ratios, indicators(samples.map(({ row }) => row)));
  return rows.map((row, i) => {
    const own = weights.map((weight, j) => (samples[j].row === i ? weight : 0));
    const [observed, expected] = ["observed", "expected"].map((key) => totalOf(row.samples, key));
    return { ...row, observed, expected, ratio: dot(own, ratios) / sum(own), precision: sum(own) };
  });
}

function weightsOf(rows, columns) {
  const weightsAt = (between) => rows.map(({ precision }) => 1 / (between + 1 / precision));
  return weightsBy(
    weightsAt,
    rows.map(({ ratio }) => ratio),
    columns,
  );
}

/** The covariance of two estimators, from each group's own variance. */
export function covarianceOf(rows, weights, fit, data) {
  const residuals = fit.residuals(data);
  const varianceOf = (group) => {
    const own = [...rows.keys()].filter((i) => rows[i].curve === group);
    const [squares, freedom] = [
      sum(own.map((i) => weights[i] * residuals[i] ** 2)),
      sum(own.map((i) => 1 - fit.leverages[i])),
    ];
    return Math.max(squares / Math.max(1, freedom), (4 + squares) / (4 + freedom));
  };
  const variances = new Map([...new Set(rows.map(({ curve }) => curve))].map((group) => [group, varianceOf(group)]));
  return (a, b) => sum(rows.map(({ curve }, i) => (a[i] * b[i] * variances.get(curve)) / weights[i]));
}

export function fitOf(rows, columns) {
  const weights = weightsOf(rows, columns);
  const fit = regression(columns, weights);
  const ratios = rows.map(({ ratio }) => ratio);
  return { weights, ratios, estimators: fit.estimators, covariance: covarianceOf(rows, weights, fit, ratios) };
}

export const indicators = (labels) =>
  [...new Set(labels)].map((level) => labels.map((label) => Number(label === level)));

/**
 * One distance. A row has `ratio`, `precision`, `expected`, `block` and `curve`. `nuisance` are the covariates' columns, and
 * `contrasts` multiples of the coefficients of `tested`. Gives t for each contrast, after a permutation or a flip of signs.
 */
export function testerOf(rows, { nuisance = [], tested, contrasts }) {
  const common = [...indicators(rows.map(({ block }) => block)), ...nuisance];
  const weights = weightsOf(rows, common);
  const [alike, apart] = [regression(common, weights), regression([...common, ...tested], weights)];
  const residuals = alike.residuals(rows.map(({ ratio }) => ratio));
  const matesOf = (i) => [...rows.keys()].filter((j) => rows[j].block === rows[i].block);
  const units = rows.map((_, i) => Math.sqrt(weights[i] / sum(matesOf(i).map((j) => weights[j]))));
  const scores = rows.map((_, i) => {
    const standardised = residuals[i] * Math.sqrt(weights[i] / (1 - alike.leverages[i]));
    return matesOf(i).length === 2
      ? standardised / sum(matesOf(i).map((j) => units[j]))
      : standardised * Math.sqrt(1 - units[i] ** 2);
  });
  const moves = rows.map(({ expected }) => expected >= 1);
  const estimators = contrasts.map((multiples) =>
    rows.map((_, i) => sum(multiples.map((value, j) => value * apart.estimators[common.length + j][i]))),
  );
  const movers = rows.map((_, i) => (matesOf(i).length > 2 ? matesOf(i).filter((j) => moves[j]) : []));
  const errorAt = (i, signs) =>
    movers[i].length > 0
      ? sum(movers[i].map((j) => signs[j] * scores[j])) / Math.sqrt(sum(movers[i].map((j) => 1 - units[j] ** 2)))
      : 0;
  return (order = [...rows.keys()], signs = rows.map(() => 0), isFlipping = false) => {
    const next = (i) => (moves[order[i]] ? order[i] : next(order[i]));
    const data = rows.map((_, i) => {
      if (isFlipping) return (scores[i] * (moves[i] ? signs[i] : 1)) / Math.sqrt(weights[i]);
      const source = moves[i] ? next(i) : i;
      return (scores[source] + units[source] * errorAt(i, signs)) / Math.sqrt(weights[i]);
    });
    const covariance = covarianceOf(rows, weights, apart, data);
    return estimators.map((estimator) => dot(estimator, data) / Math.sqrt(covariance(estimator, estimator)));
  };
}

/** A random order within each block, and a random sign for each row. */
export function permutationOf(rows, random) {
  const order = [...rows.keys()];
  for (let i = 0; i < rows.length; i++) {
    const earlier = order.flatMap((_, j) => (j <= i && rows[j].block === rows[i].block ? j : []));
    const j = earlier[Math.floor(random() * earlier.length)];
    [order[i], order[j]] = [order[j], order[i]];
  }
  return [order, rows.map(() => (random() < 0.5 ? -1 : 1))];
}
