// Cuts a grid into compact blocks of about equal mass, by halving it again and again across its longer extent.
import { Doubles, Ints } from "../memory";

/** The masses of a block's columns, or of its rows. */
@final
class Profile {
  masses: Doubles;
  /** The range of the lines that have mass. */
  start: i32 = 0;
  end: i32 = 0;
  total: f64 = 0.0;
  centre: f64 = 0.0;
  variance: f64 = 0.0;

  constructor(
    count: i32,
    private step: f64,
  ) {
    this.masses = Doubles.zeros(count);
  }

  reset(): void {
    this.masses.from(this.start).clear(this.end - this.start);
    this.start = i32.MAX_VALUE;
    this.end = 0;
  }

  @inline add(line: i32, mass: f64): void {
    if (mass == 0.0) return;
    this.masses.add(line, mass);
    this.start = min(this.start, line);
    this.end = max(this.end, line + 1);
  }

  summarise(): void {
    const masses = this.masses;
    let total = 0.0;
    let first = 0.0;
    let second = 0.0;
    for (let line = this.start; line < this.end; line++) {
      const place = <f64>(line - this.start) * this.step;
      total += masses[line];
      first += masses[line] * place;
      second += masses[line] * place * place;
    }
    this.total = total;
    this.centre = first / total + <f64>this.start * this.step;
    this.variance = this.end - this.start > 1 ? max(0.0, second / total - (first * first) / (total * total)) : -1.0;
  }

  /** The first line of the second half. Neither half is empty. */
  middle(): i32 {
    let line = this.start + 1;
    let before = this.masses[this.start];
    // A line that lies exactly across the middle goes the same way whatever the rounding.
    const total = this.total * (1.0 - 1e-9);
    while (line < this.end - 1 && 2.0 * before + this.masses[line] < total) before += this.masses[line++];
    return line;
  }
}

/** It visits only the cells, which in a sparse window are a tiny share of the grid. */
@final
class Cutter {
  count: i32 = 0;
  /** The cells of each block lie together, in the order of their places. */
  private order: Ints;
  private spare: Ints;
  private columnOf: Ints;
  private rowOf: Ints;

  constructor(
    private places: Ints,
    private masses: Doubles,
    cells: i32,
    columns: i32,
    private across: Profile,
    private up: Profile,
    private blockOfCell: Ints,
    private blocks: Doubles,
  ) {
    this.order = Ints.allocate(cells);
    this.spare = Ints.allocate(cells);
    this.columnOf = Ints.allocate(cells);
    this.rowOf = Ints.allocate(cells);
    for (let cell = 0; cell < cells; cell++) {
      this.order[cell] = cell;
      this.columnOf[cell] = places[cell] % columns;
      this.rowOf[cell] = places[cell] / columns;
    }
  }

  /** Takes the cells from `from` up to `to` in `order`. */
  cut(from: i32, to: i32, halvings: i32): void {
    const across = this.across;
    const up = this.up;
    this.profile(from, to);
    if (halvings == 0 || max(across.variance, up.variance) < 0.0) return this.keep(from, to);
    // The margin keeps rounding from deciding for a square.
    const isAcross = across.variance >= 0.999 * up.variance;
    const middle = this.divide(from, to, isAcross ? this.columnOf : this.rowOf, (isAcross ? across : up).middle());
    this.cut(from, middle, halvings - 1);
    this.cut(middle, to, halvings - 1);
  }

  private profile(from: i32, to: i32): void {
    this.across.reset();
    this.up.reset();
    for (let at = from; at < to;) {
      const first = this.order[at];
      const place = this.places[first];
      let mass = 0.0;
      for (; at < to && this.places[this.order[at]] == place; at++) mass += this.masses[this.order[at]];
      this.across.add(this.columnOf[first], mass);
      this.up.add(this.rowOf[first], mass);
    }
    this.across.summarise();
    this.up.summarise();
  }

  /** Moves the cells before a column, or below a row, to the front. Returns where the others start. */
  private divide(from: i32, to: i32, lineOf: Ints, line: i32): i32 {
    let middle = from;
    let others = 0;
    for (let at = from; at < to; at++) {
      const cell = this.order[at];
      if (lineOf[cell] < line) this.order[middle++] = cell;
      else this.spare[others++] = cell;
    }
    for (let k = 0; k < others; k++) this.order[middle + k] = this.spare[k];
    return middle;
  }

  private keep(from: i32, to: i32): void {
    for (let at = from; at < to; at++) this.blockOfCell[this.order[at]] = this.count;
    const block = this.blocks.from(3 * this.count++);
    block[0] = this.across.centre;
    block[1] = this.up.centre;
    block[2] = this.across.total;
  }
}

/**
 * `places` gives each cell's place in the grid, in ascending order. Several may share one, and each one's mass must be above 0.
 * Writes each cell's block, and each block's centre and mass, and returns their number, which is at most 2 to the power of
 * `halvings`.
 * @host
 */
export function cutIntoBlocks(
  places: Ints,
  masses: Doubles,
  cells: i32,
  columns: i32,
  rows: i32,
  stepX: f64,
  stepY: f64,
  halvings: i32,
  blockOfCell: Ints,
  blocks: Doubles,
): i32 {
  const across = new Profile(columns, stepX);
  const cutter = new Cutter(places, masses, cells, columns, across, new Profile(rows, stepY), blockOfCell, blocks);
  cutter.cut(0, cells, halvings);
  return cutter.count;
}
