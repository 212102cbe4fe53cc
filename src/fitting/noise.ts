// The variance of sums over clustered points, from the spectrum of the counts that a fitted trend leaves.
import { RecentCache } from "../core/cache.js";
import type { Doubles, NoiseHandle, WavesHandle } from "../core/kernels.js";
import type { Workspace } from "../core/workspace.js";
import { chiSquaredTail } from "../inference/chi-squared.js";
import type { CovariateCells } from "./covariate-cells.js";

/** They give 256 blocks. */
const HALVINGS = 8;
/** Spectra with less weight are left out, and it is the least p-value that rests on all the others. */
const NEGLIGIBLE = 1e-14;

/** On the scale of logarithms. It moves a p-value near 0.05 by under 0.1% of itself. */
const POOL_WIDTH = 0.05;

/** Blocks of equal area are the same for every pattern on a window. */
const knownWaves = /* @__PURE__ */ new RecentCache<Float64Array>(16);

function createWaves(workspace: Workspace, cells: CovariateCells, masses: Float64Array): WavesHandle {
  const { kernels } = workspace;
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
  const waves = knownWaves.get(rounded.join(), () =>
    workspace.read(kernels.wavesOfBlocks(workspace.upload(rounded), count), count + count * count),
  );
  return kernels.createWaves(uploaded, places.length, blockOfCell, blocks, count, workspace.upload(waves));
}

/** It lives in its workspace. A function has a value on each cell. */
export class Noise {
  private readonly handle: NoiseHandle;
  private readonly weights: Float64Array;

  /**
   * `masses` are the counts that are expected of the cells, and `terms` the fitted functions, orthonormal by mass and with
   * room for one more. `residuals` are what their fit leaves of the counts.
   */
  constructor(
    private readonly workspace: Workspace,
    cells: CovariateCells,
    masses: Float64Array,
    terms: Doubles,
    termCount: number,
    residuals: Float64Array,
  ) {
    const { kernels } = workspace;
    workspace.write(
      terms,
      residuals.map((residual, cell) => residual / masses[cell]),
      termCount * masses.length,
    );
    this.handle = kernels.weighSpectra(createWaves(workspace, cells, masses), terms, termCount);
    this.weights = workspace.read(kernels.spectrumWeights(this.handle), kernels.spectrumCount());
  }

  /** The probability that the spectrum is not flat. */
  get clustering(): number {
    return 1 - this.weights[0];
  }

  /** The chance of residual sums as far from 0 as these, for `df` functions. */
  tail(functions: Doubles, sums: ArrayLike<number>, df: number): number {
    const { workspace } = this;
    const squares = workspace.kernels.chiSquaresOfSums(this.handle, functions, workspace.upload(sums), df);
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
      workspace.kernels.variancesOfSum(this.handle, workspace.upload(values)),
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
  private pooled(values: Doubles, negligible: number): { weight: number; value: number }[] {
    const pools = new Map<number, { weight: number; value: number }>();
    this.workspace.read(values, this.weights.length).forEach((value, spectrum) => {
      const weight = this.weights[spectrum];
      if (weight < negligible) return;
      const key = Math.round(Math.log(value) / POOL_WIDTH);
      const pool = pools.get(key) ?? pools.set(key, { weight: 0, value }).get(key)!;
      pool.weight += weight;
      pool.value += ((value - pool.value) * weight) / pool.weight;
    });
    return [...pools.values()];
  }
}
