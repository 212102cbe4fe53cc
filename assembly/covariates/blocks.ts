// Cuts a grid into compact blocks of about equal mass, by halving it again and again across its longer extent.
import { Doubles, Ints } from "../memory";

/** The masses of a block's columns, or of its rows. */
@final
class Profile {
  masses: Doubles;
  start: i32 = 0;
  end: i32 = 0;
  total: f64 = 0.0;
  centre: f64 = 0.0;
  variance: f64 = 0.0;

  constructor(
    count: i32,
    private step: f64,
  ) {
    this.masses = Doubles.allocate(count);
  }

  reset(start: i32, end: i32): void {
    this.start = start;
    this.end = end;
    this.masses.from(start).clear(end - start);
  }

  /** Also narrows the range to the lines that have mass. */
  summarise(): void {
    const masses = this.masses;
    while (masses[this.start] == 0.0) this.start++;
    while (masses[this.end - 1] == 0.0) this.end--;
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

@final
class Cutter {
  count: i32 = 0;

  constructor(
    private masses: Doubles,
    private columns: i32,
    private across: Profile,
    private up: Profile,
    private blockOfPlace: Ints,
    private blocks: Doubles,
  ) {}

  cut(left: i32, right: i32, bottom: i32, top: i32, halvings: i32): void {
    const across = this.across;
    const up = this.up;
    across.reset(left, right);
    up.reset(bottom, top);
    for (let row = bottom; row < top; row++) {
      for (let column = left; column < right; column++) {
        across.masses.add(column, this.masses[row * this.columns + column]);
        up.masses.add(row, this.masses[row * this.columns + column]);
      }
    }
    across.summarise();
    up.summarise();
    if (halvings == 0 || max(across.variance, up.variance) < 0.0) return this.keep(left, right, bottom, top);
    // The margin keeps rounding from deciding for a square.
    if (across.variance >= 0.999 * up.variance) {
      const middle = across.middle();
      this.cut(left, middle, bottom, top, halvings - 1);
      this.cut(middle, right, bottom, top, halvings - 1);
    } else {
      const middle = up.middle();
      this.cut(left, right, bottom, middle, halvings - 1);
      this.cut(left, right, middle, top, halvings - 1);
    }
  }

  private keep(left: i32, right: i32, bottom: i32, top: i32): void {
    for (let row = bottom; row < top; row++)
      for (let column = left; column < right; column++) this.blockOfPlace[row * this.columns + column] = this.count;
    const block = this.blocks.from(3 * this.count++);
    block[0] = this.across.centre;
    block[1] = this.up.centre;
    block[2] = this.across.total;
  }
}

/**
 * `places` gives each cell's place in the grid, which several may share, and its mass must be above 0. Writes each cell's block, and each block's
 * centre and mass, and returns their number, which is at most 2 to the power of `halvings`.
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
  const onGrid = Doubles.zeros(columns * rows);
  for (let cell = 0; cell < cells; cell++) onGrid.add(places[cell], masses[cell]);
  const blockOfPlace = Ints.allocate(columns * rows);
  const across = new Profile(columns, stepX);
  const cutter = new Cutter(onGrid, columns, across, new Profile(rows, stepY), blockOfPlace, blocks);
  cutter.cut(0, columns, 0, rows, halvings);
  for (let cell = 0; cell < cells; cell++) blockOfCell[cell] = blockOfPlace[places[cell]];
  return cutter.count;
}
