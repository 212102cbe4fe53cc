// The one Monte Carlo mechanism: a null model, a stream key and a range of simulation indices.
import type * as z from "zod/mini";
import { RecentCache } from "../core/cache.js";
import type { SamplerHandle } from "../core/kernels.js";
import { optional, whole } from "../core/options.js";
import { withWorkspace, type Workspace } from "../core/workspace.js";
import { uploadWindow } from "../geometry/upload.js";
import type { Window } from "../geometry/window.js";
import { NullTable } from "./null-table.js";
import type { Statistic } from "./statistic.js";

/** With the simulation's index, this names a random stream. */
export interface StreamKey {
  readonly seed: number;
  readonly cell: number;
  readonly replicate: number;
}

export function streamOfSeed(seed: number): StreamKey {
  return { seed, cell: 0, replicate: 0 };
}

export function seedOption(): z.ZodMiniOptional<z.ZodMiniNumber<number>> {
  return optional("seed of the random streams; drawn and reported if not given", whole(0, Number.MAX_SAFE_INTEGER));
}

export function drawSeed(): number {
  return crypto.getRandomValues(new Uint32Array(1))[0];
}

/** A recipe for drawing rows of `width` numbers under a null hypothesis. */
export interface NullModel {
  readonly width: number;
  readonly simulations: number;
  /** Set when the model does not depend on the data, so that its table is worth keeping. It names the model. */
  readonly cacheKey?: string;
  /** Set when the rows are a statistic of n uniform points, so that several tests can share those points. */
  readonly ofUniformPoints?: Statistic;
  create(workspace: Workspace): SamplerHandle;
}

/** Complete spatial randomness, given the number of points. */
export function binomialNull(window: Window, n: number, statistic: Statistic, simulations: number): NullModel {
  return {
    width: statistic.width,
    simulations,
    ofUniformPoints: statistic,
    create: (workspace) =>
      workspace.kernels.createBinomialSampler(uploadWindow(workspace, window), n, statistic.create(workspace)),
  };
}

export function simulateRange(model: NullModel, key: StreamKey, first: number, count: number): Float64Array {
  return withWorkspace((workspace) => {
    const rows = workspace.doubles(count * model.width);
    workspace.kernels.runSimulations(model.create(workspace), key.seed, key.cell, key.replicate, first, count, rows);
    return workspace.read(rows, count * model.width);
  });
}

const CACHED_VALUES = 4_000_000;
const tables = /* @__PURE__ */ new RecentCache<NullTable>(CACHED_VALUES, (table) => table.values.length);

export function simulateTable(model: NullModel, key: StreamKey): NullTable {
  return new NullTable(simulateRange(model, key, 0, model.simulations), model.width);
}

/** The same table, from this process's cache if the model allows. */
export function cachedTable(model: NullModel, key: StreamKey): NullTable {
  if (model.cacheKey === undefined) return simulateTable(model, key);
  const name = [model.cacheKey, model.simulations, key.seed, key.cell, key.replicate].join("/");
  return tables.get(name, () => simulateTable(model, key));
}
