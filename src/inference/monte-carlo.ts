// The one Monte Carlo mechanism: a sampler, a stream key and a range of simulation indices.
import { RecentCache } from "../core/cache.js";
import type { SamplerHandle } from "../core/kernels.js";
import { OptionError } from "../core/options.js";
import { grouped } from "../core/words.js";
import { withWorkspace, type Workspace } from "../core/workspace.js";
import { checkDrawn, type Draws } from "./draws.js";
import { NullTable } from "./null-table.js";
import { joinStatistics, type Statistic } from "./statistic.js";
import type { StreamKey } from "./streams.js";
import { locatedIn } from "./user-code.js";

/** A recipe for drawing rows of `width` numbers under a null hypothesis. */
export interface Simulation {
  readonly width: number;
  readonly simulations: number;
  /** Set when the rows do not depend on the data, so that their table is worth keeping. It names them. */
  readonly cacheKey?: string;
  /** Set when the rows are a statistic of null patterns, so that several tests can share those patterns. */
  readonly ofPatterns?: { readonly draws: Draws; readonly statistic: Statistic };
  /** Set if `create` costs as much as many rows, so that a thread should take at least this many. */
  readonly fewestTogether?: number | undefined;
  /** Set if its patterns are those of a study's replicates 1, 2, …, and not the simulations of one replicate. */
  readonly areReplicates?: boolean;
  create(workspace: Workspace): SamplerHandle;
}

export const MOST_TABLE_VALUES = 60_000_000;

export function checkTableSize(width: number, simulations: number): void {
  if (width * simulations <= MOST_TABLE_VALUES) return;
  const most = grouped(Math.floor(MOST_TABLE_VALUES / width));
  throw new OptionError(
    ["simulations"],
    `would need too much memory at ${grouped(width)} values each. Use at most ${most}.`,
  );
}

/** Labellings share one search for pairs, so a thread should take at least this many. */
export const FEWEST_LABELLINGS_TOGETHER = 100;

export function simulationOf(statistic: Statistic, draws: Draws, simulations: number): Simulation {
  checkTableSize(statistic.width, simulations);
  return {
    width: statistic.width,
    simulations,
    ofPatterns: { draws, statistic },
    fewestTogether: draws.keepsLocations ? FEWEST_LABELLINGS_TOGETHER : draws.fewestTogether,
    create: (workspace) => workspace.kernels.createPatternSampler(draws.create(workspace), statistic.create(workspace)),
  };
}

/** Fewer simulations that do the same work, and the way back to a table for each original one. */
export interface SharedNulls {
  readonly models: readonly Simulation[];
  split(tables: readonly NullTable[]): NullTable[];
  /** From a number of rows for each original, the greatest for each model. */
  greatest(rows: readonly number[]): number[];
}

export function drawAlike(a: Simulation, b: Simulation): boolean {
  return (
    a.ofPatterns !== undefined && a.ofPatterns.draws.key === b.ofPatterns?.draws.key && a.simulations === b.simulations
  );
}

/** Joins the simulations that draw the same patterns. Their values do not change; they only share work. */
export function shareNulls(originals: readonly Simulation[], keepsCurvesApart = false): SharedNulls {
  const isAlike = (a: Simulation, b: Simulation): boolean =>
    drawAlike(a, b) && (!keepsCurvesApart || a.width > FEW_COLUMNS === b.width > FEW_COLUMNS);
  const groups: Simulation[][] = [];
  const places = originals.map((model) => {
    let group = groups.findIndex(([first]) => isAlike(first, model));
    if (group < 0) group = groups.push([]) - 1;
    const column = groups[group].reduce((sum, { width }) => sum + width, 0);
    groups[group].push(model);
    return { group, column, width: model.width };
  });
  return {
    models: groups.map((group) => {
      const [{ ofPatterns, simulations }] = group;
      if (!ofPatterns || group.length === 1) return group[0];
      const statistic = joinStatistics(group.flatMap((model) => model.ofPatterns?.statistic ?? []));
      return simulationOf(statistic, ofPatterns.draws, simulations);
    }),
    split: (tables) => places.map(({ group, column, width }) => tables[group].slice(column, width)),
    greatest: (rows) => groups.map((_, group) => Math.max(...rows.filter((_, k) => places[k].group === group))),
  };
}

export function simulateRange(model: Simulation, key: StreamKey, first: number, count: number): Float64Array {
  const [{ seed, cell, replicate }, { areReplicates = false }] = [key, model];
  return withWorkspace((workspace) => {
    const { kernels } = workspace;
    const rows = workspace.doubles(count * model.width);
    const sampler = model.create(workspace);
    try {
      checkDrawn(workspace, kernels.runSimulations(sampler, seed, cell, replicate, first, count, areReplicates, rows));
    } catch (error) {
      throw locatedIn(`simulation ${kernels.latestSimulation(sampler) + 1}`, error);
    }
    return workspace.read(rows, count * model.width);
  });
}

/** Tables of curves have a cache of their own, or they would push out the many small tables of single numbers. */
const FEW_COLUMNS = 16;
const sizeOf = (table: NullTable): number => table.values.length;
const narrowTables = /* @__PURE__ */ new RecentCache(8_000_000, sizeOf);
const wideTables = /* @__PURE__ */ new RecentCache(16_000_000, sizeOf);

export function simulateTable(model: Simulation, key: StreamKey): NullTable {
  return new NullTable(simulateRange(model, key, 0, model.simulations), model.width);
}

/** The same table, from this process's cache if it has a name to keep it under. */
export function cachedTable(model: Simulation, key: StreamKey, name = model.cacheKey): NullTable {
  if (name === undefined) return simulateTable(model, key);
  return (model.width > FEW_COLUMNS ? wideTables : narrowTables).get(
    [name, model.simulations, key.seed, key.cell, key.replicate].join("/"),
    () => simulateTable(model, key),
  );
}

export function emptyTables(models: readonly Simulation[]): NullTable[] {
  return models.map(({ width }) => new NullTable(new Float64Array(0), width));
}

/** Simulates until `wanted` asks for no more rows. `kept` may give a table from a cache instead. */
export function tablesOnDemand(
  models: readonly Simulation[],
  wanted: (tables: readonly NullTable[]) => readonly number[],
  key: StreamKey,
  kept: (model: Simulation, rows: number) => NullTable | undefined,
): NullTable[] {
  for (let tables = emptyTables(models); ;) {
    const rows = wanted(tables);
    if (tables.every((table, k) => table.rows >= rows[k])) return tables;
    tables = tables.map((table, k) => {
      if (table.rows >= rows[k]) return table;
      return kept(models[k], rows[k]) ?? table.with(simulateRange(models[k], key, table.rows, rows[k] - table.rows));
    });
  }
}
