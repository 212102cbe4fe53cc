import { Cells } from "../geometry/cells";
import { Points } from "../geometry/points";
import { Doubles, Ints, tableSize } from "../memory";
import { PoissonCount } from "../random/poisson";
import { fillPermutation } from "../random/shuffle";
import { HALF_SAMPLE_STREAM } from "../random/reserved";
import { Stream } from "../random/stream";
import { Sampler, Statistic } from "../simulation";
import { QuadratKind, quadratStatistic } from "./statistics";

@final
class CellCounts extends Statistic {
  cells!: Cells;

  measure(points: Points, values: Doubles): void {
    values.clear(this.width);
    for (let i = 0; i < points.count; i++) values.add(this.cells.at(points.x[i], points.y[i]), 1.0);
  }
}

/** @host */
export function createCellCounts(cells: Cells): Statistic {
  const statistic = new CellCounts(cells.count);
  statistic.cells = cells;
  return statistic;
}

/** A statistic and its degrees of freedom for all the cells, then for each half-sample. As a sampler, the bootstrap. */
@final
export class QuadratTables extends Sampler {
  areas: Doubles = Doubles.allocate(0);
  cellCount: i32 = 0;
  kind: QuadratKind = QuadratKind.Pearson;
  dropsEmpty: bool = false;
  /** All cells, then each half-sample's. */
  private members: Ints = Ints.allocate(0);
  private halfSize: i32 = 0;
  private counters: Ints = Ints.allocate(0);
  private drawn: Doubles = Doubles.allocate(0);
  private chosen: Doubles = Doubles.allocate(0);

  prepare(counts: Doubles, seed: f64): void {
    const count = this.cellCount;
    const halves = this.width / 2 - 1;
    const eligible = Ints.allocate(count);
    let eligibleCount = 0;
    let n = 0.0;
    let area = 0.0;
    for (let cell = 0; cell < count; cell++) {
      if (counts[cell] > 0.0 || !this.dropsEmpty) eligible[eligibleCount++] = cell;
      n += counts[cell];
      area += this.areas[cell];
    }
    this.halfSize = (eligibleCount + 1) / 2;
    this.members = Ints.allocate(count + tableSize(halves, this.halfSize));
    for (let cell = 0; cell < count; cell++) this.members[cell] = cell;
    const order = Ints.allocate(count);
    const stream = new Stream();
    stream.restart(seed, 0, 0.0, HALF_SAMPLE_STREAM);
    for (let half = 0; half < halves; half++) {
      fillPermutation(stream, order, eligibleCount);
      for (let k = 0; k < this.halfSize; k++) this.members[count + half * this.halfSize + k] = eligible[order[k]];
    }

    this.counters = Ints.allocate(count);
    for (let cell = 0; cell < count; cell++) {
      const isLikeLast = cell > 0 && this.areas[cell] == this.areas[cell - 1];
      this.counters[cell] = isLikeLast
        ? this.counters[cell - 1]
        : changetype<i32>(new PoissonCount((n * this.areas[cell]) / area));
    }
    this.drawn = Doubles.allocate(count);
    this.chosen = Doubles.allocate(2 * count);
  }

  evaluate(counts: Doubles, values: Doubles): void {
    let members = this.members;
    for (let table = 0; 2 * table < this.width; table++) {
      const size = table == 0 ? this.cellCount : this.halfSize;
      let kept = 0;
      for (let k = 0; k < size; k++) {
        this.chosen.setPair(2 * kept, f64x2(counts[members[k]], this.areas[members[k]]));
        kept += i32(counts[members[k]] > 0.0) | i32(!this.dropsEmpty);
      }
      values.setPair(2 * table, quadratStatistic(this.kind, this.chosen, kept));
      members = members.from(size);
    }
  }

  draw(stream: Stream, values: Doubles): void {
    for (let cell = 0; cell < this.cellCount; cell++)
      this.drawn[cell] = changetype<PoissonCount>(this.counters[cell]).draw(stream);
    this.evaluate(this.drawn, values);
  }
}

/** @host */
export function createQuadratTables(
  counts: Doubles,
  areas: Doubles,
  cellCount: i32,
  kind: QuadratKind,
  dropsEmpty: bool,
  halfSamples: i32,
  seed: f64,
): QuadratTables {
  const tables = new QuadratTables(2 + 2 * halfSamples);
  tables.areas = areas;
  tables.cellCount = cellCount;
  tables.kind = kind;
  tables.dropsEmpty = dropsEmpty;
  tables.prepare(counts, seed);
  return tables;
}

/** The tables of a pattern's own counts. */
@final
class QuadratsOfPattern extends Statistic {
  tables!: QuadratTables;
  counter!: Statistic;
  chosen!: Ints;
  counts!: Doubles;

  measure(points: Points, values: Doubles): void {
    const counts = this.counts;
    this.counter.measure(points, counts);
    for (let k = 0; k < this.tables.cellCount; k++) counts[k] = counts[this.chosen[k]];
    this.tables.evaluate(counts, values);
  }
}

/** `chosen` lists, in ascending order, which of `counter`'s cells the tables use. @host */
export function createQuadratsOfPattern(tables: QuadratTables, counter: Statistic, chosen: Ints): Statistic {
  const statistic = new QuadratsOfPattern(tables.width);
  statistic.tables = tables;
  statistic.counter = counter;
  statistic.chosen = chosen;
  statistic.counts = Doubles.allocate(counter.width);
  return statistic;
}

/** @host */
export function evaluateQuadrats(tables: QuadratTables, counts: Doubles, values: Doubles): void {
  tables.evaluate(counts, values);
}
