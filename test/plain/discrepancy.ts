// The closed forms as the papers print them, by direct summation.
const { abs, min, max } = Math;

/** For each scheme: the pair term, the one-point term and the constant, per axis. */
const FORMS = {
  star: [(a, b) => 1 - max(a, b), (a) => (1 - a * a) / 2, 1 / 3],
  centred: [
    (a, b) => (abs(a - 0.5) + abs(b - 0.5) - abs(a - b)) / 2,
    (a) => (abs(a - 0.5) - (a - 0.5) ** 2) / 2,
    1 / 12,
  ],
  symmetric: [(a, b) => 1 - 2 * abs(a - b), (a) => 2 * a * (1 - a), 1 / 3],
  unanchored: [(a, b) => (1 - max(a, b)) * min(a, b), (a) => (a * (1 - a)) / 2, 1 / 12],
  wraparound: [(a, b) => (1 + 2 * (a - b) ** 2 - 2 * abs(a - b)) / 2, () => 1 / 3, 1 / 3],
  mixture: [
    (a, b) => 7 / 8 - abs(a - 0.5) / 4 - abs(b - 0.5) / 4 - (3 * abs(a - b)) / 4 + (a - b) ** 2 / 2,
    (a) => 2 / 3 - abs(a - 0.5) / 4 - (a - 0.5) ** 2 / 4,
    7 / 12,
  ],
};

export const SCHEMES = [...Object.keys(FORMS), "four-corner"];
export const pairTerm = (scheme) => FORMS[scheme][0];

const subsets = (size) =>
  Array.from({ length: 2 ** size }, (_, bits) => [...Array(size).keys()].filter((axis) => bits & (1 << axis)));

function onAxes(points, scheme, axes) {
  const [pair, single, constant] = FORMS[scheme];
  let total = constant ** axes.length;
  for (const p of points) {
    let row = 0;
    for (const q of points) row += axes.reduce((product, axis) => product * pair(p[axis], q[axis]), 1);
    total += (row / points.length - 2 * axes.reduce((product, axis) => product * single(p[axis]), 1)) / points.length;
  }
  return scheme === "symmetric" ? total / 4 : total;
}

export function plainDiscrepancy(points, scheme, projections) {
  const all = subsets(points[0].length);
  const terms =
    scheme === "four-corner"
      ? all.map((flips) => {
          const mirrored = points.map((p) => p.map((value, axis) => (flips.includes(axis) ? 1 - value : value)));
          return plainDiscrepancy(mirrored, "star", projections);
        })
      : all.slice(projections ? 1 : -1).map((axes) => onAxes(points, scheme, axes));
  return terms.reduce((total, term) => total + term);
}
