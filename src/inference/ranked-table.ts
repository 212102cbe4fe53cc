// The rank envelope test for many patterns against one table of curves. The table is ranked once. A pattern's curve then
// moves each simulation by at most a place in each column, which matters only to those about level with it.
import { CURVES, Tails } from "../core/kernels.js";
import { withWorkspace } from "../core/workspace.js";
import { countBelow, tieMargin, type NullTable } from "./null-table.js";
import type { Alternative } from "./p-values.js";

/** A test whose p-value is that of a curve by its extreme rank length among the rows of a table. */
export interface RankedByLength {
  readonly observed: Float64Array;
  readonly alternative: Alternative;
}

/** Ranks are kept up to this many times the one that decides at the level. Later ones only break rare ties. */
const DEPTH = 4;

/** Ranks are doubled, so that those of ties are whole. A run of ties from `start` up to `end` has the place start + end. */
function rankAll({ rows, width, values }: NullTable, alternative: Alternative) {
  return withWorkspace((workspace) => {
    const kernels = workspace.load(CURVES);
    const curves = kernels.createCurves(workspace.upload(values), rows, width);
    const columns = kernels.definedColumns(curves);
    const [sorted, best] = [workspace.doubles(rows * columns), workspace.ints(rows)];
    const places = kernels.placeCurves(curves, Tails[alternative], sorted, best);
    return {
      columns,
      sorted: workspace.read(sorted, rows * columns),
      places: workspace.readInts(places, rows * columns),
      best: workspace.readInts(best, rows),
    };
  });
}

export class RankedTable {
  readonly bytes: number;
  private readonly rows: number;
  /** Each simulation's best rank, in ascending order. */
  private readonly bestRanks: Int32Array;
  /** For the most extreme simulations, in that order: their places in each column. */
  private readonly places: Int32Array[];
  /** Each column's least and greatest values, in order. They are one array if the whole column is kept. */
  private readonly ends: { least: Float64Array; greatest: Float64Array }[];
  /** Ranks from this on are not told apart. */
  private readonly depth: number;
  /** For each rank, how much more often one curve has it than the data's. All 0 between comparisons. */
  private readonly excess: Int32Array;

  /** With a `level`, it keeps only the small part of the table that decides whether a p-value is at most that. */
  constructor(
    table: NullTable,
    private readonly alternative: Alternative,
    level = 1,
  ) {
    const rows = (this.rows = table.rows);
    const { columns, sorted, places, best } = rankAll(table, alternative);
    const order = best.map((_, row) => row).sort((a, b) => best[a] - best[b]);
    this.bestRanks = best.sort();
    const deciding = (this.bestRanks[Math.ceil(level * (rows + 1))] ?? Infinity) + 2;
    const isWhole = 2 * DEPTH * deciding >= rows;
    this.depth = isWhole ? 2 * rows + 3 : DEPTH * deciding;
    this.places = Array.from(order.subarray(0, countBelow(this.bestRanks, deciding, true)), (row) =>
      new Int32Array(columns).map((_, column) => places[column * rows + row]),
    );
    this.ends = Array.from({ length: columns }, (_, column) => {
      const all = sorted.subarray(column * rows, (column + 1) * rows);
      return isWhole
        ? { least: all, greatest: all }
        : { least: all.slice(0, this.depth), greatest: all.slice(-this.depth) };
    });
    this.excess = new Int32Array(this.depth + 1);
    this.bytes = 4 * rows + columns * (4 * this.places.length + 8 * Math.min(rows, 2 * this.depth));
  }

  /** Bounds on the p-value, which are equal if the whole table is kept. Undefined if the curve disturbs the table's ties. */
  pValueRange(observed: Float64Array): [least: number, most: number] | undefined {
    const own = new Int32Array(this.ends.length).map((_, column) => this.placeOf(observed[column], column));
    if (own.length === 0 || own.includes(-1)) return undefined;
    const ranks = own.map((place) => this.rankAt(place + 1));
    const best = ranks.reduce((a, b) => Math.min(a, b));
    const [first, end] = [countBelow(this.bestRanks, best - 2, false), countBelow(this.bestRanks, best, true)];
    const share = (count: number): number => (1 + count) / (1 + this.rows);
    if (end > this.places.length || best === this.depth) return [share(first), 1];
    let [ahead, level] = [first, 0];
    for (const places of this.places.slice(first, end)) {
      const lead = this.leadOf(places, own, ranks);
      if (lead > 0) ahead++;
      else if (lead === 0) level++;
    }
    return [share(this.depth > this.rows ? ahead + level : ahead), share(ahead + level)];
  }

  /** The place of the run that a value joins, or twice the number of values below it. −1 if it would disturb a run. */
  private placeOf(value: number, column: number): number {
    if (!Number.isFinite(value)) return -1;
    const { least, greatest } = this.ends[column];
    const [near, far] = [tieMargin(value) / 4, 2 * tieMargin(value)];
    const isLow = least === greatest || value + near < least[least.length - 1];
    if (!isLow && value - near <= greatest[0]) return this.rows;
    const sorted = isLow ? least : greatest;
    const [start, end] = [countBelow(sorted, value - near, false), countBelow(sorted, value + near, true)];
    if (sorted[start - 1] >= value - far || sorted[end] <= value + far) return -1;
    return start + end + (isLow ? 0 : 2 * (this.rows - sorted.length));
  }

  /** Among the simulations and the data. */
  private rankAt(place: number): number {
    const fromBottom = this.alternative === "greater" ? Infinity : place + 1;
    const fromTop = this.alternative === "less" ? Infinity : 2 * this.rows + 3 - place;
    return Math.min(fromBottom, fromTop, this.depth);
  }

  /** Of two curves, the more extreme has more of the best rank that they do not have equally often. */
  private leadOf(places: Int32Array, own: Int32Array, ranks: Int32Array): number {
    const { excess } = this;
    const theirs = places.map((place, column) => this.rankAt(place + 1 + Math.sign(place - own[column])));
    for (let column = 0; column < ranks.length; column++) {
      excess[theirs[column]]++;
      excess[ranks[column]]--;
    }
    let first = this.depth;
    for (const list of [theirs, ranks]) for (const rank of list) if (rank < first && excess[rank] !== 0) first = rank;
    const lead = excess[first];
    for (const list of [theirs, ranks]) for (const rank of list) excess[rank] = 0;
    return lead;
  }
}
