// The one Monte Carlo mechanism: a null model, a stream key and a range of simulation indices.
import type * as z from "zod/mini";
import { RecentCache } from "../core/cache.js";
import type { SamplerHandle } from "../core/kernels.js";
import { OptionError, optional, whole } from "../core/options.js";
import { grouped } from "../core/words.js";
import { withWorkspace, type Workspace } from "../core/workspace.js";
import { uploadWindow } from "../geometry/upload.js";
import type { Window } from "../geometry/window.js";
import { NullTable } from "./null-table.js";
import { joinStatistics, type Statistic } from "./statistic.js";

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
  /** Set when the rows are a statistic of uniform points, so that several tests can share those points. */
  readonly uniform?: { readonly window: Window; readonly n: number; readonly statistic: Statistic };
  create(workspace: Workspace): SamplerHandle;
}

const MOST_TABLE_VALUES = 60_000_000;

export function checkTableSize(width: number, simulations: number): void {
  if (width * simulations <= MOST_TABLE_VALUES) return;
  const most = grouped(Math.floor(MOST_TABLE_VALUES / width));
  throw new OptionError(
    ["simulations"],
    `would need too much memory at ${grouped(width)} values each. Use at most ${most}.`,
  );
}

/** Complete spatial randomness, given the number of points. */
export function binomialNull(window: Window, n: number, statistic: Statistic, simulations: number): NullModel {
  checkTableSize(statistic.width, simulations);
  return {
    width: statistic.width,
    simulations,
    uniform: { window, n, statistic },
    create: (workspace) =>
      workspace.kernels.createBinomialSampler(uploadWindow(workspace, window), n, statistic.create(workspace)),
  };
}

/** Fewer models that do the same work, and the way back to a table for each original one. */
export interface SharedNulls {
  readonly models: readonly NullModel[];
  split(tables: readonly NullTable[]): NullTable[];
}

/** Joins the models that draw the same uniform points. Their values do not change; they only share work. */
export function shareNulls(originals: readonly NullModel[], keepsCurvesApart = false): SharedNulls {
  const isAlike = (a: NullModel, b: NullModel): boolean =>
    a.simulations === b.simulations && (!keepsCurvesApart || a.width > FEW_COLUMNS === b.width > FEW_COLUMNS);
  const groups: NullModel[][] = [];
  const places = originals.map((model) => {
    let group = groups.findIndex(([first]) => model.uniform && first.uniform && isAlike(first, model));
    if (group < 0) group = groups.push([]) - 1;
    const column = groups[group].reduce((sum, { width }) => sum + width, 0);
    groups[group].push(model);
    return { group, column, width: model.width };
  });
  return {
    models: groups.map((group) => {
      const [{ uniform, simulations }] = group;
      if (!uniform || group.length === 1) return group[0];
      const statistic = joinStatistics(group.flatMap((model) => model.uniform?.statistic ?? []));
      return binomialNull(uniform.window, uniform.n, statistic, simulations);
    }),
    split: (tables) => places.map(({ group, column, width }) => tables[group].slice(column, width)),
  };
}

export function simulateRange(model: NullModel, key: StreamKey, first: number, count: number): Float64Array {
  return withWorkspace((workspace) => {
    const rows = workspace.doubles(count * model.width);
    workspace.kernels.runSimulations(model.create(workspace), key.seed, key.cell, key.replicate, first, count, rows);
    return workspace.read(rows, count * model.width);
  });
}

/** Tables of curves have a cache of their own, or they would push out the many small tables of single numbers. */
const FEW_COLUMNS = 16;
const sizeOf = (table: NullTable): number => table.values.length;
const narrowTables = /* @__PURE__ */ new RecentCache(8_000_000, sizeOf);
const wideTables = /* @__PURE__ */ new RecentCache(16_000_000, sizeOf);

export function simulateTable(model: NullModel, key: StreamKey): NullTable {
  return new NullTable(simulateRange(model, key, 0, model.simulations), model.width);
}

/** The same table, from this process's cache if the model has a name to keep it under. */
export function cachedTable(model: NullModel, key: StreamKey, name = model.cacheKey): NullTable {
  if (name === undefined) return simulateTable(model, key);
  return (model.width > FEW_COLUMNS ? wideTables : narrowTables).get(
    [name, model.simulations, key.seed, key.cell, key.replicate].join("/"),
    () => simulateTable(model, key),
  );
}
