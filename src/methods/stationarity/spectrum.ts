// The eigenvalues of a scheme's limit on a rectangle. Each per-axis kernel has a known Fourier-type expansion. The
// plane's eigenvalues are their products, restricted to functions of mean zero because the intensity is estimated.
import { SERIES } from "../../core/kernels.js";
import { withWorkspace } from "../../core/workspace.js";
import type { WeightedChiSquared } from "../../inference/weighted-chi-squared.js";
import { SCHEMES, type Scheme } from "../../estimators/discrepancy/schemes.js";

/** The schemes of Chiu and Liu (2013). */
export type StationarityScheme = Exclude<Scheme, "mixture">;

/** An eigenvalue, and the squared integral of its eigenfunction. */
type Mode = readonly [value: number, loading: number];

interface Expansion {
  /** The two modes of order k = 1, 2, … */
  modes(k: number): Mode[];
  /** The integral of k(u, u), and that of k(u, v) over both arguments. */
  trace: number;
  mean: number;
}

const squared = (value: number): number => value * value;
const odd = (k: number): number => squared((2 * k - 1) * Math.PI);
const even = (k: number): number => squared(2 * k * Math.PI);

/** The mode cos ωu of 1 − |u − v|, where ω tan(ω / 2) = 2. */
function fourCornerMode(k: number): Mode {
  let omega = 2 * (k - 1) * Math.PI + 1;
  for (let step = 0; step < 60; step++) omega = 2 * (k - 1) * Math.PI + 2 * Math.atan(2 / omega);
  return [2 / squared(omega), squared((2 * Math.sin(omega / 2)) / omega) / (0.5 + Math.sin(omega) / (2 * omega))];
}

// prettier-ignore
const EXPANSIONS: Record<StationarityScheme, Expansion> = {
  star: { modes: (k) => [2 * k - 1, 2 * k].map((j) => [4 / odd(j), 8 / odd(j)]), trace: 1 / 2, mean: 1 / 3 },
  "four-corner": { modes: (k) => [fourCornerMode(k), [2 / odd(k), 0]], trace: 1, mean: 2 / 3 },
  centred: { modes: (k) => [[1 / odd(k), 8 / odd(k)], [1 / odd(k), 0]], trace: 1 / 4, mean: 1 / 12 },
  symmetric: { modes: (k) => [[4 / odd(k), 8 / odd(k)], [4 / odd(k), 0]], trace: 1, mean: 1 / 3 },
  unanchored: { modes: (k) => [[1 / odd(k), 8 / odd(k)], [1 / even(k), 0]], trace: 1 / 6, mean: 1 / 12 },
  wraparound: {
    modes: (k) => [k === 1 ? [1 / 3, 1] : [2 / even(k - 1), 0], [2 / even(k), 0]], trace: 1 / 2, mean: 1 / 3,
  },
};

const ORDERS = 40;
/** The terms after these are replaced by their mean, which moves a critical value by less than 0.01%. */
const TERMS = 300;

export function limitDistribution(scheme: StationarityScheme, dimensions: 1 | 2): WeightedChiSquared {
  const { modes, trace, mean } = EXPANSIONS[scheme];
  const line = Array.from({ length: ORDERS }, (_, k) => modes(k + 1)).flat();
  const all = dimensions === 1 ? line : line.flatMap(([a, p]) => line.map(([b, q]): Mode => [a * b, p * q]));
  const eigenvalues = restrictToMeanZero(all.sort((a, b) => b[0] - a[0]).slice(0, TERMS), mean ** dimensions);
  const scale = SCHEMES[scheme].scale * (dimensions === 1 ? SCHEMES[scheme].axisWeight : 1);
  const listed = eigenvalues.reduce((sum, value) => sum + value, 0);
  return {
    weights: eigenvalues.map((value) => scale * value),
    shift: scale * (trace ** dimensions - mean ** dimensions - listed),
  };
}

/** `mean` is the sum of value × loading over all modes, listed or not. */
function restrictToMeanZero(modes: readonly Mode[], mean: number): Float64Array {
  // Modes of mean zero keep their eigenvalue, and so do all but one of those that share an eigenvalue.
  const kept: number[] = [];
  const values: number[] = [];
  const loadings: number[] = [];
  for (const [value, loading] of modes) {
    const last = values.length - 1;
    if (loading > 0 && !(values[last] < value * (1 + 1e-9))) {
      values.push(value);
      loadings.push(loading);
    } else {
      kept.push(value);
      if (loading > 0) loadings[last] += loading;
    }
  }
  // One mode stands in for all the unlisted ones.
  const restLoading = 1 - loadings.reduce((sum, loading) => sum + loading, 0);
  if (restLoading > 1e-12) {
    values.push((mean - values.reduce((sum, value, k) => sum + value * loadings[k], 0)) / restLoading);
    loadings.push(restLoading);
  }
  const roots = withWorkspace((workspace) => {
    const target = workspace.doubles(values.length);
    workspace
      .load(SERIES)
      .restrictedEigenvalues(workspace.upload(values), workspace.upload(loadings), values.length, target);
    return workspace.read(target, values.length - 1);
  });
  return Float64Array.from([...kept, ...roots])
    .sort()
    .reverse();
}
