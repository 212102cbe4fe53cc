// The variance of sums over clustered points, from the spectrum of the counts that a fitted trend leaves.
import { RecentCache } from "../core/cache.js";
import { COVARIATES, type Doubles, type NoiseHandle, type WavesHandle } from "../core/kernels.js";
import type { Workspace } from "../core/workspace.js";
import { chiSquaredTail } from "../inference/chi-squared.js";
import type { CovariateCells } from "./covariate-cells.js";

/** They give 256 blocks. */
const HALVINGS = 8;
/** Spectra with less weight are left out, and it is the least p-value that rests on all the others. */
const NEGLIGIBLE = 1e-14;

/** On the scale of logarithms. It moves a p-value near 0.05 by under 0.1% of itself. */
const POOL_WIDTH = 0.05;

/** Clusters may also be this many times as long as they are wide, in one of these many directions, each with these prior odds. */
const ELONGATED = { ratio: 3, directions: 8, odds: 1 / 8 };
/** Their direction is looked for only if the points cluster this surely. */
const HAS_GRAIN = 0.9;

/** Blocks of equal area are the same for every pattern on a window. */
const knownWaves = /* @__PURE__ */ new RecentCache<Float64Array>(32);

/** Gives the waves for round clusters, or for long ones at an angle. */
function wavesOn(workspace: Workspace, cells: CovariateCells, masses: Float64Array): (angle?: number) => WavesHandle {
  const kernels = workspace.load(COVARIATES);
  const { columns, rows, placing, places } = cells;
  const total = masses.reduce((sum, mass) => sum + mass, 0);
  const [uploaded, blockOfCell, blocks] = [
    workspace.upload(masses),
    workspace.ints(places.length),
    workspace.doubles(3 << HALVINGS),
  ];
  const count = kernels.cutIntoBlocks(
    workspace.uploadInts(places),
    uploaded,
    places.length,
    columns,
    rows,
    placing[2],
    placing[3],
    HALVINGS,
    blockOfCell,
    blocks,
  );
  // In single precision, so that the number of points leaves no trace in the shares.
  const rounded = workspace
    .read(blocks, 3 * count)
    .map((value, k) => (k % 3 === 2 ? Math.fround(value / total) : Math.fround(value / (columns * placing[2]))));
  function squeezed(angle: number): Float64Array {
    const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
    return rounded.map((value, k) => {
      const [x, y] = rounded.subarray(k - (k % 3));
      return [(x * cos + y * sin) / ELONGATED.ratio, y * cos - x * sin, value][k % 3];
    });
  }
  const key = rounded.join();
  return (angle) => {
    const waves = knownWaves.get(`${angle} ${key}`, () => {
      const placed = workspace.upload(angle === undefined ? rounded : squeezed(angle));
      return workspace.read(kernels.wavesOfBlocks(placed, count), count + count * count);
    });
    return kernels.createWaves(uploaded, places.length, blockOfCell, blocks, count, workspace.upload(waves));
  };
}

/** The spectra on one set of waves, and each one's probability. */
interface Family {
  readonly handle: NoiseHandle;
  readonly weights: Float64Array;
}

/** It lives in its workspace. A function has a value on each cell. */
export class Noise {
  /** The probability that the spectrum is not flat. */
  readonly clustering: number;
  private readonly families: Family[];

  /**
   * `masses` are the counts that are expected of the cells, and `terms` the fitted functions, orthonormal by mass and with
   * room for one more. `residuals` are what their fit leaves of the counts. What clusters add to a variance is taken
   * `allowance` times.
   */
  constructor(
    private readonly workspace: Workspace,
    cells: CovariateCells,
    masses: Float64Array,
    terms: Doubles,
    termCount: number,
    residuals: Float64Array,
    allowance: number,
  ) {
    const kernels = workspace.load(COVARIATES);
    const relative = residuals.map((residual, cell) => residual / masses[cell]);
    workspace.write(terms, relative, termCount * masses.length);
    const wavesAt = wavesOn(workspace, cells, masses);
    const weightsOf = (handle: NoiseHandle): Float64Array =>
      workspace.read(kernels.spectrumWeights(handle), kernels.spectrumCount());
    const waves = wavesAt();
    const handles = [kernels.weighSpectra(waves, terms, termCount, allowance)];
    this.clustering = 1 - weightsOf(handles[0])[0];
    if (this.clustering > HAS_GRAIN) {
      // The two directions on either side of the residuals' own.
      const step = Math.PI / ELONGATED.directions;
      const first = ELONGATED.directions + Math.floor(kernels.grainOf(waves, workspace.upload(relative)) / step);
      for (const direction of [first, first + 1])
        handles.push(
          kernels.weighSpectra(wavesAt(step * (direction % ELONGATED.directions)), terms, termCount, allowance),
        );
    }
    const evidences = handles.map(
      (handle, k) => kernels.spectraEvidence(handle) + (k > 0 ? Math.log(ELONGATED.odds) : 0),
    );
    const shares = evidences.map((own) => 1 / evidences.reduce((sum, other) => sum + Math.exp(other - own), 0));
    this.families = handles.map((handle, k) => ({
      handle,
      weights: weightsOf(handle).map((weight) => weight * shares[k]),
    }));
  }

  /** The chance of residual sums as far from 0 as these, for `df` functions. */
  tail(functions: Doubles, sums: ArrayLike<number>, df: number): number {
    const { workspace } = this;
    const squares = (handle: NoiseHandle): Doubles =>
      workspace.load(COVARIATES).chiSquaresOfSums(handle, functions, workspace.upload(sums), df);
    const tail = this.pooled(squares, NEGLIGIBLE).reduce(
      (sum, { weight, value }) => sum + weight * chiSquaredTail(value, df),
      0,
    );
    return Math.min(1, Math.max(NEGLIGIBLE, tail));
  }

  /** The distance from its mean that a function's sum exceeds with probability `level`. */
  margin(values: ArrayLike<number>, level: number): number {
    const { workspace } = this;
    const variances = this.pooled(
      (handle) => workspace.load(COVARIATES).variancesOfSum(handle, workspace.upload(values)),
      1e-5 * level,
    );
    // Chebyshev's inequality bounds it.
    let [low, high] = [0, Math.sqrt(variances.reduce((sum, { weight, value }) => sum + weight * value, 0) / level)];
    while (high - low > 1e-3 * high) {
      const middle = (low + high) / 2;
      const tail = variances.reduce(
        (sum, { weight, value }) => sum + weight * chiSquaredTail((middle * middle) / value, 1),
        0,
      );
      [low, high] = tail > level ? [middle, high] : [low, middle];
    }
    return (low + high) / 2;
  }

  /** A value for each spectrum, with those that are nearly equal taken together. */
  private pooled(
    valuesUnder: (handle: NoiseHandle) => Doubles,
    negligible: number,
  ): { weight: number; value: number }[] {
    const pools = new Map<number, { weight: number; value: number }>();
    for (const { handle, weights } of this.families) {
      this.workspace.read(valuesUnder(handle), weights.length).forEach((value, spectrum) => {
        const weight = weights[spectrum];
        if (weight < negligible) return;
        const key = Math.round(Math.log(value) / POOL_WIDTH);
        const pool = pools.get(key) ?? pools.set(key, { weight: 0, value }).get(key)!;
        pool.weight += weight;
        pool.value += ((value - pool.value) * weight) / pool.weight;
      });
    }
    return [...pools.values()];
  }
}
