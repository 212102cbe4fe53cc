// Isotropy: whether the spectrum is the same at frequencies that mirror each other in the diagonal.
import { SPECTRA } from "../../core/kernels.js";
import { chiSquaredTail } from "../../inference/chi-squared.js";
import type { Simulation } from "../../inference/monte-carlo.js";
import type { NullTable } from "../../inference/null-table.js";
import { monteCarloP } from "../../inference/p-values.js";
import type { Statistic } from "../../inference/statistic.js";
import type { Layout, SpectralOptions } from "./layout.js";
import { arrangementOf } from "./shared.js";
import { periodogramStatistic, Spectra } from "./spectra.js";

export interface Effect {
  /** The sum of squares over σ². */
  chiSquared: number;
  df: number;
  /** Null for an effect that the calibration cannot test. */
  pValue: number | null;
}

const MIRRORED = [
  [2, 4],
  [3, 7],
  [6, 8],
];

export interface IsotropyPlan {
  statistic: Statistic;
  assess(observed: Float64Array): { model: Simulation; effect(table: NullTable | undefined): Effect };
}

/** Undefined if the frequencies include no mirror pair. */
export function planIsotropy(
  whole: Layout,
  n: number,
  { frequencies, simulations }: SpectralOptions,
  variance: number,
): IsotropyPlan | undefined {
  const pairs = MIRRORED.filter((pair) => pair.every((each) => frequencies.includes(each)));
  if (pairs.length === 0) return undefined;
  // Only a square looks the same in the mirror, so each tile is cut down to one.
  const layout: Layout = { ...whole, box: [Math.min(...whole.box), Math.min(...whole.box)] };
  return {
    statistic: periodogramStatistic(layout, n, pairs.flat()),
    assess(measured) {
      const spectra = new Spectra(layout, measured);
      const mirrored = spectra.values().map((_, k, values) => values[k ^ 1]);
      const { observed, model } = arrangementOf(1, simulations, (workspace) =>
        workspace
          .load(SPECTRA)
          .createIsotropy(spectra.createTiles(workspace, workspace.upload(spectra.values(), mirrored))),
      );
      const [chiSquared, df] = [observed[0] / variance, pairs.length];
      return {
        model,
        effect: (table) => ({
          chiSquared,
          df,
          pValue: table ? monteCarloP(table, 0, observed[0], "greater") : chiSquaredTail(chiSquared, df),
        }),
      };
    },
  };
}
